//! What to suggest for a name that the resident Forth does not know.

use super::Target;
use super::code_map::CodeMap;
use crate::compiler::library;
use crate::source::nearest_name;

const DEFINERS: [&str; 9] = [
    ":", "asm", "export", "constant", "variable", "create", "value", "defer", "reserve",
];

pub fn for_undefined(name: &str, target: &Target, code: &CodeMap) -> Option<String> {
    let built = target.built()?;
    let absent = |module: &String| !built.modules.contains(module);
    let mut modules = library::module_names().into_iter().filter(absent);
    if let Some(module) = modules.find(|module| publishes(&format!("modules/{module}.fs"), name)) {
        return Some(format!("`--with {module}` adds `{name}`"));
    }
    let in_image = built.program.ids().map(|id| &built.program[id]);
    let in_image = in_image.filter(|word| word.public).map(|word| &word.name);
    let own = code.defined().map(|word| &word.name);
    let near = nearest_name(name, own.chain(in_image).map(String::as_str))?;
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
            ["include", inner] => return publishes(inner, name),
            _ => {}
        }
        let definition = words.windows(2).find(|pair| DEFINERS.contains(&pair[0]));
        definition.is_some_and(|pair| {
            (public || pair[0] == "export") && pair[1].eq_ignore_ascii_case(name)
        })
    })
}
