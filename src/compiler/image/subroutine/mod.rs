//! The subroutine-threaded systems of the 65c02 and the 65816.

mod bytecode;
mod calls;
mod code;
mod headers;
mod optimized;
mod quick;
mod recipes;

use std::collections::BTreeSet;

use super::resident::reach::needed;
use super::resident::vectors::{VECTOR_WORDS, VECTORS, vectors};
use super::resident::{data, inline};
use super::{Sections, Setback};
use crate::asm::{self, Placement, Section, Symbol};
use crate::board::Board;
use crate::compiler::ir::symbols;
use crate::compiler::ir::{Known, Origin, Program, WordId};
use crate::compiler::pipeline::Pipeline;
use crate::source::Diagnostic;
use bytecode::Threads;

/// What the code laid down here calls.
const ROUTINES: [Known; 5] = [
    Known::Enter,
    Known::Need0,
    Known::Push,
    Known::PopFlag,
    Known::CheckNesting,
];

pub fn sections(
    program: &mut Program,
    board: &Board,
    pipeline: Pipeline,
    plain: &BTreeSet<WordId>,
) -> Result<Sections, Setback> {
    let mut optimized = optimized::compile(program, board.cpu, pipeline, plain)?;
    data::preset_dictionary_bounds(program)?;
    let end_of_image = board
        .shares_ram
        .then(|| start_dictionary_after_image(program))
        .transpose()?;
    let dictionary = headers::Dictionary::link(program)?;

    let recipes = recipes::Recipes::new(program);

    let routines = [&bytecode::ROUTINES[..], &VECTOR_WORDS, &ROUTINES].concat();
    inline::inline_cold_words(program, &needed(program, &routines, [])?);
    let entries = optimized.entries.values().flatten();
    let shared = optimized.sections.iter().flat_map(|section| &section.lines);
    let reach = needed(program, &routines, entries.chain(shared))?;
    let threads = Threads::new(program, &reach)?;

    let mut sections = vec![threads.table(program), data::initial_values(program)?];
    for (&word, &uses) in reach
        .words
        .iter()
        .filter(|&(&word, _)| program[word].within.is_none())
    {
        sections.push(code::section(
            board.cpu,
            program,
            &threads,
            &recipes,
            word,
            uses,
            optimized.entries.remove(&word),
        )?);
    }
    sections.extend(optimized.sections);
    sections.extend(dictionary.sections(program, &recipes));
    sections.iter_mut().for_each(Section::let_move);
    let last = board
        .code_regions()
        .iter()
        .map(|region| *region.end())
        .max();
    if last.is_some_and(|last| !threads.reaches(last)) {
        put_threads_first(&mut sections);
    }
    sections.extend(data::tables(program, &reach)?);
    for section in sections
        .iter_mut()
        .filter(|section| Some(&section.name) == end_of_image.as_ref())
    {
        section.placement = Placement::Last;
    }
    if board.load.is_none() && board.rom.as_ref().is_some_and(|rom| rom.contains(&VECTORS)) {
        sections.push(vectors(program, board)?);
    }
    Ok(Sections {
        sections: asm::prune(sections),
        warnings: optimized.warnings,
    })
}

/// A section that does not move comes after them, so the linker can shuffle them only among themselves.
fn put_threads_first(sections: &mut [Section]) {
    sections.sort_by_key(|section| section.placement != Placement::InOnePage);
    let mut movable = sections.iter_mut();
    if let Some(fence) = movable.find(|section| section.placement == Placement::Movable) {
        fence.placement = Placement::Anywhere;
    }
}

/// Points `dp` at an empty table, and names the section that must be placed last.
fn start_dictionary_after_image(program: &mut Program) -> Result<Symbol, Diagnostic> {
    let end = program.memory.add_table([]);
    program.preset(Known::Dp, 0, end)?;
    let Origin::Table(table) = end.origin else {
        unreachable!("a table's address points to it")
    };
    Ok(symbols::table(table))
}
