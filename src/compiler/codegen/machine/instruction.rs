//! CPU instructions whose operands are not yet in their final places.

use std::collections::BTreeSet;
use std::rc::Rc;

use smallvec::smallvec;

use super::{A, CARRY, NZ, OVERFLOW, Temp, Temps, X, Y};
use crate::asm::Symbol;
use crate::compiler::ir::Cell;
use crate::compiler::ssa::Place;
use crate::isa::Mnemonic::{self, *};
use crate::source::Position;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Immediate {
    Number(u16),
    /// An address that waits for the linker: all of it, or byte 0 or 1.
    Address(Cell, Option<usize>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Index {
    /// Until it is X or Y, the instruction loads a free register first.
    Temp(Temp),
    Constant(u8),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum LowByte {
    Temp(Temp),
    Constant(Immediate),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Address {
    Direct(Cell),
    Indexed(Cell, Index),
    Indirect {
        low: LowByte,
        high: Temp,
        index: Option<Index>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Argument {
    None,
    Immediate(Immediate),
    Temp(Temp),
    Memory(Address, Place),
}

impl Argument {
    pub const fn number(value: u16) -> Self {
        Self::Immediate(Immediate::Number(value))
    }

    pub fn as_number(self) -> Option<u16> {
        match self {
            Self::Immediate(Immediate::Number(value)) => Some(value),
            _ => None,
        }
    }

    pub fn temp(self) -> Option<Temp> {
        match self {
            Self::Temp(temp) => Some(temp),
            _ => None,
        }
    }

    pub fn index(self) -> Option<Index> {
        match self {
            Self::Memory(Address::Indexed(_, index), _) => Some(index),
            Self::Memory(Address::Indirect { index, .. }, _) => index,
            _ => None,
        }
    }

    pub fn index_mut(&mut self) -> Option<&mut Index> {
        match self {
            Self::Memory(Address::Indexed(_, index), _) => Some(index),
            Self::Memory(Address::Indirect { index, .. }, _) => index.as_mut(),
            _ => None,
        }
    }

    /// An index that is not in a register yet.
    pub fn pending_index(self) -> Option<Index> {
        self.index()
            .filter(|index| !matches!(index, Index::Temp(X | Y)))
    }

    pub fn is_volatile(self) -> bool {
        matches!(self, Self::Memory(_, Place::Volatile))
    }

    /// Whether X and Y can be loaded from it, stored to it and compared with it.
    pub fn is_plain(self) -> bool {
        matches!(
            self,
            Self::Immediate(_) | Self::Temp(_) | Self::Memory(Address::Direct(_), _)
        )
    }

    pub fn map_temps(&mut self, mut map: impl FnMut(Temp) -> Temp) {
        if let Some(Index::Temp(temp)) = self.index_mut() {
            *temp = map(*temp);
        }
        match self {
            Self::Temp(temp) => *temp = map(*temp),
            Self::Memory(Address::Indirect { low, high, .. }, _) => {
                *high = map(*high);
                if let LowByte::Temp(temp) = low {
                    *temp = map(*temp);
                }
            }
            _ => {}
        }
    }

    /// The temporary that it is, or those from which its address is made.
    pub fn temps(mut self) -> Temps {
        let mut temps = Temps::new();
        self.map_temps(|temp| {
            temps.push(temp);
            temp
        });
        temps
    }

    /// Whether a write to one may change the other, where each is `width` bytes of memory.
    pub fn overlaps(self, other: Self, width: u16) -> bool {
        let (Self::Memory(a, a_place), Self::Memory(b, b_place)) = (self, other) else {
            return false;
        };
        let apart = |a: Cell, b: Cell| {
            a.known()
                .zip(b.known())
                .is_some_and(|(a, b)| a.abs_diff(b) >= width)
        };
        let distinct = match (a, b) {
            (Address::Direct(a), Address::Direct(b)) => apart(a, b),
            (Address::Indexed(a, i), Address::Indexed(b, j)) => i == j && apart(a, b),
            (
                Address::Indirect {
                    low,
                    high,
                    index: i,
                },
                Address::Indirect {
                    low: l,
                    high: h,
                    index: j,
                },
            ) => {
                let offset = |index| match index {
                    None => Some(0),
                    Some(Index::Constant(offset)) => Some(offset),
                    Some(Index::Temp(_)) => None,
                };
                (low, high) == (l, h) && offset(i).zip(offset(j)).is_some_and(|(i, j)| i != j)
            }
            _ => false,
        };
        a_place.overlaps(b_place) && !distinct
    }
}

/// What a `jsr` does, seen from the caller.
#[derive(Clone, Debug, Default)]
pub struct Call {
    /// `None` for a call through the instruction's argument.
    pub target: Option<Symbol>,
    pub arguments: Temps,
    pub results: Temps,
    /// The slots and index registers that it may change.
    pub clobbers: BTreeSet<Temp>,
    /// It may come back into the caller, which must keep its values on the CPU's stack meanwhile.
    pub reenters: bool,
    /// It may lead to any word of a resident system, and so to any function.
    pub runs_anything: bool,
    /// The bytes of the CPU's stack that it needs after its return address, if that is known.
    pub stack_bytes: Option<usize>,
}

#[derive(Clone, Debug)]
pub struct Instruction {
    pub mnemonic: Mnemonic,
    pub argument: Argument,
    /// A branch that skips this instruction.
    pub guard: Option<Mnemonic>,
    /// On the 65816: it runs with an 8-bit accumulator.
    pub narrow: bool,
    pub call: Option<Rc<Call>>,
    pub position: Option<Position>,
}

/// The flag that a branch tests.
pub fn flag_of(branch: Mnemonic) -> Temp {
    match branch {
        Bcc | Bcs => CARRY,
        Bvc | Bvs => OVERFLOW,
        _ => NZ,
    }
}

impl Instruction {
    pub fn new(mnemonic: Mnemonic, argument: Argument, position: Option<Position>) -> Self {
        Self {
            mnemonic,
            argument,
            guard: None,
            narrow: false,
            call: None,
            position,
        }
    }

    /// Another instruction from the same source.
    pub fn instead(&self, mnemonic: Mnemonic, argument: Argument) -> Self {
        Self::new(mnemonic, argument, self.position.clone())
    }

    /// Whether it is this mnemonic, always run and at full width.
    pub fn is(&self, mnemonic: Mnemonic) -> bool {
        self.mnemonic == mnemonic && self.guard.is_none() && !self.narrow
    }

    pub fn only_writes_argument(&self) -> bool {
        matches!(self.mnemonic, Sta | Stx | Sty | Stz)
    }

    pub fn writes_argument(&self) -> bool {
        self.only_writes_argument()
            || self.argument != Argument::None
                && matches!(self.mnemonic, Asl | Lsr | Rol | Ror | Inc | Dec)
    }

    /// Whether it matters even when nothing reads the temporaries that it writes.
    pub fn has_effect(&self) -> bool {
        let writes_memory = self.writes_argument() && self.argument.temp().is_none();
        writes_memory
            || self.argument.is_volatile()
            || self.mnemonic == Jsr
            || self.pushes_or_pulls()
    }

    pub fn pushes_or_pulls(&self) -> bool {
        matches!(self.mnemonic, Pha | Phx | Phy | Pla | Plx | Ply)
    }

    pub fn reads(&self) -> Temps {
        let on_a = self.argument == Argument::None;
        let mut reads: Temps = match self.mnemonic {
            Adc | Sbc => smallvec![A, CARRY],
            Rol | Ror if on_a => smallvec![A, CARRY],
            Rol | Ror => smallvec![CARRY],
            Asl | Lsr | Inc | Dec if on_a => smallvec![A],
            And | Ora | Eor | Cmp | Sta | Tax | Tay | Pha | Xba => smallvec![A],
            Cpx | Stx | Txa | Inx | Dex | Phx => smallvec![X],
            Cpy | Sty | Tya | Iny | Dey | Phy => smallvec![Y],
            _ => self
                .call
                .as_ref()
                .map_or_else(Temps::new, |call| call.arguments.clone()),
        };
        if !on_a && (!self.only_writes_argument() || self.argument.temp().is_none()) {
            reads.extend(self.argument.temps());
        }
        reads.extend(self.guard.map(flag_of));
        reads
    }

    /// With a guard, these may also keep their values.
    pub fn writes(&self) -> Temps {
        let on_a = self.argument == Argument::None;
        let mut writes: Temps = match self.mnemonic {
            Adc | Sbc => smallvec![A, NZ, CARRY, OVERFLOW],
            Asl | Lsr | Rol | Ror if on_a => smallvec![A, NZ, CARRY],
            Inc | Dec if on_a => smallvec![A, NZ],
            Asl | Lsr | Rol | Ror | Cmp | Cpx | Cpy => smallvec![NZ, CARRY],
            Inc | Dec => smallvec![NZ],
            Lda | And | Ora | Eor | Txa | Tya | Pla | Xba => smallvec![A, NZ],
            Ldx | Tax | Inx | Dex | Plx => smallvec![X, NZ],
            Ldy | Tay | Iny | Dey | Ply => smallvec![Y, NZ],
            Clc | Sec => smallvec![CARRY],
            Jsr => smallvec![A, NZ, CARRY, OVERFLOW],
            _ if self.argument.pending_index().is_some() => smallvec![NZ],
            _ => Temps::new(),
        };
        if let Some(call) = &self.call {
            writes.extend(
                call.results
                    .iter()
                    .chain(call.clobbers.range(X..=Y))
                    .copied(),
            );
        }
        writes.extend(self.argument.temp().filter(|_| self.writes_argument()));
        writes
    }
}
