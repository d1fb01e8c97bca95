//! Input sources and conditional compilation.

use std::path::Path;
use std::sync::Arc;

use super::BuildTimeWord;
use crate::compiler::front::Front;
use crate::compiler::front::fault::{self, Fault, Outcome};
use crate::compiler::front::input::Input;
use crate::compiler::ir::{Cell, Convention, Known};
use crate::compiler::library;
use crate::source::{Diagnostic, SourceFile};

/// About as many steps as take the time of opening a file.
const OPENING_STEPS: u64 = 5_000;

/// What `source-id` gives in a file, if the system has no number for the host's files.
const FILE_ID: u16 = 1;

pub const WORDS: &[BuildTimeWord] = &[
    BuildTimeWord::new("source", |f| f.push_span(0..f.input().text.len())),
    BuildTimeWord::new("source-id", |f| match f.input().is_file {
        true => f.push(f.program.value(Known::HostFile).unwrap_or(FILE_ID.into())),
        false => f.push(Cell::flag(true)),
    }),
    BuildTimeWord::new("refill", |f| {
        f.refill().and_then(|more| f.push(Cell::flag(more)))
    }),
    BuildTimeWord::new("evaluate", Front::evaluate),
    BuildTimeWord::new("execute-parsing", |f| {
        let word = f.pop_word()?;
        let input = f.pop_input()?;
        f.with_input(input, |f| f.execute(word))
    }),
    BuildTimeWord::new("include", |f| f.include_parsed(false)).for_users(),
    BuildTimeWord::new("require", |f| f.include_parsed(true)).for_users(),
    BuildTimeWord::new("included", |f| f.include_string(false)).for_users(),
    BuildTimeWord::new("required", |f| f.include_string(true)).for_users(),
    BuildTimeWord::immediate("[if]", |f| match f.pop_flag()? {
        true => Ok(()),
        false => f.skip_branch(),
    })
    .for_users(),
    BuildTimeWord::immediate("[else]", Front::skip_branch).for_users(),
    BuildTimeWord::immediate("[then]", |_| Ok(())).for_users(),
    BuildTimeWord::immediate("[defined]", |f| f.push_defined(true)).for_users(),
    BuildTimeWord::immediate("[undefined]", |f| f.push_defined(false)).for_users(),
];

impl Front {
    fn evaluate(&mut self) -> Outcome {
        let input = self.pop_input()?;
        self.interpret_from(input)
    }

    fn pop_input(&mut self) -> Outcome<Input> {
        let address = self.stack[self.below_top(1)?];
        Ok(Input {
            text: self.pop_string()?,
            position: self.position(),
            is_file: false,
            address: Some(address),
            serial: 0,
        })
    }

    fn include_parsed(&mut self, once: bool) -> Outcome {
        let name = self.require_name()?;
        self.include_named(&name, once)
    }

    fn include_string(&mut self, once: bool) -> Outcome {
        let name = self.pop_string()?;
        self.include_named(&String::from_utf8_lossy(&name), once)
    }

    /// The library names files from `forth/`; the user, from the including file.
    pub(super) fn include_named(&mut self, name: &str, once: bool) -> Outcome {
        let including = Arc::clone(&self.input().position.file);
        let file = match including.path() {
            _ if self.in_library() => library::file(name)?,
            path => {
                let folder = path.and_then(Path::parent).unwrap_or(Path::new(""));
                SourceFile::read(&folder.join(name))
                    .map_err(|error| Fault::new(fault::NO_SUCH_FILE, error.message))?
            }
        };
        self.steps += OPENING_STEPS + file.text().len() as u64;
        if once && self.files_read.contains(&file.identity()) {
            return Ok(());
        }
        self.require_no_cycle(&file)?;
        let outer = self.scope.clone();
        (self.scope.public, self.scope.convention) = (true, Convention::Subroutine);
        let outcome = self.include(&file);
        if self.in_library() {
            self.scope = outer;
        }
        outcome
    }

    fn require_no_cycle(&self, file: &Arc<SourceFile>) -> Outcome {
        let identity = file.identity();
        let open = self.inputs.iter().filter(|input| input.is_file);
        let open = open.map(|input| &input.position.file);
        let cycle = open.skip_while(|open| open.identity() != identity);
        let names: Vec<_> = cycle.chain([file]).map(|file| file.name()).collect();
        if names.len() > 1 {
            let message = format!("a cycle of includes: {}", names.join(" -> "));
            return Err(Diagnostic::new(message).into());
        }
        Ok(())
    }

    /// Skips to after the matching `[else]` or `[then]`.
    fn skip_branch(&mut self) -> Outcome {
        let start = self.position();
        let mut depth = 0usize;
        loop {
            match self
                .parse_name()
                .map(|name| name.to_ascii_lowercase())
                .as_deref()
            {
                Some("[if]") => depth += 1,
                Some("[else]" | "[then]") if depth == 0 => return Ok(()),
                Some("[then]") => depth -= 1,
                None if !self.refill()? => {
                    let message = "`[if]` has no `[then]`";
                    return Err(Fault::new(fault::CONTROL_MISMATCH, message).at(&start));
                }
                _ => {}
            }
        }
    }

    fn push_defined(&mut self, wanted: bool) -> Outcome {
        let name = self.require_name()?;
        let declared_only = |word| self.in_library() && !self.program[word].is_defined();
        let defined = self.find(&name).is_some_and(|word| !declared_only(word));
        self.push(Cell::flag(defined == wanted))
    }
}
