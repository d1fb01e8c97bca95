//! Finds the words that reach past their own part of the return stack, and how far.
//!
//! ```text
//! : ?exit  if r> drop then ;        1: its own return address
//! : bail  r> r> 2drop ;             2: its caller's too
//! : check  0= if bail then ;        1
//! : run  check ;                    0, but it must lay out its return stack as its source says
//! ```

use std::collections::{BTreeMap, BTreeSet};

use foldhash::HashMap;

use super::calls::{called_by, tokens_taken};
use super::flow::has_loop;
use super::idioms;
use super::return_stack::{self, ReturnStackUse};
use crate::compiler::ir::{Definition, Known, Program, Step, WordId};

/// A word that reaches this far is taken to reach all the way.
const ALL: usize = 8;

pub struct Frames {
    /// How many return addresses a word may touch, if any.
    touched: HashMap<WordId, usize>,
    /// The user's words that call such a word, or are one.
    pub involved: BTreeSet<WordId>,
    /// Those that do so in their own text.
    pub reaching: BTreeSet<WordId>,
}

impl Frames {
    pub fn of(program: &Program) -> Self {
        let users = program.ids().filter(|&word| program[word].module.is_none());
        let bodies: BTreeMap<_, _> = users
            .filter_map(|word| Some((word, idioms::steps_of(program, word)?)))
            .collect();
        let own: HashMap<_, _> = (bodies.iter())
            .map(|(&word, steps)| (word, own_reach(program, steps)))
            .filter(|&(_, frames)| frames > 0)
            .collect();
        let mut touched = own.clone();
        touched.extend(program.find(Known::AttachAction).map(|word| (word, 1)));
        if !own.is_empty() {
            spread_to_callers(program, &bodies, &own, &mut touched);
        }
        let is_involved = |&(&word, steps): &(&WordId, &Vec<Step>)| {
            let mut words = called_by(steps).chain([word]);
            words.any(|word| touched.contains_key(&word))
        };
        let involved = bodies.iter().filter(is_involved).map(|(&word, _)| word);
        Self {
            involved: involved.collect(),
            reaching: own.into_keys().collect(),
            touched,
        }
    }

    /// Whether it matters to this word from where it is called.
    pub fn reaches_caller(&self, program: &Program, word: WordId) -> bool {
        self.touched_by(program, word) > 0
    }

    /// How many return addresses the word may touch.
    pub fn touched_by(&self, program: &Program, word: WordId) -> usize {
        *self.touched.get(&code_of(program, word)).unwrap_or(&0)
    }
}

fn code_of(program: &Program, word: WordId) -> WordId {
    match program[word].definition {
        Definition::Created {
            does: Some(part), ..
        } => part,
        _ => word,
    }
}

fn own_reach(program: &Program, steps: &[Step]) -> usize {
    if ReturnStackUse::of(program, steps) != ReturnStackUse::ReachesCaller {
        return 0;
    }
    match return_stack::depths(program, steps) {
        depths if depths.conflict.is_some() && pops_in_loop(program, steps) => ALL,
        depths => depths.reach.clamp(1, ALL),
    }
}

fn pops_in_loop(program: &Program, steps: &[Step]) -> bool {
    let in_loops = steps.iter().zip(super::flow::loop_depths(steps));
    let mut repeated = in_loops.filter(|&(_, depth)| depth > 0);
    repeated.any(|(step, _)| return_stack::pops(program, step.op))
}

fn spread_to_callers(
    program: &Program,
    bodies: &BTreeMap<WordId, Vec<Step>>,
    own: &HashMap<WordId, usize>,
    touched: &mut HashMap<WordId, usize>,
) {
    let tokens = tokens_taken(program);
    // These pass control on with no frame of their own.
    let jumpers = [Known::Execute, Known::DeferAction].map(|known| program.find(known));
    loop {
        let before = touched.clone();
        let by_token = tokens
            .iter()
            .filter_map(|&word| touched.get(&code_of(program, word)));
        if let Some(&most) = by_token.max() {
            touched.extend(jumpers.iter().flatten().map(|&word| (word, most)));
        }
        for (word, steps) in bodies {
            let beyond = |callee| match *touched.get(&callee)? {
                ALL => Some(ALL),
                frames => Some(frames - 1),
            };
            let frames = match called_by(steps).filter_map(beyond).sum() {
                1.. if has_loop(steps) => ALL,
                by_callees => (by_callees + own.get(word).unwrap_or(&0)).min(ALL),
            };
            touched.extend((frames > 0).then_some((*word, frames)));
        }
        if *touched == before {
            return;
        }
    }
}
