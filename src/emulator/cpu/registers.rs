//! The registers as the rest of the program sees them.

use crate::isa::Cpu;

/// The bits of P.
pub mod flag {
    pub const CARRY: u8 = 0x01;
    pub const ZERO: u8 = 0x02;
    pub const IRQ_DISABLE: u8 = 0x04;
    pub const DECIMAL: u8 = 0x08;
    /// Outside the 65816's native mode, the name of this bit in a pushed P.
    pub const BREAK: u8 = 0x10;
    pub const NARROW_INDEX: u8 = 0x10;
    pub const NARROW_ACCUMULATOR: u8 = 0x20;
    pub const OVERFLOW: u8 = 0x40;
    pub const NEGATIVE: u8 = 0x80;
}

/// Wide enough for the 65816. An 8-bit CPU looks like one that stays in emulation mode.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Registers {
    pub a: u16,
    pub x: u16,
    pub y: u16,
    /// The whole address, so $01xx in emulation mode.
    pub s: u16,
    pub pc: u16,
    /// Both width flags are set in emulation mode.
    pub p: u8,
    pub direct_page: u16,
    pub data_bank: u8,
    pub program_bank: u8,
    pub emulation: bool,
}

impl Registers {
    pub const AFTER_RESET: Self = Self {
        a: 0,
        x: 0,
        y: 0,
        s: 0x01FD,
        pc: 0,
        p: flag::NARROW_ACCUMULATOR | flag::NARROW_INDEX | flag::IRQ_DISABLE,
        direct_page: 0,
        data_bank: 0,
        program_bank: 0,
        emulation: true,
    };

    /// The nearest state that `cpu` can be in.
    pub(in crate::emulator) fn fitted_to(mut self, cpu: Cpu) -> Self {
        if cpu != Cpu::W65816 {
            self.a &= 0xFF;
            (self.direct_page, self.data_bank, self.program_bank) = (0, 0, 0);
            self.emulation = true;
        }
        if self.emulation {
            self.p |= flag::NARROW_ACCUMULATOR | flag::NARROW_INDEX;
            self.s = 0x0100 | self.s & 0xFF;
        }
        if self.p & flag::NARROW_INDEX != 0 {
            self.x &= 0xFF;
            self.y &= 0xFF;
        }
        self
    }
}
