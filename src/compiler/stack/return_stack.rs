//! Finds how a definition treats the return stack.
//!
//! ```text
//! >r 1+ r>                      Balanced
//! r> drop                       ReachesCaller
//! begin swap >r 1- dup 0= until Varies
//! ```

use foldhash::HashSet;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use super::depths::{Change, Depths};
use super::flow::successors;
use crate::compiler::ir::{Definition, Known, Label, Op, Primitive, Program, Step};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ReturnStackUse {
    Balanced,
    /// It touches its return address, or leaves something above it.
    ReachesCaller,
    /// The depth at some place depends on the path taken.
    Varies,
}

impl ReturnStackUse {
    pub fn of(program: &Program, steps: &[Step]) -> Self {
        let depths = depths(program, steps);
        if depths.conflict.is_some() && !reaches_outside_loops(program, steps) {
            Self::Varies
        } else if depths.reach > 0 || depths.exits(steps).any(|(_, depth)| depth != 0) {
            Self::ReachesCaller
        } else {
            Self::Balanced
        }
    }
}

fn change(program: &Program, op: Op) -> Change {
    match op {
        Op::Do | Op::QuestionDo(_) => Change::new(0, 2),
        Op::Loop(_) | Op::PlusLoop(_) => Change::new(2, 2),
        Op::Call(word) => match program[word].definition {
            Definition::Primitive(Primitive::ToR) => Change::new(0, 1),
            Definition::Primitive(Primitive::FromR) => Change::new(1, 0),
            Definition::Primitive(Primitive::RFetch | Primitive::I) => Change::new(1, 1),
            Definition::Primitive(Primitive::J) => Change::new(3, 3),
            Definition::Primitive(Primitive::Unloop) => Change::new(2, 0),
            _ => Change::new(0, 0),
        },
        _ => Change::new(0, 0),
    }
}

pub(super) fn pops(program: &Program, op: Op) -> bool {
    matches!(op, Op::Call(word) if program.is(word, Known::FromR))
}

pub(super) fn depths(program: &Program, steps: &[Step]) -> Depths {
    Depths::of(steps, |index| Some(change(program, steps[index].op))).unwrap_or_default()
}

/// Whether it reaches its caller even if its loops take back only what loops have put there.
fn reaches_outside_loops(program: &Program, steps: &[Step]) -> bool {
    let successors = successors(steps).into_iter().zip(0..);
    let edges =
        successors.flat_map(|(next, from)| next.into_iter().map(move |to| (from, to as u32)));
    let cycles = kosaraju_scc(&DiGraph::<(), ()>::from_edges(edges));
    let cycles = cycles.into_iter().filter(|cycle| cycle.len() > 1);
    let repeated: HashSet<usize> = cycles.flatten().map(NodeIndex::index).collect();
    let change = |index: usize| match change(program, steps[index].op) {
        Change { takes, gives } if repeated.contains(&index) => {
            Some(Change::new(0, gives?.saturating_sub(takes)))
        }
        once => Some(once),
    };
    Depths::of(steps, change).is_some_and(|depths| depths.reach > 0)
}

/// Gives each depth its own copy of the code that paths of several depths share, as after the
/// `then` of `if r> drop then`. Only words that reach for their return address are changed.
pub(super) fn split_by_depth(program: &Program, steps: Vec<Step>) -> Vec<Step> {
    const MOST_COPIES: usize = 4;
    let found = depths(program, &steps);
    if found.reach == 0 || found.conflict.is_none() {
        return steps;
    }
    // Each copy starts at a step and a depth, and has its place in this list as its label.
    let mut copies = vec![(0, 0)];
    let mut split = Vec::new();
    let mut done = 0;
    while let Some(&(start, mut depth)) = copies.get(done) {
        if split.len() > (MOST_COPIES + 1) * steps.len() {
            return steps;
        }
        split.push(Step {
            op: Op::Label(Label(done as u32)),
            ..steps[start].clone()
        });
        done += 1;
        for step in &steps[start..] {
            let Change { takes, gives } = change(program, step.op);
            depth += gives.unwrap_or(0) as isize - takes as isize;
            let mut op = match step.op {
                Op::Label(label) => Op::Jump(label),
                op => op,
            };
            if let Some(label) = op.label_mut() {
                let place = steps.iter().position(|step| step.op == Op::Label(*label));
                let copy = (place.map_or(0, |place| place + 1), depth);
                copies.extend((!copies.contains(&copy)).then_some(copy));
                *label = Label(copies.iter().position(|&known| known == copy).unwrap_or(0) as u32);
            }
            split.push(Step { op, ..step.clone() });
            if matches!(op, Op::Jump(_) | Op::Exit) {
                break;
            }
        }
    }
    // Nothing reaches it, but a definition ends in an exit.
    split.extend(steps.last().cloned());
    split
}
