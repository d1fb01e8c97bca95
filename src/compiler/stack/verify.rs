//! Checks that stack code is well formed.

use std::collections::HashSet;

use crate::compiler::ir::{Label, Op, Step};

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Flaw {
    #[error("the label L{} is placed twice", .0.0)]
    PlacedTwice(Label),
    #[error("a jump leads to L{}, which is not placed", .0.0)]
    NotPlaced(Label),
    #[error("the code does not end in an exit")]
    OpenEnd,
}

pub fn steps(steps: &[Step]) -> Result<(), Flaw> {
    let (ops, mut placed) = (steps.iter().map(|step| step.op), HashSet::new());
    for op in ops.clone() {
        match op {
            Op::Label(label) if !placed.insert(label) => return Err(Flaw::PlacedTwice(label)),
            _ => {}
        }
    }
    let mut targets = ops.clone().filter_map(Op::label);
    match targets.find(|label| !placed.contains(label)) {
        Some(label) => Err(Flaw::NotPlaced(label)),
        None if steps.last().is_some_and(|last| last.op == Op::Exit) => Ok(()),
        None => Err(Flaw::OpenEnd),
    }
}
