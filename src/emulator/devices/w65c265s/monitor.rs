//! A stand-in for the Mensch Monitor: its vectors and its hand-over. Entering it ends the run.

use std::ops::RangeInclusive;

use super::{BUS_CONTROL, CHIP_SELECTS, SPEED_CONTROL, TIMER_CONTROL, TIMERS_RUNNING};
use crate::emulator::memory::{Memory, attribute};
use crate::emulator::{Registers, flag};

pub const ROM: RangeInclusive<u16> = 0xE000..=0xFFFF;
const VECTORS: RangeInclusive<u16> = 0xFF80..=0xFFFE;
const RESTART: u16 = 0xE0B0;
/// Where the monitor enters a signed flash image, before it has set anything up.
const FLASH_ENTRY: u16 = 0x8004;
const JML: u8 = 0x5C;
/// What stands for the monitor's code. Zeros would look like a jump into nothing.
const STP: u8 = 0xDB;

/// The vectors that lead to four bytes of code in RAM, which a program may replace.
const SLOTS: [(RangeInclusive<u16>, u16); 11] = [
    (0xFF80..=0xFF80, 0x0128),
    (0xFF82..=0xFF82, 0x0124),
    (0xFF84..=0xFF84, 0x0120),
    (0xFF8E..=0xFF8E, 0x011C),
    (0xFF90..=0xFF9A, 0x0118),
    (0xFF9C..=0xFF9C, 0x0114),
    (0xFF9E..=0xFF9E, 0x0108),
    (0xFFB4..=0xFFB4, 0x010C),
    (0xFFB6..=0xFFB6, 0x0100),
    (0xFFB8..=0xFFB8, 0x0110),
    (0xFFBA..=0xFFBA, 0x0104),
];

/// The monitor and the top of the flash take turns at the same addresses.
#[derive(Clone)]
pub struct Monitor {
    hidden_bytes: Vec<u8>,
    showing: bool,
}

impl Monitor {
    pub fn install(memory: &mut Memory) -> Self {
        let mut monitor = Self {
            hidden_bytes: vec![STP; ROM.len()],
            showing: false,
        };
        monitor.toggle(memory);
        VECTORS
            .step_by(2)
            .for_each(|vector| memory.poke_word(vector, RESTART));
        for (vectors, slot) in SLOTS {
            vectors
                .step_by(2)
                .for_each(|vector| memory.poke_word(vector, slot));
            memory.poke(slot, JML);
            memory.poke_word(slot + 1, RESTART);
            memory.poke(slot + 3, 0);
        }
        monitor
    }

    pub fn toggle(&mut self, memory: &mut Memory) {
        for (address, hidden) in ROM.zip(&mut self.hidden_bytes) {
            let shown = std::mem::replace(hidden, memory.peek(address));
            memory.poke(address, shown);
        }
        self.showing = !self.showing;
        match self.showing {
            true => memory.mark(ROM, attribute::EXIT),
            false => memory.unmark(ROM, attribute::EXIT),
        }
    }
}

/// Puts the CPU in the state in which the monitor starts a program, and returns the chip's.
pub fn hand_over(cpu: &mut Registers) -> Vec<(usize, u8)> {
    (cpu.emulation, cpu.s, cpu.p) = (false, 0x01FF, flag::NARROW_ACCUMULATOR);
    if cpu.pc == FLASH_ENTRY {
        cpu.p |= flag::IRQ_DISABLE;
        return vec![(BUS_CONTROL, 0x01), (CHIP_SELECTS, 0x30)];
    }
    vec![
        (BUS_CONTROL, 0x01),
        (SPEED_CONTROL, 0xFB),
        (CHIP_SELECTS, 0xFB),
        (TIMER_CONTROL, 0xB0),
        (TIMERS_RUNNING, 0x1A),
    ]
}
