//! Finds the glossary's entries by building each module for each machine.

use std::collections::BTreeMap;

use super::Request;
use crate::board::{Board, Platform};
use crate::compiler::ir::{Program, Word, WordId, WordList};
use crate::compiler::library::{self, Choice};
use crate::compiler::report::glossary::{Entry, KERNEL};
use crate::source::Diagnostic;

/// Fails if a word has no stack comment or no line for the glossary.
pub fn gather_glossary() -> Result<Vec<Entry>, Diagnostic> {
    let mut entries: BTreeMap<(usize, String, WordList), Entry> = BTreeMap::new();
    let modules = [
        vec![KERNEL.into()],
        library::module_names(),
        own_modules().map(String::from).collect(),
    ]
    .concat();
    for board in Platform::all().flat_map(|platform| &platform.glossary_boards) {
        let board = Board::load(board)?;
        let machine = board.cpu.to_string();
        for (rank, module) in modules.iter().enumerate() {
            // A module that does not build is one that this board lacks.
            let Some(program) = program(&board, module) else {
                continue;
            };
            for id in program.ids().filter(|&id| lists(module, &program[id])) {
                let key = (rank, program[id].name.clone(), program[id].wordlist);
                let entry = match entries.remove(&key) {
                    Some(known) => known,
                    None => describe(&program, id, module)?,
                };
                let machines = &mut entries.entry(key).or_insert(entry).machines;
                if !machines.contains(&machine) {
                    machines.push(machine.clone());
                }
            }
        }
    }
    Ok(entries.into_values().collect())
}

fn own_modules() -> impl Iterator<Item = &'static str> {
    Platform::all().filter_map(Platform::own_module)
}

fn is_platforms_own(module: &str) -> bool {
    own_modules().any(|own| own == module)
}

fn program(board: &Board, module: &str) -> Option<Program> {
    let modules = Choice {
        with: (module != KERNEL)
            .then(|| module.into())
            .into_iter()
            .collect(),
        without: Vec::new(),
        minimal: !is_platforms_own(module),
    };
    let built = super::build(&Request {
        modules,
        ..Request::new(board)
    });
    Some(built.ok()?.program)
}

fn lists(module: &str, word: &Word) -> bool {
    let owner = word.exported_by.as_deref().unwrap_or(word.group());
    word.public
        && word.wordlist != WordList::ROOT
        && (owner == module || module == KERNEL && !is_platforms_own(owner))
}

fn describe(program: &Program, id: WordId, module: &str) -> Result<Entry, Diagnostic> {
    let word = &program[id];
    // The comment of an `override` tells why it is there; that of the first definition, what the
    // word means.
    let is_former =
        |other: &&Word| program.owns_its_name(id) && other.name == word.name && !other.public;
    let formers = program.ids().map(|other| &program[other]).filter(is_former);
    let mut definitions = formers.chain([word]);
    let lacks = |what: &str| {
        let error = Diagnostic::new(format!("`{}` has no {what}", word.name));
        word.position.iter().fold(error, Diagnostic::at)
    };
    let meaning = definitions.find_map(comment_above);
    let meaning = meaning.ok_or_else(|| lacks("line for the glossary"))?;
    let effect = word
        .comment
        .as_ref()
        .ok_or_else(|| lacks("stack comment"))?;
    let remarks = [
        (word.flags.immediate, " Immediate."),
        (word.flags.compile_only, " Only in a definition."),
        (word.wordlist == WordList::EDITOR, " In `editor-wordlist`."),
        (
            word.wordlist == WordList::ASSEMBLER,
            " In `assembler-wordlist`.",
        ),
    ];
    let remarks = remarks.into_iter().filter(|(holds, _)| *holds);
    Ok(Entry {
        name: word.name.clone(),
        effect: effect.text().into(),
        meaning: remarks.fold(meaning, |meaning, (_, remark)| meaning + remark),
        module: module.into(),
        machines: Vec::new(),
    })
}

fn comment_above(word: &Word) -> Option<String> {
    let position = word.position.as_ref()?;
    let above = (1..position.line).rev();
    let lines = above.map_while(|line| position.file.line(line)?.strip_prefix("\\ "));
    let mut lines: Vec<&str> = lines.collect();
    lines.reverse();
    (!lines.is_empty()).then(|| lines.join(" "))
}
