//! Turns stack code into values.
//!
//! ```example ssa
//! : mix          │ function mix
//!   over + swap  │ b0(v0, v1):
//!   1 and ;      │   v2 = add v1, v0
//!                │   v3 = and v0, 1
//!                │   return v2, v3
//! ```
//!
//! The top of each stack is a list of operands. A word of unknown effect takes and leaves its
//! cells on the real stack, but still keeps the top few in values while it runs.

mod optional;
mod recursion;
mod resident;
mod stacks;
mod words;

use std::collections::{BTreeMap, BTreeSet};

use foldhash::{HashMap, HashSet};

use super::{
    Binary, Block, BlockId, Edge, Exit, Function, Instruction, Op, Operand, RealStack, Relation,
    Test, Value, repair,
};
use crate::compiler::ir::{self, Cell, Label, Origin, Program, Step, WordId};
use crate::compiler::stack::dispatch::Dispatch;
use crate::compiler::stack::effects::{Effect, Effects};
use crate::compiler::stack::label_places;
use crate::compiler::stack::meetings::Meetings;
use crate::compiler::stack::recursion::{Recursion, TypedFrame};
use crate::compiler::stack::return_stack::ReturnStackUse;
use crate::source::Position;
use optional::Loan;
pub use words::Intrinsic;

/// What the builder needs to know about the rest of the program.
pub struct Context<'a> {
    pub program: &'a Program,
    pub effects: &'a Effects,
    pub dispatch: &'a Dispatch,
    /// For each entry, the effect by which its class is called.
    pub entry_effects: &'a HashMap<WordId, Effect>,
    pub refused: &'a HashSet<WordId>,
    /// Whether it has been proved that none of those is run, and that each marker comes back.
    pub is_vetted: bool,
    /// The entries of built-in words that may throw.
    pub throwing_entries: &'a BTreeSet<WordId>,
    /// The words that run only if an `execute` with several targets leads to them.
    pub only_by_token: &'a HashSet<WordId>,
    /// The words that a standalone program starts in, with nothing on the stack.
    pub starts: &'a [WordId],
    /// In a resident image, the word of which each function is a copy.
    pub originals: &'a BTreeMap<WordId, WordId>,
    pub recursions: &'a HashMap<WordId, &'a Recursion>,
    /// `None` in a resident system, whose own stack is used.
    pub stack: Option<RealStack>,
}

/// A block that starts at a label, and how many of its parameters are cells of the data stack.
#[derive(Clone, Copy)]
struct Landing {
    block: BlockId,
    data_cells: usize,
}

struct Builder<'a> {
    context: &'a Context<'a>,
    word: WordId,
    function: Function,
    /// `None` after a jump, until the next label.
    current: Option<BlockId>,
    data: Vec<Operand>,
    returns: Vec<Operand>,
    uses_real_stack: bool,
    /// `None` if the word's effect is fixed, so that all its cells are values.
    meetings: Option<Meetings>,
    /// For an entry that passes its cells on the real stack although its word's effect is fixed,
    /// how many it has taken from there.
    taken_at_entry: Option<usize>,
    /// Those of them that it has left there too.
    loan: Loan,
    frames: Vec<TypedFrame>,
    uses_cpu_stack: bool,
    landings: HashMap<Label, Landing>,
    pending: Vec<Label>,
    /// What stands for each cell of `local-cells`. These are assigned many times.
    locals: HashMap<Cell, Value>,
    position: Option<Position>,
}

/// Gives its recursive calls too.
pub fn function(context: &Context, word: WordId) -> (Function, Vec<TypedFrame>) {
    let steps = context.program[word].steps().unwrap_or_default();
    let effect = context
        .entry_effects
        .get(&word)
        .copied()
        .unwrap_or(context.effects.of(word));
    let return_stack = ReturnStackUse::of(context.program, steps);
    let mut builder = Builder {
        context,
        word,
        function: Function::default(),
        current: None,
        data: Vec::new(),
        returns: Vec::new(),
        uses_real_stack: effect.counts().is_none(),
        meetings: match context.effects.of(word).counts() {
            Some(_) => None,
            None => Some(Meetings::of(context.program, context.effects, steps)),
        },
        taken_at_entry: None,
        loan: Loan::default(),
        frames: Vec::new(),
        uses_cpu_stack: return_stack == ReturnStackUse::Varies,
        landings: HashMap::default(),
        pending: Vec::new(),
        locals: HashMap::default(),
        position: context.program[word].position.clone(),
    };
    let inputs = effect.counts().map_or(0, |(inputs, _)| inputs);
    // No path that a valid program takes from its start touches these cells.
    let absent = if context.starts.contains(&word) {
        inputs
    } else {
        0
    };
    let block = builder.new_block(inputs - absent);
    builder.enter(Landing {
        block,
        data_cells: inputs - absent,
    });
    builder.data.resize(inputs, Operand::number(0));
    if let (None, Some((inputs, _))) = (effect.counts(), context.effects.of(word).counts()) {
        builder.loan = builder.take_at_entry(inputs);
        builder.taken_at_entry = Some(inputs);
    }
    if return_stack == ReturnStackUse::ReachesCaller {
        builder.stop(Op::Refused(word));
    }
    let places = label_places(steps);
    builder.run(steps);
    while let Some(label) = builder.pending.pop() {
        builder.enter(builder.landings[&label]);
        builder.run(&steps[places[&label] + 1..]);
    }
    if !builder.locals.is_empty() {
        repair::run(&mut builder.function);
    }
    (builder.function, builder.frames)
}

