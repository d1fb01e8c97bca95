//! The resident system: every public word with its header, and all that they reach.
//!
//! Each machine has a folder that lays out its headers and code; the files here serve them all.

pub mod bytecode;
pub mod data;
pub mod inline;
pub mod prune;
pub mod reach;

pub use super::subroutine::vectors;

use super::{subroutine, threaded};
use crate::asm::Section;
use crate::board::Board;
use crate::compiler::ir::Optimize;
use crate::compiler::ir::Program;
use crate::isa::Cpu;
use crate::source::Diagnostic;

pub fn sections(
    program: &mut Program,
    board: &Board,
    goal: Optimize,
) -> Result<Vec<Section>, Diagnostic> {
    match board.cpu {
        Cpu::W65c02 | Cpu::W65816 => subroutine::sections(program, board, goal),
        Cpu::Nmos6502 => threaded::sections(program, board),
    }
}
