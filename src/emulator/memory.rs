//! Memory, with attributes for each address of bank 0.
//!
//! The `plain_` accessors are the CPU's fast path: one test of the attributes, then the access.
//! They decline whatever needs more thought, and the bus takes over.

use std::fmt;
use std::ops::RangeInclusive;

pub(super) const BANK_SIZE: usize = 0x1_0000;
/// The longest instruction, in bytes.
const FETCH_SIZE: usize = 4;
/// Spare entries let a wide access to the end of the bank go without a bounds check.
const PADDED_SIZE: usize = BANK_SIZE + FETCH_SIZE;

pub(super) mod attribute {
    pub const DEVICE: u16 = 1 << 0;
    pub const ROM: u16 = 1 << 1;
    pub const WATCH: u16 = 1 << 2;
    pub const NO_READ: u16 = 1 << 3;
    pub const NO_WRITE: u16 = 1 << 4;
    pub const TRAP: u16 = 1 << 5;
    pub const BREAKPOINT: u16 = 1 << 6;
    /// Running this address ends the program.
    pub const EXIT: u16 = 1 << 7;
    /// An instruction here may wrap around to address 0.
    pub const BANK_END: u16 = 1 << 8;
    /// Goes with `ROM`, where the board has nothing at all.
    pub const ABSENT: u16 = 1 << 9;
}

/// For each kind of access, the attributes that bar the fast path and the bit that sums them up.
const DETOURS: [(u16, u8); 3] = {
    use attribute::*;
    [
        (DEVICE | NO_READ, SLOW_READ),
        (DEVICE | ROM | WATCH | NO_WRITE, SLOW_WRITE),
        (TRAP | BREAKPOINT | EXIT | BANK_END, SLOW_FETCH),
    ]
};
const SLOW_READ: u8 = 1;
const SLOW_WRITE: u8 = 2;
const SLOW_FETCH: u8 = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    Read,
    Write,
}

impl fmt::Display for Access {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(match self {
            Self::Read => "read",
            Self::Write => "write",
        })
    }
}

#[derive(Clone)]
pub struct Memory {
    bytes: [u8; PADDED_SIZE],
    detours: [u8; PADDED_SIZE],
    attributes: Vec<u16>,
    /// The 65816's RAM above bank 0.
    far: Vec<u8>,
    far_start: u32,
}

impl Memory {
    pub(super) fn new(far_ram: Option<RangeInclusive<u32>>) -> Self {
        let mut memory = Self {
            bytes: [0; PADDED_SIZE],
            detours: [0; PADDED_SIZE],
            attributes: vec![0; BANK_SIZE],
            far_start: far_ram.as_ref().map_or(0, |range| *range.start()),
            far: far_ram.into_iter().flatten().map(power_up).collect(),
        };
        for (address, byte) in (0..).zip(&mut memory.bytes) {
            *byte = power_up(address);
        }
        memory.detours[BANK_SIZE..].fill(SLOW_READ | SLOW_WRITE);
        memory.mark(0xFFFD..=0xFFFF, attribute::BANK_END);
        memory
    }

    #[inline]
    pub fn peek(&self, address: u16) -> u8 {
        self.bytes[usize::from(address)]
    }

    #[inline]
    pub fn peek_word(&self, address: u16) -> u16 {
        u16::from_le_bytes([self.peek(address), self.peek(address.wrapping_add(1))])
    }

    /// `None` where a 24-bit address has no memory.
    pub fn peek_long(&self, address: u32) -> Option<u8> {
        match u16::try_from(address) {
            Ok(near) => Some(self.peek(near)),
            Err(_) => self.far.get(self.far_index(address)).copied(),
        }
    }

    /// Changes ROM as readily as RAM.
    pub fn poke(&mut self, address: u16, byte: u8) {
        self.bytes[usize::from(address)] = byte;
    }

    pub fn poke_word(&mut self, address: u16, word: u16) {
        let [low, high] = word.to_le_bytes();
        self.poke(address, low);
        self.poke(address.wrapping_add(1), high);
    }

    /// Returns whether the 24-bit address has memory.
    pub fn poke_long(&mut self, address: u32, byte: u8) -> bool {
        let index = self.far_index(address);
        let cell = match u16::try_from(address) {
            Ok(near) => self.bytes.get_mut(usize::from(near)),
            Err(_) => self.far.get_mut(index),
        };
        cell.map(|cell| *cell = byte).is_some()
    }

    fn far_index(&self, address: u32) -> usize {
        address.wrapping_sub(self.far_start) as usize
    }

    /// Bank 0, and the RAM above it.
    pub(super) fn contents(&self) -> [&[u8]; 2] {
        [&self.bytes[..BANK_SIZE], &self.far]
    }

    pub(super) fn attributes(&self, address: u16) -> u16 {
        self.attributes[usize::from(address)]
    }

    pub(super) fn mark(&mut self, range: RangeInclusive<u16>, attributes: u16) {
        range.for_each(|address| {
            self.set_attributes(address, self.attributes(address) | attributes)
        });
    }

    pub(super) fn unmark(&mut self, range: RangeInclusive<u16>, attributes: u16) {
        range.for_each(|address| {
            self.set_attributes(address, self.attributes(address) & !attributes)
        });
    }

    fn set_attributes(&mut self, address: u16, attributes: u16) {
        let needed = DETOURS
            .iter()
            .filter(|(causes, _)| attributes & causes != 0);
        self.detours[usize::from(address)] = needed.map(|(_, detour)| detour).sum();
        self.attributes[usize::from(address)] = attributes;
    }

    #[inline(always)]
    pub(super) fn plain_read(&self, address: u16) -> Option<u8> {
        let at = usize::from(address);
        (self.detours[at] & SLOW_READ == 0).then_some(self.bytes[at])
    }

    #[inline(always)]
    pub(super) fn plain_write(&mut self, address: u16, byte: u8) -> bool {
        let at = usize::from(address);
        let plain = self.detours[at] & SLOW_WRITE == 0;
        if plain {
            self.bytes[at] = byte;
        }
        plain
    }

    /// The opcode at `pc` in the low byte, under the three bytes that follow it.
    #[inline(always)]
    pub(super) fn plain_fetch(&self, pc: u16) -> Option<u32> {
        let at = usize::from(pc);
        let mut bytes = [0; FETCH_SIZE];
        bytes.copy_from_slice(&self.bytes[at..at + FETCH_SIZE]);
        (self.detours[at] & SLOW_FETCH == 0).then_some(u32::from_le_bytes(bytes))
    }
}

/// Real RAM does not power up as zeroes, so a program that relies on that must fail here too.
fn power_up(address: u32) -> u8 {
    (address.wrapping_mul(0x9E37_79B1) >> 24) as u8 | 1
}
