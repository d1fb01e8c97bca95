//! `forth65 doc`

use clap::Args;

use super::failure::Outcome;
use super::render;
use crate::compiler::gather_glossary;
use crate::compiler::report::glossary::{self, Entry};
use crate::compiler::report::hints::is_instruction;
use crate::source::{Diagnostic, nearest_name};

/// Print a word's entry in the glossary
#[derive(Args)]
pub struct Arguments {
    #[arg(required_unless_present = "generate", allow_hyphen_values = true)]
    word: Option<String>,
    /// Print the whole glossary, made afresh from the library's comments
    #[arg(long, conflicts_with = "word")]
    generate: bool,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let Some(name) = &arguments.word else {
        return Ok(render::print(glossary::write(&gather_glossary()?))?);
    };
    let entries = glossary::look_up(name);
    if entries.is_empty() {
        let all = glossary::entries();
        let near = nearest_name(name, all.iter().map(|entry| entry.name.as_str()));
        let mut error = Diagnostic::new(format!("the glossary has no word `{name}`"));
        error.notes.extend(match is_instruction(name) {
            true => Some("the assembler's instructions are in docs/postfix-assembler.md".into()),
            false => near.map(|near| format!("did you mean `{near}`?")),
        });
        return Err(error.into());
    }
    let meanings = entries.chunk_by(|a, b| a.meaning == b.meaning);
    Ok(render::print(
        meanings.map(describe).collect::<Vec<_>>().join("\n"),
    )?)
}

/// `entries` are one word in several modules.
fn describe(entries: &[Entry]) -> String {
    let Entry {
        name,
        effect,
        meaning,
        ..
    } = &entries[0];
    let homes = entries.iter().map(|entry| {
        let machines = entry.machines.join(", ");
        format!("    Module: {}. Machines: {machines}.\n", entry.module)
    });
    format!(
        "{name} ( {effect} )\n    {meaning}\n{}",
        homes.collect::<String>()
    )
}
