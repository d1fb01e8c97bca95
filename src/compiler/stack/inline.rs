//! Expands calls in place, callees first.
//!
//! ```text
//! : item  cells data + ;   : first  0 item @ ;   ->   : first  0 1 lshift data + @ ;
//! ```
//!
//! A word that reaches for its return address is always expanded. A marker stands in for that
//! address, and `(returned)` has the optimizer prove that each exit finds the marker on top.

use std::collections::{HashMap, HashSet};

use super::calls::{Component, callees, components};
use super::return_stack::{self, ReturnStackUse};
use super::{Labels, idioms};
use crate::compiler::ir::Optimize;
use crate::compiler::ir::{Cell, Definition, Known, Op, Origin, Primitive, Program, Step, WordId};

/// Costs are roughly in units of four bytes of code. This is about what a call takes.
const TINY: usize = 6;
const HOT_IN_LIBRARY: usize = 20;
const HOT: usize = 70;
/// Callers stop growing here, which keeps the build time in proportion to the program.
const CALLER_LIMIT: usize = 500;
const LENGTH_LIMIT: usize = 20_000;

struct Callee {
    cost: usize,
    has_loop: bool,
    /// Whether it multiplies or divides, which in the user's loops takes the larger routines.
    does_arithmetic: bool,
    return_stack: ReturnStackUse,
    /// Whether markers stand for return addresses in it. They cannot go to the CPU's stack.
    has_markers: bool,
}

struct Inliner {
    optimize: Optimize,
    sites: HashMap<WordId, usize>,
    /// Words that are called from a loop or a recursion, however indirectly.
    hot: HashSet<WordId>,
    /// The words that are finished and can be expanded.
    ready: HashMap<WordId, Callee>,
}

/// Calls of the words in `kept` stay calls.
pub fn run(program: &mut Program, roots: &[WordId], kept: &HashSet<WordId>, optimize: Optimize) {
    let order = components(roots.iter().copied(), |word| callees(program, word));
    let mut inliner = Inliner {
        optimize,
        sites: roots.iter().map(|&root| (root, 1)).collect(),
        hot: HashSet::new(),
        ready: HashMap::new(),
    };
    for component in order.iter().rev() {
        inliner.survey(program, component);
    }
    for component in &order {
        for &word in &component.words {
            let Some(steps) = inliner.expand_calls(program, word) else {
                continue;
            };
            let steps = return_stack::split_by_depth(program, steps);
            let callee = Callee {
                cost: cost(program, &steps),
                has_loop: has_loop(&steps),
                does_arithmetic: steps.iter().any(|step| is_arithmetic(program, step)),
                return_stack: ReturnStackUse::of(program, &steps),
                has_markers: steps.iter().any(is_marker),
            };
            if !component.recursive && !kept.contains(&word) {
                inliner.ready.insert(word, callee);
            }
            program[word].definition = Definition::Colon(steps.into());
        }
    }
}

impl Inliner {
    fn survey(&mut self, program: &Program, component: &Component) {
        if component.recursive {
            self.hot.extend(&component.words);
        }
        for word in &component.words {
            let steps = program[*word].steps().unwrap_or_default();
            for (step, in_loop) in steps.iter().zip(in_loops(steps)) {
                if let Op::Call(callee) = step.op {
                    *self.sites.entry(callee).or_default() += 1;
                    if in_loop || self.hot.contains(word) {
                        self.hot.insert(callee);
                    }
                }
            }
        }
    }

    /// The greatest cost at which a call is expanded.
    fn budget(&self, program: &Program, caller: WordId, callee: WordId, hot: bool) -> usize {
        let in_library = |word: WordId| program[word].module.is_some();
        let Callee {
            has_loop,
            does_arithmetic,
            ..
        } = self.ready[&callee];
        if in_library(callee) && has_loop && does_arithmetic && !hot {
            TINY
        } else if self.sites[&callee] == 1 {
            CALLER_LIMIT
        } else if self.optimize != Optimize::Speed || !hot {
            TINY
        } else if in_library(caller) || in_library(callee) && has_loop {
            HOT_IN_LIBRARY
        } else {
            HOT
        }
    }

