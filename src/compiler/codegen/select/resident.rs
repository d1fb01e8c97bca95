//! A resident system's data stack and its words, as the user's words in its image use them.
//!
//! X stays the stack pointer. The 65816's system keeps the top cell in Y; here that cell goes to
//! memory as soon as anything else happens, which leaves Y free to be the index register.

use std::collections::BTreeSet;

use super::{Runtime, Selector};
use crate::compiler::codegen::machine::{Address, Argument, Call, Exit, Index, Temp, Temps, X, Y};
use crate::compiler::codegen::routines::Routine;
use crate::compiler::ir::symbols;
use crate::compiler::ir::{Clobbers, Known, WordId};
use crate::compiler::ssa::{Operand, Place, Resident, Value};
use crate::isa::Mnemonic::{self, *};

/// The word that does the work of each routine.
const ARITHMETIC: [(Routine, Known); 5] = [
    (Routine::Multiply, Known::Multiply),
    (Routine::MultiplyWide, Known::UmStar),
    (Routine::Divide, Known::UmSlashMod),
    (Routine::ShiftLeft, Known::ShiftLeft),
    (Routine::ShiftRight, Known::ShiftRight),
];

/// Those of `ptr`, `ptr2` and `tmp`.
const SYSTEM_SCRATCH_BYTES: usize = 8;

pub struct ResidentSystem {
    /// The functions that the system calls.
    pub entries: BTreeSet<WordId>,
    /// X when the data stack is empty, and when it is full.
    pub empty: u16,
    pub full: u16,
    /// Whether interrupts run Forth. They save zero page, and no slots in RAM.
    pub has_handlers: bool,
}

fn on_stack(offset: usize) -> Argument {
    let address = Address::Indexed((offset as u16).into(), Index::Temp(X));
    Argument::Memory(address, Place::Volatile)
}

impl<'a> Selector<'a> {
    fn system(&self) -> Option<&'a ResidentSystem> {
        match self.context.runtime {
            Runtime::Resident(system) => Some(system),
            Runtime::Own(_) => None,
        }
    }

    pub(super) fn is_entry(&self) -> bool {
        self.system()
            .is_some_and(|system| system.entries.contains(&self.word))
    }

    pub(super) fn resident(
        &mut self,
        resident: Resident,
        arguments: &[Operand],
        results: &[Value],
    ) {
        match resident {
            Resident::Push { checked } => self.push_cells(arguments, checked),
            Resident::Pull { checked } => self.pull_cells(results, checked),
            Resident::Call(word) => self.call_resident(word),
        }
    }

    pub(super) fn resident_arithmetic(
        &mut self,
        routine: Routine,
        operands: &[Operand],
        results: &[Value],
    ) {
        let mut pairs = ARITHMETIC.into_iter();
        let pair = pairs.find(|pair| pair.0 == routine);
        let word = pair.and_then(|(_, known)| self.context.program.find(known));
        self.push_cells(operands, false);
        self.call_resident(word.expect("every system has the primitives"));
        self.pull_cells(results, false);
    }

    pub(super) fn leave_to_resident(&mut self) {
        let registers = self.take_up_convention();
        self.top_in_y = false;
        self.finish(Exit::Return(registers));
    }

    pub(super) fn free_y(&mut self) {
        if std::mem::take(&mut self.top_in_y) {
            self.move_x(Dex, 1);
            self.emit(Sty, on_stack(0));
        }
    }

    /// Leaves the stack as the system expects it, and gives the registers that hold it.
    fn take_up_convention(&mut self) -> Temps {
        if !self.is_wide() {
            return Temps::from_slice(&[X]);
        }
        if !std::mem::replace(&mut self.top_in_y, true) {
            self.emit(Ldy, on_stack(0));
            self.move_x(Inx, 1);
        }
        Temps::from_slice(&[X, Y])
    }

    fn move_x(&mut self, step: Mnemonic, cells: usize) {
        (0..2 * cells).for_each(|_| self.implied(step));
    }

    /// Throws through `routine` if X, as the system would have it, compares so with `bound`.
    fn check(&mut self, bound: u16, branch: Mnemonic, routine: Known) {
        let spilled = if self.is_wide() && !self.top_in_y {
            2
        } else {
            0
        };
        self.emit(Cpx, Argument::number(bound.saturating_sub(spilled)));
        let (here, next) = (self.target, self.new_block());
        if !self.faults.contains_key(routine.name()) {
            self.target = self.new_block();
            self.faults.insert(routine.name(), self.target);
            let target = Some(routine.symbol());
            self.jsr(
                Argument::None,
                Call {
                    target,
                    ..Call::default()
                },
            );
            self.target = here;
        }
        self.finish(Exit::Branch(branch, [self.faults[routine.name()], next]));
        self.target = next;
    }

    fn push_cells(&mut self, cells: &[Operand], checked: bool) {
        if let Some(system) = self.system().filter(|_| checked) {
            self.check(
                (system.full + 2 * cells.len() as u16).min(0xff),
                Bcc,
                Known::Overflow,
            );
        }
        self.free_y();
        let (in_memory, top) = cells.split_at(cells.len() - usize::from(self.is_wide()));
        self.move_x(Dex, in_memory.len());
        for (depth, &cell) in in_memory.iter().rev().enumerate() {
            for part in self.parts() {
                self.copy(self.part(cell, part), on_stack(2 * depth + part));
            }
        }
        for &cell in top {
            self.emit(Lda, self.part(cell, 0));
            self.implied(Tay);
            self.top_in_y = true;
        }
    }

    fn pull_cells(&mut self, cells: &[Value], checked: bool) {
        if let Some(system) = self.system().filter(|_| checked) {
            let bound = (system.empty + 1).saturating_sub(2 * cells.len() as u16);
            self.check(bound, Bcs, Known::Underflow);
        }
        let in_y = usize::from(std::mem::take(&mut self.top_in_y));
        let (in_memory, top) = cells.split_at(cells.len() - in_y);
        for &cell in top {
            self.implied(Tya);
            self.emit(Sta, self.temp(cell, 0));
        }
        for (depth, &cell) in in_memory.iter().rev().enumerate() {
            for part in self.parts() {
                self.copy(on_stack(2 * depth + part), self.temp(cell, part));
            }
        }
        self.move_x(Inx, in_memory.len());
    }

    fn call_resident(&mut self, word: WordId) {
        let program = self.context.program;
        let clobbers = program[word].properties.clobbers;
        let mut call = Call::default();
        if clobbers == Clobbers::Accumulator {
            call.target = Some(symbols::code(program, word));
            return self.jsr(Argument::None, call);
        }
        call.arguments = self.take_up_convention();
        call.results = call.arguments.clone();
        call.clobbers.insert(Y);
        if clobbers == Clobbers::Scratch {
            let slots = SYSTEM_SCRATCH_BYTES / usize::from(self.code.width());
            call.clobbers.extend(Temp::slots(slots));
            // The cells are known to be there, so the call goes past the word's own check.
            call.target = Some(symbols::code(program, word));
        } else {
            call.runs_anything = true;
            call.target = Some(symbols::part(program, word, "xt"));
        }
        self.jsr(Argument::None, call);
    }
}
