//! Loads and stores, and the choice of addressing mode.
//!
//! | Address | Mode |
//! |---|---|
//! | constant | `lda table` |
//! | constant + byte | `lda table,x` |
//! | pointer + byte | `lda (pointer),y` |
//! | constant + cell | `lda (page),y`: Y has the cell's low byte, and the page's is constant. Each byte of an access has a page |
//!
//! On the 65816 every address is a constant and a 16-bit index.

use super::{Selector, immediate};
use crate::compiler::codegen::machine::{
    Address, Argument, Immediate, Index, Instruction, LowByte, Temp,
};
use crate::compiler::ir::{Cell, Origin};
use crate::compiler::ssa::{Access, Binary, Op, Operand, Place, Value, Width};
use crate::isa::Cpu;
use crate::isa::Mnemonic::*;

/// No data lies below this, so a pointer less a smaller offset cannot wrap.
const SMALL_OFFSET: u16 = 0xfe;

enum Located {
    /// The first byte, from which the second follows.
    At(Address),
    Paged(Vec<Address>),
}

impl Selector<'_> {
    pub(super) fn load(&mut self, access: Access, address: Operand, result: Value) {
        let sources = self.locate(access, address);
        let narrow = self.is_wide() && access.width == Width::Byte;
        for part in self.parts() {
            let source = sources.get(part).copied().unwrap_or(Argument::number(0));
            // A device must not see a read of the next register.
            self.push(Instruction {
                narrow: narrow && source.is_volatile(),
                ..self.instruction(Lda, source)
            });
            if narrow {
                self.emit(And, Argument::number(0xff));
            }
            self.emit(Sta, self.temp(result, part));
        }
    }

    pub(super) fn store(&mut self, access: Access, value: Operand, address: Operand) {
        let narrow = self.is_wide() && access.width == Width::Byte;
        for (part, target) in self.locate(access, address).into_iter().enumerate() {
            self.emit(Lda, self.part(value, part));
            self.push(Instruction {
                narrow,
                ..self.instruction(Sta, target)
            });
        }
    }

    /// The operand for each part of an access.
    pub(super) fn locate(&mut self, access: Access, address: Operand) -> Vec<Argument> {
        let count = if self.is_wide() {
            1
        } else {
            access.width as u8
        };
        let operands = |addresses: &[Address]| {
            Vec::from_iter(
                addresses
                    .iter()
                    .map(|&address| Argument::Memory(address, access.place)),
            )
        };
        if let Some(earlier) = self.addresses.get(&(address, access.width)) {
            return operands(earlier);
        }
        let first = match self.address(access, address) {
            Located::At(first) => first,
            Located::Paged(addresses) => {
                let found = operands(&addresses);
                self.addresses.insert((address, access.width), addresses);
                return found;
            }
        };
        let at = |offset: u8| match first {
            Address::Direct(cell) => Address::Direct(cell.plus(offset.into())),
            Address::Indexed(base, index) => Address::Indexed(base.plus(offset.into()), index),
            Address::Indirect {
                low,
                high,
                index: Some(Index::Constant(start)),
            } => {
                let index = Some(Index::Constant(start + offset))
                    .filter(|_| start + offset > 0 || self.code.cpu == Cpu::Nmos6502);
                Address::Indirect { low, high, index }
            }
            Address::Indirect { .. } => first,
        };
        operands(&Vec::from_iter((0..count).map(at)))
    }

    fn address(&mut self, access: Access, address: Operand) -> Located {
        let whole = match address {
            Operand::Constant(cell) => return Located::At(Address::Direct(cell)),
            Operand::Value(value) => value,
        };
        let (value, base) = self
            .facts
            .definitions
            .offset(address)
            .unwrap_or((whole, Cell::number(0)));
        if self.is_wide() {
            let (value, base) = if self.stays_in_bank(access, value, base) {
                (value, base)
            } else {
                (whole, Cell::number(0))
            };
            let index = Index::Temp(self.copy_to_new(self.part(value, 0)));
            return Located::At(Address::Indexed(base, index));
        }
        if let Some(indexed) = self.byte_indexed(access, value, base) {
            return Located::At(indexed);
        }
        let made_outside =
            self.loop_depths[self.facts.definitions.homes[whole]] < self.loop_depths[self.source];
        let small = Operand::Constant(base)
            .as_number()
            .filter(|&offset| offset <= SMALL_OFFSET);
        if !made_outside {
            if let Some(indirect) = self.pointer_and_byte(access, whole) {
                return Located::At(indirect);
            }
            let is_field = value != whole && small.is_some() || self.has_fields(whole);
            let worth_pages = !is_field && (value != whole || access.width == Width::Byte);
            if worth_pages
                && self.loop_depths[self.source] > 0
                && let Some(addresses) = self.paged(access.width, value, base)
            {
                return Located::Paged(addresses);
            }
        }
        Located::At(match small {
            Some(offset) => self.through_pointer(value.into(), Index::Constant(offset as u8)),
            None => self.through_pointer(address, Index::Constant(0)),
        })
    }

    /// The addresses of the object that a constant points into.
    fn object_of(&self, access: Access, base: Cell) -> Option<std::ops::Range<usize>> {
        let id = access
            .place
            .object()
            .filter(|&id| base.origin == Origin::Data(id))?;
        Some(self.context.program.memory.object(id).addresses.clone())
    }

    /// Whether `base + value` cannot carry, which on the 65816 would reach the next bank.
    fn stays_in_bank(&self, access: Access, value: Value, base: Cell) -> bool {
        let greatest = self.range(value).max();
        match base.known() {
            Some(start) if i64::from(start) + greatest < 0xffff => true,
            Some(start) if base.origin == Origin::Number => {
                start <= SMALL_OFFSET && access.place != Place::Volatile
            }
            Some(start) => self
                .object_of(access, base)
                .is_some_and(|object| usize::from(start) <= object.start),
            None => {
                base.is_placed_by_linker()
                    && base.offset() <= 0
                    && matches!(access.place, Place::ReadOnly(_))
            }
        }
    }

    /// `base + value`, where the value has at most 256 possibilities.
    fn byte_indexed(&mut self, access: Access, value: Value, base: Cell) -> Option<Address> {
        let range = self.range(value);
        let small_object = self
            .object_of(access, base)
            .filter(|object| object.len() <= 0x100);
        let least = match (range.byte(1), small_object) {
            (Some(page), _) => u16::from(page) << 8,
            _ if range.span <= 0xff => range.start,
            (_, Some(object)) => (object.start as u16).wrapping_sub(base.value),
            _ => return None,
        };
        let index = self.code.new_temp();
        self.emit(Lda, self.part(value, 0));
        if least & 0xff != 0 {
            self.implied(Clc);
            self.emit(Adc, Argument::number(least.wrapping_neg() & 0xff));
        }
        self.emit(Sta, Argument::Temp(index));
        Some(Address::Indexed(base.plus(least), Index::Temp(index)))
    }

    /// A byte at the sum of a pointer and a value that fits Y.
    fn pointer_and_byte(&mut self, access: Access, whole: Value) -> Option<Address> {
        let (Op::Binary(Binary::Add), left, right @ Operand::Value(_)) =
            self.facts.definitions.formula(whole.into())?
        else {
            return None;
        };
        let mut orders = [(left, right), (right, left)].into_iter();
        let fits = |&(_, index): &(Operand, Operand)| {
            access.width == Width::Byte && self.range(index).is_byte()
        };
        let (pointer, index) = orders.find(fits)?;
        let index = Index::Temp(self.copy_to_new(self.part(index, 0)));
        Some(self.through_pointer(pointer, index))
    }

    /// Each byte at `value + base`, with Y adding the low half. `None` if the pages have run out.
    fn paged(&mut self, width: Width, value: Value, base: Cell) -> Option<Vec<Address>> {
        let lows =
            Vec::from_iter((0..width as u16).map(|offset| immediate(base.plus(offset), Some(0))));
        let page = immediate(base, Some(1));
        let pages = self.pages.as_mut()?;
        let fresh = Vec::from_iter(lows.iter().filter(|low| !pages.contains(low)).copied());
        if pages.len() + fresh.len() > self.context.page_limit
            || immediate(base.plus(width as u16 - 1), Some(1)) != page
        {
            return None;
        }
        pages.extend(fresh);
        let index = Some(Index::Temp(self.copy_to_new(self.part(value, 0))));
        self.emit(Lda, self.part(value, 1));
        if page != Immediate::Number(0) {
            self.implied(Clc);
            self.emit(Adc, Argument::Immediate(page));
        }
        let address = |low| {
            let high = self.code.new_temp();
            self.emit(Sta, Argument::Temp(high));
            Address::Indirect {
                low: LowByte::Constant(low),
                high,
                index,
            }
        };
        Some(lows.into_iter().map(address).collect())
    }

    /// Whether a pointer is also used with an offset, for which it needs a pair of slots anyway.
    fn has_fields(&self, pointer: Value) -> bool {
        let accesses = self
            .function
            .instructions()
            .filter(|instruction| matches!(instruction.op, Op::Load(_) | Op::Store(_)));
        let mut offsets = accesses.filter_map(|instruction| {
            self.facts
                .definitions
                .offset(*instruction.arguments.last()?)
        });
        offsets.any(|(value, offset)| value == pointer && offset.origin == Origin::Number)
    }

    fn through_pointer(&mut self, pointer: Operand, index: Index) -> Address {
        let [low, high]: [Temp; 2] = [0, 1].map(|part| self.copy_to_new(self.part(pointer, part)));
        Address::Indirect {
            low: LowByte::Temp(low),
            high,
            index: Some(index),
        }
    }
}
