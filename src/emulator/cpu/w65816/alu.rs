//! The 65816's arithmetic, at either width. An 8-bit operand has a zero high byte.

use super::Core;
use crate::emulator::cpu::{decimal, flag};
use crate::isa::Mnemonic::{self, *};
use crate::isa::Mode;

#[inline(always)]
fn mask(wide: bool) -> u16 {
    if wide { 0xFFFF } else { 0xFF }
}

#[inline(always)]
fn sign(wide: bool) -> u16 {
    if wide { 0x8000 } else { 0x80 }
}

impl Core<'_> {
    /// Cuts a result to its width, and sets N and Z from it.
    #[inline(always)]
    pub fn test(&mut self, value: u16, wide: bool) -> u16 {
        match wide {
            true => self.status.test_word(value),
            false => self.status.test_byte(value as u8).into(),
        }
    }

    #[inline(always)]
    pub fn accumulator(&self) -> u16 {
        self.a & mask(self.wide_accumulator())
    }

    /// An 8-bit accumulator keeps its hidden high byte.
    #[inline(always)]
    pub fn set_accumulator(&mut self, value: u16) {
        let wide = self.wide_accumulator();
        self.a = self.a & !mask(wide) | self.test(value, wide);
    }

    #[inline(always)]
    pub fn test_index(&mut self, value: u16) -> u16 {
        self.test(value, self.wide_index())
    }

    #[inline(always)]
    pub fn consume(&mut self, mnemonic: Mnemonic, mode: Mode, value: u16, wide: bool) {
        match mnemonic {
            Lda | Pla => self.set_accumulator(value),
            Ldx | Plx => self.x = self.test(value, wide),
            Ldy | Ply => self.y = self.test(value, wide),
            And => self.set_accumulator(self.a & value),
            Ora => self.set_accumulator(self.a | value),
            Eor => self.set_accumulator(self.a ^ value),
            Adc if self.status.has(flag::DECIMAL) => {
                let sum = decimal::add(self.a, value, self.status.carry, digits(wide));
                (self.status.carry, self.status.overflow) = (sum.carry, sum.overflow);
                self.set_accumulator(sum.value);
            }
            Sbc if self.status.has(flag::DECIMAL) => {
                let (left, carry) = (self.a, self.status.carry);
                self.add(!value & mask(wide), wide);
                self.set_accumulator(decimal::subtract(left, value, carry, digits(wide)));
            }
            Adc => self.add(value, wide),
            Sbc => self.add(!value & mask(wide), wide),
            Cmp => self.compare(self.accumulator(), value, wide),
            Cpx => self.compare(self.x, value, wide),
            Cpy => self.compare(self.y, value, wide),
            Bit if matches!(mode, Mode::Immediate) => self.status.set_zero(self.a & value == 0),
            Bit => {
                self.status
                    .set_negative_and_zero(value & sign(wide) != 0, self.a & value == 0);
                self.status.overflow = value & sign(wide) >> 1 != 0;
            }
            _ => unreachable!("this instruction reads no data"),
        }
    }

    #[inline(always)]
    pub fn modify(&mut self, mnemonic: Mnemonic, old: u16, wide: bool) -> u16 {
        let carry_in = u16::from(self.status.carry && matches!(mnemonic, Rol | Ror));
        let new = match mnemonic {
            Inc => old.wrapping_add(1),
            Dec => old.wrapping_sub(1),
            Asl | Rol => {
                self.status.carry = old & sign(wide) != 0;
                old << 1 | carry_in
            }
            Lsr | Ror => {
                self.status.carry = old & 1 != 0;
                (old >> 1) | (carry_in * sign(wide))
            }
            _ => {
                self.status.set_zero(old & self.a == 0);
                return if matches!(mnemonic, Tsb) {
                    old | self.a
                } else {
                    old & !self.a
                };
            }
        };
        self.test(new, wide)
    }

    #[inline(always)]
    fn add(&mut self, value: u16, wide: bool) {
        let left = self.a & mask(wide);
        let sum = u32::from(left) + u32::from(value) + u32::from(self.status.carry);
        let result = sum as u16;
        self.status.carry = sum > mask(wide).into();
        self.status.overflow = (left ^ result) & (value ^ result) & sign(wide) != 0;
        self.set_accumulator(result);
    }

    #[inline(always)]
    fn compare(&mut self, register: u16, value: u16, wide: bool) {
        self.status.carry = register >= value;
        self.test(register.wrapping_sub(value), wide);
    }
}

#[inline(always)]
fn digits(wide: bool) -> u32 {
    if wide { 4 } else { 2 }
}
