//! The Mensch Monitor. It checks each S28 record, and reads each byte back as it stores it.

use super::{GREETING_TIME, Port, Progress, Protocol, QUIET, Stage, read_answer};
use crate::asm::{Format, Image};
use crate::source::Diagnostic;

const NAME: &str = "the Mensch Monitor";
pub const END_RECORD: &str = "S804000000FB";
const TRIES: usize = 3;
/// The characters of an S2 record that are not data.
const RECORD_OVERHEAD: usize = 12;

pub struct Mensch;

/// Without the XON and XOFF that may come at any point.
fn plain(heard: &[u8]) -> Vec<u8> {
    let text = heard.iter().filter(|byte| ![0x11, 0x13].contains(byte));
    text.copied().collect()
}

/// A good record is answered with a dot and a count, a bad one with `?`, the last with the prompt.
fn is_accepted(port: &mut dyn Port, record: &str) -> Result<bool, Diagnostic> {
    port.send(format!("{record}\r").as_bytes())?;
    let is_whole =
        |heard: &[u8]| matches!(plain(heard)[..], [.., b'.', _, _, _, _] | [.., b'?' | b'>']);
    Ok(!read_answer(port, NAME, is_whole)?.contains(&b'?'))
}

fn send_record(port: &mut dyn Port, record: &str) -> Result<(), Diagnostic> {
    for _ in 0..TRIES {
        if is_accepted(port, record)? {
            return Ok(());
        }
    }
    let message = format!(
        "{NAME} refused the record for ${} {TRIES} times",
        &record[6..10]
    );
    Err(Diagnostic::new(message).note("the line is noisy, or the board has no RAM there"))
}

impl Protocol for Mensch {
    fn name(&self) -> &'static str {
        NAME
    }

    fn greet(&self, port: &mut dyn Port) -> Result<Option<Vec<u8>>, Diagnostic> {
        let mut heard = Vec::new();
        // Only an end record gets it out of a load that was cut short.
        for greeting in ["", END_RECORD] {
            port.send(format!("{greeting}\r").as_bytes())?;
            heard.extend(port.gather(GREETING_TIME)?);
            if plain(&heard).ends_with(b"\r>") {
                return Ok(None);
            }
        }
        Ok(Some(heard))
    }

    fn load(&self, port: &mut dyn Port, image: &Image, done: Progress) -> Result<(), Diagnostic> {
        for record in String::from_utf8_lossy(&Format::S28.write(image)).lines() {
            if record.starts_with("S8") {
                // Its answer is only the prompt.
                is_accepted(port, record)?;
                port.gather(QUIET)?;
            } else {
                send_record(port, record)?;
            }
            if record.starts_with("S2") {
                done(Stage::Loading, (record.len() - RECORD_OVERHEAD) / 2);
            }
        }
        Ok(())
    }

    fn start(&self, port: &mut dyn Port, address: u16) -> Result<(), Diagnostic> {
        port.send(b"G")?;
        read_answer(port, NAME, |heard| plain(heard).ends_with(b"BB:AAAA "))?;
        port.send(format!("{address:06X}").as_bytes())?;
        // The program may take the UART before the last digits have been echoed.
        read_answer(port, NAME, |heard| heard.contains(&b':'))?;
        port.gather(QUIET).map(drop)
    }
}
