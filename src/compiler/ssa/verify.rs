//! Checks that SSA is well formed, so that a fault is found at the pass that makes it.

use typed_index_collections::TiVec;

use super::cfg::Cfg;
use super::{
    Binary, BlockId, ENTRY, Exit, Function, Instruction, Module, Op, Operand, Resident, Value, text,
};
use crate::compiler::ir::text::Names;
use crate::compiler::ir::{Origin, Program, WordId};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Flaw {
    AssignedTwice(Value),
    NeverAssigned(Value),
    NotDominated(Value),
    /// An edge leads to a block that does not exist, or to the entry.
    BadTarget(BlockId),
    BlockArguments(BlockId),
    UnevenReturns,
    /// An operation has the wrong number of arguments or results.
    Shape,
    /// A call passes or expects other cells than this callee takes and gives.
    Convention(WordId),
    /// A word is called, or its token is taken, but nothing has been made to run there.
    Unprepared(WordId),
}

#[derive(Clone, Debug)]
pub struct Violation {
    pub function: WordId,
    pub block: BlockId,
    /// `None` for the block's parameters and its exit.
    pub instruction: Option<Instruction>,
    pub flaw: Flaw,
}

impl Violation {
    pub fn describe(&self, names: &Names) -> String {
        let flaw = match self.flaw {
            Flaw::AssignedTwice(value) => format!("{value} is assigned twice"),
            Flaw::NeverAssigned(value) => format!("{value} is never assigned"),
            Flaw::NotDominated(value) => {
                format!("{value} is not assigned on every path to its use")
            }
            Flaw::BadTarget(to) => format!("no edge may lead to {to}"),
            Flaw::BlockArguments(to) => format!("an edge does not match the parameters of {to}"),
            Flaw::UnevenReturns => "two returns give different numbers of cells".into(),
            Flaw::Shape => "the operation cannot have these arguments and results".into(),
            Flaw::Convention(word) => {
                format!(
                    "the call does not match the convention of `{}`",
                    names.word(word)
                )
            }
            Flaw::Unprepared(word) => format!("`{}` is not prepared to be run", names.word(word)),
        };
        let at = self.instruction.as_ref();
        let at = at.map(|instruction| format!(", at `{}`", text::instruction(names, instruction)));
        let (function, block) = (names.word(self.function), self.block);
        format!(
            "{flaw}, in {block} of `{function}`{}",
            at.unwrap_or_default()
        )
    }
}

/// Checks these functions of a module. In a resident image, every word has a token already.
pub fn functions(
    program: &Program,
    module: &Module,
    words: impl IntoIterator<Item = WordId>,
    is_standalone: bool,
) -> Result<(), Violation> {
    words.into_iter().try_for_each(|word| {
        let verifier = Verifier {
            program,
            module,
            word,
            function: &module.functions[&word],
            is_standalone,
        };
        verifier.exits()?;
        verifier.operations()?;
        verifier.uses(&verifier.definitions()?)
    })
}

/// A value's block, and how many of the block's instructions have run once it is there.
type Definition = (BlockId, usize);

struct Verifier<'a> {
    program: &'a Program,
    module: &'a Module,
    word: WordId,
    function: &'a Function,
    is_standalone: bool,
}

/// How many cells a function gives, if it ever returns.
fn result_count(function: &Function) -> Option<usize> {
    function.blocks.iter().find_map(|block| match &block.exit {
        Exit::Return(results) => Some(results.len()),
        _ => None,
    })
}

