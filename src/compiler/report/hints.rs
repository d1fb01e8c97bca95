//! What to suggest for a name that is not defined.

use std::fmt;

use super::glossary;
use crate::compiler::ir::{Program, WordList};
use crate::compiler::library::Selection;
use crate::isa::{Cpu, Mnemonic};
use crate::source::nearest_name;

pub enum Hint {
    /// A module has the word.
    AddModule {
        module: String,
        name: String,
    },
    /// The word is in this module's own word list.
    SearchIn(&'static str),
    NotInSearchOrder,
    Spelling(String),
}

impl fmt::Display for Hint {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::AddModule { module, name } => write!(out, "`--with {module}` adds `{name}`"),
            Self::SearchIn(list) => write!(
                out,
                "the {list}'s words are found after `{list}-wordlist >order`"
            ),
            Self::NotInSearchOrder => out.write_str("its word list is not in the search order"),
            Self::Spelling(name) => write!(out, "did you mean `{name}`?"),
        }
    }
}

/// `newer` are the names that have been defined since the image was built.
pub fn for_undefined<'a>(
    name: &str,
    cpu: Cpu,
    program: &'a Program,
    modules: &Selection,
    newer: impl IntoIterator<Item = &'a str>,
) -> Option<Hint> {
    let words = program.ids().rev().map(|id| &program[id]);
    let words: Vec<_> = words.filter(|word| word.public).collect();
    let adds = |module: &str| Hint::AddModule {
        module: module.into(),
        name: name.into(),
    };
    let same = words
        .iter()
        .find(|word| word.name.eq_ignore_ascii_case(name));
    let hint = match same.map(|word| word.wordlist) {
        Some(WordList::EDITOR) => Some(Hint::SearchIn("editor")),
        Some(WordList::ASSEMBLER) => Some(Hint::SearchIn("assembler")),
        Some(_) => Some(Hint::NotInSearchOrder),
        None if is_instruction(name) && modules.contains("assembler") => {
            Some(Hint::SearchIn("assembler"))
        }
        None if is_instruction(name) => Some(adds("assembler")),
        None => glossary::module_with(name, cpu).map(|module| adds(&module)),
    };
    hint.or_else(|| {
        let names = newer
            .into_iter()
            .chain(words.iter().map(|word| word.name.as_str()));
        Some(Hint::Spelling(nearest_name(name, names)?.into()))
    })
}

pub fn is_instruction(name: &str) -> bool {
    name.split('.')
        .next()
        .and_then(Mnemonic::from_name)
        .is_some()
}
