//! The resident system of a board, by its CPU.

use std::collections::BTreeSet;

use super::{Sections, Setback, subroutine, threaded};
use crate::board::Board;
use crate::compiler::ir::{Program, WordId};
use crate::compiler::pipeline::Pipeline;
use crate::isa::Cpu;

/// The `plain` words of the user's are not optimized.
pub fn sections(
    program: &mut Program,
    board: &Board,
    pipeline: Pipeline,
    plain: &BTreeSet<WordId>,
) -> Result<Sections, Setback> {
    match board.cpu {
        Cpu::W65c02 | Cpu::W65816 => subroutine::sections(program, board, pipeline, plain),
        Cpu::Nmos6502 => Ok(Sections {
            sections: threaded::sections(program, board)?,
            warnings: Vec::new(),
        }),
    }
}
