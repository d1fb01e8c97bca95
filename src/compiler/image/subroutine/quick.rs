//! Short cuts for the library's `fast` words on the 65c02, which need no depth checks.
//!
//! ```text
//! state @ if        lda state  ora state+1  beq ...
//! 0 held !          stz held  stz held+1
//! ```

use super::code::{absolute, call};
use crate::asm::{Expr, Instruction, Item};
use crate::compiler::ir::symbols;
use crate::compiler::ir::{Known, Label, Op, Program, WordId};
use crate::isa::Mnemonic::{self, Beq, Bne, Inx, Jmp, Lda, Ldy, Ora, Sta, Stz};
use crate::isa::Mode;

/// An op, as far as the short cuts care.
#[derive(Clone, Copy)]
enum Shape {
    Number(u16),
    Word(Option<Known>, WordId),
    If(Label),
    Exit,
    Other,
}

/// Code for the first few of `ops`, and how many it stands for.
pub fn short_cut(
    program: &Program,
    ops: &[Op],
    jump: impl Fn(Option<Mnemonic>, Label) -> Item,
) -> Option<(usize, Vec<Item>)> {
    use Shape::{Exit, If, Number, Word};
    let shape = |index: usize| match ops.get(index) {
        Some(Op::Literal(cell)) => cell.known().map_or(Shape::Other, Number),
        Some(&Op::Call(word)) => Word(program.known(word), word),
        Some(&Op::JumpIfZero(label)) => If(label),
        Some(Op::Exit) => Exit,
        _ => Shape::Other,
    };
    let at = |mnemonic: Mnemonic, address: u16| absolute(mnemonic, address);
    let byte = |value: u16| Instruction::new(Lda, Mode::Immediate, Expr::from(value).low());
    let on_stack =
        |mnemonic: Mnemonic, offset: u8| Instruction::new(mnemonic, Mode::ZeroPageX, offset.into());
    let store = |value: u16, address: u16| match value & 0xff {
        0 => vec![at(Stz, address)],
        _ => vec![byte(value), at(Sta, address)],
    };
    let drop_cell = || vec![Instruction::implied(Inx); 2];
    let pop_flag = || [drop_cell(), vec![on_stack(Lda, 0xfe), on_stack(Ora, 0xff)]].concat();
    let (used, code, branch) = match [0, 1, 2].map(shape) {
        [Number(address), Word(Some(Known::Fetch), _), If(label)] => (
            3,
            vec![at(Lda, address), at(Ora, address.checked_add(1)?)],
            Some((Beq, label)),
        ),
        [Number(address), Word(Some(Known::Fetch), _), _] => (
            2,
            vec![
                at(Lda, address),
                at(Ldy, address.checked_add(1)?),
                call(Known::PushAy),
            ],
            None,
        ),
        [Number(value), Number(address), Word(Some(Known::Store), _)] => (
            3,
            [
                store(value, address),
                store(value >> 8, address.checked_add(1)?),
            ]
            .concat(),
            None,
        ),
        [Number(address), Word(Some(Known::Store), _), _] => {
            let copy = vec![
                on_stack(Lda, 0),
                at(Sta, address),
                on_stack(Lda, 1),
                at(Sta, address.checked_add(1)?),
            ];
            (2, [copy, drop_cell()].concat(), None)
        }
        [Number(value @ 0..=0xff), Word(Some(Known::Add), _), _] => {
            (2, vec![byte(value), call(Known::AddA)], None)
        }
        [Number(0), ..] => (1, vec![call(Known::Zero)], None),
        [Number(value @ 0..=0xff), ..] => (1, vec![byte(value), call(Known::PushA)], None),
        [Word(Some(Known::Dup), _), If(label), _] => (
            2,
            vec![on_stack(Lda, 0), on_stack(Ora, 1)],
            Some((Beq, label)),
        ),
        [Word(Some(Known::ZeroEqual), _), If(label), _] => (2, pop_flag(), Some((Bne, label))),
        [If(label), ..] => (1, pop_flag(), Some((Beq, label))),
        [Word(Some(Known::Drop), _), ..] => (1, drop_cell(), None),
        [Word(_, word), Exit, _] if may_jump_to(program, word) => {
            (2, vec![absolute(Jmp, symbols::code(program, word))], None)
        }
        _ => return None,
    };
    let branch = branch.map(|(condition, label)| jump(Some(condition), label));
    Some((
        used,
        code.into_iter().map(Item::from).chain(branch).collect(),
    ))
}

/// Words that work on the return stack expect a return address on top of it.
fn may_jump_to(program: &Program, word: WordId) -> bool {
    let flags = program[word].flags;
    !flags.never_inlined && (flags.immediate || !flags.compile_only)
}
