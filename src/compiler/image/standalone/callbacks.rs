//! Lets the user's machine code run execution tokens, and be run by them.
//!
//! ```text
//! code star  42 lda.#  push-a  ' emit jsr  end-code
//! ```
//!
//! At the prompt every token finds the data stack in the registers. A program in which machine code
//! may get hold of one keeps to that, for all tokens that use the real stack. The token of a `code`
//! word is then its code; that of a Forth word is a stub, which stores the pointer and loads it again.

use std::collections::BTreeSet;

use crate::asm::{Instruction, Item, Section, Symbol};
use crate::compiler::codegen::emit::{implied, zero_page};
use crate::compiler::ir::{Cell, Origin, Program, Reach, Word, symbols};
use crate::compiler::optimize::Optimized;
use crate::compiler::ssa::RealStack;
use crate::compiler::stack::dispatch::MachineCode;
use crate::isa::Mnemonic::*;
use crate::isa::{Cpu, Mnemonic, Mode};

fn jumps_indirectly(word: &Word) -> bool {
    let mut lines = word.assembly.iter().flatten();
    word.linkage.jumps_indirectly
        || lines.any(|line| match &line.item {
            Item::Instruction(it) => it.mnemonic.jumps_indirectly(it.mode),
            _ => false,
        })
}

/// `None` if machine code and tokens have nothing to do with each other.
pub fn find(program: &Program, reach: &Reach) -> Option<MachineCode> {
    let mut found = MachineCode::default();
    for word in reach.words().filter(|&it| program[it].is_users_code()) {
        // Only machine code has other places to enter it at than its start.
        let entered = |cell: &Cell| {
            let word = cell.without_offset().0.word()?;
            (cell.offset() == 0 || program[word].is_users_code()).then_some(word)
        };
        let named = Vec::from_iter(program[word].named.cells.iter().filter_map(entered));
        let runs_any = jumps_indirectly(&program[word]) && reach.tokens().next().is_some();
        if runs_any || !named.is_empty() {
            found.callers.insert(word);
        }
        found.named.extend(named);
        found.runs_any |= runs_any;
    }
    let has_token = reach.tokens().any(|word| program[word].is_users_code());
    (has_token || !found.callers.is_empty()).then_some(found)
}

/// The tokens that machine code may name.
pub fn symbols(program: &Program, found: Option<&MachineCode>) -> BTreeSet<Symbol> {
    let named = found.into_iter().flat_map(|found| &found.named);
    named
        .map(|&word| symbols::part(program, word, "xt"))
        .collect()
}

/// Gives their addresses to the tokens that take the stack in the registers.
pub fn place_tokens(
    program: &Program,
    cpu: Cpu,
    optimized: &Optimized,
    stack: RealStack,
    sections: &mut Vec<Section>,
) {
    let dispatch = &optimized.module.dispatch;
    for (&word, entry) in &dispatch.entries {
        if !dispatch.with_stack.contains(entry) || !optimized.alive.contains(&Origin::Xt(word)) {
            continue;
        }
        let (token, code) = (
            symbols::part(program, word, "xt"),
            symbols::code(program, word),
        );
        let own = sections.iter_mut().find(|section| section.name == code);
        match own.filter(|_| program[word].is_users_code()) {
            Some(section) => section.lines.insert(0, Item::Label(token).into()),
            None => {
                let mut section = Section::new(token, program[word].group());
                let stub = stub(cpu, stack, symbols::code(program, *entry));
                stub.into_iter().for_each(|it| section.push(it));
                sections.push(section);
            }
        }
    }
}

fn stub(cpu: Cpu, stack: RealStack, entry: Symbol) -> Vec<Instruction> {
    let pointer = |mnemonic| Instruction::new(mnemonic, Mode::Absolute, stack.pointer.value.into());
    let call = [
        pointer(Stx),
        Instruction::new(Jsr, Mode::Absolute, entry.into()),
        pointer(Ldx),
    ];
    let (before, after) = top_cell_moves(cpu);
    [before, call.into(), after, vec![implied(Rts)]].concat()
}

/// What puts the 65816's top cell from Y on the stack, and what takes it from there.
pub fn top_cell_moves(cpu: Cpu) -> (Vec<Instruction>, Vec<Instruction>) {
    let top = |mnemonic: Mnemonic| Instruction {
        mode: Mode::ZeroPageX,
        ..zero_page(mnemonic, 0)
    };
    match cpu {
        Cpu::W65816 => (
            vec![implied(Dex), implied(Dex), top(Sty)],
            vec![top(Ldy), implied(Inx), implied(Inx)],
        ),
        Cpu::W65c02 | Cpu::Nmos6502 => Default::default(),
    }
}
