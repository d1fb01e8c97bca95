//! Calls. Arguments and results lie in the first slots, but the low part of the top one is in A.

use std::collections::BTreeSet;
use std::rc::Rc;

use foldhash::{HashMap, HashSet};

use super::{ResidentSystem, Selector};
use crate::compiler::codegen::machine::{
    A, Address, Argument, Call, Exit, Instruction, Temp, Temps, X, Y,
};
use crate::compiler::codegen::routines::{Routine, Routines};
use crate::compiler::ir::symbols;
use crate::compiler::ir::{Program, WordId};
use crate::compiler::optimize::analysis::range::Range;
use crate::compiler::optimize::analysis::summaries::Ranges;
use crate::compiler::ssa::{self, Module, Op, Operand, Value, Width};
use crate::isa::Cpu;
use crate::isa::Mnemonic::*;

/// What `try.s` has on the CPU's stack.
const TRY_BYTES: usize = 4;
/// The return addresses of `execute-with-stack.s` and of a token's stub.
const STUB_BYTES: usize = 4;

/// The range of each parameter and result. A part that its range fixes is not passed.
#[derive(Clone, Default)]
pub struct Signature {
    pub parameters: Vec<Range>,
    pub results: Vec<Range>,
}

/// What a finished function or a word in assembly does to its caller's storage.
#[derive(Clone, Default)]
pub struct Callee {
    pub clobbers: BTreeSet<Temp>,
    pub stack_bytes: Option<usize>,
    pub runs_anything: bool,
}

/// What does the work that is not done in line.
#[derive(Clone, Copy)]
pub enum Runtime<'a> {
    Own(&'a Routines),
    Resident(&'a ResidentSystem),
}

impl Runtime<'_> {
    /// Whether every slot has to be in zero page.
    pub fn needs_zero_page(self) -> bool {
        matches!(self, Self::Resident(system) if system.has_handlers)
    }
}

pub struct Context<'a> {
    pub cpu: Cpu,
    pub program: &'a Program,
    pub module: &'a Module,
    pub ranges: &'a Ranges,
    pub runtime: Runtime<'a>,
    pub signatures: &'a HashMap<WordId, Signature>,
    /// A function that is missing here is in the same recursion as the one being compiled.
    pub callees: &'a HashMap<WordId, Callee>,
    /// The functions that the user's loops call.
    pub hot: &'a HashSet<WordId>,
    pub for_speed: bool,
    pub first_free: Temp,
    pub page_limit: usize,
}

