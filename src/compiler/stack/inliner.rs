//! Expands calls in place, callees first. A [`Policy`] says which.
//!
//! ```text
//! : clip  dup 0< if drop 0 exit then 1+ ;   : f  clip . ;
//!   ->   : f  dup 0< if drop 0 else 1+ then . ;
//! ```
//!
//! A word that reaches for its return address can be expanded too. A marker stands in for that
//! address, and `(returned)` has the optimizer prove that each exit finds the marker on top.

use foldhash::HashSet;

use super::calls::callees;
use super::return_stack::ReturnStackUse;
use super::{Labels, return_address, return_stack};
use crate::compiler::ir::{Cell, Definition, Known, Op, Origin, Program, Step, WordId};

/// A call that can be expanded, as its callee is finished.
#[derive(Clone, Copy)]
pub struct Site {
    pub caller: WordId,
    pub callee: WordId,
    /// Of the call among the caller's steps as they were.
    pub index: usize,
    /// How many steps the caller has before it now.
    pub steps_before: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Choice {
    Call,
    Expand,
    /// With a marker for the callee's return address.
    ExpandMarked,
}

pub trait Policy {
    /// Whether the inliner looks into a definition at all.
    fn covers(&self, _: &Program, _: WordId) -> bool {
        true
    }

    /// Comes before the choices for a caller's sites, which follow in order.
    fn begin(&mut self, _: &Program, _: WordId) {}

    fn choose(&mut self, program: &Program, site: Site) -> Choice;

    /// Gives the steps that a word keeps, now that its calls are expanded.
    fn finish(&mut self, _: &Program, _: WordId, steps: Vec<Step>) -> Vec<Step> {
        steps
    }
}

/// Rewrites the definitions that `roots` lead to. A call that closes a circle stays a call.
pub fn run(program: &mut Program, roots: &[WordId], policy: &mut impl Policy) {
    let (mut seen, mut finished) = (HashSet::default(), HashSet::default());
    // A word is here twice: to be opened, and beneath its callees, to be expanded.
    let mut pending = Vec::from_iter(roots.iter().rev().map(|&root| (root, false)));
    while let Some((word, is_open)) = pending.pop() {
        if is_open {
            let steps = expand_calls(program, word, &finished, policy);
            program[word].definition = Definition::Colon(steps.into());
            finished.insert(word);
        } else if program[word].steps().is_some()
            && policy.covers(program, word)
            && seen.insert(word)
        {
            pending.push((word, true));
            let callees = callees(program, word).into_iter().rev();
            pending.extend(callees.map(|callee| (callee, false)));
        }
    }
}

/// Expands in `caller` each call of a definition that is `wanted`, even one that closes a circle.
pub fn absorb_callees(program: &mut Program, caller: WordId, wanted: impl Fn(&WordId) -> bool) {
    struct Always;
    impl Policy for Always {
        fn choose(&mut self, _: &Program, _: Site) -> Choice {
            Choice::Expand
        }
    }
    let stays_within = |&callee: &WordId| {
        let steps = program[callee].steps();
        steps.is_some_and(|it| ReturnStackUse::of(program, it) != ReturnStackUse::ReachesCaller)
    };
    let callees = callees(program, caller)
        .into_iter()
        .filter(wanted)
        .filter(stays_within);
    let steps = expand_calls(program, caller, &callees.collect(), &mut Always);
    program[caller].definition = Definition::Colon(steps.into());
}

fn expand_calls(
    program: &Program,
    caller: WordId,
    finished: &HashSet<WordId>,
    policy: &mut impl Policy,
) -> Vec<Step> {
    let steps = program[caller].steps().unwrap_or_default();
    let (mut labels, mut expanded) = (Labels::after(steps), Vec::new());
    policy.begin(program, caller);
    for (index, step) in steps.iter().enumerate() {
        let steps_before = expanded.len();
        let site = match step.op {
            Op::Call(callee) if finished.contains(&callee) => Some(Site {
                caller,
                callee,
                index,
                steps_before,
            }),
            _ => None,
        };
        let choice = site.map(|site| (site.callee, policy.choose(program, site)));
        let Some((callee, choice)) = choice.filter(|&(_, choice)| choice != Choice::Call) else {
            expanded.push(step.clone());
            continue;
        };
        let is_marked = choice == Choice::ExpandMarked;
        splice(program, callee, is_marked, &mut labels, &mut expanded);
        // The listing shows the library's code under the user's line.
        if program[callee].module.is_some() && program[caller].module.is_none() {
            for inlined in &mut expanded[steps_before..] {
                inlined.position = step.position.clone();
            }
        }
    }
    policy.finish(program, caller, expanded)
}

/// For each step, whether an exit there would go past the word's caller.
fn leaves_caller(program: &Program, steps: &[Step]) -> Vec<bool> {
    let depths = return_stack::depths(program, steps).before.into_iter();
    let steps = depths.zip(return_address::is_on_top(program, steps));
    let leaves = |(depth, returns): (Option<isize>, bool)| depth.unwrap_or(0) < 0 && !returns;
    steps.map(leaves).collect()
}

/// Appends the steps of `word`, with fresh labels, and with jumps to the end for its exits.
fn splice(
    program: &Program,
    word: WordId,
    is_marked: bool,
    labels: &mut Labels,
    out: &mut Vec<Step>,
) {
    let steps = program[word].steps().unwrap_or_default();
    let end = labels.fresh();
    let first_label = labels.0;
    labels.0 += Labels::after(steps).0;
    let marker = Some(Op::Literal(Cell {
        value: end.0 as u16,
        origin: Origin::Return(word),
    }));
    let call = |known: Known| program.find(known).map(Op::Call);
    let leaving = is_marked.then(|| leaves_caller(program, steps));
    let mut end_is_used = false;
    for (index, step) in steps.iter().enumerate() {
        let mut lay = |ops: &[Option<Op>]| {
            out.extend(ops.iter().flatten().map(|&op| Step { op, ..step.clone() }));
        };
        if is_marked && index == 0 {
            lay(&[marker, call(Known::ToR)]);
        }
        let is_last = index + 1 == steps.len();
        let leaves_caller = leaving.as_ref().is_some_and(|leaving| leaving[index]);
        let mut op = step.op;
        if let Some(label) = op.label_mut() {
            label.0 += first_label;
        }
        if op != Op::Exit || leaves_caller {
            lay(&[Some(op)]);
        } else {
            if is_marked {
                lay(&[call(Known::FromR), marker, call(Known::Returned)]);
            }
            if !is_last {
                end_is_used = true;
                lay(&[Some(Op::Jump(end))]);
            }
        }
        if is_last && end_is_used {
            lay(&[Some(Op::Label(end))]);
        }
    }
}
