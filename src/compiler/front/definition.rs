//! The colon definition that is being compiled.

use std::collections::BTreeSet;

use super::Front;
use super::build_time::Locals;
use super::fault::{self, Fault, Outcome};
use super::return_stack::ReturnStack;
use crate::compiler::ir::{Definition, Known, Label, Op, Primitive, Step, WordId};
use crate::source::Diagnostic;

/// Steps in one definition; the interpreter keeps a step's index in a cell.
const LENGTH_LIMIT: usize = 60_000;
const TOTAL_LIMIT: usize = 2_000_000;

pub struct OpenDefinition {
    /// Receives the steps: the word itself, or its `does>` part.
    pub word: WordId,
    /// Revealed at `;`.
    pub owner: WordId,
    /// What the word's own name means within an `override`.
    pub overridden: Option<WordId>,
    /// Where `leave` goes, for each open loop.
    pub loop_exits: Vec<Label>,
    pub locals: Locals,
    pub return_stack: ReturnStack,
    /// Of the data stack when the definition began.
    pub stack_depth: usize,
    steps: Vec<Step>,
    labels: u16,
}

impl Front {
    pub(super) fn open_definition(&mut self, word: WordId, overridden: Option<WordId>) {
        self.open = Some(OpenDefinition {
            word,
            owner: word,
            overridden,
            loop_exits: Vec::new(),
            locals: Locals::default(),
            return_stack: ReturnStack::default(),
            steps: Vec::new(),
            labels: 0,
            stack_depth: self.stack.len(),
        });
        self.set_variable(self.state, 0xffff);
    }

    pub(super) fn definition(&mut self) -> Outcome<&mut OpenDefinition> {
        let message = "no definition is being compiled";
        let open = self.open.as_mut();
        open.ok_or_else(|| Fault::new(fault::COMPILE_ONLY, message))
    }

    pub(super) fn compile(&mut self, op: Op) -> Outcome {
        self.end_inline_code(op)?;
        if let Op::Call(word) = op {
            let loops = match self.program[word].definition {
                Definition::Primitive(Primitive::I) => 1,
                Definition::Primitive(Primitive::J) => 2,
                _ => 0,
            };
            if self.definition()?.loop_exits.len() < loops {
                let message = format!("`{}` is outside its loop", self.program[word].name);
                return Err(Fault::new(fault::NO_LOOP, message));
            }
        }
        self.compiled += 1;
        if self.compiled > TOTAL_LIMIT {
            let message = format!("the definitions hold over {TOTAL_LIMIT} words in all");
            return Err(Diagnostic::new(message).into());
        }
        let position = self.position();
        let steps = &mut self.definition()?.steps;
        if steps.len() == LENGTH_LIMIT {
            return Err(too_long());
        }
        steps.push(Step { op, position });
        if let Some(open) = self.open.as_mut().filter(|_| self.scope.module.is_none()) {
            open.return_stack.follow(&self.program, &self.meddlers, op);
        }
        Ok(())
    }

    /// Compiles a call of a library word.
    pub(super) fn compile_known(&mut self, known: Known) -> Outcome {
        let word = match self.program.find(known) {
            Some(word) => word,
            None => self.find_or_declare(known.name())?,
        };
        self.compile(Op::Call(word))
    }

    pub(super) fn new_label(&mut self) -> Outcome<Label> {
        let open = self.definition()?;
        open.labels = open.labels.checked_add(1).ok_or_else(too_long)?;
        Ok(Label(open.labels.into()))
    }

    /// Ends the code so far, and gives it to its word.
    pub(super) fn close_code(&mut self) -> Outcome {
        self.restore_locals()?;
        self.compile(Op::Exit)?;
        self.definition()?.locals = Locals::default();
        let stack_depth = self.stack.len();
        let open = self.definition()?;
        let (word, steps) = (open.word, std::mem::take(&mut open.steps));
        let balanced = stack_depth <= open.stack_depth && open.loop_exits.is_empty();
        if !balanced || !places_each_label_once(&steps) {
            let name = &self.program[word].name;
            let message = format!("`{name}` has an unfinished control structure");
            return Err(Fault::new(fault::CONTROL_MISMATCH, message));
        }
        let meddling = std::mem::take(&mut self.definition()?.return_stack).meddling;
        self.meddlers.extend(meddling.map(|it| (word, it)));
        self.program[word].definition = Definition::Colon(steps.into());
        Ok(())
    }

    pub(super) fn end_definition(&mut self) -> Outcome {
        self.close_code()?;
        let owner = self.definition()?.owner;
        self.reveal(owner);
        self.open = None;
        self.set_variable(self.state, 0);
        Ok(())
    }

    pub(super) fn require_no_definition(&self) -> Outcome {
        self.require_no_code()?;
        self.open.as_ref().map_or(Ok(()), |open| {
            let name = &self.program[open.owner].name;
            let message = format!("the definition of `{name}` has no `;`");
            Err(Fault::new(fault::COMPILER_NESTING, message))
        })
    }

    /// As above, at the end of a file: the error points at the definition.
    pub(super) fn require_closed(&self) -> Outcome {
        let owner = self.open.as_ref().map(|open| open.owner);
        let owner = owner.or(self.code.as_ref().map(|code| code.word));
        let owner = owner.map(|owner| &self.program[owner]);
        match owner.and_then(|word| word.position.as_ref()) {
            Some(position) => self
                .require_no_definition()
                .map_err(|fault| fault.at(position)),
            None => Ok(()),
        }
    }
}

fn too_long() -> Fault {
    Fault::new(fault::DICTIONARY_OVERFLOW, "the definition is too long")
}

/// Fails only when a program has tampered with the control-flow stack.
fn places_each_label_once(steps: &[Step]) -> bool {
    let mut placed = BTreeSet::new();
    let mut places = steps.iter().filter(|step| matches!(step.op, Op::Label(_)));
    places.all(|step| placed.insert(step.op.label()))
        && steps
            .iter()
            .all(|step| step.op.label().is_none() || placed.contains(&step.op.label()))
}
