//! What is known where paths meet, in a word whose effect is not.
//!
//! ```text
//! execute  if over + then        1 cell is sure to be there after `over +`, and none at `then`
//! ```

use foldhash::{HashMap, HashSet};

use super::depths::Change;
use super::effects::Effects;
use super::flow::successors;
use super::label_places;
use crate::compiler::ir::{Label, Op, Program, Step};

pub struct Meetings {
    /// The labels that paths may come to with different depths.
    pub uneven: HashSet<Label>,
    /// How many cells every path to a label has made or touched. Those below may not exist.
    pub certain: HashMap<Label, usize>,
}

impl Meetings {
    pub fn of(program: &Program, effects: &Effects, steps: &[Step]) -> Self {
        let (places, mut uneven) = (label_places(steps), HashSet::default());
        while let Some(label) = next_uneven(program, effects, steps, &places, &uneven) {
            uneven.insert(label);
        }
        let cells = certain_cells(program, effects, steps);
        let at = |(label, index): (Label, usize)| (label, cells[index].unwrap_or(0));
        let certain = places.into_iter().map(at).collect();
        Self { uneven, certain }
    }
}

/// Before each step that can be reached.
fn certain_cells(program: &Program, effects: &Effects, steps: &[Step]) -> Vec<Option<usize>> {
    let (successors, mut certain) = (successors(steps), vec![None; steps.len()]);
    let mut pending = vec![(0, 0)];
    while let Some((index, cells)) = pending.pop() {
        if certain[index].is_some_and(|known| known <= cells) {
            continue;
        }
        certain[index] = Some(cells);
        let so_far = &steps[..=index];
        let after = match effects.change(program, so_far) {
            None => 0,
            Some(Change { gives: None, .. }) => continue,
            Some(Change {
                takes,
                gives: Some(gives),
            }) => {
                let needed = effects.step_needs(program, so_far).returning;
                (cells.max(needed.unwrap_or(takes)) + gives).saturating_sub(takes)
            }
        };
        pending.extend(successors[index].iter().map(|&to| (to, after)));
    }
    certain
}

fn next_uneven(
    program: &Program,
    effects: &Effects,
    steps: &[Step],
    places: &HashMap<Label, usize>,
    uneven: &HashSet<Label>,
) -> Option<Label> {
    // A depth counts from the last step after which it was unknown.
    let mut depths = HashMap::<Label, (usize, isize)>::default();
    let mut pending = vec![(0, (usize::MAX, 0))];
    while let Some((index, mut depth)) = pending.pop() {
        let Some(step) = steps.get(index) else {
            continue;
        };
        if let Op::Label(label) = step.op {
            if uneven.contains(&label) {
                depth = (index, 0);
            }
            match depths.insert(label, depth) {
                None => {}
                Some(earlier) if earlier != depth => return Some(label),
                Some(_) => continue,
            }
        } else {
            depth = match effects.change(program, &steps[..=index]) {
                Some(Change { gives: None, .. }) => continue,
                Some(Change {
                    takes,
                    gives: Some(gives),
                }) => (depth.0, depth.1 + gives as isize - takes as isize),
                None => (index, 0),
            };
            pending.extend(step.op.label().map(|label| (places[&label], depth)));
        }
        if !matches!(step.op, Op::Jump(_) | Op::Exit) {
            pending.push((index + 1, depth));
        }
    }
    None
}
