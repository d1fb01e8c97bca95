//! Keeps in a standalone program what the profiler and the debugger are to show.
//!
//! ```text
//! : twice  dup      ->   : twice  dup depth drop
//!   + ;                    + depth drop ;
//! ```
//!
//! `depth` makes the compiler bring the real data stack up to date.

use crate::compiler::ir::{Definition, Known, Op, Program, Step};
use crate::source::Diagnostic;

/// How much of the source's structure a standalone program keeps, at a cost in speed and size.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Detail {
    #[default]
    None,
    /// Each of the user's words stays a call.
    Words,
    /// Nothing is optimized, and the data stack is in memory at the start of each word and line.
    Stack,
}

pub fn keep(program: &mut Program, detail: Detail) -> Result<(), Diagnostic> {
    if detail == Detail::None {
        return Ok(());
    }
    let settle = [program.need(Known::Depth)?, program.need(Known::Drop)?].map(Op::Call);
    for id in program.ids() {
        let word = &mut program[id];
        let Some(steps) = word.steps().filter(|_| word.module.is_none()) else {
            continue;
        };
        if detail == Detail::Stack {
            word.definition = Definition::Colon(settled(steps, settle).into());
        }
        word.flags.never_inlined = true;
    }
    Ok(())
}

/// Puts `settle` at the end of each stretch of straight code within one line.
fn settled(steps: &[Step], settle: [Op; 2]) -> Vec<Step> {
    let is_straight = |step: &Step| matches!(step.op, Op::Literal(_) | Op::Call(_));
    let mut result = Vec::new();
    for (index, step) in steps.iter().enumerate() {
        result.push(step.clone());
        let goes_on = |next: &Step| is_straight(next) && next.position.line == step.position.line;
        if is_straight(step) && !steps.get(index + 1).is_some_and(goes_on) {
            result.extend(settle.map(|op| Step { op, ..step.clone() }));
        }
    }
    result
}
