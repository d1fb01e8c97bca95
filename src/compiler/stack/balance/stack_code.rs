//! The moves of the user's words, as the cross-compiler has them.

use std::cell::LazyCell;
use std::collections::BTreeMap;

use super::{Move, Verdict};
use crate::compiler::ir::{Known, Label, Op, Program, Step, WordId};
use crate::compiler::stack::calls::called_by;
use crate::compiler::stack::frames::Frames;
use crate::compiler::stack::idioms;
use crate::compiler::stack::return_stack::ReturnStackUse;
use crate::source::Diagnostic;

const RETURN_STACK_WORDS: [Known; 4] = [Known::ToR, Known::FromR, Known::RFetch, Known::Unloop];

/// The warning for each word that has a slip, unless its comment owns up to it.
pub fn slips(program: &Program) -> BTreeMap<WordId, Diagnostic> {
    let frames = LazyCell::new(|| Frames::of(program));
    let may_change_it = |callee: WordId| match program[callee].module {
        None => program[callee].assembly.is_some() || frames.reaches_caller(program, callee),
        Some(_) => idioms::steps_of(program, callee)
            .is_some_and(|it| ReturnStackUse::of(program, &it) != ReturnStackUse::Balanced),
    };
    let uses_it = |word| RETURN_STACK_WORDS.iter().any(|&it| program.is(word, it));
    let warning = |id: WordId| {
        let (word, steps) = (&program[id], idioms::steps_of(program, id)?);
        let is_meant = (word.comment.iter()).any(|comment| comment.names_return_stack());
        if is_meant || !called_by(&steps).any(uses_it) {
            return None;
        }
        let moves = steps.iter().enumerate().flat_map(|(index, step)| {
            let moves = moves(program, &steps, index).into_iter();
            moves.map(|it| (it, &step.position))
        });
        let (moves, positions): (Vec<_>, Vec<_>) = moves.unzip();
        let warning = Verdict::of(&moves, true).warning(&word.name, &positions)?;
        (!called_by(&steps).any(may_change_it)).then_some((id, warning))
    };
    let users = program.ids().filter(|&id| program[id].module.is_none());
    users.filter_map(warning).collect()
}

/// A counted loop is `Do`, its start, the body, `Loop`, its end and `unloop`.
fn moves(program: &Program, steps: &[Step], index: usize) -> Vec<Move> {
    let place = |label: Label| label.0 as usize;
    let op = |index: usize| steps.get(index).map(|step| step.op);
    let start_of = |op: Option<Op>| match op? {
        Op::Loop(start) | Op::PlusLoop(start) => Some(place(start)),
        _ => None,
    };
    let opens = op(index + 1).and_then(Op::label).map(place).map(Move::Do);
    match steps[index].op {
        Op::Literal(_) => Vec::new(),
        Op::Do => Vec::from_iter(opens),
        Op::QuestionDo(end) => opens
            .into_iter()
            .chain([Move::Branch(place(end))])
            .collect(),
        Op::Loop(start) | Op::PlusLoop(start) => {
            vec![Move::UseLoop(place(start)), Move::Branch(place(start))]
        }
        Op::Label(label) => {
            let ends = start_of(index.checked_sub(1).and_then(op)).map(Move::UseLoop);
            [Move::Place(place(label))]
                .into_iter()
                .chain(ends)
                .collect()
        }
        Op::Jump(label) => vec![Move::Jump(place(label))],
        Op::JumpIfZero(label) => vec![Move::Branch(place(label))],
        Op::Exit => vec![Move::Exit],
        Op::Call(word) => match program.known(word) {
            Some(Known::ToR) => vec![Move::Push],
            Some(Known::FromR) => vec![Move::Pop],
            Some(Known::RFetch) => vec![Move::Peek],
            Some(Known::Unloop) => vec![Move::Unloop],
            _ => Vec::new(),
        },
    }
}
