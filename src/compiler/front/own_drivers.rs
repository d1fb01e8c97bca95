//! The user's drivers, which are read as a part of the library.
//!
//! The library's private names change from one release to the next, so a driver must be free to
//! use any of them. Where both define one, the reading fails with [`Kind::NameClash`]. The next
//! reading is told to set that name apart: in the drivers it then means their own word throughout.

use std::sync::Arc;

use foldhash::{HashMap, HashSet};

use super::Front;
use super::dictionary::Scope;
use super::fault::{Fault, Outcome};
use super::input::Input;
use crate::compiler::ir::{Word, WordId};
use crate::isa::Widths;
use crate::source::{Diagnostic, Kind, SourceFile};

/// The module that drivers count as.
pub const DRIVERS: &str = "drivers";

#[derive(Default)]
pub struct OwnDrivers {
    /// All that they have defined.
    words: HashSet<WordId>,
    /// Those whose names mean other words in the library.
    set_apart: HashMap<String, WordId>,
}

impl Front {
    /// Makes a name mean one word in the user's drivers, and another in the library.
    pub fn set_apart(&mut self, name: &str) {
        let word = self.program.add(Word::new(name, Some(DRIVERS.into())));
        self.own_drivers.set_apart.insert(name.into(), word);
    }

    pub fn load_own_forth(&mut self, file: &Arc<SourceFile>) -> Result<(), Diagnostic> {
        self.load(file, own_driver())
    }

    /// Reads a file of plain assembly, whose global labels become words of the library.
    pub fn load_own_assembly(&mut self, file: &Arc<SourceFile>) -> Result<(), Diagnostic> {
        self.scope = own_driver();
        self.inputs.push(Input::file(file));
        // Each file is one word, and a 65816 runs it as a 65C02 would.
        let names = (2..).map(|number| format!("(driver{number})"));
        let mut names = ["(driver)".into()].into_iter().chain(names);
        let name = names.find(|name| self.find(name).is_none());
        let outcome = (self.find_or_declare(&name.unwrap_or_default()))
            .and_then(|id| self.give_assembly(id, None, Widths::NARROW, file, 1..=u32::MAX));
        self.inputs.pop();
        self.scope = Scope::user();
        outcome.map_err(|fault| *fault.diagnostic)
    }

    pub(super) fn is_drivers_own(&self, word: WordId) -> bool {
        self.own_drivers.words.contains(&word)
    }

    /// The word that the user's drivers have to themselves under a lower-case name.
    pub(super) fn drivers_own(&self, name: &str) -> Option<WordId> {
        self.own_drivers.set_apart.get(name).copied()
    }

    /// Comes before a word of the library gets a definition, a second half or a label.
    pub(super) fn check_clash(&mut self, id: WordId, is_public: bool) -> Outcome {
        let (word, in_driver) = (&self.program[id], self.scope.is_own_driver);
        let is_the_others = word.is_defined() && self.own_drivers.words.contains(&id) != in_driver;
        let library_offers_it = if in_driver { word.public } else { is_public };
        if is_the_others && !library_offers_it {
            let kind = Kind::NameClash(word.name.to_ascii_lowercase());
            return Err(self.name_is_taken(id).of(kind));
        }
        if in_driver && !word.is_defined() {
            self.own_drivers.words.insert(id);
        }
        Ok(())
    }

    /// Points at the user's definition, even if the library's is read later.
    pub(super) fn name_is_taken(&self, id: WordId) -> Fault {
        let (word, name) = (&self.program[id], &self.program[id].name);
        let is_drivers = self.own_drivers.words.contains(&id) && !self.scope.is_own_driver;
        let error = match word.position.as_ref().filter(|_| is_drivers) {
            Some(position) => {
                let message = format!("the library has a word `{name}`; give yours another name");
                Diagnostic::new(message).at(position)
            }
            None => Diagnostic::new(format!(
                "the library has `{name}` already; `override` replaces it"
            )),
        };
        error.into()
    }
}

fn own_driver() -> Scope {
    Scope {
        is_own_driver: true,
        ..Scope::library(DRIVERS)
    }
}
