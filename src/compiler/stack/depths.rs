//! Follows the depth of one stack along every path through a definition.

use super::label_places;
use crate::compiler::ir::{Op, Step};

/// What a step does to the stack.
#[derive(Clone, Copy)]
pub struct Change {
    pub takes: usize,
    /// `None` if the step never ends.
    pub gives: Option<usize>,
}

impl Change {
    pub const fn new(takes: usize, gives: usize) -> Self {
        let gives = Some(gives);
        Self { takes, gives }
    }
}

/// Depths count from zero at entry.
#[derive(Default)]
pub struct Depths {
    /// The depth before each step that can be reached.
    pub before: Vec<Option<isize>>,
    /// How many of the caller's cells are touched.
    pub reach: usize,
    /// The first label that two paths come to with different depths.
    pub conflict: Option<usize>,
}

impl Depths {
    /// `None` if `change` is `None` for a step that can be reached.
    pub fn of(steps: &[Step], change: impl Fn(usize) -> Option<Change>) -> Option<Self> {
        let places = label_places(steps);
        let mut depths = Self {
            before: vec![None; steps.len()],
            ..Self::default()
        };
        let mut pending = vec![(0, 0)];
        while let Some((index, depth)) = pending.pop() {
            let Some(step) = steps.get(index) else {
                continue;
            };
            if let Some(earlier) = depths.before[index] {
                depths.conflict = depths.conflict.or((earlier != depth).then_some(index));
                continue;
            }
            depths.before[index] = Some(depth);
            let Change { takes, gives } = change(index)?;
            let lowest = depth - takes as isize;
            depths.reach = depths.reach.max(lowest.min(0).unsigned_abs());
            let Some(after) = gives.map(|gives| lowest + gives as isize) else {
                continue;
            };
            if !matches!(step.op, Op::Label(_)) {
                pending.extend(
                    step.op
                        .label()
                        .and_then(|label| places.get(&label))
                        .map(|&to| (to, after)),
                );
            }
            if !matches!(step.op, Op::Jump(_) | Op::Exit) {
                pending.push((index + 1, after));
            }
        }
        Some(depths)
    }

    /// The index and depth of each `Exit` that can be reached.
    pub fn exits<'a>(&'a self, steps: &'a [Step]) -> impl Iterator<Item = (usize, isize)> + 'a {
        let exits = (0..steps.len()).filter(|&index| steps[index].op == Op::Exit);
        exits.filter_map(|index| Some((index, self.before[index]?)))
    }
}
