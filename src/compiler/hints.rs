//! What to suggest for a name that is not defined.

use super::ir::Program;
use super::library::{self, Selection};
use crate::source::nearest_name;

const DEFINERS: [&str; 9] = [
    ":", "asm", "export", "constant", "variable", "create", "value", "defer", "reserve",
];

/// `newer` are the names that have been defined since the image was built.
pub fn for_undefined<'a>(
    name: &str,
    program: &'a Program,
    modules: &Selection,
    newer: impl IntoIterator<Item = &'a str>,
) -> Option<String> {
    // The Davex command has only a part of some modules.
    let is_trimmed = |module: &str| {
        let flag = program.runtime_value(&format!("trimmed-{module}?"));
        flag.is_some_and(|flag| flag.value != 0)
    };
    let mut absent = library::module_names()
        .into_iter()
        .filter(|it| !modules.contains(it) || is_trimmed(it));
    if let Some(module) = absent.find(|module| publishes(&format!("modules/{module}.fs"), name)) {
        return Some(format!("`--with {module}` adds `{name}`"));
    }
    let words = program.ids().rev().map(|id| &program[id]);
    let built = words
        .filter(|word| word.public)
        .map(|word| word.name.as_str());
    let near = nearest_name(name, newer.into_iter().chain(built))?;
    Some(format!("did you mean `{near}`?"))
}

/// Whether a file of the library, or one that it includes, gives `name` a header.
fn publishes(path: &str, name: &str) -> bool {
    let Ok(file) = library::file(path) else {
        return false;
    };
    let mut public = true;
    file.text().lines().any(|line| {
        let words: Vec<_> = line
            .split_whitespace()
            .take_while(|&word| word != "\\")
            .collect();
        match words[..] {
            ["public"] => public = true,
            ["private"] => public = false,
            ["include" | "require", inner] => return publishes(inner, name),
            _ => {}
        }
        let definition = words.windows(2).find(|pair| DEFINERS.contains(&pair[0]));
        definition.is_some_and(|pair| {
            (public || pair[0] == "export") && pair[1].eq_ignore_ascii_case(name)
        })
    })
}
