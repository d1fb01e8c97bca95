//! The arithmetic and control routines of `forth/runtime/6502` and `65816`.
//!
//! A routine is a file of assembly. Its lines `; in:` and `; out:` list where the parts of its
//! arguments and results lie, among `a` and the slots `s0` to `s9`. The lines between `.repeat N`
//! and `.end` count N times. `NAME-fast.s` is a larger twin of `NAME.s` for use in loops.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::MODULE;
use super::machine::{A, Call, Temp, Temps, X, Y};
use super::storage::Storage;
use crate::asm::{self, Expr, Item, Placement, Pool, Section, Symbol};
use crate::compiler::ir::{Cell, Origin, Program};
use crate::compiler::library;
use crate::isa::{Cpu, Mnemonic};
use crate::source::{Diagnostic, SourceFile};

pub const ROUTINE_SLOTS: usize = 10;

/// The low and high bytes of n * n / 4, for n up to 511.
const SQUARE_TABLES: [&str; 2] = ["squares-low", "squares-high"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Routine {
    Divide,
    Execute,
    /// What `Execute` is otherwise, in a program whose `Execute` passes the stack in the registers.
    Jump,
    Multiply,
    /// Not on the 65816.
    MultiplyBytes,
    MultiplyWide,
    ShiftLeft,
    ShiftRight,
    Try,
    Unwind,
}

impl Routine {
    const ALL: [Self; 10] = [
        Self::Divide,
        Self::Execute,
        Self::Jump,
        Self::Multiply,
        Self::MultiplyBytes,
        Self::MultiplyWide,
        Self::ShiftLeft,
        Self::ShiftRight,
        Self::Try,
        Self::Unwind,
    ];

    /// That of its file. Only multiplying and dividing have a `fast` twin.
    fn name(self, fast: bool) -> &'static str {
        let [small, large] = match self {
            Self::Divide => ["divide", "divide-fast"],
            Self::Execute => ["execute"; 2],
            Self::Jump => ["jump"; 2],
            Self::Multiply => ["multiply", "multiply-fast"],
            Self::MultiplyBytes => ["multiply-bytes", "multiply-bytes-fast"],
            Self::MultiplyWide => ["multiply-wide", "multiply-wide-fast"],
            Self::ShiftLeft => ["shift-left"; 2],
            Self::ShiftRight => ["shift-right"; 2],
            Self::Try => ["try"; 2],
            Self::Unwind => ["unwind"; 2],
        };
        if fast { large } else { small }
    }

    pub fn symbol(self) -> Symbol {
        symbol(self.name(false))
    }
}

fn symbol(name: &str) -> Symbol {
    Symbol::new(format!("({name} routine)"))
}

fn slot(name: &str) -> Option<Temp> {
    name.strip_prefix('s')?.parse().ok().map(Temp::slot)
}

