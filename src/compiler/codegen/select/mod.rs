//! Chooses instructions for a function, with a temporary for each part of each value.
//!
//! A value has two parts on the 8-bit CPUs and one on the 65816. A part that ranges prove constant
//! is an immediate operand, which is all that narrowing to 8 bits takes: the code that would
//! compute it is then dead.
//!
//! ```example select
//! : blend         │ code blend
//!   xor 15 and ;  │ b0:
//!                 │   sta t2
//!                 │   lda s2
//!                 │   sta t0
//!                 │   lda s3
//!                 │   sta t1
//!                 │   lda s5
//!                 │   sta t3
//!                 │   lda t0
//!                 │   eor t2
//!                 │   sta t4
//!                 │   lda t1
//!                 │   eor t3
//!                 │   sta t5
//!                 │   lda t4
//!                 │   and #15
//!                 │   sta t6
//!                 │   lda #0
//!                 │   sta t7
//!                 │   lda t6
//!                 │   rts a
//! ```

mod arithmetic;
mod calls;
mod compare;
mod memory;
mod resident;
mod shifts;

pub use calls::{Callee, Context, Runtime, Signature};
pub use resident::ResidentSystem;

use foldhash::HashMap;
use typed_index_collections::TiVec;

use super::machine::{Address, Argument, Block, Code, Exit, Immediate, Instruction, Temp};
use crate::compiler::codegen::routines::Routine;
use crate::compiler::ir::{Cell, WordId};
use crate::compiler::optimize::analysis::facts::Facts;
use crate::compiler::optimize::analysis::range::Range;
use crate::compiler::ssa::ENTRY;
use crate::compiler::ssa::{self, BlockId, Edge, Function, Op, Operand, Test, Value, Width};
use crate::isa::Cpu;
use crate::isa::Mnemonic::{self, *};
use crate::source::Position;

/// Longer blocks are cut, as scheduling takes the square of their length.
const BLOCK_LIMIT: usize = 200;

struct Selector<'a> {
    context: &'a Context<'a>,
    word: WordId,
    function: &'a Function,
    facts: &'a Facts,
    uses: TiVec<Value, usize>,
    loop_depths: TiVec<BlockId, u32>,
    /// The low bytes of the page slots that are spoken for; `None` if pointers may take none.
    pages: Option<Vec<Immediate>>,
    /// The paged addresses made in this block since its last call.
    addresses: HashMap<(Operand, Width), Vec<Address>>,
    code: Code,
    /// The block that is being translated, and the one that takes its instructions.
    source: BlockId,
    target: BlockId,
    position: Option<Position>,
    /// In a resident 65816: whether Y has the top of the data stack, as the system keeps it.
    top_in_y: bool,
    /// The block that reports each kind of stack fault.
    faults: HashMap<&'static str, BlockId>,
}

pub fn function(context: &Context, word: WordId, pages: Option<Vec<Immediate>>) -> Code {
    let (function, facts) = (
        &context.module.functions[&word],
        &context.ranges.facts[&word],
    );
    let first_free = context.first_free;
    let mut selector = Selector {
        context,
        word,
        function,
        facts,
        uses: function.use_counts(),
        loop_depths: facts.cfg.loop_depths(),
        pages,
        addresses: HashMap::default(),
        code: Code {
            cpu: context.cpu,
            blocks: function.per_block(Block::default()),
            first_free,
            temp_count: first_free.0 + 2 * function.value_count,
            keeps_x: matches!(context.runtime, Runtime::Resident(_)),
        },
        source: ENTRY,
        target: ENTRY,
        position: context.program[word].position.clone(),
        top_in_y: false,
        faults: HashMap::default(),
    };
    selector.top_in_y = selector.is_wide() && selector.is_entry();
    selector.receive_parameters();
    facts
        .cfg
        .order
        .iter()
        .for_each(|&block| selector.block(block));
    selector.code
}

fn immediate(cell: Cell, part: Option<usize>) -> Immediate {
    match (cell.known(), part) {
        (Some(value), Some(part)) => Immediate::Number(value.to_le_bytes()[part].into()),
        (Some(value), None) => Immediate::Number(value),
        (None, _) => Immediate::Address(cell, part),
    }
}

