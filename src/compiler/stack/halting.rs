//! Finds the user's words that always end in an error, so that a path need not balance after them.
//!
//! ```text
//! : die  ." not found" abort ;
//! : find  >r ... if r> exit then  die ;      leaves no cell on the return stack when it returns
//! ```

use super::calls::called_by;
use super::flow::{has_loop, successors};
use super::frames::Frames;
use super::idioms;
use crate::compiler::ir::{Op, Program, Step, WordId};

/// Gives them the property `never_returns`. An endless loop does not count, as a callee may leave it.
pub fn mark(program: &mut Program) {
    let mut frames = None;
    // A word's callees come before it, and `idioms` ends each path at those that are marked.
    for id in program.ids() {
        let is_users = program[id].module.is_none();
        let Some(steps) = is_users.then(|| idioms::steps_of(program, id)).flatten() else {
            continue;
        };
        let is_users_code =
            |word: WordId| program[word].module.is_none() && program[word].assembly.is_some();
        if may_exit(&steps) || has_loop(&steps) || called_by(&steps).any(is_users_code) {
            continue;
        }
        let frames = frames.get_or_insert_with(|| Frames::of(program));
        program[id].properties.never_returns = !frames.involved.contains(&id);
    }
}

fn may_exit(steps: &[Step]) -> bool {
    let (successors, mut is_reached) = (successors(steps), vec![false; steps.len()]);
    let mut pending = vec![0];
    while let Some(index) = pending.pop() {
        if !std::mem::replace(&mut is_reached[index], true) {
            pending.extend(&successors[index]);
        }
    }
    let mut steps = steps.iter().zip(is_reached);
    steps.any(|(step, is_reached)| is_reached && step.op == Op::Exit)
}
