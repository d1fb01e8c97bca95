//! Word lists and headers at build time. The search order itself is the library's own variable,
//! which its Forth changes here as it does on the target.

use super::BuildTimeWord;
use crate::compiler::front::Front;
use crate::compiler::front::dictionary::Language;
use crate::compiler::front::fault::{self, Fault, Outcome};
use crate::compiler::ir::{Cell, Definition, Known, Op, Origin, Step, WordId, WordList};

pub const WORDS: &[BuildTimeWord] = &[
    BuildTimeWord::new("find-name", |f| {
        let name = f.pop_name()?;
        f.push(name_token(f.find(&name)))
    }),
    BuildTimeWord::new("look-up", |f| {
        let list = WordList(f.pop_number()? as u8);
        let name = f.pop_name()?;
        f.push(name_token(f.find_in(list, &name)))
    }),
    BuildTimeWord::new("name>int", |f| {
        f.pop_name_token().and_then(|word| f.push(Cell::xt(word)))
    }),
    BuildTimeWord::new("int>name", |f| {
        f.pop_word().and_then(|word| f.push(name_token(Some(word))))
    }),
    BuildTimeWord::new("name>string", |f| {
        let word = f.pop_name_token()?;
        f.push_string(f.program[word].name.clone().as_bytes())
    }),
    BuildTimeWord::new("immediate?", |f| {
        let word = f.pop_name_token()?;
        f.push(Cell::flag(f.program[word].flags.immediate))
    }),
    BuildTimeWord::new("latestnt", |f| f.push(name_token(f.latest))),
    BuildTimeWord::new("latestxt", |f| {
        f.push(f.latest.map_or(Cell::number(0), Cell::xt))
    }),
    BuildTimeWord::new("synonym", Front::synonym),
];

pub(super) fn name_token(word: Option<WordId>) -> Cell {
    word.map_or(Cell::number(0), |word| Cell::unplaced(Origin::Name(word)))
}

impl Front {
    /// The first list first.
    pub(in crate::compiler::front) fn search_order(&self) -> Vec<WordList> {
        let memory = &self.program.memory;
        let mut order = match self.program.value(Known::SearchOrder) {
            None => vec![WordList::FORTH],
            Some(order) => {
                let byte = |offset: u16| memory.byte(order.plus(offset)).map_or(0, |it| it.value());
                (1..=byte(0).into()).map(byte).map(WordList).collect()
            }
        };
        if self.in_code_word() {
            order.insert(0, WordList::ASSEMBLER);
        }
        order
    }

    /// The word list that the user's new words join.
    pub(in crate::compiler::front) fn current_wordlist(&self) -> WordList {
        let current = self.program.value(Known::Current);
        WordList(current.map_or(0, |current| self.variable(current) as u8))
    }

    fn pop_name(&mut self) -> Outcome<String> {
        Ok(String::from_utf8_lossy(&self.pop_string()?).into_owned())
    }

    pub(super) fn pop_name_token(&mut self) -> Outcome<WordId> {
        match self.pop()?.origin {
            Origin::Name(word) => Ok(word),
            _ => Err(Fault::new(fault::INVALID_NAME, "this is not a name token")),
        }
    }

    pub(super) fn give_code(&mut self, word: WordId, ops: &[Op]) {
        let steps = ops.iter().chain(&[Op::Exit]).map(|&op| Step {
            op,
            position: self.position(),
        });
        self.program[word].definition = Definition::Colon(steps.collect());
    }

    /// The files get the old word itself under the new name; the image gets a word like it.
    fn synonym(&mut self) -> Outcome {
        let (new, _) = self.start_word(Language::Forth)?;
        let old = self.parse_word()?;
        match self.program[old].definition.clone() {
            same @ (Definition::Constant(_) | Definition::Created { .. }) => {
                self.program[new].definition = same;
            }
            _ => self.give_code(new, &[Op::Call(old)]),
        }
        self.program[new].flags = self.program[old].flags;
        self.list(self.program[new].wordlist, new, old);
        Ok(())
    }
}