impl Verifier<'_> {
    fn violation(
        &self,
        block: BlockId,
        instruction: Option<&Instruction>,
        flaw: Flaw,
    ) -> Violation {
        Violation {
            function: self.word,
            block,
            instruction: instruction.cloned(),
            flaw,
        }
    }

    fn exits(&self) -> Result<(), Violation> {
        let count = result_count(self.function);
        for (id, block) in self.function.blocks.iter_enumerated() {
            let fail = |flaw| Err(self.violation(id, None, flaw));
            if matches!(&block.exit, Exit::Return(results) if Some(results.len()) != count) {
                return fail(Flaw::UnevenReturns);
            }
            for edge in block.exit.edges() {
                match self.function.blocks.get(edge.to) {
                    Some(to) if edge.to != ENTRY && to.parameters.len() == edge.arguments.len() => {
                    }
                    Some(_) if edge.to != ENTRY => return fail(Flaw::BlockArguments(edge.to)),
                    _ => return fail(Flaw::BadTarget(edge.to)),
                }
            }
        }
        Ok(())
    }

    fn definitions(&self) -> Result<TiVec<Value, Option<Definition>>, Violation> {
        let mut definitions = self.function.per_value(None);
        for (id, block) in self.function.blocks.iter_enumerated() {
            let results = block.instructions.iter().map(|it| (Some(it), &it.results));
            let groups = [(None, &block.parameters)].into_iter().chain(results);
            for (done, (instruction, values)) in groups.enumerate() {
                for &value in values {
                    // A number past the count would be given out again.
                    let place = definitions.get_mut(value);
                    if place.is_none_or(|place| place.replace((id, done)).is_some()) {
                        return Err(self.violation(id, instruction, Flaw::AssignedTwice(value)));
                    }
                }
            }
        }
        Ok(definitions)
    }

    fn uses(&self, definitions: &TiVec<Value, Option<Definition>>) -> Result<(), Violation> {
        let cfg = Cfg::of(self.function);
        for &id in &cfg.order {
            let flaw = |operand: Operand, done: usize| match operand {
                Operand::Value(value) => match definitions.get(value).copied().flatten() {
                    None => Some(Flaw::NeverAssigned(value)),
                    Some((home, from)) if home == id && from <= done => None,
                    Some((home, _)) if home != id && cfg.dominates(home, id) => None,
                    Some(_) => Some(Flaw::NotDominated(value)),
                },
                Operand::Constant(cell) => self.unprepared_token(cell.origin),
            };
            let block = &self.function[id];
            for (done, instruction) in block.instructions.iter().enumerate() {
                if let Some(flaw) = instruction.arguments.iter().find_map(|&it| flaw(it, done)) {
                    return Err(self.violation(id, Some(instruction), flaw));
                }
            }
            if let Some(flaw) = block.exit.operands().find_map(|it| flaw(it, usize::MAX)) {
                return Err(self.violation(id, None, flaw));
            }
        }
        Ok(())
    }

    fn unprepared_token(&self, origin: Origin) -> Option<Flaw> {
        let (Origin::Xt(word), true) = (origin, self.is_standalone) else {
            return None;
        };
        let entry = self.module.dispatch.entries.get(&word);
        let is_there = entry.is_some_and(|entry| self.module.functions.contains_key(entry));
        (!is_there).then_some(Flaw::Unprepared(word))
    }

    fn operations(&self) -> Result<(), Violation> {
        for (id, block) in self.function.blocks.iter_enumerated() {
            for instruction in &block.instructions {
                let checked = self.operation(instruction);
                checked.map_err(|flaw| self.violation(id, Some(instruction), flaw))?;
            }
        }
        Ok(())
    }

    fn operation(&self, instruction: &Instruction) -> Result<(), Flaw> {
        let shape = (instruction.arguments.len(), instruction.results.len());
        let is_right = match instruction.op {
            Op::Call(callee) => return self.convention(callee, shape),
            Op::Dispatch(site) | Op::Try(site) if shape.0 > 0 => {
                return self.dispatch(instruction.op, site, (shape.0 - 1, shape.1));
            }
            Op::Assembly(word) if self.program[word].assembly.is_none() => {
                return Err(Flaw::Unprepared(word));
            }
            // A resident system can run any word, so there is none to refuse.
            Op::Refused(word) if !self.is_standalone => return Err(Flaw::Unprepared(word)),
            Op::Dispatch(_) | Op::Try(_) => false,
            Op::Assembly(_) => matches!(shape, (0, 0) | (1, 1)),
            Op::Binary(Binary::ShiftRightSigned) => {
                shape == (2, 1) && instruction.arguments[1].known().is_some()
            }
            Op::Binary(_) | Op::Compare(_) => shape == (2, 1),
            Op::Copy | Op::Renew | Op::Load(_) => shape == (1, 1),
            Op::Store(_) | Op::Returned => shape == (2, 0),
            Op::WideMultiply => shape == (2, 2),
            Op::Divide => shape == (3, 2),
            Op::LoopContinues => shape == (3, 1),
            Op::PushReturn => shape == (1, 0),
            Op::PullReturn => shape == (0, 1),
            Op::Unwind | Op::Refused(_) | Op::Resident(Resident::Call(_)) => shape == (0, 0),
            Op::Resident(Resident::Push { .. }) => shape.1 == 0,
            Op::Resident(Resident::Pull { .. }) => shape.0 == 0,
        };
        is_right.then_some(()).ok_or(Flaw::Shape)
    }

    /// An entry whose token has gone from the program has no function any more.
    fn dispatch(&self, op: Op, site: WordId, shape: (usize, usize)) -> Result<(), Flaw> {
        let entries = self.module.dispatch.sites.get(&site);
        if entries.is_none() && matches!(op, Op::Dispatch(_)) {
            return Err(Flaw::Unprepared(site));
        }
        let entries = entries.into_iter().flatten();
        let mut alive = entries.filter(|entry| self.module.functions.contains_key(entry));
        alive.try_for_each(|&entry| self.convention(entry, shape))
    }

    fn convention(&self, word: WordId, (passed, expected): (usize, usize)) -> Result<(), Flaw> {
        let callee = self.module.functions.get(&word);
        let callee = callee.ok_or(Flaw::Unprepared(word))?;
        let matches = callee.parameters().len() == passed
            && result_count(callee).is_none_or(|count| count == expected);
        matches.then_some(()).ok_or(Flaw::Convention(word))
    }
}
