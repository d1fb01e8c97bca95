//! Imports run one way, in the order of the tables in `docs/architecture.md`.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use crate::command::{files_under, project};

type ModulePath = Vec<String>;

/// The first column of the table whose first heading is `heading`.
fn order(heading: &str) -> Vec<String> {
    let page = fs::read_to_string(project().join("docs/architecture.md")).unwrap();
    let table = page
        .lines()
        .skip_while(|line| !line.starts_with(&format!("| {heading} |")));
    let names =
        (table.skip(2)).map_while(|line| Some(line.strip_prefix("| `")?.split_once('`')?.0));
    names.map(String::from).collect()
}

/// Every path in `code` that starts with `crate` or `super`, with its braces multiplied out.
fn paths(code: &str) -> Vec<ModulePath> {
    let lines = code.lines().map(|line| line.split("//").next().unwrap());
    let mut spaced = Vec::from_iter(lines).join(" ").replace("::", " \0 ");
    for mark in "{}(),;<>&[]|!=:.".chars() {
        spaced = spaced.replace(mark, &format!(" {mark} "));
    }
    let mut tokens = spaced.split_whitespace().peekable();
    let mut found = Vec::new();
    while let Some(token) = tokens.next() {
        if matches!(token, "crate" | "super") && tokens.next_if_eq(&"\0").is_some() {
            read_tree(&mut tokens, vec![token.into()], &mut found);
        }
    }
    found
}

fn read_tree<'a>(
    tokens: &mut std::iter::Peekable<impl Iterator<Item = &'a str>>,
    mut path: ModulePath,
    found: &mut Vec<ModulePath>,
) {
    if tokens.next_if_eq(&"{").is_some() {
        while tokens.next_if_eq(&"}").is_none() {
            read_tree(tokens, path.clone(), found);
            while tokens
                .next_if(|token| !matches!(*token, "," | "}"))
                .is_some()
            {}
            tokens.next_if_eq(&",");
        }
        return;
    }
    path.push(tokens.next().unwrap().into());
    match tokens.next_if_eq(&"\0") {
        Some(_) => read_tree(tokens, path, found),
        None => found.push(path),
    }
}

/// What the module at `home` names in `code`, from the crate's root.
fn imports(home: &[String], code: &str) -> Vec<ModulePath> {
    let (own, tests) = code.split_once("\nmod tests {").unwrap_or((code, ""));
    let inner = [home, &["tests".into()]].concat();
    let resolved = |home: &[String], path: ModulePath| -> ModulePath {
        match path.iter().take_while(|part| *part == "super").count() {
            0 => path[1..].into(),
            ups => [&home[..home.len() - ups], &path[ups..]].concat(),
        }
    };
    let own = paths(own).into_iter().map(|path| resolved(home, path));
    own.chain(paths(tests).into_iter().map(|it| resolved(&inner, it)))
        .collect()
}

fn module_path(file: &Path) -> ModulePath {
    let relative = file
        .strip_prefix(project().join("src"))
        .unwrap()
        .with_extension("");
    let parts = relative
        .iter()
        .map(|part| part.to_str().unwrap().to_string());
    parts.filter(|part| part != "mod").collect()
}

/// The imports among the modules in `parent` that `allows` does not, given their places in `order`.
/// A name that `parent` itself passes on hides its layer, and so is never allowed.
fn forbidden(
    parent: &[&str],
    order: &[String],
    allows: impl Fn(usize, usize) -> bool,
) -> Vec<String> {
    let folder = project().join("src").join(parent.join("/"));
    let layer = |path: &[String]| {
        let name = path
            .get(parent.len())
            .filter(|_| path[..parent.len()] == *parent)?;
        Some(order.iter().position(|layer| layer == name))
    };
    let (mut faults, mut met) = (Vec::new(), BTreeSet::new());
    for file in files_under(&folder)
        .iter()
        .filter(|it| it.extension().unwrap() == "rs")
    {
        let home = module_path(file);
        let Some(own) = layer(&home).filter(|_| !matches!(&*home[0], "lib" | "main")) else {
            continue;
        };
        let own = own.unwrap_or_else(|| panic!("architecture.md lacks {}", file.display()));
        met.insert(own);
        for path in imports(&home, &fs::read_to_string(file).unwrap()) {
            if layer(&path).is_some_and(|other| other.is_none_or(|it| !allows(own, it))) {
                faults.push(format!("{} uses {}", home.join("::"), path.join("::")));
            }
        }
    }
    assert_eq!(
        met.len(),
        order.len(),
        "architecture.md lists a module that is not there"
    );
    faults
}

#[test]
fn a_module_imports_only_from_those_above_it() {
    let faults = forbidden(&[], &order("Module"), |own, other| other <= own);
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn a_stage_imports_only_from_those_before_it() {
    let stages = order("Stage");
    // Only the driver runs the front end: the other stages take the program that it leaves.
    let allows = |own: usize, other: usize| match &*stages[other] {
        "front" => matches!(&*stages[own], "front" | "driver"),
        _ => other <= own,
    };
    let faults = forbidden(&["compiler"], &stages, allows);
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn every_way_of_naming_a_module_is_seen() {
    let code = "use crate::{asm, cli::{self, run::Options as O}};\n\
                use super::{super::front::*, Label}; // crate::serial::Port\n\
                pub(super) fn f(x: &crate::board::Board) {}\n\
                mod tests { use super::super::effects; }";
    let found = imports(&["compiler", "stack", "inline"].map(String::from), code);
    assert_eq!(
        Vec::from_iter(found.iter().map(|path| path.join("::"))),
        [
            "asm",
            "cli::self",
            "cli::run::Options",
            "compiler::front::*",
            "compiler::stack::Label",
            "board::Board",
            "compiler::stack::effects",
        ]
    );
}
