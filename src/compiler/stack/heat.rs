//! Guesses how much each word runs, from the loops that lead to it.

use foldhash::HashMap;

use super::calls::components;
use super::flow::loop_depths;
use crate::compiler::ir::{Definition, Op, Program, Reach, WordId};

/// The trips that a loop or a recursion is taken to make.
const TRIPS: u64 = 8;

/// For each word that `roots` lead to, how often its busiest step runs if each root runs once.
pub fn of(program: &Program, roots: &[WordId]) -> HashMap<WordId, u64> {
    // A token may be executed in any loop.
    let reach = Reach::of_forth(program, roots, |_| false);
    let mut calls = HashMap::from_iter(roots.iter().map(|&root| (root, 1)));
    calls.extend(reach.tokens().map(|word| (word, TRIPS)));
    let order = components(reach.words(), |word| {
        let steps = repeated_steps(program, word).into_iter();
        steps.filter_map(|(callee, _)| callee).collect()
    });
    let mut heat = HashMap::default();
    for component in order.iter().rev() {
        let entered = component.words.iter().filter_map(|word| calls.get(word));
        let entered = entered.copied().max().unwrap_or(1);
        let runs = entered.saturating_mul(if component.recursive { TRIPS } else { 1 });
        for &word in &component.words {
            let mut busiest = runs;
            for (callee, trips) in repeated_steps(program, word) {
                let times = runs.saturating_mul(trips);
                busiest = busiest.max(times);
                if let Some(count) = callee.map(|callee| calls.entry(callee).or_default()) {
                    *count = count.saturating_add(times);
                }
            }
            heat.insert(word, busiest);
        }
    }
    heat
}

/// What each step calls, and how often it runs in one run of the word.
fn repeated_steps(program: &Program, word: WordId) -> Vec<(Option<WordId>, u64)> {
    if let Definition::Created { does, .. } = program[word].definition {
        return vec![(does, 1)];
    }
    let steps = program[word].steps().unwrap_or_default();
    let callee = |op: Op| match op {
        Op::Call(callee) => Some(callee),
        _ => None,
    };
    let steps = steps.iter().zip(loop_depths(steps));
    steps
        .map(|(step, depth)| (callee(step.op), TRIPS.saturating_pow(depth)))
        .collect()
}