impl Selector<'_> {
    pub(super) fn temps(&self, values: &[Value]) -> Vec<Argument> {
        values
            .iter()
            .flat_map(|&value| self.parts().map(move |part| self.temp(value, part)))
            .collect()
    }

    /// The cell, part and place of all that is passed for cells of these ranges.
    fn places(&self, ranges: &[Range]) -> Vec<(usize, usize, Temp)> {
        let parts = (0..ranges.len()).flat_map(|cell| self.parts().map(move |part| (cell, part)));
        // The first cell of slots is for the token of an `execute`.
        let place = |(cell, part)| {
            if (cell + 1, part) == (ranges.len(), 0) {
                A
            } else {
                Temp::slot((cell + 1) * self.parts().end + part)
            }
        };
        let passed = parts.filter(|&(cell, part)| self.known_part(ranges[cell], part).is_none());
        passed
            .map(|(cell, part)| (cell, part, place((cell, part))))
            .collect()
    }

    /// Loads A last, and gives the places filled.
    fn send(&mut self, mut moves: Vec<(Argument, Temp)>) -> Temps {
        moves.sort_by_key(|&(_, place)| (place == A, place > A && place <= Y));
        for &(from, place) in &moves {
            match place {
                A => self.emit(Lda, from),
                X => self.emit(Ldx, from),
                _ => self.copy(from, Argument::Temp(place)),
            }
        }
        moves.into_iter().map(|(_, place)| place).collect()
    }

    fn receive(&mut self, mut moves: Vec<(Temp, Argument)>) {
        moves.sort_by_key(|&(place, _)| place);
        for (place, to) in moves {
            match place {
                A => self.emit(Sta, to),
                X => self.emit(Stx, to),
                _ => self.copy(Argument::Temp(place), to),
            }
        }
    }

    fn outgoing(&self, operands: &[Operand], ranges: &[Range]) -> Vec<(Argument, Temp)> {
        self.places(ranges)
            .into_iter()
            .map(|(cell, part, place)| (self.part(operands[cell], part), place))
            .collect()
    }

    fn receive_cells(&mut self, values: &[Value], ranges: &[Range]) {
        let moves = self
            .places(ranges)
            .into_iter()
            .map(|(cell, part, place)| (place, self.temp(values[cell], part)));
        self.receive(moves.collect());
        for (&value, &range) in values.iter().zip(ranges) {
            for part in self.parts() {
                if let Some(known) = self.known_part(range, part) {
                    self.copy(Argument::number(known), self.temp(value, part));
                }
            }
        }
    }

    pub(super) fn receive_parameters(&mut self) {
        self.receive_cells(
            self.function.parameters(),
            &self.context.signatures[&self.word].parameters,
        );
    }

    pub(super) fn give_results(&mut self, operands: &[Operand]) {
        if self.is_entry() {
            return self.leave_to_resident();
        }
        let places = self.send(self.outgoing(
            operands,
            &fitted(&self.context.signatures[&self.word].results, operands.len()),
        ));
        self.finish(Exit::Return(places));
    }

    pub(super) fn jsr(&mut self, argument: Argument, mut call: Call) {
        self.addresses.clear();
        call.arguments.extend(self.code.keeps_x.then_some(X));
        call.reenters |= call.runs_anything;
        call.clobbers.extend(
            call.arguments
                .iter()
                .chain(&call.results)
                .filter(|&&place| place != A),
        );
        self.push(Instruction {
            call: Some(Rc::new(call)),
            ..self.instruction(Jsr, argument)
        });
    }

    /// Adds to a call what the functions that it leads to may do.
    fn through_functions(&self, op: Op, mut call: Call) -> Call {
        let context = self.context;
        let callees = context.module.callees(&op).into_iter();
        for word in callees.filter(|word| context.signatures.contains_key(word)) {
            let callee = context.callees.get(&word);
            call.reenters |= callee.is_none();
            call.runs_anything |= callee.is_some_and(|callee| callee.runs_anything);
            call.clobbers
                .extend(callee.map_or(&BTreeSet::from([X, Y]), |callee| &callee.clobbers));
            call.stack_bytes = call
                .stack_bytes
                .zip(callee.and_then(|callee| callee.stack_bytes))
                .map(|(a, b)| a.max(b));
        }
        call
    }

    pub(super) fn call(&mut self, instruction: &ssa::Instruction) {
        let context = self.context;
        let harmless = Call {
            stack_bytes: Some(0),
            ..Call::default()
        };
        let mut call = self.through_functions(instruction.op, harmless);
        let (mut through, mut token) = (Argument::None, Vec::new());
        let (arguments, signature) = match instruction.op {
            Op::Call(word) => {
                call.target = Some(symbols::code(context.program, word));
                (
                    &instruction.arguments[..],
                    context.signatures[&word].clone(),
                )
            }
            _ => {
                let (&xt, arguments) = instruction
                    .arguments
                    .split_last()
                    .expect("a dispatch has a token");
                let with_stack = &context.module.dispatch.with_stack;
                let passes_stack = match instruction.op {
                    Op::Dispatch(site) | Op::Try(site) => with_stack.contains(&site),
                    _ => false,
                };
                if !passes_stack {
                    through = self.table_entry(instruction, xt).unwrap_or(Argument::None);
                }
                let (routine, own_bytes) = match instruction.op {
                    Op::Try(_) => (Routine::Try, TRY_BYTES),
                    _ if passes_stack || with_stack.is_empty() => (Routine::Execute, 0),
                    _ => (Routine::Jump, 0),
                };
                if through == Argument::None {
                    token.extend(
                        self.parts()
                            .map(|part| (self.part(xt, part), Temp::slot(part))),
                    );
                    call.target = Some(routine.symbol());
                }
                call.clobbers.insert(X);
                call.clobbers.extend(passes_stack.then_some(Y));
                let own_bytes = own_bytes + if passes_stack { STUB_BYTES } else { 0 };
                call.stack_bytes = call.stack_bytes.map(|bytes| bytes + own_bytes);
                (arguments, Signature::default())
            }
        };
        let results = fitted(&signature.results, instruction.results.len());
        call.arguments = self.send(
            [
                token,
                self.outgoing(arguments, &fitted(&signature.parameters, arguments.len())),
            ]
            .concat(),
        );
        call.results = self
            .places(&results)
            .into_iter()
            .map(|(.., place)| place)
            .collect();
        self.jsr(through, call);
        self.receive_cells(&instruction.results, &results);
    }

    /// The operand of `jmp (table,x)`, if the token has just been fetched from a table.
    fn table_entry(&mut self, dispatch: &ssa::Instruction, token: Operand) -> Option<Argument> {
        let instructions = &self.function[self.source].instructions;
        let at = instructions
            .iter()
            .position(|instruction| std::ptr::eq(instruction, dispatch))?;
        let load = &instructions[at.checked_sub(1)?];
        let (Op::Load(access), Op::Dispatch(_)) = (load.op, dispatch.op) else {
            return None;
        };
        let only_use = load.results[0] == token.value()? && self.uses[load.results[0]] == 1;
        if !only_use
            || self.code.cpu == Cpu::Nmos6502
            || access.width != Width::Cell
            || !load.op.is_removable()
        {
            return None;
        }
        Some(self.locate(access, load.arguments[0])[0])
            .filter(|entry| matches!(entry, Argument::Memory(Address::Indexed(..), _)))
    }

    /// The stack pointer goes in and comes out in X.
    pub(super) fn assembly(&mut self, word: WordId, arguments: &[Operand], results: &[Value]) {
        let callee = &self.context.callees[&word];
        let target = match arguments.is_empty() {
            true => symbols::code(self.context.program, word),
            false => symbols::part(self.context.program, word, "call"),
        };
        let arguments = self.send(
            arguments
                .iter()
                .map(|&pointer| (self.part(pointer, 0), X))
                .collect(),
        );
        let places = results.iter().map(|_| X).collect();
        let call = Call {
            target: Some(target),
            arguments,
            results: places,
            clobbers: callee.clobbers.clone(),
            stack_bytes: callee.stack_bytes,
            ..Call::default()
        };
        self.jsr(
            Argument::None,
            self.through_functions(Op::Assembly(word), call),
        );
        for &pointer in results {
            self.receive(vec![(X, self.temp(pointer, 0))]);
            self.copy(Argument::number(0), self.temp(pointer, 1));
        }
    }

    pub(super) fn routine_on_cells(
        &mut self,
        routine: Routine,
        operands: &[Operand],
        results: &[Value],
    ) {
        if self.code.keeps_x {
            return self.resident_arithmetic(routine, operands, results);
        }
        let inputs: Vec<_> = operands
            .iter()
            .flat_map(|&operand| self.parts().map(move |part| (operand, part)))
            .collect();
        let inputs: Vec<_> = inputs
            .into_iter()
            .map(|(operand, part)| self.part(operand, part))
            .collect();
        self.routine(routine, &inputs, &self.temps(results));
    }

    /// Calls one of the routines in `forth/runtime`, whose heading says where its parts go.
    pub(super) fn routine(&mut self, routine: Routine, inputs: &[Argument], outputs: &[Argument]) {
        let Runtime::Own(routines) = self.context.runtime else {
            unreachable!("a resident system does the arithmetic, and has its own `catch`")
        };
        let mut call = routines.call(routine, self.wants_fast_routine());
        call.arguments = self.send(inputs.iter().copied().zip(call.arguments).collect());
        let moves = call
            .results
            .iter()
            .copied()
            .zip(outputs.iter().copied())
            .collect();
        self.jsr(Argument::None, call);
        self.receive(moves);
    }
}

/// Cells of which nothing is known may be anything.
fn fitted(ranges: &[Range], count: usize) -> Vec<Range> {
    (0..count)
        .map(|index| ranges.get(index).copied().unwrap_or(Range::FULL))
        .collect()
}
