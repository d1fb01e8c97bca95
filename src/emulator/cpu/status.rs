//! The P register, in the form that is cheapest to update.

use super::flag;
use crate::isa::Mnemonic;

#[derive(Clone, Copy)]
pub struct Status {
    /// The last result, sign-extended: N is its sign, and Z tests its low 16 bits.
    result: i32,
    pub carry: bool,
    pub overflow: bool,
    /// I, D and the two width flags, where P has them.
    pub modes: u8,
}

const MODES: u8 = flag::IRQ_DISABLE | flag::DECIMAL | flag::NARROW_INDEX | flag::NARROW_ACCUMULATOR;

impl Status {
    #[inline(always)]
    pub fn unpack(p: u8) -> Self {
        let mut status = Self {
            result: 0,
            carry: p & flag::CARRY != 0,
            overflow: p & flag::OVERFLOW != 0,
            modes: p & MODES,
        };
        status.set_negative_and_zero(p & flag::NEGATIVE != 0, p & flag::ZERO != 0);
        status
    }

    #[inline(always)]
    pub fn pack(self) -> u8 {
        self.modes
            | (u8::from(self.carry) * flag::CARRY)
            | (u8::from(self.zero()) * flag::ZERO)
            | (u8::from(self.overflow) * flag::OVERFLOW)
            | (u8::from(self.negative()) * flag::NEGATIVE)
    }

    #[inline(always)]
    pub fn has(self, mode: u8) -> bool {
        self.modes & mode != 0
    }

    #[inline(always)]
    pub fn zero(self) -> bool {
        self.result as u16 == 0
    }

    #[inline(always)]
    pub fn negative(self) -> bool {
        self.result < 0
    }

    /// Sets N and Z from a result, and hands it on.
    #[inline(always)]
    pub fn test_byte(&mut self, byte: u8) -> u8 {
        self.result = (byte as i8).into();
        byte
    }

    #[inline(always)]
    pub fn test_word(&mut self, word: u16) -> u16 {
        self.result = (word as i16).into();
        word
    }

    #[inline(always)]
    pub fn set_negative_and_zero(&mut self, negative: bool, zero: bool) {
        self.result = i32::from(negative) << 31 | i32::from(!zero);
    }

    #[inline(always)]
    pub fn set_zero(&mut self, zero: bool) {
        self.set_negative_and_zero(self.negative(), zero);
    }

    /// Whether this conditional branch is taken.
    #[inline(always)]
    pub fn takes(self, branch: Mnemonic) -> bool {
        match branch {
            Mnemonic::Bcc => !self.carry,
            Mnemonic::Bcs => self.carry,
            Mnemonic::Bne => !self.zero(),
            Mnemonic::Beq => self.zero(),
            Mnemonic::Bpl => !self.negative(),
            Mnemonic::Bmi => self.negative(),
            Mnemonic::Bvc => !self.overflow,
            Mnemonic::Bvs => self.overflow,
            _ => unreachable!("{branch} tests no flag"),
        }
    }
}
