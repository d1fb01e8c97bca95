//! The Woz monitor. It holds one key, so each is sent only once the last has been echoed.

use super::{GREETING_TIME, Port, Progress, Protocol, Stage, compare, read_answer};
use crate::asm::{Format, Image};
use crate::source::Diagnostic;

const NAME: &str = "the Woz monitor";
const ESCAPE: u8 = 0x1B;
/// Bytes to a line, which holds at most 127 characters.
const STORE_SIZE: usize = 40;
const DUMP_SIZE: usize = 256;

pub struct Woz;

/// What a serial link adds to the monitor's output is not part of it.
fn plain(heard: &[u8]) -> Vec<u8> {
    let text = heard.iter().map(|byte| byte & 0x7F);
    text.filter(|&byte| byte != b'\n').collect()
}

/// Types a line, and gives the answer up to its `line_ends`th CR, the echoed one included.
fn command(port: &mut dyn Port, line: &str, line_ends: usize) -> Result<Vec<u8>, Diagnostic> {
    for key in line.bytes() {
        port.send(&[key])?;
        let echo = read_answer(port, NAME, |heard| !plain(heard).is_empty())?;
        if plain(&echo) != [key] {
            return Err(port.no_answer(NAME, &echo));
        }
    }
    port.send(b"\r")?;
    let ends = |heard: &[u8]| heard.iter().filter(|&byte| byte & 0x7F == b'\r').count();
    read_answer(port, NAME, |heard| ends(heard) == line_ends).map(|heard| plain(&heard))
}

impl Protocol for Woz {
    fn name(&self) -> &'static str {
        NAME
    }

    fn greet(&self, port: &mut dyn Port) -> Result<Option<Vec<u8>>, Diagnostic> {
        port.send(&[ESCAPE])?;
        let heard = port.gather(GREETING_TIME)?;
        Ok((!plain(&heard).ends_with(b"\\\r")).then_some(heard))
    }

    fn load(&self, port: &mut dyn Port, image: &Image, done: Progress) -> Result<(), Diagnostic> {
        for (address, data) in image.chunks(STORE_SIZE) {
            let bytes: Vec<_> = data.iter().map(|byte| format!("{byte:X}")).collect();
            // The answer has a line for the byte that was at the address before.
            command(port, &format!("{address:X}:{}", bytes.join(" ")), 3)?;
            done(Stage::Loading, data.len());
        }
        for (first, data) in image.chunks(DUMP_SIZE) {
            let last = first + (data.len() - 1) as u16;
            let rows = usize::from(last / 8 - first / 8) + 1;
            let dump = command(port, &format!("{first:X}.{last:X}"), rows + 2)?;
            let segments = Format::Woz.read(&dump).map(|read| read.segments);
            match segments.as_deref() {
                Ok([read]) if (read.address, read.bytes.len()) == (first, data.len()) => {
                    compare(first, data, &read.bytes)?;
                }
                _ => return Err(port.no_answer(NAME, &dump)),
            }
            done(Stage::Verifying, data.len());
        }
        Ok(())
    }

    fn start(&self, port: &mut dyn Port, address: u16) -> Result<(), Diagnostic> {
        command(port, &format!("{address:X}R"), 2).map(drop)
    }
}
