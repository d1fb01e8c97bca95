//! The subroutine-threaded systems of the 65c02 and the 65816.

mod calls;
mod code;
mod headers;
mod optimized;
mod quick;
mod recipes;

use std::collections::BTreeSet;

use super::Setback;
use super::resident::bytecode::{self, Threads};
use super::resident::reach::Reach;
use super::resident::{data, inline, prune};
use crate::asm::{Item, Placement, Section, Symbol};
use crate::board::Board;
use crate::compiler::ir::Optimize;
use crate::compiler::ir::symbols;
use crate::compiler::ir::{Known, Origin, Program, WordId};
use crate::isa::Cpu;
use crate::source::Diagnostic;

const VECTORS: u16 = 0xfffa;
/// The words that the CPU's vectors point to, in order.
const VECTOR_WORDS: [Known; 3] = [Known::OnNmi, Known::Reset, Known::OnIrq];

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
    goal: Optimize,
    plain: &BTreeSet<WordId>,
) -> Result<Vec<Section>, Setback> {
    let mut optimized = optimized::compile(program, board.cpu, goal, plain)?;
    data::preset_dictionary_bounds(program)?;
    let end_of_image = board
        .shares_ram
        .then(|| start_dictionary_after_image(program))
        .transpose()?;
    let dictionary = headers::Dictionary::link(program)?;

    let recipes = recipes::Recipes::new(program);

    let mut roots = Vec::new();
    for &known in bytecode::ROUTINES
        .iter()
        .chain(&VECTOR_WORDS)
        .chain(&ROUTINES)
    {
        roots.push(program.need(known)?);
    }
    inline::inline_cold_words(program, &Reach::new(program, &roots)?);
    let entries = optimized.entries.values().flatten();
    let shared = optimized.sections.iter().flat_map(|section| &section.lines);
    let reach = Reach::with_code(program, &roots, entries.chain(shared))?;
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
    Ok(prune::prune(sections))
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

pub fn vectors(program: &Program, board: &Board) -> Result<Section, Diagnostic> {
    // A W65C265S has a vector for each source, and its driver says where they begin.
    let (first, native_nmi) = match (board.cpu, program.value(Known::FirstVector)) {
        (Cpu::W65816, Some(first)) => (first.value, 0xffba),
        (Cpu::W65816, None) => (0xffe4, 0xffea),
        _ => (VECTORS, VECTORS),
    };
    let mut section = Section::new(Symbol::new("cpu vectors"), "kernel");
    section.placement = Placement::At(first);
    for address in (first..=u16::MAX).step_by(2) {
        let handler = match address.checked_sub(VECTORS) {
            Some(offset) => VECTOR_WORDS[usize::from(offset / 2)],
            None if address == native_nmi => Known::OnNmi,
            None => Known::OnIrq,
        };
        section.push(Item::Word(
            symbols::code(program, program.need(handler)?).into(),
        ));
    }
    Ok(section)
}
