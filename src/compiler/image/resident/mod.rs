//! The resident system: every public word with its header, and all that they reach.
//!
//! Each machine has a folder that lays out its headers and code; the files here serve them all.

pub mod bytecode;
pub mod data;
pub mod inline;
pub mod prune;
pub mod reach;

pub use super::subroutine::vectors;

use std::collections::BTreeSet;

use super::{Setback, subroutine, threaded};
use crate::asm::Section;
use crate::board::Board;
use crate::compiler::ir::Optimize;
use crate::compiler::ir::{Program, WordId};
use crate::isa::Cpu;

/// The `plain` words of the user's are not optimized.
pub fn sections(
    program: &mut Program,
    board: &Board,
    goal: Optimize,
    plain: &BTreeSet<WordId>,
) -> Result<Vec<Section>, Setback> {
    match board.cpu {
        Cpu::W65c02 | Cpu::W65816 => subroutine::sections(program, board, goal, plain),
        Cpu::Nmos6502 => Ok(threaded::sections(program, board)?),
    }
}
