//! The binary monitor of WDC's SXB boards. Numbers go low byte first.

use super::{GREETING_TIME, Port, Progress, Protocol, QUIET, Stage, compare, read_answer};
use crate::asm::Image;
use crate::isa::Cpu;
use crate::source::Diagnostic;

const NAME: &str = "WDC's monitor";

/// Every command starts with these, and the monitor answers `READY`.
pub const SYNC: [u8; 2] = [0x55, 0xAA];
pub const READY: u8 = 0xCC;
pub const WRITE: u8 = 2;
pub const READ: u8 = 3;
pub const IDENTIFY: u8 = 4;
pub const RUN: u8 = 5;

pub const IDENTITY_SIZE: usize = 29;
/// Byte 4 of the identity.
pub const SXB: u8 = 0x58;
/// Where `RUN` takes the CPU's registers from.
pub const REGISTERS: u16 = 0x7E00;
const CHUNK_SIZE: usize = 256;

/// For a board with this CPU.
pub struct Wdc(pub Cpu);

fn command(port: &mut dyn Port, bytes: &[u8], answer: usize) -> Result<Vec<u8>, Diagnostic> {
    port.send(&SYNC)?;
    read_answer(port, NAME, |heard| heard == [READY])?;
    port.send(bytes)?;
    read_answer(port, NAME, |heard| heard.len() == answer)
}

fn header(kind: u8, address: u16, length: usize) -> Vec<u8> {
    let (address, length) = (address.to_le_bytes(), (length as u16).to_le_bytes());
    [&[kind][..], &address, &[0], &length].concat()
}

fn write(port: &mut dyn Port, address: u16, data: &[u8]) -> Result<(), Diagnostic> {
    let bytes = [&header(WRITE, address, data.len()), data].concat();
    command(port, &bytes, 0).map(drop)
}

impl Protocol for Wdc {
    fn name(&self) -> &'static str {
        NAME
    }

    fn greet(&self, port: &mut dyn Port) -> Result<Option<Vec<u8>>, Diagnostic> {
        port.reset_board();
        port.gather(QUIET)?;
        port.send(&SYNC)?;
        let heard = port.gather(GREETING_TIME)?;
        if heard != [READY] {
            return Ok(Some(heard));
        }
        port.send(&[IDENTIFY])?;
        let identity = read_answer(port, NAME, |heard| heard.len() == IDENTITY_SIZE)?;
        let found = [Cpu::W65c02, Cpu::W65816][usize::from(identity[3] != 0)];
        if (found == Cpu::W65816) != (self.0 == Cpu::W65816) {
            let message = format!("the board has a {found}, but the image is for a {}", self.0);
            return Err(Diagnostic::new(message));
        }
        Ok(None)
    }

    fn load(&self, port: &mut dyn Port, image: &Image, done: Progress) -> Result<(), Diagnostic> {
        for (address, data) in image.chunks(CHUNK_SIZE) {
            write(port, address, data)?;
            done(Stage::Loading, data.len());
        }
        for (address, data) in image.chunks(CHUNK_SIZE) {
            let read = command(port, &header(READ, address, data.len()), data.len())?;
            compare(address, data, &read)?;
            done(Stage::Verifying, data.len());
        }
        Ok(())
    }

    fn start(&self, port: &mut dyn Port, address: u16) -> Result<(), Diagnostic> {
        let [low, high] = address.to_le_bytes();
        // A, X, Y, PC, the direct page, S, P with interrupts masked, and emulation mode.
        let registers = [0, 0, 0, 0, 0, 0, low, high, 0, 0, 0xFF, 0, 0x34, 1, 0, 0];
        write(port, REGISTERS, &registers)?;
        command(port, &[RUN], 0).map(drop)
    }
}
