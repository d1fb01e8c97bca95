//! Memory-mapped chips. None is polled: each says at which cycle it next needs a call.
//!
//! A new kind takes a variant in `board::Chip`, a file here, and a line in `attach`.

mod acia6551;
mod acia6850;
mod apple1_pia;
pub(super) mod apple_keyboard;
mod c65;
mod c65_blocks;
mod firmware;
mod host_files;
pub(super) mod line;
mod neo6502;
mod py65mon;
mod sxb_fifo;
#[cfg(test)]
mod tests;
mod via6522;
mod w65c265s;

use std::io;

use super::bus::Bus;
use super::console::{Console, Keyboard, Notice};
use super::memory::{Memory, attribute};
use super::{Registers, Storage};
use crate::board::{Board, Chip};

/// A cycle count that is never reached.
pub(super) const NEVER: u64 = u64::MAX;

pub(super) fn attach(bus: &mut Bus, cpu: &mut Registers, board: &Board) {
    firmware::install(&mut bus.memory, board, cpu.pc);
    for description in &board.devices {
        let line = || line::Line::new(board, description);
        let device: Box<dyn Device> = match description.chip {
            Chip::Apple2Keyboard => Box::new(apple_keyboard::AppleKeyboard),
            Chip::Py65mon => Box::new(py65mon::Py65mon::attach(bus)),
            Chip::C65 => Box::new(c65::C65::attach(bus)),
            Chip::Acia6551 | Chip::W65c51n => Box::new(acia6551::Acia::new(description, line())),
            Chip::C65Blocks => Box::new(c65_blocks::Blocks::default()),
            Chip::HostFiles => Box::new(host_files::Files::default()),
            Chip::Acia6850 => Box::new(acia6850::Acia::new(description, line())),
            Chip::Via6522 => Box::new(via6522::Via::new(board, description)),
            Chip::Apple1Pia => Box::new(apple1_pia::Pia::new(board, description, cpu.pc)),
            Chip::SxbFifo => Box::new(sxb_fifo::Fifo::new(board, description)),
            Chip::Neo6502 => Box::new(neo6502::MessagePort::default()),
            Chip::W65c265s => Box::new(w65c265s::W65c265s::attach(bus, cpu, board, line())),
        };
        bus.plug(description.addresses(), device);
    }
    bus.gather_signals();
}

pub(super) trait Device: CloneDevice + Send {
    /// `register` counts from the device's first address.
    fn read(&mut self, register: u16, context: &mut Context<'_>) -> u8;

    fn write(&mut self, register: u16, byte: u8, context: &mut Context<'_>);

    /// Called once the cycle that `signals` named has come. It must name a later one afterwards.
    fn advance(&mut self, _context: &mut Context<'_>) {}

    fn mount(&mut self, _storage: &Storage) {}

    /// Asked after each of the calls above.
    fn signals(&self) -> Signals {
        Signals::QUIET
    }
}

pub(super) trait CloneDevice {
    fn boxed(&self) -> Box<dyn Device>;
}

impl<T: Device + Clone + 'static> CloneDevice for T {
    fn boxed(&self) -> Box<dyn Device> {
        Box::new(self.clone())
    }
}

impl Clone for Box<dyn Device> {
    fn clone(&self) -> Self {
        self.boxed()
    }
}

/// What a device wants of the machine.
#[derive(Clone, Copy, Debug)]
pub(super) struct Signals {
    /// The source number, which matters only to a chip with a vector for each.
    pub irq: Option<u8>,
    /// When something will happen of itself. A machine with an event ahead is not idle.
    pub next_event: u64,
    /// When to look for input that the program does not poll for.
    pub next_listen: u64,
}

impl Signals {
    pub const QUIET: Self = Self {
        irq: None,
        next_event: NEVER,
        next_listen: NEVER,
    };

    pub fn merge(self, other: Self) -> Self {
        Self {
            irq: self.irq.or(other.irq),
            next_event: self.next_event.min(other.next_event),
            next_listen: self.next_listen.min(other.next_listen),
        }
    }

    pub fn next_call(self) -> u64 {
        self.next_event.min(self.next_listen)
    }
}

/// What devices have seen since idle detection last looked.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Activity {
    pub polled_in_vain: bool,
    /// A byte came or went, or the program looked at something that changes with time.
    pub progressed: bool,
}

/// A device's view of the world during one call.
pub(super) struct Context<'a> {
    pub now: u64,
    pub memory: &'a mut Memory,
    pub console: &'a mut dyn Console,
    pub keyboard: &'a mut Keyboard,
    pub activity: &'a mut Activity,
}

impl Context<'_> {
    pub fn print(&mut self, byte: u8) {
        self.activity.progressed = true;
        self.console.write(byte);
    }

    pub fn notice(&mut self, notice: Notice) {
        self.console.notice(self.now, notice);
    }

    /// Reads memory as by DMA.
    pub fn load(&self, address: u16, length: u16) -> Vec<u8> {
        let addresses = (0..length).map(|offset| address.wrapping_add(offset));
        addresses.map(|at| self.memory.peek(at)).collect()
    }

    /// Writes memory as by DMA, unless some of it is not RAM.
    pub fn store(&mut self, address: u16, bytes: &[u8]) -> io::Result<()> {
        let places = || (address..=u16::MAX).zip(bytes);
        let is_ram = |at| self.memory.attributes(at) & (attribute::ROM | attribute::DEVICE) == 0;
        if places().filter(|&(at, _)| is_ram(at)).count() < bytes.len() {
            return Err(io::ErrorKind::InvalidInput.into());
        }
        places().for_each(|(at, &byte)| self.memory.poke(at, byte));
        Ok(())
    }

    pub fn take_key(&mut self) -> Option<u8> {
        let key = self.keyboard.take(self.console, self.now);
        match key {
            Some(_) => self.activity.progressed = true,
            None => self.activity.polled_in_vain = true,
        }
        key
    }
}
