//! The inliner's policy for code that goes on to the optimizer: speed or size.
//!
//! ```example inline
//! create data 8 allot
//! : item  2* data + ;  │ word first
//! : first  0 item @ ;  │   0 1 lshift &data + @ exit
//! ```
//!
//! A word that reaches for its return address is always expanded, but for where its token is run.

use std::collections::BTreeSet;

use foldhash::{HashMap, HashSet};

use super::calls::{Component, callees, components};
use super::flow::{has_loop, loop_depths};
use super::idioms;
use super::inliner::{self, Choice, Policy, Site};
use super::return_stack::{self, ReturnStackUse};
use crate::compiler::ir::Optimize;
use crate::compiler::ir::{Definition, Op, Origin, Primitive, Program, Step, WordId};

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

/// The word whose calls are being judged.
#[derive(Default)]
struct Caller {
    cost: usize,
    in_loops: Vec<bool>,
    uses_cpu_stack: bool,
    reaches_caller: bool,
}

/// What the rest of the compiler asks of the inliner.
pub struct Terms<'a> {
    pub optimize: Optimize,
    /// The words whose calls stay calls.
    pub kept: HashSet<WordId>,
    /// The words that stand at execution tokens.
    pub entries: HashSet<WordId>,
    /// The sites of `execute` that have one target.
    pub direct_sites: &'a BTreeSet<WordId>,
    /// Whether `dispatch` has yet to run. It copies entries, so until then they stay short.
    pub awaits_dispatch: bool,
    /// Whether `execute` of a literal token, which inlining may bring together, can become a call.
    pub may_call: &'a dyn Fn(WordId) -> bool,
    /// What is called in the place of a word.
    pub stand_in: &'a dyn Fn(WordId) -> WordId,
}

struct ByCost<'a> {
    terms: &'a Terms<'a>,
    sites: HashMap<WordId, usize>,
    /// Words that are called from a loop or a recursion, however indirectly.
    hot: HashSet<WordId>,
    /// Words that stay calls, the recursive ones among them.
    kept: HashSet<WordId>,
    /// The other words, once they are finished.
    ready: HashMap<WordId, Callee>,
    caller: Caller,
}

pub fn run(program: &mut Program, roots: &[WordId], terms: &Terms) {
    let mut policy = ByCost {
        terms,
        sites: roots.iter().map(|&root| (root, 1)).collect(),
        hot: HashSet::default(),
        kept: terms.kept.clone(),
        ready: HashMap::default(),
        caller: Caller::default(),
    };
    let order = components(roots.iter().copied(), |word| callees(program, word));
    for component in order.iter().rev() {
        policy.survey(program, component);
    }
    inliner::run(program, roots, &mut policy);
}

impl Policy for ByCost<'_> {
    fn begin(&mut self, program: &Program, word: WordId) {
        let steps = program[word].steps().unwrap_or_default();
        let return_stack = ReturnStackUse::of(program, steps);
        self.caller = Caller {
            cost: cost(program, steps),
            in_loops: in_loops(steps),
            uses_cpu_stack: return_stack == ReturnStackUse::Varies,
            reaches_caller: return_stack == ReturnStackUse::ReachesCaller,
        };
    }

    fn choose(&mut self, program: &Program, site: Site) -> Choice {
        let Some(callee) = self.ready.get(&site.callee) else {
            return Choice::Call;
        };
        let choice = match callee.return_stack {
            _ if site.steps_before > LENGTH_LIMIT => return Choice::Call,
            // It would leave the entry, rather than the word that executes the token.
            ReturnStackUse::ReachesCaller if self.terms.entries.contains(&site.caller) => {
                return Choice::Call;
            }
            ReturnStackUse::ReachesCaller => Choice::ExpandMarked,
            ReturnStackUse::Balanced if self.pays(program, site, callee) => Choice::Expand,
            ReturnStackUse::Balanced | ReturnStackUse::Varies => return Choice::Call,
        };
        self.caller.cost += callee.cost;
        choice
    }

    fn finish(&mut self, program: &Program, word: WordId, steps: Vec<Step>) -> Vec<Step> {
        let mut steps = idioms::rewrite_with(program, &steps, self.terms.may_call);
        for step in &mut steps {
            if let Op::Call(callee) = &mut step.op {
                *callee = (self.terms.stand_in)(*callee);
            }
        }
        let steps = return_stack::split_by_depth(program, steps);
        if !self.kept.contains(&word) {
            let callee = Callee {
                cost: cost(program, &steps),
                has_loop: has_loop(&steps),
                does_arithmetic: steps.iter().any(|step| is_arithmetic(program, step)),
                return_stack: ReturnStackUse::of(program, &steps),
                has_markers: steps.iter().any(is_marker),
            };
            self.ready.insert(word, callee);
        }
        steps
    }
}

impl ByCost<'_> {
    fn survey(&mut self, program: &Program, component: &Component) {
        if component.recursive {
            self.hot.extend(&component.words);
            // A site that has become a call must not cost a return address of its own.
            let is_word = |word: &&WordId| !self.terms.direct_sites.contains(word);
            self.kept.extend(component.words.iter().filter(is_word));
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
        let waits = self.terms.awaits_dispatch && self.terms.entries.contains(&caller);
        // A word takes on the goal of the caller that it is expanded in.
        let differ = program[caller].is_compact != program[callee].is_compact;
        if waits || differ || in_library(callee) && has_loop && does_arithmetic && !hot {
            TINY
        } else if self.sites[&callee] == 1 {
            CALLER_LIMIT
        } else if self.terms.optimize != Optimize::Speed || program[caller].is_compact || !hot {
            TINY
        } else if in_library(caller) || in_library(callee) && has_loop {
            HOT_IN_LIBRARY
        } else {
            HOT
        }
    }

    fn pays(&self, program: &Program, site: Site, callee: &Callee) -> bool {
        let hot = self.caller.in_loops[site.index] || self.hot.contains(&site.caller);
        let has_room = self.caller.cost + callee.cost <= CALLER_LIMIT;
        // A return address can go through shuffles, as in `r> r> 2drop`, but not into a call.
        let shuffles_address = self.caller.reaches_caller && callee.cost == 0;
        (self.terms.optimize != Optimize::None || shuffles_address)
            && !program[site.callee].flags.never_inlined
            && !(callee.has_markers && self.caller.uses_cpu_stack)
            && callee.cost <= self.budget(program, site.caller, site.callee, hot)
            && (has_room || is_trivial(program, site.callee, callee))
    }
}

fn in_loops(steps: &[Step]) -> Vec<bool> {
    let depths = loop_depths(steps).into_iter();
    depths.map(|depth| depth > 0).collect()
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