fn value(program: &Program, name: &str) -> Option<Cell> {
    program[program.resolve_source_name(name)?].literal()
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

/// The places on the line of a routine's heading that starts with `label`.
fn places(file: &SourceFile, label: &str) -> Result<Temps, Diagnostic> {
    let listed = file
        .text()
        .lines()
        .find_map(|line| line.strip_prefix(label));
    let place = |name: &str| {
        let place = slot(name).or((name == "a").then_some(A));
        let file = file.name();
        place.ok_or_else(|| Diagnostic::new(format!("{file}: `{name}` is neither `a` nor a slot")))
    };
    listed
        .unwrap_or_default()
        .split_whitespace()
        .map(place)
        .collect()
}

fn square_table(name: &str, part: usize) -> Section {
    let mut section = Section::new(symbol(name), MODULE);
    let bytes = (0..512u32).map(|n| (n * n / 4).to_le_bytes()[part]);
    section.push(Item::Bytes(bytes.collect()));
    section.placement = Placement::Aligned(0x100);
    section
}

pub struct Routines {
    cpu: Cpu,
    files: BTreeMap<Symbol, Arc<SourceFile>>,
    /// The routines and their tables. Slots and the library's variables are symbols here.
    pool: Pool,
    calls: BTreeMap<Symbol, Call>,
}

impl Routines {
    /// `with_stack` says whether tokens on the real stack take it in the registers.
    pub fn load(cpu: Cpu, with_stack: bool) -> Result<Self, Diagnostic> {
        let folder = match cpu {
            Cpu::W65816 => "runtime/65816/",
            Cpu::Nmos6502 | Cpu::W65c02 => "runtime/6502/",
        };
        let mut texts = Vec::new();
        for path in library::paths() {
            let file = path.strip_prefix(folder);
            if let Some(name) = file.and_then(|file| file.strip_suffix(".s")) {
                let text = library::file(&path)?.text().to_owned();
                let names: &[&str] = match (name, with_stack) {
                    ("execute", false) => &["execute", "jump"],
                    ("execute", true) => &["jump"],
                    ("execute-with-stack", true) => &["execute"],
                    _ => &[name],
                };
                texts.extend(names.iter().map(|&name| (name.to_owned(), text.clone())));
            }
        }
        let routines = Self::parse(cpu, &texts)?;
        routines.check_complete()?;
        Ok(routines)
    }

    /// Takes each routine's name and text.
    fn parse(cpu: Cpu, texts: &[(String, String)]) -> Result<Self, Diagnostic> {
        let file = |(name, text): &(String, String)| {
            let file = SourceFile::new(format!("{name}.s"), &expand_repeats(text));
            (symbol(name), file)
        };
        let mut routines = Self {
            cpu,
            files: texts.iter().map(file).collect(),
            pool: Pool::default(),
            calls: BTreeMap::new(),
        };
        let tables = SQUARE_TABLES.iter().zip(0..);
        let mut sections = Vec::from_iter(tables.map(|(name, part)| square_table(name, part)));
        for routine in routines.files.keys() {
            sections.push(routines.assemble(routine, |_| None)?);
        }
        sections.sort_by(|a, b| a.name.cmp(&b.name));
        routines.pool = sections.into_iter().collect();
        for (routine, file) in &routines.files {
            let call = Call {
                arguments: places(file, "; in:")?,
                results: places(file, "; out:")?,
                ..routines.harm_done_by(routine)
            };
            routines.calls.insert(routine.clone(), call);
        }
        Ok(routines)
    }

    fn check_complete(&self) -> Result<(), Diagnostic> {
        let cpu = self.cpu;
        let is_needed = |&it: &Routine| it != Routine::MultiplyBytes || cpu != Cpu::W65816;
        let needed = Routine::ALL.into_iter().filter(is_needed);
        let mut names = needed.flat_map(|routine| [routine.name(false), routine.name(true)]);
        match names.find(|name| !self.files.contains_key(&symbol(name))) {
            Some(name) => Err(Diagnostic::new(format!(
                "the library has no routine `{name}.s` for the {cpu}"
            ))),
            None => Ok(()),
        }
    }

    /// `address` is asked for each name that is neither a routine nor a table.
    fn assemble(
        &self,
        routine: &Symbol,
        address: impl Fn(&str) -> Option<u16>,
    ) -> Result<Section, Diagnostic> {
        let mut resolve = |name: &str| -> Option<Expr> {
            let other = symbol(name);
            match self.files.contains_key(&other) || SQUARE_TABLES.contains(&name) {
                true => Some(other.into()),
                false => address(name).map(Expr::from),
            }
        };
        let (file, scope) = (&self.files[routine], routine.as_str());
        Ok(Section {
            lines: asm::parse(self.cpu, file, 1..=u32::MAX, scope, &mut resolve)?,
            ..Section::new(routine.clone(), MODULE)
        })
    }

    /// What it and the routines that it leads to may change is read off their instructions, so it
    /// cannot fall out of date. Every slot that they name counts as changed.
    fn harm_done_by(&self, routine: &Symbol) -> Call {
        let closure = self.pool.closure([routine]);
        let slots = closure.outside.iter().filter_map(|it| slot(it.as_str()));
        let mut call = Call {
            target: Some(routine.clone()),
            clobbers: slots.collect(),
            ..Call::default()
        };
        let mut stack_bytes = 0;
        for &id in &closure.sections {
            // At worst each routine has called the next, with all its pushes outstanding.
            let mut return_address = 0;
            for mnemonic in self.pool[id].instructions().map(|it| it.mnemonic) {
                call.clobbers.extend(mnemonic.writes_x().then_some(X));
                call.clobbers.extend(mnemonic.writes_y().then_some(Y));
                match mnemonic {
                    Mnemonic::Jsr => return_address = mnemonic.most_pushed(),
                    _ => stack_bytes += mnemonic.most_pushed(),
                }
            }
            stack_bytes += return_address;
        }
        call.stack_bytes = Some(stack_bytes);
        call
    }

    pub fn call(&self, routine: Routine, fast: bool) -> Call {
        self.calls[&symbol(routine.name(fast))].clone()
    }

    /// The library's variables that the routines which `users` lead to name.
    pub fn data(&self, program: &Program, users: &[Section]) -> Vec<Origin> {
        let called = users.iter().flat_map(Section::references);
        let called = called.filter(|&symbol| self.files.contains_key(symbol));
        let names = self.pool.closure(called).outside;
        let values = names.iter().filter_map(|it| value(program, it.as_str()));
        values.map(|cell| cell.origin).collect()
    }

    /// The routines that `users` lead to. They are assembled anew, as an operand's size depends on
    /// its address.
    pub fn sections(
        &self,
        program: &Program,
        users: &[Section],
        storage: &Storage,
    ) -> Result<Vec<Section>, Diagnostic> {
        let address = |name: &str| match slot(name) {
            Some(slot) => Some(storage.slot(slot).1),
            None => Some(value(program, name)?.value),
        };
        let needed = self
            .pool
            .closure(users.iter().flat_map(Section::references));
        let sections = needed.sections.iter().map(|&id| match &self.pool[id] {
            routine if self.files.contains_key(&routine.name) => {
                self.assemble(&routine.name, address)
            }
            table => Ok(table.clone()),
        });
        sections.collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(texts: &[(&str, &str)]) -> Result<Routines, Diagnostic> {
        let owned = |&(name, text): &(&str, &str)| (name.into(), text.into());
        Routines::parse(Cpu::W65816, &Vec::from_iter(texts.iter().map(owned)))
    }

    fn divide(texts: &[(&str, &str)]) -> Call {
        parse(texts).unwrap().call(Routine::Divide, false)
    }

    fn clobbers(text: &str) -> Vec<Temp> {
        Vec::from_iter(divide(&[("divide", text)]).clobbers)
    }

    #[test]
    fn pulls_and_transfers_change_an_index_register() {
        for (text, register) in [(" plx", X), (" tyx", X), (" ply", Y), (" txy", Y)] {
            assert_eq!(clobbers(text), [register], "{text}");
        }
        assert_eq!(clobbers(" phx\n phy\n txa\n tya ; ldx s1"), []);
    }

    #[test]
    fn a_slot_counts_however_the_operand_is_written() {
        let text = "\tLDA (s1),y\n@loop:\tsta s2+1\n inc s3,x";
        assert_eq!(clobbers(text), [1, 2, 3].map(Temp::slot));
    }

    #[test]
    fn a_routine_answers_for_those_that_it_leads_to() {
        let call = divide(&[
            (
                "divide",
                "; in: s0 a\n; out: a\n pha\n jsr inner\n jsr inner\n pla\n rts",
            ),
            ("inner", " stz s4\n jmp last+2"),
            ("last", " ply\n bne inner\n rts"),
        ]);
        assert_eq!(call.arguments[..], [Temp::slot(0), A]);
        assert_eq!(call.results[..], [A]);
        assert_eq!(Vec::from_iter(call.clobbers), [Y, Temp::slot(4)]);
        assert_eq!(call.stack_bytes, Some(4));
    }

    #[test]
    fn a_missing_routine_or_a_wrong_place_is_an_error() {
        let incomplete = parse(&[("divide", " rts")]).unwrap().check_complete();
        assert!(
            incomplete
                .unwrap_err()
                .to_string()
                .contains("`divide-fast.s`")
        );
        let misspelt = parse(&[("divide", "; in: x\n rts")]).err().unwrap();
        assert!(misspelt.to_string().contains("`x` is neither"));
    }
}
