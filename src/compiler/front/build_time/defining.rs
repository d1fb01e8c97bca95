//! Words that define, find and compile words.

use super::BuildTimeWord;
use crate::compiler::front::Front;
use crate::compiler::front::dictionary::Language;
use crate::compiler::front::fault::{self, Fault, Outcome};
use crate::compiler::ir::{Byte, Cell, Definition, Known, Op, Origin, Word, WordId};

pub const WORDS: &[BuildTimeWord] = &[
    BuildTimeWord::new(":", |f| {
        let (word, overridden) = f.start_word(Language::Forth)?;
        f.open_definition(word, overridden);
        Ok(())
    }),
    BuildTimeWord::new(":noname", |f| {
        f.require_no_definition()?;
        let word = f.nameless(":noname".into());
        f.push(Cell::xt(word))?;
        f.open_definition(word, None);
        Ok(())
    }),
    BuildTimeWord::compiling(";", Front::end_definition),
    BuildTimeWord::new("constant", |f| {
        let cell = f.pop()?;
        f.define(Definition::Constant(cell))
    }),
    BuildTimeWord::new("create", Front::create),
    BuildTimeWord::new("variable", Front::define_variable),
    BuildTimeWord::compiling("does>", Front::compile_does),
    BuildTimeWord::new("(does>)", |f| {
        let part = f.pop_word()?;
        match &mut f.latest()?.definition {
            Definition::Created { does, .. } => *does = Some(part),
            _ => return Err(not_created()),
        }
        Ok(())
    }),
    BuildTimeWord::new(">body", |f| {
        let word = f.pop_word()?;
        match f.program[word].definition {
            Definition::Created { body, .. } => f.push(body),
            _ => Err(not_created()),
        }
    }),
    BuildTimeWord::new(">does", |f| {
        let word = f.pop_word()?;
        match f.program[word].definition {
            Definition::Created {
                does: Some(part), ..
            } => f.push(Cell::xt(part)),
            _ => f.push(0),
        }
    }),
    BuildTimeWord::new("immediate", Front::make_immediate),
    BuildTimeWord::new("compile-only", |f| {
        f.latest().map(|word| word.flags.compile_only = true)
    }),
    BuildTimeWord::new("always-native", |f| f.set_inlining(true, false)),
    BuildTimeWord::new("never-native", |f| f.set_inlining(false, true)),
    BuildTimeWord::new("allow-native", |f| f.set_inlining(false, false)),
    BuildTimeWord::immediate("[", |f| {
        f.set_variable(f.state, 0);
        Ok(())
    }),
    BuildTimeWord::new("]", |f| {
        f.definition()?;
        f.set_variable(f.state, 0xffff);
        Ok(())
    }),
    BuildTimeWord::compiling("literal", |f| {
        let cell = f.pop()?;
        f.compile(Op::Literal(cell))
    }),
    BuildTimeWord::new("'", |f| {
        f.parse_word().and_then(|word| f.push(Cell::xt(word)))
    }),
    BuildTimeWord::compiling("[']", |f| {
        let word = f.parse_word()?;
        f.compile(Op::Literal(Cell::xt(word)))
    }),
    BuildTimeWord::new("compile,", |f| {
        f.pop_word().and_then(|word| f.compile(Op::Call(word)))
    }),
    BuildTimeWord::new("name,", |f| {
        f.pop_name_token()
            .and_then(|word| f.compile(Op::Call(word)))
    }),
    BuildTimeWord::compiling("postpone", Front::postpone),
    BuildTimeWord::new("find", Front::find_counted),
];

fn not_created() -> Fault {
    Fault::new(fault::NOT_CREATED, "the word was not made by `create`")
}

impl Front {
    pub(super) fn create(&mut self) -> Outcome {
        self.define_data(Self::start_object)
    }

    fn define_variable(&mut self) -> Outcome {
        let zero = [Byte::number(0); 2];
        if !(self.in_library() && self.has_read_user) {
            return self.create().and_then(|()| self.append(&zero));
        }
        // The assembler, when it is read on demand, keeps out of the user's data.
        self.define_data(|f, _| {
            let memory = &mut f.program.memory;
            let body = memory.reserve(zero.len())?;
            memory.store(body, Cell::number(0)).map(|()| body)
        })
    }

    /// Parses a name, and defines it to give an address that is taken only then.
    fn define_data(&mut self, take: impl FnOnce(&mut Self, WordId) -> Option<Cell>) -> Outcome {
        let (word, _) = self.start_word(Language::Forth)?;
        let body = take(self, word).ok_or_else(|| self.no_room(2))?;
        self.program[word].definition = Definition::Created { body, does: None };
        self.reveal(word);
        Ok(())
    }

    fn postpone(&mut self) -> Outcome {
        let word = self.parse_word()?;
        if self.program[word].flags.immediate {
            if self.looks_at_state(word)? {
                self.compile(Op::Literal(Cell::xt(word)))?;
                return self.compile_known(Known::AsCompiling);
            }
            return self.compile(Op::Call(word));
        }
        self.note_use(word);
        self.compile(Op::Literal(Cell::unplaced(Origin::Name(word))))?;
        self.compile_known(Known::CompileName)
    }

    /// Whether the prompt's `postpone` would have the word compile even between brackets.
    fn looks_at_state(&mut self, word: WordId) -> Outcome<bool> {
        let Some(test) = self
            .program
            .find(Known::IsDual)
            .filter(|_| !self.in_library())
        else {
            return Ok(false);
        };
        self.push(Cell::xt(word))?;
        self.execute(test)?;
        self.pop_flag()
    }

    pub(super) fn nameless(&mut self, name: String) -> WordId {
        self.program.add(Word {
            position: Some(self.position()),
            ..Word::new(name, self.scope.module.clone())
        })
    }

    /// What follows `does>` becomes a word of its own, which `(does>)` attaches.
    pub(super) fn compile_does(&mut self) -> Outcome {
        let owner = self.definition()?.owner;
        let part = self.nameless(format!("{} does>", self.program[owner].name));
        self.program[part].does_part = true;
        self.compile(Op::Literal(Cell::xt(part)))?;
        self.compile_known(Known::AttachAction)?;
        self.close_code()?;
        self.definition()?.word = part;
        Ok(())
    }

    fn make_immediate(&mut self) -> Outcome {
        let used = self
            .latest
            .is_some_and(|word| self.used_early.contains(&word));
        let word = self.latest()?;
        if used && !word.flags.immediate {
            let message = format!("`{}` was compiled before it became immediate", word.name);
            return Err(Fault::new(fault::INVALID_NAME, message));
        }
        word.flags.immediate = true;
        Ok(())
    }

    pub(super) fn set_inlining(&mut self, always: bool, never: bool) -> Outcome {
        let flags = &mut self.latest()?.flags;
        (flags.always_inlined, flags.never_inlined) = (always, never);
        Ok(())
    }

    fn find_counted(&mut self) -> Outcome {
        let name = self.pop()?;
        let length = self.program.memory.fetch_char(name);
        self.push_all(&[name.plus(1), length.unwrap_or(Cell::number(0))])?;
        let text = self.pop_string()?;
        match self.find(&String::from_utf8_lossy(&text)) {
            Some(word) if self.program[word].flags.immediate => {
                self.push_all(&[Cell::xt(word), Cell::number(1)])
            }
            Some(word) => self.push_all(&[Cell::xt(word), Cell::flag(true)]),
            None => self.push_all(&[name, Cell::flag(false)]),
        }
    }
}
