//! `marker` and `forget`. They act at build time only, since nothing can be taken out of ROM.

use std::collections::BTreeMap;

use super::BuildTimeWord;
use crate::compiler::front::Front;
use crate::compiler::front::dictionary::Language;
use crate::compiler::front::fault::{self, Fault, Outcome};
use crate::compiler::ir::{Byte, Cell, Known, Op, Origin, WordId};

pub const WORDS: &[BuildTimeWord] = &[
    BuildTimeWord::new("marker", Front::marker),
    BuildTimeWord::new("forget", |f| f.parse_word().and_then(|word| f.forget(word))),
    BuildTimeWord::new("(marker)", Front::run_marker),
];

/// Stands in for the machine's own `unlink-from`. What the modules add to it runs as it is.
pub const UNLINK_HEADERS: BuildTimeWord = BuildTimeWord::new("unlink-from", |f| f.pop().map(drop));

/// For each word of the user's that has not been forgotten, how things stood before it.
pub type History = BTreeMap<WordId, Before>;

pub struct Before {
    here: Cell,
    latest: Option<WordId>,
    /// For a marker, the bytes that hold the search order and the current word list.
    search: Option<Vec<(Cell, Byte)>>,
}

impl Front {
    /// Notes how things stand before a word of the user's is defined.
    pub(in crate::compiler::front) fn remember(&mut self, word: WordId) {
        let before = Before {
            here: self.program.memory.here(),
            latest: self.latest,
            search: None,
        };
        self.history.insert(word, before);
    }

    pub(super) fn is_marker(&self, word: WordId) -> bool {
        (self.history.get(&word)).is_some_and(|before| before.search.is_some())
    }

    fn marker(&mut self) -> Outcome {
        let (marker, _) = self.start_word(Language::Forth)?;
        let forget = self.program.need(Known::RunMarker)?;
        self.give_code(marker, &[Op::Literal(Cell::xt(marker)), Op::Call(forget)]);
        self.reveal(marker);
        self.program[marker].public = false;
        let search = [Known::SearchOrder, Known::Current].map(|known| self.bytes_of(known));
        if let Some(before) = self.history.get_mut(&marker) {
            before.search = Some(search.concat());
        }
        Ok(())
    }

    /// All the bytes of the object that a variable of the library lies in, with their addresses.
    fn bytes_of(&self, variable: Known) -> Vec<(Cell, Byte)> {
        let memory = &self.program.memory;
        let Some(Origin::Data(id)) = self.program.value(variable).map(|it| it.origin) else {
            return Vec::new();
        };
        let addresses = memory.object(id).addresses.clone();
        let addresses = addresses.map(|at| Cell::number(at as u16));
        addresses.zip(memory.object_bytes(id).to_vec()).collect()
    }

    fn run_marker(&mut self) -> Outcome {
        let marker = self.pop_word()?;
        let search = self.history.get(&marker).and_then(|it| it.search.clone());
        self.forget(marker)?;
        for (address, byte) in search.into_iter().flatten() {
            self.program.memory.set_byte(address, byte);
        }
        Ok(())
    }

    /// Takes away a word of the user's, all later ones, and their data.
    fn forget(&mut self, first: WordId) -> Outcome {
        self.require_no_definition()?;
        let Some(&Before { here, latest, .. }) = self.history.get(&first) else {
            let message = match self.program[first].module {
                Some(_) => "the system's own words cannot be forgotten",
                None => "the word has been forgotten already",
            };
            return Err(Fault::new(fault::INVALID_NAME, message));
        };
        if self.first_definition(Known::UnlinkFrom).is_some() {
            self.push(here)?;
            self.execute(self.program.need(Known::UnlinkFrom)?)?;
        }
        for word in self.history.split_off(&first).into_keys() {
            self.program[word].public = false;
        }
        self.unlist_from(first);
        self.program.memory.rewind(here);
        self.latest = latest;
        Ok(())
    }
}
