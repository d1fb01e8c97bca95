//! Sums, logic, products and quotients.

use super::Selector;
use crate::compiler::codegen::machine::Argument;
use crate::compiler::codegen::routines::Routine;
use crate::compiler::ssa::{Binary, Instruction, Op, Operand, Value};
use crate::isa::Mnemonic::{self, *};

impl Selector<'_> {
    pub(super) fn binary(&mut self, binary: Binary, left: Operand, right: Operand, result: Value) {
        match binary {
            Binary::Add => self.carry_chain((Clc, Adc), left, right, result),
            Binary::Subtract => self.carry_chain((Sec, Sbc), left, right, result),
            Binary::And => self.logic(And, left, right, result),
            Binary::Or => self.logic(Ora, left, right, result),
            Binary::Xor => self.logic(Eor, left, right, result),
            Binary::Multiply
                if !self.is_wide()
                    && !self.code.keeps_x
                    && self.range(left).is_byte()
                    && self.range(right).is_byte() =>
            {
                let inputs = [self.part(left, 0), self.part(right, 0)];
                self.routine(Routine::MultiplyBytes, &inputs, &self.temps(&[result]));
            }
            Binary::Multiply => self.routine_on_cells(
                Routine::Multiply,
                &self.smaller_last(left, right),
                &[result],
            ),
            Binary::ShiftLeft | Binary::ShiftRight | Binary::ShiftRightSigned => {
                self.shift(binary, left, right, result)
            }
        }
    }

    fn smaller_last(&self, left: Operand, right: Operand) -> [Operand; 2] {
        if self.range(left).max() < self.range(right).max() {
            [right, left]
        } else {
            [left, right]
        }
    }

    /// Whether the larger and faster twin of a routine pays here.
    pub(super) fn wants_fast_routine(&self) -> bool {
        let hot = self.loop_depths[self.source] > 0 || self.context.hot.contains(&self.word);
        let for_users = self.context.program[self.word].module.is_none()
            || self.context.hot.contains(&self.word);
        self.context.for_speed && hot && for_users
    }

    pub(super) fn long_arithmetic(&mut self, instruction: &Instruction) {
        let (arguments, results) = (&instruction.arguments, &instruction.results);
        match instruction.op {
            Op::Divide => self.routine_on_cells(Routine::Divide, arguments, results),
            _ => self.routine_on_cells(
                Routine::MultiplyWide,
                &self.smaller_last(arguments[0], arguments[1]),
                results,
            ),
        }
    }

    fn carry_chain(
        &mut self,
        (start, operation): (Mnemonic, Mnemonic),
        left: Operand,
        right: Operand,
        result: Value,
    ) {
        let mut started = false;
        for part in self.parts() {
            let (mut a, mut b) = (self.part(left, part), self.part(right, part));
            if operation == Adc && matches!(a, Argument::Immediate(_)) {
                (a, b) = (b, a);
            }
            self.emit(Lda, a);
            if started || b.as_number() != Some(0) {
                if !std::mem::replace(&mut started, true) {
                    self.implied(start);
                }
                self.emit(operation, b);
            }
            self.emit(Sta, self.temp(result, part));
        }
    }

    fn logic(&mut self, operation: Mnemonic, left: Operand, right: Operand, result: Value) {
        let neutral = if operation == And { self.ones() } else { 0 };
        for part in self.parts() {
            let (mut a, mut b) = (self.part(left, part), self.part(right, part));
            if matches!(a, Argument::Immediate(_)) {
                (a, b) = (b, a);
            }
            let decides = operation != Eor && b.as_number() == Some(neutral ^ self.ones());
            self.emit(Lda, if decides { b } else { a });
            if !decides && b.as_number() != Some(neutral) {
                self.emit(operation, b);
            }
            self.emit(Sta, self.temp(result, part));
        }
    }
}