impl Selector<'_> {
    fn is_wide(&self) -> bool {
        self.code.cpu == Cpu::W65816
    }

    fn parts(&self) -> std::ops::Range<usize> {
        0..if self.is_wide() { 1 } else { 2 }
    }

    /// A part with every bit set.
    fn ones(&self) -> u16 {
        if self.is_wide() { u16::MAX } else { 0xff }
    }

    fn range(&self, operand: impl Into<Operand>) -> Range {
        self.facts.at(operand, self.source)
    }

    fn temp(&self, value: Value, part: usize) -> Argument {
        Argument::Temp(self.code.first_free.plus(2 * value.0 + part))
    }

    fn known_part(&self, range: Range, part: usize) -> Option<u16> {
        if self.is_wide() {
            range.constant()
        } else {
            range.byte(part).map(u16::from)
        }
    }

    fn part(&self, operand: impl Into<Operand>, part: usize) -> Argument {
        match operand.into() {
            Operand::Constant(cell) => {
                Argument::Immediate(immediate(cell, (!self.is_wide()).then_some(part)))
            }
            Operand::Value(value) => {
                let range = self.range(value);
                let same_parts = range.is_flag();
                self.known_part(range, part).map_or(
                    self.temp(value, if same_parts { 0 } else { part }),
                    Argument::number,
                )
            }
        }
    }

    fn push(&mut self, instruction: Instruction) {
        self.code.blocks[self.target].instructions.push(instruction);
    }

    fn instruction(&self, mnemonic: Mnemonic, argument: Argument) -> Instruction {
        Instruction::new(mnemonic, argument, self.position.clone())
    }

    fn emit(&mut self, mnemonic: Mnemonic, argument: Argument) {
        self.push(self.instruction(mnemonic, argument));
    }

    fn implied(&mut self, mnemonic: Mnemonic) {
        self.emit(mnemonic, Argument::None);
    }

    fn copy(&mut self, from: Argument, to: Argument) {
        self.emit(Lda, from);
        self.emit(Sta, to);
    }

    fn copy_to_new(&mut self, from: Argument) -> Temp {
        let temp = self.code.new_temp();
        self.copy(from, Argument::Temp(temp));
        temp
    }

    fn new_block(&mut self) -> BlockId {
        self.code.blocks.push_and_get_key(Block::default())
    }

    fn finish(&mut self, exit: Exit) {
        let block = &mut self.code.blocks[self.target];
        (block.exit, block.position) = (exit, self.position.clone());
    }

    fn block(&mut self, id: BlockId) {
        (self.source, self.target) = (id, id);
        self.addresses.clear();
        let block = &self.function[id];
        let fused = self.shift_that_decides(block);
        for instruction in
            &block.instructions[..block.instructions.len() - usize::from(fused.is_some())]
        {
            self.position = instruction.position.clone().or(self.position.take());
            self.operation(instruction);
            if self.code.blocks[self.target].instructions.len() > BLOCK_LIMIT {
                let next = self.new_block();
                self.finish(Exit::Jump(next));
                self.target = next;
            }
        }
        self.position = block.position.clone().or(self.position.take());
        if !(self.is_entry() && matches!(block.exit, ssa::Exit::Return(_))) {
            self.free_y();
        }
        match &block.exit {
            ssa::Exit::Jump(edge) => self.take_edge(edge),
            ssa::Exit::Branch(test, edges) => {
                let sides = [self.new_block(), self.new_block()];
                match fused {
                    Some((shift, branch)) => {
                        self.operation(shift);
                        self.finish(Exit::Branch(branch, sides));
                    }
                    None => self.branch(*test, sides),
                }
                for (side, edge) in sides.into_iter().zip(edges) {
                    self.target = side;
                    self.take_edge(edge);
                }
            }
            ssa::Exit::Return(operands) => self.give_results(operands),
            ssa::Exit::Unreachable => self.finish(Exit::Unreachable),
        }
    }

    fn take_edge(&mut self, edge: &Edge) {
        let parameters = &self.function[edge.to].parameters;
        let mut moves = Vec::new();
        for (index, (&argument, &parameter)) in edge.arguments.iter().zip(parameters).enumerate() {
            let overwritten = parameters[..index]
                .iter()
                .any(|&earlier| argument == earlier.into());
            for part in self.parts() {
                let from = self.part(argument, part);
                let from = if overwritten || argument == parameter.into() {
                    Argument::Temp(self.copy_to_new(from))
                } else {
                    from
                };
                moves.push((from, self.temp(parameter, part)));
            }
        }
        moves.into_iter().for_each(|(from, to)| self.copy(from, to));
        self.finish(Exit::Jump(edge.to));
    }

    fn operation(&mut self, instruction: &ssa::Instruction) {
        let (arguments, results) = (&instruction.arguments[..], &instruction.results[..]);
        if !matches!(instruction.op, Op::Resident(_)) {
            self.free_y();
        }
        match instruction.op {
            Op::Resident(resident) => self.resident(resident, arguments, results),
            Op::Copy | Op::Renew => self.parts().for_each(|part| {
                self.copy(self.part(arguments[0], part), self.temp(results[0], part))
            }),
            Op::Binary(binary) => self.binary(binary, arguments[0], arguments[1], results[0]),
            Op::Compare(relation) => {
                self.flag(Test::new(arguments[0], relation, arguments[1]), results[0])
            }
            Op::WideMultiply | Op::Divide => self.long_arithmetic(instruction),
            Op::Load(access) => self.load(access, arguments[0], results[0]),
            Op::Store(access) => self.store(access, arguments[0], arguments[1]),
            Op::Call(_) | Op::Dispatch(_) | Op::Try(_) => self.call(instruction),
            Op::Assembly(word) => self.assembly(word, arguments, results),
            Op::Unwind => self.routine(Routine::Unwind, &[], &[]),
            Op::PushReturn => self.parts().rev().for_each(|part| {
                self.emit(Lda, self.part(arguments[0], part));
                self.implied(Pha);
            }),
            Op::PullReturn => self.parts().for_each(|part| {
                self.implied(Pla);
                self.emit(Sta, self.temp(results[0], part));
            }),
            Op::LoopContinues | Op::Returned | Op::Refused(_) => {
                unreachable!("the optimizer removes or refuses these")
            }
        }
    }
}
