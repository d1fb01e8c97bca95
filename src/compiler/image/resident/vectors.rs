//! The CPU's vectors, at the top of a ROM.

use crate::asm::{Item, Placement, Section, Symbol};
use crate::board::Board;
use crate::compiler::ir::symbols;
use crate::compiler::ir::{Known, Program};
use crate::isa::Cpu;
use crate::source::Diagnostic;

/// Where those that every CPU has begin.
pub const VECTORS: u16 = 0xfffa;
/// The words that they point to, in order.
pub const VECTOR_WORDS: [Known; 3] = [Known::OnNmi, Known::Reset, Known::OnIrq];

pub fn vectors(program: &Program, board: &Board) -> Result<Section, Diagnostic> {
    // A W65C265S has a vector for each source, and its driver says where they begin.
    let (first, native_mode_nmi) = match (board.cpu, program.value(Known::FirstVector)) {
        (Cpu::W65816, Some(first)) => (first.value, 0xffba),
        (Cpu::W65816, None) => (0xffe4, 0xffea),
        _ => (VECTORS, VECTORS),
    };
    let mut section = Section::new(Symbol::new("cpu vectors"), "kernel");
    section.placement = Placement::At(first);
    for address in (first..=u16::MAX).step_by(2) {
        let handler = match address.checked_sub(VECTORS) {
            Some(offset) => VECTOR_WORDS[usize::from(offset / 2)],
            None if address == native_mode_nmi => Known::OnNmi,
            None => Known::OnIrq,
        };
        section.push(Item::Word(
            symbols::code(program, program.need(handler)?).into(),
        ));
    }
    Ok(section)
}
