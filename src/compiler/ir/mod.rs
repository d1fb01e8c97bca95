//! The program as the front end leaves it: words of stack code, and the data that they share.

mod arithmetic;
pub mod blame;
mod cell;
mod comment;
mod derived;
pub mod index;
mod known;
mod memory;
mod objects;
mod primitive;
mod properties;
mod reach;
pub mod symbols;
pub mod text;
mod word;

use std::collections::BTreeSet;
use std::ops::{Index, IndexMut};
use std::path::PathBuf;

use foldhash::HashMap;

pub use cell::{Cell, Origin};
pub use comment::StackComment;
pub use derived::{Derived, Formula, FormulaId, Mix, MixId};
pub use known::{Condition, Known};
pub use memory::{Byte, DataObject, Memory, ObjectId, TableId};
pub use objects::Objects;
pub use primitive::Primitive;
pub use properties::{Clobbers, Convention, Linkage, Listed, Properties};
pub use reach::{Reach, Uses};
pub use word::{
    Definition, Flags, Goal, Label, Named, Op, RecipeToken, Step, Word, WordId, WordList,
};

use crate::isa::Cpu;
use crate::source::{Diagnostic, Kind};

/// What the user's code in an image is optimized for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Optimize {
    #[default]
    Speed,
    Size,
    None,
}

#[derive(Clone)]
pub struct Program {
    words: Vec<Word>,
    /// The words of `forth/` by name, with or without a header. These names are unique.
    library: HashMap<String, WordId>,
    /// The word of each [`Known`], and for each word, which of them it is.
    known_words: Vec<Option<WordId>>,
    known_as: Vec<Option<Known>>,
    pub memory: Memory,
    /// The files on disk that it was read from.
    pub files: BTreeSet<PathBuf>,
    /// The word of the user's that a standalone program runs.
    pub main: Option<WordId>,
}

impl Program {
    pub fn new(memory: Memory) -> Self {
        Self {
            words: Vec::new(),
            library: HashMap::default(),
            known_words: vec![None; Known::ALL.len()],
            known_as: Vec::new(),
            memory,
            files: BTreeSet::new(),
            main: None,
        }
    }

    pub fn add(&mut self, word: Word) -> WordId {
        self.words.push(word);
        self.known_as.push(None);
        WordId(self.words.len() as u32 - 1)
    }

    /// Adds a word that the library's source can name, and Rust too if it is [`Known`].
    pub fn add_to_library(&mut self, word: Word) -> WordId {
        let name = word.name.clone();
        let id = self.add(word);
        if let Some(known) = Known::named(&name) {
            self.known_words[known as usize] = Some(id);
            self.known_as[id.0 as usize] = Some(known);
        }
        self.library.insert(name, id);
        id
    }

    /// Fails if the library, now read, lacks a word that Rust counts on in such a build.
    pub fn check_known_words(
        &self,
        cpu: Cpu,
        has_module: impl Fn(&str) -> bool,
    ) -> Result<(), Diagnostic> {
        for &known in Known::ALL {
            if known.is_required(cpu, &has_module) {
                let word = &self[self.need(known)?];
                if !word.is_defined() && !known.conditions().contains(&Condition::Supplied) {
                    return Err(word.position.iter().fold(lacks(known), Diagnostic::at));
                }
            }
        }
        Ok(())
    }

    pub fn find(&self, known: Known) -> Option<WordId> {
        self.known_words[known as usize]
    }

    /// A library word that the caller cannot do without.
    pub fn need(&self, known: Known) -> Result<WordId, Diagnostic> {
        self.find(known).ok_or_else(|| lacks(known))
    }

    /// Which library word this is. A namesake of the user's is none.
    pub fn known(&self, word: WordId) -> Option<Known> {
        self.known_as[word.0 as usize]
    }

    pub fn is(&self, word: WordId, known: Known) -> bool {
        self.known(word) == Some(known)
    }

    /// The value of a library constant, or the address of a library variable.
    pub fn value(&self, known: Known) -> Option<Cell> {
        self[self.find(known)?].literal()
    }

    /// Stores a cell `offset` bytes into a library variable or array.
    pub fn preset(&mut self, variable: Known, offset: u16, cell: Cell) -> Result<(), Diagnostic> {
        let address = self.value(variable);
        let stored = address.and_then(|address| self.memory.store(address.plus(offset), cell));
        let name = variable.name();
        stored.ok_or_else(|| Diagnostic::new(format!("this machine has no variable `{name}`")))
    }

    /// The word that a name in the library's Forth or assembly means. A name that Rust itself
    /// spells belongs in [`Known`].
    pub(super) fn resolve_source_name(&self, name: &str) -> Option<WordId> {
        self.library.get(name).copied()
    }

    /// Whether its name means this word in the library: it is neither the user's nor overridden.
    pub fn owns_its_name(&self, word: WordId) -> bool {
        self.resolve_source_name(&self[word].name) == Some(word)
    }

    /// Turns the call of a constant or a variable into a literal.
    pub fn folded(&self, op: Op) -> Op {
        match op {
            Op::Call(word) => self[word].literal().map_or(op, Op::Literal),
            _ => op,
        }
    }

    /// The word to name in a message. The start-up word takes in the user's, so it stands for that.
    pub fn shown(&self, word: WordId) -> &Word {
        let main = self.main.filter(|_| self.is(word, Known::Main));
        &self[main.unwrap_or(word)]
    }

    /// The names of some words for a message, each once: "`a`, `b` and `c`".
    pub fn list(&self, words: impl IntoIterator<Item = WordId>) -> String {
        let mut seen = BTreeSet::new();
        let names = words.into_iter().map(|word| &self.shown(word).name);
        let names = names.filter(|&name| seen.insert(name));
        let mut names = Vec::from_iter(names.map(|name| format!("`{name}`")));
        match (names.pop(), names.is_empty()) {
            (Some(last), false) => format!("{} and {last}", names.join(", ")),
            (last, _) => last.unwrap_or_default(),
        }
    }

    pub fn ids(&self) -> impl DoubleEndedIterator<Item = WordId> + use<> {
        (0..self.words.len() as u32).map(WordId)
    }
}

fn lacks(known: Known) -> Diagnostic {
    let name = known.name();
    let message = format!("the library does not define `{name}`, which the compiler needs");
    Diagnostic::new(message).of(Kind::Internal)
}

impl Index<WordId> for Program {
    type Output = Word;

    fn index(&self, id: WordId) -> &Word {
        &self.words[id.0 as usize]
    }
}

impl IndexMut<WordId> for Program {
    fn index_mut(&mut self, id: WordId) -> &mut Word {
        &mut self.words[id.0 as usize]
    }
}
