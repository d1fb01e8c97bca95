//! Loads and starts an image through a board's own monitor.

pub(super) mod mensch;
pub(super) mod wdc;
mod woz;

use std::time::Duration;

use super::port::{LONGEST_ANSWER, PATIENCE, QUIET};
use super::{Port, console_baud};
use crate::asm::Image;
use crate::board::{Board, Monitor};
use crate::isa::Cpu;
use crate::source::Diagnostic;

/// How long a monitor that is there takes to answer a greeting.
const GREETING_TIME: Duration = Duration::from_millis(700);
const CTRL_C: u8 = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    Loading,
    Verifying,
}

/// Told how many bytes of the image a stage has just dealt with.
pub type Progress<'a> = &'a mut dyn FnMut(Stage, usize);

trait Protocol {
    fn name(&self) -> &'static str;

    /// Brings the monitor to its prompt. If it does not answer, gives what was heard instead.
    fn greet(&self, port: &mut dyn Port) -> Result<Option<Vec<u8>>, Diagnostic>;

    /// Also checks that the image has arrived.
    fn load(&self, port: &mut dyn Port, image: &Image, done: Progress) -> Result<(), Diagnostic>;

    fn start(&self, port: &mut dyn Port, address: u16) -> Result<(), Diagnostic>;
}

pub fn upload(
    port: &mut dyn Port,
    board: &Board,
    image: &Image,
    progress: Progress,
) -> Result<(), Diagnostic> {
    let protocol: &dyn Protocol = match board.monitor {
        Some(Monitor::Mensch) => &mensch::Mensch,
        Some(Monitor::Wdc) => &wdc::Wdc(board.cpu),
        Some(Monitor::Woz) => &woz::Woz,
        None => return Err(Diagnostic::new("the board has no monitor")),
    };
    check_place(board, image)?;
    if let Some(heard) = protocol.greet(port)? {
        leave_forth(port, board)?;
        if let Some(again) = protocol.greet(port)? {
            let heard = if again.is_empty() { heard } else { again };
            return Err(port.no_answer(protocol.name(), &heard));
        }
    }
    protocol.load(port, image, progress)?;
    protocol.start(port, image.start)
}

/// Data anywhere else would be lost, or would overwrite the monitor's own.
fn check_place(board: &Board, image: &Image) -> Result<(), Diagnostic> {
    if board.monitor == Some(Monitor::Mensch) && board.cpu != Cpu::W65816 {
        let message = "the Mensch Monitor starts a program in the 65816's native mode";
        let error = Diagnostic::new(message).note("`cpu` must be \"65816\"");
        return Err(error.at(&board.position_of("cpu")));
    }
    let monitor_ram = match board.monitor {
        Some(Monitor::Mensch) => 0x0000..=0x01FF,
        Some(Monitor::Wdc) => wdc::REGISTERS..=wdc::REGISTERS + 0xFF,
        _ => 0x0200..=0x027F,
    };
    let addresses = image.segments.iter().flat_map(|segment| segment.range());
    let mut addresses = addresses.map(|address| address as u16);
    match addresses.find(|at| !board.ram.contains(at) || monitor_ram.contains(at)) {
        Some(address) => Err(Diagnostic::new(format!(
            "the image has data for ${address:04X}, where the monitor of {} cannot load",
            board.name
        ))),
        None => Ok(()),
    }
}

/// The last upload may still be running, and its `bye` returns to the monitor.
fn leave_forth(port: &mut dyn Port, board: &Board) -> Result<(), Diagnostic> {
    let baud = port.baud();
    if board.monitor == Some(Monitor::Mensch) {
        port.set_baud(console_baud(board))?;
    }
    // The `[` ends any definition that is open.
    for key in [CTRL_C].iter().chain(b"\r[ bye\r") {
        port.send(&[*key])?;
        port.gather(QUIET)?;
    }
    port.set_baud(baud)
}

/// Reads until `is_whole` likes what has come.
fn read_answer(
    port: &mut dyn Port,
    who: &str,
    is_whole: impl Fn(&[u8]) -> bool,
) -> Result<Vec<u8>, Diagnostic> {
    let mut heard = Vec::new();
    while !is_whole(&heard) {
        match port.receive(PATIENCE)? {
            Some(byte) if heard.len() < LONGEST_ANSWER => heard.push(byte),
            Some(_) => return Err(port.no_answer(who, &heard)),
            None => return Err(port.no_answer(who, &[])),
        }
    }
    Ok(heard)
}

fn compare(address: u16, written: &[u8], read: &[u8]) -> Result<(), Diagnostic> {
    let mut pairs = written.iter().zip(read).enumerate();
    match pairs.find(|(_, (written, read))| written != read) {
        Some((offset, (written, read))) => Err(Diagnostic::new(format!(
            "verification failed at ${:04X}: wrote ${written:02X}, read back ${read:02X}",
            usize::from(address) + offset
        ))
        .note("the program was not started; does the board have RAM there?")),
        None => Ok(()),
    }
}
