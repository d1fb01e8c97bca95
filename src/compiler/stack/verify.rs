//! Checks that stack code is well formed.

use foldhash::HashSet;

use crate::compiler::ir::{Known, Label, Op, Program, Step};

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Flaw {
    #[error("the label L{} is placed twice", .0.0)]
    PlacedTwice(Label),
    #[error("a jump leads to L{}, which is not placed", .0.0)]
    NotPlaced(Label),
    #[error("the code does not end in an exit")]
    OpenEnd,
    #[error("an `execute` has no prepared targets")]
    NoSite,
}

/// For a standalone program once `dispatch` has run, which turns each `execute` into a site.
pub fn sites(program: &Program, steps: &[Step]) -> Result<(), Flaw> {
    let is_bare = |step: &Step| matches!(step.op, Op::Call(it) if program.is(it, Known::Execute));
    match steps.iter().any(is_bare) {
        true => Err(Flaw::NoSite),
        false => Ok(()),
    }
}

pub fn steps(steps: &[Step]) -> Result<(), Flaw> {
    let (ops, mut placed) = (steps.iter().map(|step| step.op), HashSet::default());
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
