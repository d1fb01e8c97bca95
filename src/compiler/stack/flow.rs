//! The paths through a definition.

use foldhash::HashMap;
use smallvec::SmallVec;

use super::label_places;
use crate::compiler::ir::{Op, Step};

pub type Successors = SmallVec<[usize; 2]>;

/// The steps that may follow each step.
pub fn successors(steps: &[Step]) -> Vec<Successors> {
    let places = label_places(steps);
    let after = |(index, step): (usize, &Step)| {
        let goes_on = !matches!(step.op, Op::Jump(_) | Op::Exit) && index + 1 < steps.len();
        let target = step.op.label().and_then(|label| places.get(&label));
        let target = target.copied().filter(|&to| to != index);
        goes_on
            .then_some(index + 1)
            .into_iter()
            .chain(target)
            .collect()
    };
    steps.iter().enumerate().map(after).collect()
}

/// For each step, how many jumps back lead past it.
pub fn loop_depths(steps: &[Step]) -> Vec<u32> {
    let mut depths = vec![0; steps.len()];
    let mut places = HashMap::default();
    for (index, step) in steps.iter().enumerate() {
        match (step.op, step.op.label()) {
            (Op::Label(label), _) => drop(places.insert(label, index)),
            (_, Some(label)) => match places.get(&label) {
                Some(&start) if start + 1 < index => {
                    depths[start..index].iter_mut().for_each(|it| *it += 1)
                }
                _ => {}
            },
            _ => {}
        }
    }
    depths
}

pub fn has_loop(steps: &[Step]) -> bool {
    loop_depths(steps).iter().any(|&depth| depth > 0)
}
