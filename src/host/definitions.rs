//! The words that are defined while the program runs.
//!
//! The kernel's `unfinished` is not 0 exactly while a definition is open. Watching it gives each
//! word's name and extent on every machine, whatever its headers look like.

use crate::source::Position;

#[derive(Clone, Debug)]
pub struct Definition {
    pub name: String,
    /// The header's address, and the address after the code.
    pub start: u16,
    pub end: u16,
    /// Where its name stands, unless it was typed.
    pub position: Option<Position>,
}

#[derive(Clone, Default)]
pub struct Definitions {
    /// In order of address.
    finished: Vec<Definition>,
    open: Option<Definition>,
}

impl Definitions {
    pub fn open(&self) -> Option<&Definition> {
        self.open.as_ref()
    }

    /// Forgets the words that a `marker` or `cold` has given up to make room for this one.
    pub fn begin(&mut self, name: String, here: u16, position: Option<Position>) {
        let kept = self.finished.partition_point(|word| word.start < here);
        self.finished.truncate(kept);
        self.open = Some(Definition {
            name,
            start: here,
            end: here,
            position,
        });
    }

    /// A definition that was abandoned has taken no space.
    pub fn finish(&mut self, here: u16) {
        if let Some(word) = self.open.take().filter(|word| word.start < here) {
            self.finished.push(Definition { end: here, ..word });
        }
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &Definition> {
        self.finished.iter()
    }

    pub fn at(&self, address: u16) -> Option<&Definition> {
        let after = self.finished.partition_point(|word| word.start <= address);
        self.finished[..after]
            .last()
            .filter(|word| address < word.end)
    }
}
