//! From a word's steps to pieces of bytecode.
//!
//! ```text
//! : f 0= if -4 throw then 0= if 1+ then g ;      0=  (throw-if) -4  (jump-if) a  1+  a: jump to g
//! ```

use super::{Body, Entry, Piece};
use crate::compiler::image::resident::cold;
use crate::compiler::ir::{Cell, Known, Label, Op, Program, WordId};
use crate::source::Diagnostic;

pub fn pieces(program: &Program, word: WordId) -> Result<Vec<Piece>, Diagnostic> {
    let ops = reachable(cold::ops(program, word));
    let routine = |known: Known| program.need(known);
    let machine = |known: Known| routine(known).map(|id| Piece::Do(Entry::Machine(id)));
    let branch = |known: Known, label| routine(known).map(|id| Piece::Branch(id, label));
    let call = |callee: WordId| match program[callee].is_cold() {
        true => Piece::Do(Entry::Call(Body::Word(callee))),
        false => Piece::Do(Entry::Machine(callee)),
    };
    let (throw, negation) = (routine(Known::Throw)?, routine(Known::ZeroEqual)?);
    let thrown = |ops: &[Op]| match *ops {
        [
            Op::JumpIfZero(past),
            Op::Literal(code),
            Op::Call(callee),
            Op::Label(next),
            ..,
        ] if callee == throw && past == next => code.known().filter(|&code| code >= 0xFF00),
        _ => None,
    };
    let (mut pieces, mut rest) = (Vec::new(), &ops[..]);
    while let [op, after @ ..] = rest {
        let mut used = 1;
        match (*op, after.first().copied()) {
            _ if thrown(rest).is_some() => {
                let code = thrown(rest).unwrap_or_default();
                pieces.push(Piece::WithByte(routine(Known::ThrowIf)?, code as u8));
                used = 3;
            }
            (Op::Call(callee), Some(Op::JumpIfZero(label)))
                if callee == negation && thrown(after).is_none() =>
            {
                pieces.push(branch(Known::JumpIf, label)?);
                used = 2;
            }
            (Op::Call(callee), Some(Op::Exit)) if cold::allows_tail_call(program, callee) => {
                pieces.push(Piece::Do(Entry::Jump(Body::Word(callee))));
                used = 2;
            }
            (Op::Call(callee), _) => pieces.push(call(callee)),
            (Op::Literal(cell), _) => pieces.push(literal(cell)),
            (Op::Label(label), _) => pieces.push(Piece::Label(label)),
            (Op::Jump(label), _) => pieces.push(branch(Known::Jump, label)?),
            (Op::JumpIfZero(label), _) => pieces.push(branch(Known::JumpIfZero, label)?),
            (Op::Do, _) => pieces.push(machine(Known::Do)?),
            (Op::QuestionDo(label), _) => {
                let test = call(routine(Known::IsLooping)?);
                pieces.extend([machine(Known::Do)?, test, branch(Known::JumpIfZero, label)?]);
            }
            (Op::Loop(label), _) => {
                pieces.extend([literal(1.into()), branch(Known::LoopJump, label)?]);
            }
            (Op::PlusLoop(label), _) => pieces.push(branch(Known::LoopJump, label)?),
            (Op::Exit, _) => pieces.push(machine(Known::Return)?),
        }
        rest = &rest[used..];
    }
    let targets = |pieces: &[Piece], label| {
        let goes_there = |piece: &Piece| matches!(*piece, Piece::Branch(_, to) if to == label);
        pieces.iter().any(goes_there)
    };
    let is_needed = |piece: &Piece| !matches!(*piece, Piece::Label(at) if !targets(&pieces, at));
    Ok(pieces.iter().copied().filter(is_needed).collect())
}

/// Equal numbers share a token, wherever they came from.
fn literal(cell: Cell) -> Piece {
    Piece::Do(Entry::Literal(cell.known().map_or(cell, Cell::number)))
}

/// Drops the labels that nothing jumps to, and what cannot be reached.
fn reachable(mut ops: Vec<Op>) -> Vec<Op> {
    let jumps = ops.iter().filter(|op| !matches!(op, Op::Label(_)));
    let targets: Vec<Label> = jumps.filter_map(|op| op.label()).collect();
    let mut is_reached = true;
    ops.retain(|&op| match op {
        Op::Label(label) => {
            is_reached |= targets.contains(&label);
            targets.contains(&label)
        }
        Op::Exit | Op::Jump(_) => std::mem::take(&mut is_reached),
        _ => is_reached,
    });
    ops
}
