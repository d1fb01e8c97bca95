//! Passes over stack code.

pub mod balance;
pub mod built_in;
pub mod calls;
pub mod comments;
mod depths;
pub mod detail;
pub mod dispatch;
pub mod effects;
mod flow;
pub mod frames;
pub mod halting;
pub mod heat;
pub mod idioms;
pub mod inline;
pub mod inliner;
pub mod meetings;
pub mod needs;
pub mod recursion;
mod return_address;
pub mod return_stack;
pub mod token_fields;
pub mod verify;

use foldhash::HashMap;

use crate::compiler::ir::{Label, Op, Step};

/// Gives out labels that a definition does not use yet.
struct Labels(u32);

impl Labels {
    fn after(steps: &[Step]) -> Self {
        let used = steps.iter().filter_map(|step| step.op.label());
        Self(used.map(|label| label.0 + 1).max().unwrap_or(0))
    }

    fn fresh(&mut self) -> Label {
        self.0 += 1;
        Label(self.0 - 1)
    }
}

/// The index of the step that places each label.
pub fn label_places(steps: &[Step]) -> HashMap<Label, usize> {
    let place = |(index, step): (usize, &Step)| match step.op {
        Op::Label(label) => Some((label, index)),
        _ => None,
    };
    steps.iter().enumerate().filter_map(place).collect()
}
