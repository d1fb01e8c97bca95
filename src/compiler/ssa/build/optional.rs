//! Passes the real stack's cells to a word that some paths run without touching them all.
//!
//! Such *optional* cells may not exist, or may belong to the caller of a `catch`. So the word gets
//! copies of them, and they stay where they are until it returns.

use super::Builder;
use crate::compiler::ir::WordId;
use crate::compiler::ssa::{Binary, Edge, Exit, Op, Operand, Relation, Resident, Test};

/// The cells on top of the real stack of which a word has been given copies.
#[derive(Clone, Copy, Default)]
pub struct Loan {
    /// The upper ones, which must exist if it returns.
    used: usize,
    /// The others.
    optional: usize,
}

impl Builder<'_> {
    /// Whether the real stack may lack some of the `inputs` of a word.
    pub(super) fn may_lack_inputs(&self, word: WordId, inputs: usize) -> bool {
        self.data.len() < inputs && self.context.effects.optional_inputs(word) > 0
    }

    /// Makes sure that at least `inputs` cells are values.
    pub(super) fn take_inputs(&mut self, word: WordId, inputs: usize) -> Loan {
        if !self.may_lack_inputs(word, inputs) {
            self.keep_exactly(inputs.max(self.data.len()));
            return Loan::default();
        }
        let needs = self.context.effects.needs(word);
        if self.context.stack.is_none() {
            // This is the entry of a built-in word, which is run only if they are all there.
            return self.lend(inputs, inputs - needs.least(), false);
        }
        self.keep_exactly(needs.least().max(self.data.len()));
        let (held, top) = (self.data.len(), self.stack_pointer());
        for depth in 0..inputs - held {
            let cell = self.load_cell(top, depth);
            self.data.insert(0, cell);
        }
        let used = needs.returning.unwrap_or(inputs).saturating_sub(held);
        let optional = inputs - held - used;
        Loan { used, optional }
    }

    /// As [`Self::take_inputs`], for the function's own. If it throws, `catch` finds them as they were.
    pub(super) fn take_at_entry(&mut self, inputs: usize) -> Loan {
        if inputs == 0 || !self.context.throwing_entries.contains(&self.word) {
            return self.take_inputs(self.word, inputs);
        }
        let is_guarded = self.may_lack_inputs(self.word, inputs);
        self.lend(inputs, inputs, !is_guarded)
    }

    /// Pulls the inputs from a resident system's stack, but leaves the deepest `used` there too.
    fn lend(&mut self, inputs: usize, used: usize, checked: bool) -> Loan {
        self.data = self.emit(Op::Resident(Resident::Pull { checked }), &[], inputs);
        let lent = self.data[..used].to_vec();
        self.emit(Op::Resident(Resident::Push { checked: false }), &lent, 0);
        Loan { used, optional: 0 }
    }

    /// Once the word has returned, puts its deepest results in the place of the optional cells.
    pub(super) fn settle(&mut self, loan: Loan) {
        if self.current.is_none() {
            return;
        }
        let results = std::mem::take(&mut self.data);
        match self.context.stack {
            None if loan.used > 0 => {
                let pull = Op::Resident(Resident::Pull { checked: false });
                self.emit(pull, &[], loan.used);
            }
            _ if loan.used > 0 => {
                let bytes = (loan.used as u16) << self.real_stack().cell_shift();
                let before = self.stack_pointer();
                let after = self.moved(before, Operand::number(bytes));
                self.set_stack_pointer(after);
            }
            _ => {}
        }
        let (lent, own) = results.split_at(loan.optional);
        for (depth, &cell) in lent.iter().rev().enumerate() {
            self.store_if_there(cell, depth);
        }
        self.data = own.to_vec();
    }

    fn store_if_there(&mut self, cell: Operand, depth: usize) {
        let (stack, top) = (self.real_stack(), self.stack_pointer());
        let distance = Operand::number((depth as u16) << stack.cell_shift());
        let offset = self.binary(Binary::Add, top, distance);
        let is_there = Test::new(offset, Relation::Below, Operand::number(stack.empty));
        let next = self.new_block(0);
        self.branch(is_there, |builder| {
            builder.store_cell(cell, top, depth);
            builder.finish(Exit::Jump(Edge::bare(next)));
        });
        self.finish(Exit::Jump(Edge::bare(next)));
        self.current = Some(next);
    }
}