    fn expand_calls(&self, program: &Program, word: WordId) -> Option<Vec<Step>> {
        let steps = program[word].steps()?;
        let mut total = cost(program, steps);
        let mut labels = Labels::after(steps);
        let mut expanded = Vec::new();
        let uses_cpu_stack = ReturnStackUse::of(program, steps) == ReturnStackUse::Varies;
        for (step, in_loop) in steps.iter().zip(in_loops(steps)) {
            let callee = match step.op {
                Op::Call(id) => self.ready.get(&id).map(|callee| (id, callee)),
                _ => None,
            };
            let wanted = callee.filter(|&(id, callee)| match callee.return_stack {
                _ if expanded.len() > LENGTH_LIMIT => false,
                ReturnStackUse::ReachesCaller => true,
                ReturnStackUse::Varies => false,
                ReturnStackUse::Balanced if callee.has_markers && uses_cpu_stack => false,
                ReturnStackUse::Balanced => {
                    let hot = in_loop || self.hot.contains(&word);
                    self.optimize != Optimize::None
                        && !program[id].flags.never_inlined
                        && callee.cost <= self.budget(program, word, id, hot)
                        && (total + callee.cost <= CALLER_LIMIT || is_trivial(program, id, callee))
                }
            });
            let Some((id, callee)) = wanted else {
                expanded.push(step.clone());
                continue;
            };
            total += callee.cost;
            let start = expanded.len();
            expand(program, id, callee, &mut labels, &mut expanded);
            // The listing shows the library's code under the user's line.
            if program[id].module.is_some() && program[word].module.is_none() {
                for inlined in &mut expanded[start..] {
                    inlined.position = step.position.clone();
                }
            }
        }
        Some(idioms::rewrite(program, &expanded))
    }
}

fn expand(
    program: &Program,
    word: WordId,
    callee: &Callee,
    labels: &mut Labels,
    out: &mut Vec<Step>,
) {
    let steps = program[word].steps().unwrap_or_default();
    let end = labels.fresh();
    let first_label = labels.0;
    labels.0 += Labels::after(steps).0;
    let marked = callee.return_stack == ReturnStackUse::ReachesCaller;
    let marker = Op::Literal(Cell {
        value: end.0 as u16,
        origin: Origin::Return(word),
    });
    let call = |known: Known| program.find(known).map(Op::Call);
    let depths = marked.then(|| return_stack::depths(program, steps).before);
    let mut end_is_used = false;
    for (index, step) in steps.iter().enumerate() {
        let mut ops = Vec::new();
        if marked && index == 0 {
            ops.extend([Some(marker), call(Known::ToR)]);
        }
        let leaves_caller = depths
            .as_ref()
            .is_some_and(|depths| depths[index].is_some_and(|depth| depth < 0));
        let mut op = step.op;
        if let Some(label) = op.label_mut() {
            label.0 += first_label;
        }
        if op != Op::Exit || leaves_caller {
            ops.push(Some(op));
        } else {
            if marked {
                ops.extend([call(Known::FromR), Some(marker), call(Known::Returned)]);
            }
            if index + 1 < steps.len() {
                end_is_used = true;
                ops.push(Some(Op::Jump(end)));
            }
        }
        if end_is_used && index + 1 == steps.len() {
            ops.push(Some(Op::Label(end)));
        }
        out.extend(
            ops.into_iter()
                .flatten()
                .map(|op| Step { op, ..step.clone() }),
        );
    }
}

pub fn has_loop(steps: &[Step]) -> bool {
    in_loops(steps).contains(&true)
}

/// Whether each step lies between a label and a jump back to it.
fn in_loops(steps: &[Step]) -> Vec<bool> {
    let mut inside = vec![false; steps.len()];
    let mut places = HashMap::new();
    for (index, step) in steps.iter().enumerate() {
        match (step.op, step.op.label()) {
            (Op::Label(label), _) => drop(places.insert(label, index)),
            (_, Some(label)) => match places.get(&label) {
                Some(&start) if start + 1 < index => inside[start..index].fill(true),
                _ => {}
            },
            _ => {}
        }
    }
    inside
}

/// Whether it is expanded even in a caller that has grown to its limit.
fn is_trivial(program: &Program, word: WordId, callee: &Callee) -> bool {
    callee.cost
        <= if program[word].module.is_some() {
            TINY
        } else {
            TINY / 2
        }
}

fn is_marker(step: &Step) -> bool {
    matches!(step.op, Op::Literal(cell) if matches!(cell.origin, Origin::Return(_)))
}

fn is_arithmetic(program: &Program, step: &Step) -> bool {
    use Primitive::{Multiply, UmSlashMod, UmStar};
    let Op::Call(word) = step.op else {
        return false;
    };
    matches!(
        program[word].definition,
        Definition::Primitive(Multiply | UmStar | UmSlashMod)
    )
}

fn cost(program: &Program, steps: &[Step]) -> usize {
    use Primitive::*;
    let cost = |step: &Step| match step.op {
        Op::Literal(_) | Op::Label(_) | Op::Jump(_) | Op::Exit => 0,
        Op::JumpIfZero(_) => 1,
        Op::Do | Op::QuestionDo(_) | Op::Loop(_) | Op::PlusLoop(_) => 3,
        Op::Call(word) => match program[word].definition {
            Definition::Primitive(Dup | Drop | Swap | Over | Rot | Pick) => 0,
            Definition::Primitive(ToR | FromR | RFetch | I | J | Unloop) => 0,
            _ if is_arithmetic(program, step) => 5,
            Definition::Primitive(_) => 2,
            _ => 3,
        },
    };
    steps.iter().map(cost).sum()
}
