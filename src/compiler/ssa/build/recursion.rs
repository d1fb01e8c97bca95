//! Calls that lead back to their caller. `stack/recursion.rs` says why they take care.

use super::Builder;
use crate::compiler::ir::WordId;
use crate::compiler::ssa::{Op, Operand};
use crate::compiler::stack::calls::callees;
use crate::compiler::stack::recursion::{Care, TypedFrame};

impl Builder<'_> {
    /// How a call of `callee` is to be made, if it is recursive.
    pub(super) fn care_for(&self, callee: WordId) -> Option<Care> {
        let recursions = self.context.recursions;
        let (own, other) = (recursions.get(&self.word)?, recursions.get(&callee)?);
        std::ptr::eq(*own, *other).then_some(own.care)
    }

    pub(super) fn call_recursively(&mut self, callee: WordId, care: Care) {
        // With an unknown effect, all cells wait on the real stack anyway.
        let inputs = self.context.effects.of(callee).counts();
        let waiting = inputs.map_or(0, |(inputs, _)| self.data.len().saturating_sub(inputs));
        self.note_frame(callee, waiting);
        if care == Care::ReturnCells && waiting > 0 {
            let arguments = self.data.split_off(waiting);
            self.keep_exactly(0);
            self.data = arguments;
            self.call_plainly(callee);
            let results = std::mem::take(&mut self.data);
            self.keep_exactly(waiting);
            self.data.extend(results);
        } else {
            self.call_plainly(callee);
            for index in (0..waiting).filter(|_| care == Care::SourceCells) {
                self.data[index] = self.renew(self.data[index]);
            }
        }
        if care != Care::None {
            self.renew_return_cells();
        }
    }

    fn note_frame(&mut self, callee: WordId, waiting: usize) {
        let Some(position) = self.position.clone() else {
            return;
        };
        // At the prompt, a word's token is the word itself.
        let is_entry = self.context.entry_effects.contains_key(&self.word);
        let calls_its_word = is_entry && callees(self.context.program, self.word).len() == 1;
        self.frames.push(TypedFrame {
            caller: self.word,
            position,
            arguments: self.context.effects.needs(callee).least(),
            // What loops have put on the CPU's stack is not counted, so it could come on top.
            data_cells: if self.uses_cpu_stack { 0 } else { waiting },
            return_cells: self.returns.len(),
            has_return_address: !calls_its_word,
        });
    }

    fn renew(&mut self, cell: Operand) -> Operand {
        match cell {
            Operand::Constant(_) => cell,
            Operand::Value(_) => self.emit(Op::Renew, &[cell], 1)[0],
        }
    }

    fn renew_return_cells(&mut self) {
        for index in 0..self.returns.len() {
            self.returns[index] = self.renew(self.returns[index]);
        }
        let mut locals = Vec::from_iter(self.locals.values().copied());
        locals.sort();
        for local in locals {
            let renewed = self.renew(local.into());
            self.assign(local, renewed);
        }
    }
}
