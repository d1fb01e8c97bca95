//! Stand-ins for the boards' monitors, with the commands that loading and starting take.

mod mensch;
mod wdc;
mod woz;

use std::ops::RangeInclusive;

use crate::asm::{Image, Segment};
use crate::board::{Board, Monitor};
use crate::emulator::Machine;

pub trait StandIn {
    /// Takes a byte from the PC. Gives an address when it starts the program there.
    fn receive(&mut self, byte: u8, ram: &mut Ram, answer: &mut Vec<u8>) -> Option<u16>;
}

pub fn new(monitor: Monitor) -> Box<dyn StandIn> {
    match monitor {
        Monitor::Mensch => Box::<mensch::Mensch>::default(),
        Monitor::Wdc => Box::<wdc::Wdc>::default(),
        Monitor::Woz => Box::<woz::Woz>::default(),
    }
}

/// A board's RAM, which starts at 0. Other addresses ignore writes.
pub struct Ram(Vec<u8>);

impl Ram {
    pub fn new(board: &Board) -> Self {
        Self::left_by(board, &Machine::bare(board.cpu, None))
    }

    pub fn left_by(board: &Board, machine: &Machine) -> Self {
        let addresses: RangeInclusive<u16> = board.ram.clone();
        Self(addresses.map(|address| machine.peek(address)).collect())
    }

    fn read(&self, address: usize) -> u8 {
        self.0.get(address).copied().unwrap_or(0xFF)
    }

    fn write(&mut self, address: usize, byte: u8) {
        if let Some(cell) = self.0.get_mut(address) {
            *cell = byte;
        }
    }

    pub fn image(&self, start: u16) -> Image {
        let bytes = self.0.clone();
        Image::new(vec![Segment { address: 0, bytes }], Some(start))
    }
}
