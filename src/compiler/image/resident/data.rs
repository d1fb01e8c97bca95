//! Read-only tables, and the table from which start-up fills data space.

use crate::asm::{Item, Section, Symbol};
use crate::compiler::ir::symbols;
use crate::compiler::ir::{Byte, Known, Program, Reach};
use crate::source::Diagnostic;

/// What a run costs before its bytes.
const RUN_OVERHEAD: usize = 4;
const RUN_LIMIT: usize = 255;

/// Tells the resident system where its free data space lies.
pub fn preset_dictionary_bounds(program: &mut Program) -> Result<(), Diagnostic> {
    program.preset(Known::Dp, 0, program.memory.here())?;
    program.preset(Known::DictionaryEnd, 0, program.memory.limit().into())
}

pub fn tables(program: &Program, reach: &Reach) -> Result<Vec<Section>, Diagnostic> {
    let sections = reach.tables.iter().map(|&table| {
        let mut section = Section::new(symbols::table(table), "strings and tables");
        for &byte in program.memory.table(table) {
            section.push(item(program, byte)?);
        }
        Ok(section)
    });
    sections.collect()
}

/// The section `data table`, in the form that `load-data` in `forth/cpu/65c02/start.fs` describes.
pub fn initial_values(program: &Program) -> Result<Section, Diagnostic> {
    let mut section = Section::new(Symbol::new("data table"), "initial data");
    let written: Vec<(u16, Byte)> = program.memory.written().collect();
    for stretch in written.chunk_by(|a, b| a.0 + 1 == b.0) {
        let mut rest = stretch;
        while let [(address, _), ..] = *rest {
            let (length, stored) = next_run(&rest[..rest.len().min(RUN_LIMIT)]);
            section.push(Item::Bytes(vec![length as u8]));
            section.push(Item::Word(address.into()));
            section.push(Item::Bytes(vec![if stored == length { 0xff } else { 0 }]));
            for &(_, byte) in &rest[..stored] {
                section.push(item(program, byte)?);
            }
            rest = &rest[length..];
        }
    }
    section.push(Item::Bytes(vec![0]));
    Ok(section)
}

/// How many bytes the next run sets, and how many of them it has to hold.
fn next_run(bytes: &[(u16, Byte)]) -> (usize, usize) {
    let known = |byte: Byte| byte.cell().known().map(|_| byte.value());
    let repeats = |from: usize| {
        let first = known(bytes[from].1);
        let same = |(_, byte): &&(u16, Byte)| first.is_some() && known(*byte) == first;
        bytes[from..].iter().take_while(same).count()
    };
    match (0..bytes.len()).find(|&from| repeats(from) > 2 * RUN_OVERHEAD + 1) {
        Some(0) => (repeats(0), 1),
        Some(length) => (length, length),
        None => (bytes.len(), bytes.len()),
    }
}

fn item(program: &Program, byte: Byte) -> Result<Item, Diagnostic> {
    symbols::byte(program, byte).map(Item::Byte)
}
