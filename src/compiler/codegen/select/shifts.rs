//! Shifts. Whole bytes move for nothing, and seven bits one way is one bit the other.

use super::Selector;
use crate::compiler::codegen::machine::Argument;
use crate::compiler::codegen::routines::Routine;
use crate::compiler::ssa::{Binary, Block, Exit, Instruction, Op, Operand, Relation, Value};
use crate::isa::Mnemonic::{self, *};

const ZERO: Argument = Argument::number(0);

/// A shift to one side: the instructions for the part that takes in zeros and for the other, and
/// the indexes of those parts.
#[derive(Clone, Copy)]
struct Direction {
    first: Mnemonic,
    second: Mnemonic,
    leading: usize,
    trailing: usize,
}

const LEFT: Direction = Direction {
    first: Asl,
    second: Rol,
    leading: 0,
    trailing: 1,
};
const RIGHT: Direction = Direction {
    first: Lsr,
    second: Ror,
    leading: 1,
    trailing: 0,
};

impl<'a> Selector<'a> {
    /// A shift by one at the end of a block whose branch tests the bit that falls out, and the
    /// branch on the carry that does the same.
    pub(super) fn shift_that_decides(
        &self,
        block: &'a Block,
    ) -> Option<(&'a Instruction, Mnemonic)> {
        let (Exit::Branch(test, _), Some(shift)) = (&block.exit, block.instructions.last()) else {
            return None;
        };
        let (&[value, count], Some(0)) = (&shift.arguments[..], test.right.known()) else {
            return None;
        };
        let low_bit = self.facts.definitions.formula(test.left)
            == Some((Op::Binary(Binary::And), value, Operand::number(1)));
        let branch = match (shift.op, test.relation) {
            (Op::Binary(Binary::ShiftLeft), Relation::Less) if test.left == value => Bcs,
            (Op::Binary(Binary::ShiftLeft), Relation::NotLess) if test.left == value => Bcc,
            (Op::Binary(Binary::ShiftRight), Relation::NotEqual) if low_bit => Bcs,
            (Op::Binary(Binary::ShiftRight), Relation::Equal) if low_bit => Bcc,
            _ => return None,
        };
        (count.known() == Some(1)).then_some((shift, branch))
    }

    pub(super) fn shift(&mut self, binary: Binary, value: Operand, count: Operand, result: Value) {
        let direction = if binary == Binary::ShiftLeft {
            LEFT
        } else {
            RIGHT
        };
        let Some(count) = self.range(count).constant() else {
            let routine = if binary == Binary::ShiftLeft {
                Routine::ShiftLeft
            } else {
                Routine::ShiftRight
            };
            return self.routine_on_cells(routine, &[value, count], &[result]);
        };
        match (binary, count) {
            (Binary::ShiftRightSigned, _) => self.shift_signed(value, count.min(15), result),
            (_, 16..) => self
                .parts()
                .for_each(|part| self.copy(ZERO, self.temp(result, part))),
            _ if self.is_wide() => self.shift_cell(direction, value, count, result),
            _ => self.shift_bytes(direction, value, count, result),
        }
    }

    fn repeat(&mut self, mnemonic: Mnemonic, count: u16) {
        (0..count).for_each(|_| self.implied(mnemonic));
    }

    fn shift_cell(&mut self, direction: Direction, value: Operand, count: u16, result: Value) {
        self.emit(Lda, self.part(value, 0));
        if count >= 8 {
            self.implied(Xba);
            self.emit(And, Argument::number(0xff << (8 * direction.trailing)));
        }
        self.repeat(direction.first, count % 8);
        self.emit(Sta, self.temp(result, 0));
    }

    /// Shifts the byte in A, with no use for the bits that fall out.
    fn shift_accumulator(&mut self, direction: Direction, count: u16) {
        if count < 6 {
            return self.repeat(direction.first, count);
        }
        let (back, mask) = if direction.first == Asl {
            (Ror, 0xff << count & 0xff)
        } else {
            (Rol, 0xff >> count)
        };
        self.implied(if back == Ror { Lsr } else { Asl });
        self.repeat(back, 8 - count);
        self.emit(And, Argument::number(mask));
    }

    fn shift_bytes(&mut self, direction: Direction, value: Operand, count: u16, result: Value) {
        let Direction {
            first,
            second,
            leading,
            trailing,
        } = direction;
        let (from_leading, from_trailing) = (self.part(value, leading), self.part(value, trailing));
        let (to_leading, to_trailing) = (self.temp(result, leading), self.temp(result, trailing));
        match count {
            8.. => {
                self.emit(Lda, from_leading);
                self.shift_accumulator(direction, count - 8);
                self.emit(Sta, to_trailing);
                self.copy(ZERO, to_leading);
            }
            _ if from_leading == ZERO && count > 0 => {
                self.emit(Lda, from_trailing);
                self.shift_accumulator(direction, count);
                self.emit(Sta, to_trailing);
                self.copy(ZERO, to_leading);
            }
            1 => {
                for (from, shift, to) in [
                    (from_leading, first, to_leading),
                    (from_trailing, second, to_trailing),
                ] {
                    self.emit(Lda, from);
                    self.implied(shift);
                    self.emit(Sta, to);
                }
            }
            7 => {
                let back = if first == Asl { RIGHT } else { LEFT };
                self.emit(Lda, from_trailing);
                self.implied(back.first);
                for (from, to) in [(from_leading, to_trailing), (ZERO, to_leading)] {
                    self.emit(Lda, from);
                    self.implied(back.second);
                    self.emit(Sta, to);
                }
            }
            _ => {
                self.copy(from_trailing, to_trailing);
                self.emit(Lda, from_leading);
                for _ in 0..count {
                    self.implied(first);
                    self.emit(second, to_trailing);
                }
                self.emit(Sta, to_leading);
            }
        }
    }

    fn shift_signed(&mut self, value: Operand, count: u16, result: Value) {
        let top = self.parts().end - 1;
        let whole_byte = count >= 8 && !self.is_wide();
        if !self.is_wide() && !whole_byte {
            self.copy(self.part(value, 0), self.temp(result, 0));
        }
        self.emit(Lda, self.part(value, top));
        for _ in 0..if whole_byte { count - 8 } else { count } {
            self.emit(Cmp, Argument::number(self.ones() / 2 + 1));
            self.implied(Ror);
            if !self.is_wide() && !whole_byte {
                self.emit(Ror, self.temp(result, 0));
            }
        }
        if whole_byte {
            self.emit(Sta, self.temp(result, 0));
            self.implied(Asl);
            self.flag_from_carry(Bcs);
        }
        self.emit(Sta, self.temp(result, top));
    }
}
