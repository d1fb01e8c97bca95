//! The 65816's addressing modes, and where each of them wraps.

use super::Core;
use crate::isa::Mode;

const ADDRESS_MASK: u32 = 0xFF_FFFF;
const BANK_MASK: u32 = 0xFFFF;

/// Where an operand lies.
#[derive(Clone, Copy)]
pub struct Place {
    address: u32,
    /// The address bits that count up to the second byte.
    carry_mask: u32,
}

impl Place {
    #[inline(always)]
    fn in_bank_zero(address: u16) -> Self {
        Self {
            address: address.into(),
            carry_mask: BANK_MASK,
        }
    }

    #[inline(always)]
    fn anywhere(address: u32) -> Self {
        Self {
            address: address & ADDRESS_MASK,
            carry_mask: ADDRESS_MASK,
        }
    }

    #[inline(always)]
    fn second_byte(self) -> u32 {
        (self.address + 1) & self.carry_mask
    }
}

#[inline(always)]
pub fn long(bank: u8, address: u16) -> u32 {
    u32::from(bank) << 16 | u32::from(address)
}

impl Core<'_> {
    #[inline(always)]
    pub fn read(&mut self, address: u32) -> u8 {
        if address <= BANK_MASK
            && let Some(byte) = self.bus.memory.plain_read(address as u16)
        {
            return byte;
        }
        let origin = self.origin();
        self.bus.read(self.console, address, origin)
    }

    #[inline(always)]
    pub fn write(&mut self, address: u32, byte: u8) {
        if address > BANK_MASK || !self.bus.memory.plain_write(address as u16, byte) {
            let origin = self.origin();
            self.bus.write(self.console, address, byte, origin);
        }
    }

    /// A second byte takes a cycle more than the table's.
    #[inline(always)]
    pub fn load(&mut self, place: Place, wide: bool) -> u16 {
        let low = self.read(place.address);
        if !wide {
            return low.into();
        }
        self.cycles += 1;
        u16::from_le_bytes([low, self.read(place.second_byte())])
    }

    #[inline(always)]
    pub fn store(&mut self, place: Place, wide: bool, value: u16) {
        self.write(place.address, value as u8);
        if wide {
            self.cycles += 1;
            self.write(place.second_byte(), (value >> 8) as u8);
        }
    }

    /// Read-modify-write instructions store the high byte first.
    #[inline(always)]
    pub fn store_back(&mut self, place: Place, wide: bool, value: u16) {
        if wide {
            self.cycles += 1;
            self.write(place.second_byte(), (value >> 8) as u8);
        }
        self.write(place.address, value as u8);
    }

    #[inline(always)]
    pub fn read_word_in_bank(&mut self, bank: u8, address: u16) -> u16 {
        let low = self.read(long(bank, address));
        u16::from_le_bytes([low, self.read(long(bank, address.wrapping_add(1)))])
    }

    #[inline(always)]
    pub fn read_long_pointer(&mut self, address: u16) -> u32 {
        let low = self.read_word_in_bank(0, address);
        long(self.read(address.wrapping_add(2).into()), low)
    }

    /// Takes a cycle unless the direct page is aligned.
    #[inline(always)]
    pub fn direct(&mut self, offset: u8) -> u16 {
        self.cycles += u64::from(self.direct_page & 0xFF != 0);
        self.direct_page.wrapping_add(offset.into())
    }

    /// Moves on from an address in the direct page, which wraps only where a 6502's would.
    #[inline(always)]
    fn along_direct_page(&self, address: u16, distance: u16) -> u16 {
        match self.emulation && self.direct_page & 0xFF == 0 {
            true => within_page(address, distance),
            false => address.wrapping_add(distance),
        }
    }

    #[inline(always)]
    fn direct_indexed(&mut self, offset: u8, index: u16) -> u16 {
        let base = self.direct(offset);
        self.along_direct_page(base, index)
    }

    #[inline(always)]
    fn data_pointer(&mut self, low: u16, high: u16) -> u32 {
        let bytes = [self.read(low.into()), self.read(high.into())];
        long(self.data_bank, u16::from_le_bytes(bytes))
    }

    #[inline(always)]
    fn direct_pointer(&mut self, offset: u8) -> u32 {
        let at = self.direct(offset);
        self.data_pointer(at, self.along_direct_page(at, 1))
    }

    #[inline(always)]
    fn indexed(&mut self, base: u32, index: u16, pays: bool) -> u32 {
        let address = base + u32::from(index);
        self.cycles += u64::from(pays && (self.wide_index() || address ^ base > 0xFF));
        address
    }

    /// `pays` says whether indexing can take a cycle more than the table's.
    #[inline(always)]
    pub fn place(&mut self, mode: Mode, operand: u32, pays: bool) -> Place {
        let offset = operand as u8;
        let absolute = long(self.data_bank, operand as u16);
        let on_stack = self.s.wrapping_add(offset.into());
        Place::anywhere(match mode {
            Mode::ZeroPage => return Place::in_bank_zero(self.direct(offset)),
            Mode::ZeroPageX => return Place::in_bank_zero(self.direct_indexed(offset, self.x)),
            Mode::ZeroPageY => return Place::in_bank_zero(self.direct_indexed(offset, self.y)),
            Mode::StackRelative => return Place::in_bank_zero(on_stack),
            Mode::Absolute => absolute,
            Mode::AbsoluteX => self.indexed(absolute, self.x, pays),
            Mode::AbsoluteY => self.indexed(absolute, self.y, pays),
            Mode::Long => operand,
            Mode::LongX => operand + u32::from(self.x),
            Mode::ZeroPageIndirect => self.direct_pointer(offset),
            Mode::IndirectY => {
                let base = self.direct_pointer(offset);
                self.indexed(base, self.y, pays)
            }
            Mode::IndirectX => {
                let at = self.direct_indexed(offset, self.x);
                // This mode alone wraps in the page even if the direct page is not aligned.
                let high = match self.emulation {
                    true => within_page(at, 1),
                    false => at.wrapping_add(1),
                };
                self.data_pointer(at, high)
            }
            Mode::IndirectLong => {
                let at = self.direct(offset);
                self.read_long_pointer(at)
            }
            Mode::IndirectLongY => {
                let at = self.direct(offset);
                self.read_long_pointer(at) + u32::from(self.y)
            }
            Mode::StackRelativeIndirectY => {
                self.data_pointer(on_stack, on_stack.wrapping_add(1)) + u32::from(self.y)
            }
            _ => unreachable!("this mode names no data"),
        })
    }
}

#[inline(always)]
fn within_page(address: u16, distance: u16) -> u16 {
    address & 0xFF00 | address.wrapping_add(distance) & 0xFF
}
