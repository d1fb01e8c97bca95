//! Locals, compiled as `forth/modules/locals.fs` does it: to the cells of `local-cells`, whose
//! former values a word keeps on the return stack.

use super::BuildTimeWord;
use crate::compiler::front::Front;
use crate::compiler::front::fault::{self, Fault, Outcome};
use crate::compiler::ir::{Cell, Known, Op};

pub const WORDS: &[BuildTimeWord] = &[
    BuildTimeWord::compiling("{:", Front::declare_braced),
    BuildTimeWord::compiling("locals|", |f| {
        f.name_locals_until(&["|"])?;
        f.take_locals_in_order()
    }),
    BuildTimeWord::new("(local)", |f| match f.pop_string()? {
        name if name.is_empty() => f.take_locals_in_order(),
        name => f.name_local(&String::from_utf8_lossy(&name)),
    }),
];

#[derive(Default)]
pub struct Locals {
    names: Vec<String>,
    /// How many of them the code has given their values so far.
    bound: usize,
}

impl Front {
    fn local_cell(&self, index: usize) -> Outcome<Cell> {
        let cells = self.program.value(Known::LocalCells);
        let cells = cells.ok_or_else(|| self.undefined(Known::LocalCells.name()))?;
        Ok(cells.plus(2 * index as u16))
    }

    /// Compiles the fetch or the store of a local.
    fn access_local(&mut self, index: usize, access: Known) -> Outcome {
        self.compile(Op::Literal(self.local_cell(index)?))?;
        self.compile_known(access)
    }

    fn find_local(&self, name: &str) -> Option<usize> {
        let Locals { names, bound } = &self.open.as_ref()?.locals;
        names[..*bound]
            .iter()
            .rposition(|local| local.eq_ignore_ascii_case(name))
    }

    /// Compiles a local's name, or `to` with one, and tells whether it was either.
    pub(in crate::compiler::front) fn compile_local(&mut self, name: &str) -> Outcome<bool> {
        let assigned = || {
            let rest = String::from_utf8_lossy(self.rest_of_line());
            let is_to = self.find(name)? == self.program.find(Known::To)?;
            self.find_local(rest.split_whitespace().next()?)
                .filter(|_| is_to)
        };
        if self.open.as_ref().is_none_or(|open| open.locals.bound == 0) {
            return Ok(false);
        }
        let (index, access) = match (self.find_local(name), assigned()) {
            (Some(index), _) => (index, Known::Fetch),
            (None, Some(index)) => self.require_name().map(|_| (index, Known::Store))?,
            (None, None) => return Ok(false),
        };
        if !self.is_compiling() {
            let message = "a local has no value while its word is being compiled";
            return Err(Fault::new(fault::COMPILE_ONLY, message));
        }
        self.access_local(index, access).map(|()| true)
    }

    /// Compiles what a word must do before it returns.
    pub(in crate::compiler::front) fn restore_locals(&mut self) -> Outcome {
        (0..self.definition()?.locals.bound)
            .rev()
            .try_for_each(|index| {
                self.compile_known(Known::FromR)?;
                self.access_local(index, Known::Store)
            })
    }

    /// The values that `catch` puts back.
    pub(super) fn local_values(&self) -> Vec<(Cell, Cell)> {
        let cells = (0..self.local_limit()).filter_map(|index| self.local_cell(index).ok());
        cells
            .filter_map(|at| Some((at, self.program.memory.fetch(at)?)))
            .collect()
    }

    fn local_limit(&self) -> usize {
        let limit = self.program.value(Known::LocalCount);
        limit.map_or(0, |limit| limit.value.into())
    }

    fn name_local(&mut self, name: &str) -> Outcome {
        let (limit, in_structure) = (self.local_limit(), self.in_structure());
        let open = self.definition()?;
        if in_structure {
            let message = "locals cannot be declared inside a control structure";
            return Err(Fault::new(fault::CONTROL_MISMATCH, message));
        }
        if open.locals.names.len() == limit {
            let message = format!("a word has at most {limit} locals");
            return Err(Fault::new(fault::NAME_TOO_LONG, message));
        }
        open.locals.names.push(name.into());
        Ok(())
    }

    fn listed_name(&mut self) -> Outcome<String> {
        loop {
            match self.parse_name() {
                Some(name) => return Ok(name),
                None if self.refill()? => {}
                None => {
                    return Err(Fault::new(
                        fault::MISSING_NAME,
                        "the list of locals has no end",
                    ));
                }
            }
        }
    }

    /// Gives the one of `ends` that it met.
    fn name_locals_until(&mut self, ends: &[&str]) -> Outcome<String> {
        loop {
            match self.listed_name()? {
                end if ends.contains(&end.as_str()) => return Ok(end),
                name => self.name_local(&name)?,
            }
        }
    }

    /// Compiles the saving of the cells of the locals just named, and gives their numbers.
    fn bind_locals(&mut self) -> Outcome<std::ops::Range<usize>> {
        let locals = &mut self.definition()?.locals;
        let new = locals.bound..locals.names.len();
        locals.bound = new.end;
        for index in new.clone() {
            self.access_local(index, Known::Fetch)?;
            self.compile_known(Known::ToR)?;
        }
        if let Some(in_use) = self.program.value(Known::LocalsInUse) {
            self.set_variable(in_use, self.variable(in_use).max(new.end as u16));
        }
        Ok(new)
    }

    fn take_locals_in_order(&mut self) -> Outcome {
        let mut new = self.bind_locals()?;
        new.try_for_each(|index| self.access_local(index, Known::Store))
    }

    fn declare_braced(&mut self) -> Outcome {
        let mut end = self.name_locals_until(&["|", "--", ":}"])?;
        let arguments = self.definition()?.locals.names.len();
        if end == "|" {
            end = self.name_locals_until(&["--", ":}"])?;
        }
        while end != ":}" {
            end = self.listed_name()?;
        }
        self.bind_locals()?.rev().try_for_each(|index| {
            if index >= arguments {
                self.compile(Op::Literal(Cell::number(0)))?;
            }
            self.access_local(index, Known::Store)
        })
    }
}
