//! The arithmetic and control routines of `forth/runtime/6502` and `65816`.
//!
//! A routine is a file of assembly. Its lines `; in:` and `; out:` list where the parts of its
//! arguments and results lie, among `a` and the slots `s0` to `s9`. The lines between `.repeat N`
//! and `.end` count N times. `NAME-fast.s` is a larger twin of `NAME.s` for use in loops.

use std::collections::{BTreeMap, BTreeSet};

use super::MODULE;
use super::machine::{A, Call, Temp, Temps, X, Y};
use super::storage::Storage;
use crate::asm::{self, Expr, Item, Placement, Section, Symbol};
use crate::compiler::ir::Program;
use crate::compiler::library;
use crate::isa::Cpu;
use crate::source::{Diagnostic, SourceFile};

pub const ROUTINE_SLOTS: usize = 10;

/// The low and high bytes of n * n / 4, for n up to 511.
const SQUARE_TABLES: [&str; 2] = ["squares-low", "squares-high"];

pub struct Routines {
    cpu: Cpu,
    texts: BTreeMap<String, String>,
}

fn slot(name: &str) -> Option<Temp> {
    name.strip_prefix('s')?.parse().ok().map(Temp::slot)
}

fn expand_repeats(text: &str) -> String {
    let mut pieces = text.split(".repeat ");
    let mut expanded = pieces.next().unwrap_or_default().to_string();
    for piece in pieces {
        let (block, rest) = piece.split_once(".end").unwrap_or((piece, ""));
        let (count, body) = block.split_once('\n').unwrap_or_default();
        expanded += &(body.repeat(count.trim().parse().unwrap_or(1)) + rest);
    }
    expanded
}

impl Routines {
    pub fn load(cpu: Cpu) -> Result<Self, Diagnostic> {
        let folder = if cpu == Cpu::W65816 {
            "runtime/65816/"
        } else {
            "runtime/6502/"
        };
        let mut texts = BTreeMap::new();
        for path in library::paths() {
            if let Some(name) = path
                .strip_prefix(folder)
                .and_then(|file| file.strip_suffix(".s"))
            {
                texts.insert(name.into(), expand_repeats(library::file(&path)?.text()));
            }
        }
        Ok(Self { cpu, texts })
    }

    pub fn symbol(name: &str) -> Symbol {
        Symbol::new(format!("({name} routine)"))
    }

    /// Its clobbers are read off its text, so they cannot fall out of date.
    pub fn call(&self, name: &str) -> Call {
        let name = if self.texts.contains_key(name) {
            name
        } else {
            name.trim_end_matches("-fast")
        };
        let text = &self.texts[name];
        let places = |heading: &str| -> Temps {
            let listed = text
                .lines()
                .find_map(|line| line.strip_prefix(heading))
                .unwrap_or_default();
            listed
                .split_whitespace()
                .map(|place| slot(place).unwrap_or(A))
                .collect()
        };
        let mut call = Call {
            target: Some(Self::symbol(name)),
            arguments: places("; in:"),
            results: places("; out:"),
            ..Call::default()
        };
        let mut stack_bytes = 0;
        for word in text
            .lines()
            .flat_map(|line| line.split(';').next().unwrap_or_default().split([' ', '`']))
        {
            match word {
                "ldx" | "tax" | "tsx" | "inx" | "dex" => drop(call.clobbers.insert(X)),
                "ldy" | "tay" | "iny" | "dey" => drop(call.clobbers.insert(Y)),
                _ if self.texts.contains_key(word) => {
                    let inner = self.call(word);
                    call.clobbers.extend(inner.clobbers);
                    stack_bytes = stack_bytes.max(inner.stack_bytes.unwrap_or(0) + 2);
                }
                _ => call.clobbers.extend(slot(word)),
            }
        }
        Call {
            stack_bytes: Some(stack_bytes),
            ..call
        }
    }

    /// The routines that `users` lead to.
    pub fn sections(
        &self,
        program: &Program,
        users: &[Section],
        storage: &Storage,
    ) -> Result<Vec<Section>, Diagnostic> {
        let names = self.texts.keys().map(String::as_str).chain(SQUARE_TABLES);
        let mut unused: BTreeMap<_, _> = names.map(|name| (Self::symbol(name), name)).collect();
        let mut pending: BTreeSet<_> = users
            .iter()
            .flat_map(Section::references)
            .cloned()
            .collect();
        let mut sections = Vec::new();
        while let Some(symbol) = pending.pop_first() {
            let Some(name) = unused.remove(&symbol) else {
                continue;
            };
            let mut section = Section::new(symbol, MODULE);
            match SQUARE_TABLES.iter().position(|&table| table == name) {
                Some(part) => {
                    section.push(Item::Bytes(
                        (0..512u32)
                            .map(|n| (n * n / 4).to_le_bytes()[part])
                            .collect(),
                    ));
                    section.placement = Placement::Aligned(0x100);
                }
                None => section.lines = self.parse(program, name, storage)?,
            }
            pending.extend(section.references().cloned());
            sections.push(section);
        }
        Ok(sections)
    }

    fn parse(
        &self,
        program: &Program,
        name: &str,
        storage: &Storage,
    ) -> Result<Vec<asm::Line>, Diagnostic> {
        let mut resolve = |name: &str| -> Option<Expr> {
            if self.texts.contains_key(name) || SQUARE_TABLES.contains(&name) {
                return Some(Self::symbol(name).into());
            }
            let address = slot(name).map(|slot| storage.slot(slot).1);
            let constant = || program[program.resolve_source_name(name)?].literal();
            address.or_else(|| Some(constant()?.value)).map(Expr::from)
        };
        let file = SourceFile::new(format!("{name}.s"), &self.texts[name]);
        asm::parse(
            self.cpu,
            &file,
            1..=u32::MAX,
            Self::symbol(name).as_str(),
            &mut resolve,
        )
    }
}
