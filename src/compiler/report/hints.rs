//! What to suggest for a name that is not defined.

use super::glossary;
use crate::compiler::ir::Program;
use crate::compiler::library::Selection;
use crate::isa::{Cpu, Mnemonic};
use crate::source::nearest_name;

/// `newer` are the names that have been defined since the image was built.
pub fn for_undefined<'a>(
    name: &str,
    cpu: Cpu,
    program: &'a Program,
    modules: &Selection,
    newer: impl IntoIterator<Item = &'a str>,
) -> Option<String> {
    let words = program.ids().rev().map(|id| &program[id]);
    let words: Vec<_> = words.filter(|word| word.public).collect();
    let adds = |module: &str| format!("`--with {module}` adds `{name}`");
    let unsearched =
        |list: &str| format!("the {list}'s words are found after `{list}-wordlist >order`");
    let same = words
        .iter()
        .find(|word| word.name.eq_ignore_ascii_case(name));
    let hint = match same.map(|word| word.wordlist) {
        Some(1) => Some(unsearched("editor")),
        Some(2) => Some(unsearched("assembler")),
        Some(_) => Some("its word list is not in the search order".into()),
        None if is_instruction(name) && modules.contains("assembler") => {
            Some(unsearched("assembler"))
        }
        None if is_instruction(name) => Some(adds("assembler")),
        None => glossary::module_with(name, cpu).map(|module| adds(&module)),
    };
    hint.or_else(|| {
        let names = newer
            .into_iter()
            .chain(words.iter().map(|word| word.name.as_str()));
        Some(format!("did you mean `{}`?", nearest_name(name, names)?))
    })
}

pub fn is_instruction(name: &str) -> bool {
    name.split('.')
        .next()
        .and_then(Mnemonic::from_name)
        .is_some()
}
