//! Comparisons, as branches and as flags.

use super::Selector;
use crate::compiler::codegen::machine::{Argument, Exit, Instruction};
use crate::compiler::ssa::BlockId;
use crate::compiler::ssa::{Binary, Operand, Relation, Test, Value};
use crate::isa::Mnemonic::{self, *};

const ZERO: Argument = Argument::number(0);

impl Selector<'_> {
    pub(super) fn branch(&mut self, test: Test, [yes, no]: [BlockId; 2]) {
        if !test.relation.is_equality() {
            let branch = self.order(test);
            return self.finish(Exit::Branch(branch, [yes, no]));
        }
        let [equal, unequal] = if test.relation == Relation::Equal {
            [yes, no]
        } else {
            [no, yes]
        };
        let pairs = self.parts_to_compare(test);
        if let [(low, ZERO), (high, ZERO)] = pairs[..] {
            self.emit(Lda, low);
            self.emit(Ora, high);
            return self.finish(Exit::Branch(Bne, [unequal, equal]));
        }
        for (index, &(a, b)) in pairs.iter().enumerate() {
            let next = if index + 1 == pairs.len() {
                equal
            } else {
                self.new_block()
            };
            self.emit(Lda, a);
            if b != ZERO {
                self.emit(Cmp, b);
            }
            self.finish(Exit::Branch(Bne, [unequal, next]));
            self.target = next;
        }
    }

    /// The parts that can differ; at least one.
    fn parts_to_compare(&self, test: Test) -> Vec<(Argument, Argument)> {
        let (least, greatest) = self
            .range(test.left)
            .apply(Binary::Subtract, self.range(test.right))
            .signed();
        let pairs: Vec<_> = self
            .parts()
            .map(|part| (self.part(test.left, part), self.part(test.right, part)))
            .collect();
        match pairs[..] {
            [low, _] if -0x100 < least && greatest < 0x100 => vec![low],
            [low, (a, b)] if a == b => vec![low],
            [(a, b), high] if a == b => vec![high],
            _ => pairs,
        }
    }

    /// Compares by order, and gives the branch that is taken if the test holds.
    fn order(&mut self, test: Test) -> Mnemonic {
        let signed = test.relation.is_signed();
        let greatest = if signed { 0x7fff } else { u16::MAX };
        let (left, right, wants_less) = match (test.relation.unsigned(), test.right.known()) {
            (relation @ (Relation::Below | Relation::NotBelow), _) => {
                (test.left, test.right, relation == Relation::Below)
            }
            (relation, Some(bound)) if bound != greatest => (
                test.left,
                Operand::number(bound.wrapping_add(1)),
                relation == Relation::NotAbove,
            ),
            (relation, _) => (test.right, test.left, relation == Relation::Above),
        };
        let less = if signed {
            self.signed_less(left, right)
        } else {
            self.unsigned_less(left, right, 0)
        };
        if wants_less {
            less
        } else {
            less.inverted().unwrap_or(less)
        }
    }

    /// Compares the low parts if they matter, and gives the instruction that compares the top ones.
    fn compare_low(&mut self, left: Operand, right: Operand) -> Mnemonic {
        if self.is_wide() || self.part(right, 0) == ZERO {
            return Cmp;
        }
        self.emit(Lda, self.part(left, 0));
        self.emit(Cmp, self.part(right, 0));
        Sbc
    }

    /// `bias` flips a bit of both top parts; `right` must then be a number.
    fn unsigned_less(&mut self, left: Operand, right: Operand, bias: u16) -> Mnemonic {
        let top = self.parts().end - 1;
        let (a, b) = (self.part(left, top), self.part(right, top));
        // A small negative number is as large in its low byte as it is in both.
        let (least, greatest) = self.range(left).signed();
        let low_decides =
            bias == 0 && greatest < 0x100 && self.range(right).max() <= 0xff.min(0x100 + least);
        if top == 1 && (a == b || low_decides) {
            self.emit(Lda, self.part(left, 0));
            self.emit(Cmp, self.part(right, 0));
            return Bcc;
        }
        let compare = self.compare_low(left, right);
        self.emit(Lda, a);
        if bias != 0 {
            self.emit(Eor, Argument::number(bias));
        }
        self.emit(
            compare,
            b.as_number()
                .map_or(b, |value| Argument::number(value ^ bias)),
        );
        Bcc
    }

    fn signed_less(&mut self, left: Operand, right: Operand) -> Mnemonic {
        let (top, sign) = (self.parts().end - 1, self.ones() / 2 + 1);
        let ((a0, a1), (b0, b1)) = (self.range(left).signed(), self.range(right).signed());
        if right.known() == Some(0) {
            self.emit(
                Lda,
                self.part(left, if -0x80 <= a0 && a1 < 0x80 { 0 } else { top }),
            );
            return Bmi;
        }
        let may_overflow = a0 - b1 < i16::MIN.into() || a1 - b0 > i16::MAX.into();
        if may_overflow && right.known().is_some() {
            return self.unsigned_less(left, right, sign);
        }
        let compare = self.compare_low(left, right);
        self.emit(Lda, self.part(left, top));
        if compare == Cmp {
            self.implied(Sec);
        }
        self.emit(Sbc, self.part(right, top));
        if may_overflow {
            self.push(Instruction {
                guard: Some(Bvc),
                ..self.instruction(Eor, Argument::number(sign))
            });
        }
        Bmi
    }

    /// Leaves all ones in A if `branch` would be taken, and else zero.
    pub(super) fn flag_from_carry(&mut self, branch: Mnemonic) {
        self.emit(Lda, ZERO);
        self.emit(Sbc, ZERO);
        if branch == Bcs {
            self.emit(Eor, Argument::number(self.ones()));
        }
    }

    pub(super) fn flag(&mut self, test: Test, result: Value) {
        let branch = if test.relation.is_equality() {
            self.gather_differences(test);
            self.emit(Cmp, Argument::number(1));
            if test.relation == Relation::Equal {
                Bcc
            } else {
                Bcs
            }
        } else {
            match self.order(test) {
                sign @ (Bmi | Bpl) => {
                    self.implied(Asl);
                    if sign == Bmi { Bcs } else { Bcc }
                }
                carry => carry,
            }
        };
        self.flag_from_carry(branch);
        self.emit(Sta, self.temp(result, 0));
        if !self.is_wide() {
            self.copy(self.temp(result, 0), self.temp(result, 1));
        }
    }

    /// Leaves zero in A only if the operands are equal.
    fn gather_differences(&mut self, test: Test) {
        let pairs = self.parts_to_compare(test);
        let gathered = Argument::Temp(self.code.new_temp());
        for (index, &(a, b)) in pairs.iter().enumerate() {
            self.emit(Lda, a);
            if b != ZERO {
                self.emit(Eor, b);
            }
            if pairs.len() > 1 {
                self.emit(if index == 0 { Sta } else { Ora }, gathered);
            }
        }
    }
}
