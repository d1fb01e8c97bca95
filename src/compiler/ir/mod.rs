//! The program as the front end leaves it: words of stack code, and the data that they share.

mod cell;
mod effect;
pub mod index;
mod memory;
mod primitive;
pub mod symbols;
pub mod text;
mod word;

use std::collections::{BTreeMap, BTreeSet};
use std::ops::{Index, IndexMut};
use std::path::PathBuf;

pub use cell::{Cell, Origin};
pub use effect::StackComment;
pub use memory::{Byte, DataObject, Memory, ObjectId, TableId};
pub use primitive::Primitive;
pub use word::{Definition, Flags, Goal, Label, Op, Step, Word, WordId};

use crate::source::Diagnostic;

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
    library: BTreeMap<String, WordId>,
    pub memory: Memory,
    /// The files on disk that it was read from.
    pub files: BTreeSet<PathBuf>,
}

impl Program {
    pub fn new(memory: Memory) -> Self {
        Self {
            words: Vec::new(),
            library: BTreeMap::new(),
            memory,
            files: BTreeSet::new(),
        }
    }

    pub fn add(&mut self, word: Word) -> WordId {
        self.words.push(word);
        WordId(self.words.len() as u32 - 1)
    }

    /// Adds a word that the library and the back ends can ask for by name.
    pub fn add_to_library(&mut self, word: Word) -> WordId {
        let name = word.name.clone();
        let id = self.add(word);
        self.library.insert(name, id);
        id
    }

    pub fn library_word(&self, name: &str) -> Option<WordId> {
        self.library.get(name).copied()
    }

    /// A library word that a back end cannot do without.
    pub fn runtime(&self, name: &str) -> Result<WordId, Diagnostic> {
        self.library_word(name)
            .ok_or_else(|| Diagnostic::new(format!("this machine does not define `{name}`")))
    }

    /// The value of a library constant, or the address of a library variable.
    pub fn runtime_value(&self, name: &str) -> Option<Cell> {
        self[self.library_word(name)?].literal()
    }

    /// Turns the call of a constant or a variable into a literal.
    pub fn folded(&self, op: Op) -> Op {
        match op {
            Op::Call(word) => self[word].literal().map_or(op, Op::Literal),
            _ => op,
        }
    }

    pub fn ids(&self) -> impl DoubleEndedIterator<Item = WordId> + use<> {
        (0..self.words.len() as u32).map(WordId)
    }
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
