//! The subroutine-threaded system of the 65c02.

mod calls;
mod code;
mod headers;

use super::bytecode::{self, Threads};
use super::reach::Reach;
use super::{data, inline, prune};
use crate::asm::{Item, Placement, Section, Symbol};
use crate::board::Board;
use crate::compiler::ir::Program;
use crate::compiler::symbols;
use crate::source::Diagnostic;

const VECTORS: u16 = 0xfffa;
/// The words that the CPU's vectors point to, in order.
const VECTOR_WORDS: [&str; 3] = ["on-nmi", "reset", "on-irq"];

/// What the code laid down here calls.
const ROUTINES: [&str; 5] = ["enter", "need0", "push", "pop-flag", "?nesting"];

pub fn sections(program: &mut Program, board: &Board) -> Result<Vec<Section>, Diagnostic> {
    data::preset_dictionary_bounds(program)?;
    let dictionary = headers::Dictionary::link(program)?;

    let mut roots = bytecode::routines(program)?;
    for name in VECTOR_WORDS.iter().chain(&ROUTINES) {
        roots.push(program.runtime(name)?);
    }
    inline::inline_cold_words(program, &Reach::new(program, &roots)?);
    let reach = Reach::new(program, &roots)?;
    let threads = Threads::new(program, &reach)?;

    let mut sections = vec![threads.table(program), data::initial_values(program)?];
    for (&word, &uses) in reach
        .words
        .iter()
        .filter(|&(&word, _)| program[word].within.is_none())
    {
        sections.push(code::section(program, &threads, word, uses)?);
    }
    sections.extend(dictionary.sections(program));
    sections.extend(data::tables(program, &reach)?);
    if board.load.is_none() && board.rom.as_ref().is_some_and(|rom| rom.contains(&VECTORS)) {
        sections.push(vectors(program)?);
    }
    Ok(prune::prune(sections))
}

fn vectors(program: &Program) -> Result<Section, Diagnostic> {
    let mut section = Section::new(Symbol::new("cpu vectors"), "kernel");
    section.placement = Placement::At(VECTORS);
    for name in VECTOR_WORDS {
        section.push(Item::Word(
            symbols::code(program, program.runtime(name)?).into(),
        ));
    }
    Ok(section)
}
