//! Defines `>body`, `defer@` and `defer!` for a standalone program, which has no headers to look in.
//!
//! Each compares its token with those of the program that it can be meant for:
//!
//! ```text
//! : >body  dup ['] x = if drop x exit then  dup ['] y = if drop y exit then  -31 throw ;
//! ```

use super::Labels;
use crate::compiler::ir::{Cell, Definition, Known, Op, Program, Step, WordId};
use crate::source::Diagnostic;

pub const WORDS: [Known; 3] = [Known::ToBody, Known::DeferFetch, Known::DeferStore];

/// The cell that holds what a deferred word runs.
pub fn deferred_cell(program: &Program, word: WordId) -> Option<Cell> {
    match program[word].definition {
        Definition::Created {
            body,
            does: Some(action),
        } if program.is(action, Known::DeferAction) => Some(body),
        _ => None,
    }
}

fn body(program: &Program, word: WordId) -> Option<Cell> {
    match program[word].definition {
        Definition::Created { body, .. } => Some(body),
        _ => None,
    }
}

/// Defines one of [`WORDS`] for a program that has these tokens.
pub fn define(program: &mut Program, known: Known, tokens: &[WordId]) -> Result<(), Diagnostic> {
    let call = |known: Known| program.need(known).map(Op::Call);
    let (field, error, access): (fn(&Program, WordId) -> Option<Cell>, _, _) = match known {
        Known::DeferFetch => (deferred_cell, Known::WrongWordError, Some(Known::Fetch)),
        Known::DeferStore => (deferred_cell, Known::WrongWordError, Some(Known::Store)),
        _ => (body, Known::NotCreatedError, None),
    };
    let (mut labels, mut ops) = (Labels(0), Vec::new());
    for &token in tokens {
        let Some(field) = field(program, token) else {
            continue;
        };
        let other = labels.fresh();
        ops.extend([call(Known::Dup)?, Op::Literal(Cell::xt(token))]);
        ops.extend([call(Known::Equal)?, Op::JumpIfZero(other)]);
        ops.extend([call(Known::Drop)?, Op::Literal(field)]);
        ops.extend(access.map(call).transpose()?);
        ops.extend([Op::Exit, Op::Label(other)]);
    }
    ops.extend([call(error)?, call(Known::Throw)?, Op::Exit]);
    let word = program.need(known)?;
    let position = program[word].position.clone();
    let position = position.expect("a defined word has a position");
    let step = |op| Step {
        op,
        position: position.clone(),
    };
    program[word].definition = Definition::Colon(ops.into_iter().map(step).collect());
    program[word].properties.needs_interpreter = false;
    // Only a call of the word itself folds when its token is a literal.
    program[word].flags.never_inlined = true;
    Ok(())
}
