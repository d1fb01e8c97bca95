//! Finds the user's words that always end in an error, so that a path need not balance after them.
//!
//! ```text
//! : die  ." not found" abort ;
//! : find  >r ... if r> exit then  die ;      leaves no cell on the return stack when it returns
//! ```

use super::calls::called_by;
use super::flow::has_loop;
use super::frames::Frames;
use super::{idioms, return_stack};
use crate::compiler::ir::Program;

/// Gives them the property `never_returns`. An endless loop does not count, as a callee may leave it.
pub fn mark(program: &mut Program) {
    let mut frames = None;
    // A word's callees come before it, and `idioms` ends each path at those that are marked.
    for id in program.ids() {
        let is_users = program[id].module.is_none();
        let Some(steps) = is_users.then(|| idioms::steps_of(program, id)).flatten() else {
            continue;
        };
        let may_exit = return_stack::depths(program, &steps)
            .exits(&steps)
            .next()
            .is_some();
        let calls_code = called_by(&steps).any(|word| program[word].is_users_code());
        if may_exit || calls_code || has_loop(&steps) {
            continue;
        }
        let frames = frames.get_or_insert_with(|| Frames::of(program));
        program[id].properties.never_returns = !frames.involved.contains(&id);
    }
}
