//! The glossary, `docs/glossary.md`: written from the library's comments, and read for look-up.

use std::fmt::Write;

use crate::board::Platform;
use crate::isa::Cpu;

/// The module of the words that every image has.
pub const KERNEL: &str = "kernel";
/// The modules that repeat words of others, the likeliest to be wanted first. The platforms' own
/// words come after them.
const DIALECTS: [&str; 2] = ["tali", "liara"];
const PAGE: &str = include_str!("../../../../docs/glossary.md");

const INTRODUCTION: &str = "\
# Glossary

Every word of the resident systems, by module. `forth65 doc WORD` prints an entry.
`forth65 doc --generate > docs/glossary.md` writes this page from the comments in `forth/`.

In a stack effect, `\"name\"` is parsed from the input, `d` and `ud` are doubles, and `i*x` is any
number of cells. The assembler's instructions are in [their own page](postfix-assembler.md).
";

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Entry {
    pub name: String,
    pub effect: String,
    pub meaning: String,
    /// `kernel` for the words of every image.
    pub module: String,
    pub machines: Vec<String>,
}

/// What the page says of a name, in any letter case.
pub fn look_up(name: &str) -> Vec<Entry> {
    let mut entries = entries();
    entries.retain(|entry| entry.name.eq_ignore_ascii_case(name));
    entries
}

/// An optional module that has a word on this machine, a standard word set if there is one.
pub fn module_with(name: &str, cpu: Cpu) -> Option<String> {
    let offers =
        |entry: &Entry| entry.module != KERNEL && entry.machines.contains(&cpu.to_string());
    let platforms = Platform::all().filter_map(Platform::own_module);
    let dialects: Vec<_> = DIALECTS.into_iter().chain(platforms).collect();
    look_up(name)
        .into_iter()
        .filter(offers)
        .min_by_key(|entry| dialects.iter().position(|&name| name == entry.module))
        .map(|entry| entry.module)
}

pub fn entries() -> Vec<Entry> {
    read(PAGE)
}

/// `entries` come module by module.
pub fn write(entries: &[Entry]) -> String {
    let mut page = String::from(INTRODUCTION);
    for section in entries.chunk_by(|a, b| a.module == b.module) {
        let head = "| Word | Stack | Meaning | Machines |\n|---|---|---|---|";
        let _ = writeln!(page, "\n## {}\n\n{head}", section[0].module);
        for entry in section {
            let cells = [
                format!("`{}`", entry.name),
                format!("`( {} )`", entry.effect),
                entry.meaning.clone(),
                entry.machines.join(" "),
            ];
            let cells = cells.map(|cell| cell.replace('|', "\\|"));
            let _ = writeln!(page, "| {} |", cells.join(" | "));
        }
    }
    page
}

fn read(page: &str) -> Vec<Entry> {
    let mut module = "";
    let entry = |line| {
        module = str::strip_prefix(line, "## ").unwrap_or(module);
        let cells = line.strip_prefix("| ")?.strip_suffix(" |")?.split(" | ");
        let cells: Vec<String> = cells.map(|cell| cell.replace("\\|", "|")).collect();
        let [name, effect, meaning, machines] = cells.try_into().ok()?;
        Some(Entry {
            name: name.strip_prefix('`')?.strip_suffix('`')?.into(),
            effect: effect.strip_prefix("`( ")?.strip_suffix(" )`")?.into(),
            meaning,
            module: module.into(),
            machines: machines.split(' ').map(String::from).collect(),
        })
    };
    page.lines().filter_map(entry).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reading_undoes_writing() {
        let entries = ["locals|", "\\", "|"].map(|name| Entry {
            name: name.into(),
            effect: "x -- 0 | x x".into(),
            meaning: "Parse to `|`.".into(),
            module: "locals".into(),
            machines: vec!["65c02".into(), "6502".into()],
        });
        assert_eq!(read(&write(&entries)), entries);
    }
}
