//! Words that tell the cross-compiler how to build the library. See `docs/library.md`.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::BuildTimeWord;
use crate::asm::{self, Expr, Item, Line};
use crate::compiler::front::Front;
use crate::compiler::front::dictionary::Language;
use crate::compiler::front::fault::{self, Fault, Outcome};
use crate::compiler::ir::symbols;
use crate::compiler::ir::{
    Cell, Definition, Goal, Named, Origin, RecipeToken, Word, WordId, WordList,
};
use crate::isa::{Mode, Widths};
use crate::source::{Diagnostic, Kind, SourceFile};

pub const WORDS: &[BuildTimeWord] = &[
    BuildTimeWord::new("public", |f| f.set_public(true)),
    BuildTimeWord::new("private", |f| f.set_public(false)),
    BuildTimeWord::new("export", Front::export),
    BuildTimeWord::new("hide", |f| f.mark_listed(|word| word.public = false)),
    BuildTimeWord::new("named", Front::rename),
    BuildTimeWord::new("override", |f| {
        f.scope.overriding = true;
        Ok(())
    }),
    BuildTimeWord::new("in-wordlist", |f| {
        f.pop()
            .map(|list| f.scope.wordlist = WordList(list.value as u8))
    }),
    // The choice of modules has read these lines already.
    BuildTimeWord::new("needs", |f| f.skip_line()),
    BuildTimeWord::new("after", |f| f.skip_line()),
    BuildTimeWord::immediate("[cpu]", |f| {
        let name = f.require_name()?;
        f.push(Cell::flag(f.cpu.to_string().eq_ignore_ascii_case(&name)))
    }),
    BuildTimeWord::immediate("[module]", |f| {
        let name = f.require_name()?;
        f.push(Cell::flag(f.modules.contains(&name)))
    }),
    BuildTimeWord::new("fast", |f| f.mark_listed(|word| word.goal = Goal::Speed)),
    BuildTimeWord::new("inline", |f| f.mark_listed(|word| word.inline = true)),
    BuildTimeWord::new("always-inline", |f| {
        f.mark_listed(|word| word.flags.always_inlined = true)
    }),
    BuildTimeWord::new("only-compiled", |f| {
        f.mark_listed(|word| word.flags.compile_only = true)
    }),
    BuildTimeWord::new("allow-interpreting", |f| {
        f.mark_listed(|word| word.flags.compile_only = false)
    }),
    BuildTimeWord::new("name-of", |f| {
        let word = f.parse_word()?;
        f.push(Cell::unplaced(Origin::Name(word)))
    }),
    BuildTimeWord::new("token!", |f| {
        let word = f.pop_word()?;
        f.program[word].token = Some(RecipeToken(f.pop()?.value as u8));
        Ok(())
    }),
    BuildTimeWord::new("reserve", |f| {
        let bytes = f.pop_number()?.into();
        let message = "the board has too little RAM";
        let full = || Fault::new(fault::DICTIONARY_OVERFLOW, message).of(Kind::RamFull);
        let body = f.program.memory.reserve(bytes).ok_or_else(full)?;
        f.define(Definition::Created { body, does: None })
    }),
    BuildTimeWord::new("read-only", |f| {
        let table = f.program.memory.freeze();
        f.latest()?.definition = Definition::Constant(table);
        Ok(())
    }),
    BuildTimeWord::new("asm", Front::assemble).for_users(),
];

impl Front {
    fn set_public(&mut self, public: bool) -> Outcome {
        self.scope.public = public;
        Ok(())
    }

    /// Changes each word that the rest of the line names.
    pub(super) fn mark_listed(&mut self, mark: fn(&mut Word)) -> Outcome {
        while let Some(name) = self.parse_name() {
            let word = self.find(&name).ok_or_else(|| self.undefined(&name))?;
            mark(&mut self.program[word]);
        }
        Ok(())
    }

    /// Gives the newest word another name for users than it has in the library.
    fn rename(&mut self) -> Outcome {
        let name = self.require_name()?;
        self.latest()?.name = name;
        if let Some(word) = self.latest {
            self.list(self.scope.wordlist, word, word);
        }
        Ok(())
    }

    /// Gives a header to a private word of the kernel.
    fn export(&mut self) -> Outcome {
        let id = self.parse_word()?;
        let (position, comment) = (self.position(), self.stack_comment());
        let word = &mut self.program[id];
        word.public = true;
        word.exported_by = self.scope.module.clone();
        if comment.is_some() {
            (word.position, word.comment) = (Some(position), comment);
        }
        Ok(())
    }

    /// `asm NAME`, then lines of conventional assembly, then `end-asm` on a line of its own.
    fn assemble(&mut self) -> Outcome {
        let (id, former) = self.start_word(Language::Assembly)?;
        let start = self.position();
        loop {
            if !self.refill()? {
                return Err(Diagnostic::new("`asm` has no `end-asm`").at(&start).into());
            }
            if self
                .parse_name()
                .is_some_and(|name| name.eq_ignore_ascii_case("end-asm"))
            {
                break;
            }
        }
        let lines = start.line + 1..=self.position().line - 1;
        self.give_assembly(id, former, Widths::usual(self.cpu), &start.file, lines)
    }

    pub(in crate::compiler::front) fn give_assembly(
        &mut self,
        id: WordId,
        former: Option<WordId>,
        widths: Widths,
        file: &Arc<SourceFile>,
        lines: RangeInclusive<u32>,
    ) -> Outcome {
        let scope = format!("{}#{}", self.program[id].name, id.0);
        let mut named = Named::default();
        let mut resolve = |name: &str| -> Option<Expr> {
            let word = self.find(name)?;
            let word = former.filter(|_| word == id).unwrap_or(word);
            let Some(cell) = self.program[word].literal() else {
                named.words.push(word);
                return Some(symbols::code(&self.program, word).into());
            };
            named.cells.push(cell);
            symbols::expression(&self.program, cell).ok()
        };
        let mut assembly =
            asm::parse_with_widths(self.cpu, widths, file, lines, &scope, &mut resolve)?;
        self.declare_labels(id, &mut assembly)?;
        named.cells.extend(self.data_addressed_by(&assembly));
        self.set_assembly(id, assembly, named);
        self.reveal(id);
        Ok(())
    }

    /// An operand such as `first+2` may lie in another object than the one that it names.
    fn data_addressed_by(&self, assembly: &[Line]) -> Vec<Cell> {
        let memory = &self.program.memory;
        let addresses = assembly.iter().filter_map(|line| match &line.item {
            Item::Instruction(it) if it.size() > 2 && it.mode != Mode::Immediate => {
                u16::try_from(it.operand.as_number()?).ok()
            }
            _ => None,
        });
        addresses.filter_map(|at| memory.data_at(at)).collect()
    }

    /// Makes the library's global labels into words, so that Forth can name them too.
    fn declare_labels(&mut self, owner: WordId, assembly: &mut [Line]) -> Outcome {
        let scope = format!("#{}@", owner.0);
        for line in assembly {
            if let Item::Label(label) = &mut line.item
                && self.in_library()
                && !label.as_str().contains(&scope)
            {
                let word = self.find_or_declare(label.as_str())?;
                self.check_clash(word, false)?;
                self.program[word].within = Some(owner);
                if !self.program.owns_its_name(word) {
                    *label = symbols::code(&self.program, word);
                }
            }
        }
        Ok(())
    }
}