impl Builder<'_> {
    fn new_block(&mut self, parameter_count: usize) -> BlockId {
        let parameters = (0..parameter_count)
            .map(|_| self.function.new_value())
            .collect();
        self.function.add_block(Block {
            parameters,
            ..Block::default()
        })
    }

    fn enter(&mut self, landing: Landing) {
        let parameters = &self.function[landing.block].parameters;
        self.data = parameters.iter().map(|&value| value.into()).collect();
        self.returns = self.data.split_off(landing.data_cells);
        self.current = Some(landing.block);
    }

    fn emit(&mut self, op: Op, arguments: &[Operand], result_count: usize) -> Vec<Operand> {
        let results: Vec<_> = (0..result_count)
            .map(|_| self.function.new_value())
            .collect();
        let operands = results.iter().map(|&value| value.into()).collect();
        if let Some(block) = self.current {
            let (arguments, position) = (arguments.to_vec(), self.position.clone());
            self.function[block].instructions.push(Instruction {
                op,
                arguments,
                results,
                position,
            });
        }
        operands
    }

    fn binary(&mut self, binary: Binary, left: Operand, right: Operand) -> Operand {
        self.emit(Op::Binary(binary), &[left, right], 1)[0]
    }

    fn finish(&mut self, exit: Exit) {
        if let Some(block) = self.current.take() {
            self.function[block].exit = exit;
            self.function[block].position = self.position.clone();
        }
    }

    /// Ends the path with an operation that does not return.
    fn stop(&mut self, op: Op) {
        self.emit(op, &[], 0);
        self.finish(Exit::Unreachable);
    }

    /// Lets `taken` finish the path on which the test holds, and goes on with the other.
    fn branch(&mut self, test: Test, taken: impl FnOnce(&mut Self)) {
        let [yes, no] = [self.new_block(0), self.new_block(0)];
        self.finish(Exit::Branch(test, [yes, no].map(Edge::bare)));
        let stacks = (self.data.clone(), self.returns.clone());
        self.current = Some(yes);
        taken(self);
        (self.data, self.returns) = stacks;
        self.current = Some(no);
    }

    fn jump(&mut self, label: Label) {
        if self.uses_cpu_stack {
            self.spill_returns();
        }
        let landing = match self.landings.get(&label) {
            Some(&landing) => landing,
            None => {
                let data_cells = self.cells_to_keep(label);
                let block = self.new_block(data_cells + self.returns.len());
                self.pending.push(label);
                *self
                    .landings
                    .entry(label)
                    .or_insert(Landing { block, data_cells })
            }
        };
        self.keep_exactly(landing.data_cells);
        let arguments = [&self.data[..], &self.returns].concat();
        self.finish(Exit::Jump(Edge {
            to: landing.block,
            arguments,
        }));
    }

    /// Builds from the first step until the path ends or comes to a label.
    fn run(&mut self, steps: &[Step]) {
        for step in steps {
            if self.current.is_none() {
                return;
            }
            self.position = Some(step.position.clone());
            match step.op {
                ir::Op::Literal(Cell {
                    origin: Origin::Return(_),
                    ..
                }) if self.context.is_vetted => self.data.push(Operand::number(0)),
                ir::Op::Literal(cell) => self.data.push(Operand::Constant(cell)),
                ir::Op::Call(word) => self.call(word),
                ir::Op::Label(label) | ir::Op::Jump(label) => self.jump(label),
                ir::Op::JumpIfZero(label) => {
                    let flag = self.pop();
                    self.branch(Test::nonzero(flag).negated(), |builder| builder.jump(label));
                }
                ir::Op::Do | ir::Op::QuestionDo(_) => {
                    let [limit, start] = self.take();
                    self.returns.extend([limit, start]);
                    if let ir::Op::QuestionDo(label) = step.op {
                        self.branch(Test::new(start, Relation::Equal, limit), |builder| {
                            builder.jump(label)
                        });
                    }
                }
                ir::Op::Loop(label) => self.step_loop(Operand::number(1), label),
                ir::Op::PlusLoop(label) => {
                    let step = self.pop();
                    self.step_loop(step, label);
                }
                ir::Op::Exit => {
                    if self.uses_real_stack {
                        self.settle(self.loan);
                        self.keep_exactly(0);
                    }
                    let results = std::mem::take(&mut self.data);
                    self.finish(Exit::Return(results));
                }
            }
        }
    }

    fn step_loop(&mut self, step: Operand, label: Label) {
        let index = self.pop_return();
        let limit = self.peek_return(0);
        let next = self.binary(Binary::Add, index, step);
        let continues = self.emit(Op::LoopContinues, &[index, limit, step], 1)[0];
        self.returns.push(next);
        self.branch(Test::nonzero(continues), |builder| builder.jump(label));
    }
}
