//! Every public word at build time: it does what it does at the prompt, or says why it cannot.
//!
//! Each row of the two tables names its modules, and may narrow the boards or CPUs. ⏎ is a line break.
//! `build_time_phrases.tsv` has phrases that must print the same both ways. `target_only.tsv` lists
//! exactly the words that cannot run at build time, each at the end of a phrase.

use std::collections::{BTreeMap, BTreeSet};

use forth65::board::Board;
use forth65::compiler::library::module_names;
use forth65::source::SourceFile;
use forth65::workbench::Script;

use crate::support::Forth;

/// They need files, which other tests give them.
const INCLUDING: [&str; 4] = ["include", "included", "require", "required"];

fn image(board: &str, modules: &str) -> Forth {
    let forth = Forth::on(board).with("core-ext");
    match modules {
        "" => forth.minimal(),
        _ if modules.ends_with("davex") => forth.with(modules),
        _ => forth.minimal().with(modules),
    }
}

/// The public words of each choice of modules that the board can have.
fn public_words(board: &str, modules: &str) -> Option<BTreeSet<String>> {
    let target = image(board, modules).build().ok()?;
    let program = &target.built().unwrap().program;
    let words = program.ids().map(|id| &program[id]);
    Some(
        words
            .filter(|word| word.public)
            .map(|word| word.name.clone())
            .collect(),
    )
}

/// The last column of the rows that are for this board, by their modules.
fn rows(table: &str, board: &str) -> BTreeMap<String, Vec<String>> {
    let path = format!("{}/tests/suite/modules/{table}", env!("CARGO_MANIFEST_DIR"));
    let cpu = Board::load(board).unwrap().cpu.to_string();
    let mut rows = BTreeMap::<String, Vec<String>>::new();
    for line in std::fs::read_to_string(path).unwrap().lines().skip(1) {
        let [modules, only, text] = Vec::from_iter(line.split('\t'))[..] else {
            panic!("{table}: {line}");
        };
        if only.is_empty() || only.split(' ').any(|name| name == board || name == cpu) {
            let texts = rows.entry(modules.into()).or_default();
            texts.push(text.replace('⏎', "\n"));
        }
    }
    rows
}

/// What the source prints at build time, or its error. None of its words is left for the image.
fn at_build_time(forth: &Forth, source: &str) -> Result<String, String> {
    let built = forth
        .clone()
        .built_with(&format!("marker all\n{source}\nall"))
        .build();
    let target = built.map_err(|error| error.to_string())?;
    Ok(String::from_utf8_lossy(&target.built().unwrap().output).into())
}

fn check(board: &str) {
    let (phrases, refused) = (
        rows("build_time_phrases.tsv", board),
        rows("target_only.tsv", board),
    );
    let choices = (module_names().into_iter()).chain(phrases.keys().chain(refused.keys()).cloned());
    let choices = BTreeSet::from_iter(choices).into_iter();
    let words: BTreeMap<_, _> = choices
        .filter_map(|modules| Some((modules.clone(), public_words(board, &modules)?)))
        .collect();
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("typed.fs");
    let (mut faults, mut tried) = (Vec::new(), BTreeSet::from(INCLUDING));
    for (modules, phrases) in phrases.iter().filter(|row| words.contains_key(row.0)) {
        let forth = image(board, modules);
        for phrase in phrases {
            // A file on disk has another `source-id` than the keyboard.
            std::fs::write(&path, phrase).unwrap();
            let run = forth.play(Script::of([SourceFile::read(&path).unwrap()]), "");
            let typed = run
                .error
                .map_or(Ok(run.output), |error| Err(error.to_string()));
            let built = at_build_time(&forth, phrase);
            if typed.is_err() || typed != built {
                faults.push(format!("{phrase}\n  typed: {typed:?}\n  built: {built:?}"));
            }
            tried.extend(phrase.split_whitespace());
        }
    }
    for (modules, rows) in refused.iter().filter(|row| words.contains_key(row.0)) {
        for phrase in rows.iter().flat_map(|row| row.split(", ")) {
            let word = phrase.rsplit(' ').next().unwrap();
            let outcome = at_build_time(&image(board, modules), phrase);
            let is_named = |error: &String| {
                let first = error.lines().next().unwrap();
                first.starts_with("built.fs:2:")
                    && first.contains(&format!("`{word}` cannot run at build time: "))
            };
            if !outcome.as_ref().is_err_and(is_named) {
                faults.push(format!("{phrase}\n  is not refused by name: {outcome:?}"));
            }
            tried.insert(word);
        }
    }
    let untried = words
        .values()
        .flatten()
        .filter(|word| !tried.contains(word.as_str()));
    let untried = Vec::from_iter(BTreeSet::from_iter(untried.cloned()));
    if !untried.is_empty() {
        faults.push(format!("in neither table: {}", untried.join(" ")));
    }
    assert!(faults.is_empty(), "{board}:\n{}", faults.join("\n"));
}

#[test]
fn on_the_65c02() {
    check("py65mon");
}

#[test]
fn on_the_65816() {
    check("w65c265sxb-flash");
}

#[test]
fn on_the_6502() {
    check("searle");
}

#[test]
fn under_davex() {
    check("davex-roomy");
}
