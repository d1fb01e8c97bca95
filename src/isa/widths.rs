//! The 65816's register widths, which decide the length of an immediate operand.

use super::{Cpu, Mnemonic};

/// Which registers are 16 bits wide.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Widths {
    pub accumulator: bool,
    pub index: bool,
}

const M_FLAG: u8 = 0x20;
const X_FLAG: u8 = 0x10;

impl Widths {
    pub const NARROW: Self = Self {
        accumulator: false,
        index: false,
    };
    pub const WIDE: Self = Self {
        accumulator: true,
        index: true,
    };

    /// The widths that Forth code runs with.
    pub const fn usual(cpu: Cpu) -> Self {
        match cpu {
            Cpu::W65816 => Self::WIDE,
            Cpu::Nmos6502 | Cpu::W65c02 => Self::NARROW,
        }
    }

    /// Whether this instruction's immediate operand takes two bytes.
    pub const fn is_wide(self, mnemonic: Mnemonic) -> bool {
        use Mnemonic::*;
        match mnemonic {
            Adc | And | Bit | Cmp | Eor | Lda | Ora | Sbc => self.accumulator,
            Cpx | Cpy | Ldx | Ldy => self.index,
            _ => false,
        }
    }

    /// Follows `rep` and `sep`; other instructions change nothing.
    pub fn track(&mut self, mnemonic: Mnemonic, operand: u8) {
        let wide = match mnemonic {
            Mnemonic::Rep => true,
            Mnemonic::Sep => false,
            _ => return,
        };
        if operand & M_FLAG != 0 {
            self.accumulator = wide;
        }
        if operand & X_FLAG != 0 {
            self.index = wide;
        }
    }
}
