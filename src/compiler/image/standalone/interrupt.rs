//! The way from an interrupt into compiled code.
//!
//! A handler shares its slots with the code that it interrupts, so it saves those that it uses.

use super::assembly::INTERRUPT_CALL;
use crate::asm::{Instruction, Section};
use crate::compiler::codegen::emit::{immediate, implied};
use crate::compiler::codegen::functions::Compiled;
use crate::compiler::codegen::storage::Storage;
use crate::compiler::ir::symbols;
use crate::compiler::ir::{Program, WordId};
use crate::compiler::optimize::Optimized;
use crate::compiler::ssa::RealStack;
use crate::isa::Mnemonic::*;
use crate::isa::{Cpu, Mode};

/// Bytes that an interrupted word in assembly may have pushed past the stack pointer's variable.
const STACK_MARGIN: u16 = 16;

/// What the CPU and the library's entry push, at the most.
const ENTRY_BYTES: usize = 20;

pub fn stack_bytes(compiled: &Compiled, handler: WordId) -> usize {
    let width = if compiled.cpu == Cpu::W65816 { 2 } else { 1 };
    ENTRY_BYTES + width * compiled.callees[&handler].clobbers.len()
}

pub fn entry(
    program: &Program,
    optimized: &Optimized,
    compiled: &Compiled,
    storage: &Storage,
    stack: RealStack,
) -> Option<Section> {
    let handler = optimized.module.interrupt?;
    // A pointer that nothing else uses may have been given no memory.
    let moves_pointer =
        storage.stack_is_on_page() && optimized.alive.contains(&stack.pointer.origin);
    let slots = compiled.callees[&handler]
        .clobbers
        .iter()
        .filter(|&&slot| !slot.is_register());
    let mut saved: Vec<_> = slots.map(|&slot| storage.slot(slot)).collect();
    let pointer = storage
        .on_page(stack.pointer)
        .map_or((Mode::Absolute, stack.pointer.value), |offset| {
            (Mode::ZeroPage, offset)
        });
    saved.extend(moves_pointer.then_some(pointer));
    let at =
        |mnemonic, (mode, address): (Mode, u16)| Instruction::new(mnemonic, mode, address.into());
    let mut code = vec![implied(Txa), implied(Pha)];
    code.extend(
        saved
            .iter()
            .flat_map(|&place| [at(Lda, place), implied(Pha)]),
    );
    if moves_pointer {
        let margin = Instruction {
            wide: compiled.cpu == Cpu::W65816,
            ..immediate(Sbc, STACK_MARGIN)
        };
        code.extend([implied(Sec), margin, at(Sta, pointer)]);
    }
    code.push(Instruction::new(
        Jsr,
        Mode::Absolute,
        symbols::code(program, handler).into(),
    ));
    code.extend(
        saved
            .iter()
            .rev()
            .flat_map(|&place| [implied(Pla), at(Sta, place)]),
    );
    code.extend([Pla, Tax, Rts].map(implied));
    let mut section = Section::new(INTERRUPT_CALL.into(), super::MODULE);
    code.into_iter()
        .for_each(|instruction| section.push(instruction));
    Some(section)
}
