//! Finds how few of its inputs a word can do with.
//!
//! ```text
//! : show  if dup . then ;          takes 2 cells, and needs 1
//! : check  0= throw + ;            takes 3, needs them all to return, and 1 to throw
//! ```
//!
//! An effect counts the cells of the deepest path. A call that takes another path may have fewer.

use super::depths::Depths;
use super::flow::{Successors, successors};
use crate::compiler::ir::{Op, Step};

/// The fewest cells that a path touches. `None` if there is no path of that kind.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Needs {
    pub returning: Option<usize>,
    /// Of the paths that throw, end the program, or loop for ever.
    pub halting: Option<usize>,
}

impl Needs {
    pub const fn to_return(cells: usize) -> Self {
        Self {
            returning: Some(cells),
            halting: None,
        }
    }

    pub fn least(self) -> usize {
        lesser(self.returning, self.halting).unwrap_or(0)
    }

    /// For a word that finds `cells` more on the stack than its caller has put there.
    pub fn less(self, cells: usize) -> Self {
        let less = |needed: usize| needed.saturating_sub(cells);
        Self {
            returning: self.returning.map(less),
            halting: self.halting.map(less),
        }
    }

    /// Of a definition whose effect is fixed. `of_step` gives those of the step with an index.
    pub(super) fn of(steps: &[Step], depths: &Depths, of_step: impl Fn(usize) -> Self) -> Self {
        let (successors, mut needs) = (successors(steps), Self::default());
        let may_return = may_return(steps, &successors);
        let mut fewest: Vec<Option<usize>> = vec![None; steps.len()];
        let mut pending = vec![(0, 0)];
        while let Some((index, touched)) = pending.pop() {
            let Some(&Some(depth)) = depths.before.get(index) else {
                continue;
            };
            if fewest[index].is_some_and(|known| known <= touched) {
                continue;
            }
            fewest[index] = Some(touched);
            let step = of_step(index);
            let after = |cells: usize| touched.max(cells.saturating_add_signed(-depth));
            needs.halting = lesser(needs.halting, step.halting.map(after));
            let Some(touched) = step.returning.map(after) else {
                continue;
            };
            if steps[index].op == Op::Exit {
                needs.returning = lesser(needs.returning, Some(touched));
            } else if !may_return[index] && successors[index].iter().any(|&to| to < index) {
                needs.halting = lesser(needs.halting, Some(touched));
            }
            pending.extend(successors[index].iter().map(|&to| (to, touched)));
        }
        needs
    }
}

fn lesser(a: Option<usize>, b: Option<usize>) -> Option<usize> {
    a.into_iter().chain(b).min()
}

fn may_return(steps: &[Step], successors: &[Successors]) -> Vec<bool> {
    let mut returns = Vec::from_iter(steps.iter().map(|step| step.op == Op::Exit));
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for index in (0..steps.len()).rev() {
            if !returns[index] && successors[index].iter().any(|&to| returns[to]) {
                (returns[index], changed) = (true, true);
            }
        }
    }
    returns
}
