//! A definition as plain calls, just as `forth/cpu/subroutine/code.fs` lays one down.
//!
//! ```text
//! : f if 3 + then ;      jsr pop-flag  beq end  lda #3  ldy #0  jsr push  jsr +  end: rts
//! ```

use super::code::{absolute, call};
use super::quick;
use crate::asm::{Expr, Instruction, Item, Line, Symbol};
use crate::compiler::ir::symbols;
use crate::compiler::ir::{Cell, Known, Label, Op, Program, Step, WordId};
use crate::isa::Mnemonic::{self, Beq, Bvc, Jsr, Lda, Ldy, Rts};
use crate::isa::{Cpu, Mode};
use crate::source::Diagnostic;

/// Puts a value where `push` wants it.
pub fn load(cpu: Cpu, value: Expr) -> Vec<Instruction> {
    let load_byte = |mnemonic, byte| Instruction::new(mnemonic, Mode::Immediate, byte);
    match cpu {
        Cpu::W65816 => vec![Instruction::wide_immediate(Lda, value)],
        _ => vec![
            load_byte(Lda, value.clone().low()),
            load_byte(Ldy, value.high()),
        ],
    }
}

pub fn lines(
    cpu: Cpu,
    program: &Program,
    word: WordId,
    steps: &[Step],
) -> Result<Vec<Line>, Diagnostic> {
    let ops: Vec<Op> = steps.iter().map(|step| program.folded(step.op)).collect();
    let is_quick = cpu == Cpu::W65c02 && program[word].module.is_some();
    let jump = |condition: Option<Mnemonic>, target: Label| jump(program, word, condition, target);
    let (mut lines, mut next) = (Vec::new(), 0);
    while let Some(Step { position, .. }) = steps.get(next) {
        let (used, items) = match quick::short_cut(program, &ops[next..], jump).filter(|_| is_quick)
        {
            Some(short_cut) => short_cut,
            None => (
                1,
                items(cpu, program, word, ops[next]).map_err(|error| error.at(position))?,
            ),
        };
        lines.extend(items.into_iter().map(|item| Line {
            item,
            position: Some(position.clone()),
        }));
        next += used;
    }
    Ok(lines)
}

fn label(program: &Program, word: WordId, label: Label) -> Symbol {
    symbols::part(program, word, &format!("label {}", label.0))
}

fn jump(program: &Program, word: WordId, condition: Option<Mnemonic>, target: Label) -> Item {
    let target = label(program, word, target).into();
    Item::Jump { condition, target }
}

fn items(cpu: Cpu, program: &Program, word: WordId, op: Op) -> Result<Vec<Item>, Diagnostic> {
    // The library trusts itself; the user's words are checked at every step.
    let checked = program[word].module.is_none();
    let jump = |condition: Option<Mnemonic>, target: Label| jump(program, word, condition, target);
    let call = |routine: Known| Item::from(call(routine));
    let check = match op {
        Op::Do | Op::QuestionDo(_) => Some(Known::Need2),
        Op::PlusLoop(_) => Some(Known::Need1),
        Op::Call(callee) if callee == word => Some(Known::CheckNesting),
        _ => None,
    };
    let mut items: Vec<Item> = check.filter(|_| checked).map(call).into_iter().collect();
    match op {
        Op::Literal(cell) => {
            items.extend(
                load(cpu, symbols::expression(program, cell)?)
                    .into_iter()
                    .map(Item::from),
            );
            items.push(call(match cpu {
                _ if checked => Known::Push,
                Cpu::W65816 => Known::PushA,
                _ => Known::PushAy,
            }));
        }
        Op::Call(callee) if checked => {
            items.push(absolute(Jsr, symbols::expression(program, Cell::xt(callee))?).into());
        }
        Op::Call(callee) => items.push(absolute(Jsr, symbols::code(program, callee)).into()),
        Op::Label(place) => items.push(Item::Label(label(program, word, place))),
        Op::Jump(target) => items.push(jump(None, target)),
        Op::JumpIfZero(target) => items.extend([call(Known::PopFlag), jump(Some(Beq), target)]),
        Op::Do => items.push(call(Known::Do)),
        Op::QuestionDo(target) => items.extend([call(Known::Do), jump(Some(Bvc), target)]),
        Op::Loop(target) => items.extend([call(Known::Loop), jump(Some(Bvc), target)]),
        Op::PlusLoop(target) => items.extend([call(Known::PlusLoop), jump(Some(Bvc), target)]),
        Op::Exit => items.push(Instruction::implied(Rts).into()),
    }
    Ok(items)
}
