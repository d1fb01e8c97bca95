//! The text interpreter.

use std::sync::Arc;

use super::fault::{self, Fault, Outcome};
use super::input::Input;
use super::{Front, number};
use crate::compiler::ir::{Cell, Op};
use crate::source::SourceFile;

impl Front {
    pub(super) fn include(&mut self, file: &Arc<SourceFile>) -> Outcome {
        self.files_read.insert(file.identity());
        self.program.files.extend(file.path().map(Into::into));
        self.interpret_from(Input::file(file))
    }

    /// Interprets an input to its end, then returns to the one before.
    pub(super) fn interpret_from(&mut self, input: Input) -> Outcome {
        self.with_input(input, Self::interpret_lines)
    }

    pub(super) fn with_input(
        &mut self,
        input: Input,
        run: impl FnOnce(&mut Self) -> Outcome,
    ) -> Outcome {
        let outer_offset = self.variable(self.to_in);
        self.inputs_opened = self.inputs_opened.wrapping_add(1);
        let serial = self.inputs_opened;
        self.inputs.push(Input { serial, ..input });
        self.set_variable(self.to_in, 0);
        let outcome = self.nested(run);
        let outcome = outcome.map_err(|fault| fault.at(&self.input().position));
        self.inputs.pop();
        self.set_variable(self.to_in, outer_offset);
        outcome
    }

    fn interpret_lines(&mut self) -> Outcome {
        loop {
            while let Some(name) = self.parse_name() {
                self.count_step()?;
                self.interpret_name(&name)?;
            }
            if !self.refill()? {
                return Ok(());
            }
        }
    }

    pub(super) fn is_compiling(&self) -> bool {
        self.variable(self.state) != 0
    }

    fn interpret_name(&mut self, name: &str) -> Outcome {
        if self.compile_local(name)? {
            return Ok(());
        }
        if let Some(declare) = self.declaration(name) {
            return declare(self);
        }
        let compiling = self.is_compiling();
        let word = match self.find(name) {
            Some(word) => word,
            None => match number::parse(name, self.variable(self.base)) {
                Some(cells) => {
                    return cells
                        .into_iter()
                        .try_for_each(|n| self.yield_cell(n.into()));
                }
                None if compiling => self.find_or_declare(name)?,
                None => return Err(self.undefined(name)),
            },
        };
        let flags = self.program[word].flags;
        if compiling && !flags.immediate {
            self.note_use(word);
            self.compile(Op::Call(word))
        } else if !compiling && flags.compile_only {
            let message = format!("`{name}` works only inside a definition");
            Err(Fault::new(fault::COMPILE_ONLY, message))
        } else {
            self.execute(word)
        }
    }

    /// Compiles a cell as a literal, or pushes it when interpreting.
    pub(super) fn yield_cell(&mut self, cell: Cell) -> Outcome {
        if self.is_compiling() {
            self.compile(Op::Literal(cell))
        } else {
            self.push(cell)
        }
    }
}
