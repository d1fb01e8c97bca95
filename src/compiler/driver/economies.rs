//! What a build gives up when its code does not fit: as little as it can, the coldest words first.
//!
//! All that could be given up stands in one list, the cheapest in cycles first. Halving finds the
//! shortest start of that list with which the image fits. Its last item is needed for sure, and the
//! search goes on among those before it.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use super::read::Source;
use super::{Request, attempt::Attempt};
use crate::compiler::image::{Built, fall_back};
use crate::compiler::ir::{Optimize, Program, WordId};
use crate::compiler::stack::{built_in, heat};
use crate::isa::Cpu;
use crate::source::{Diagnostic, Kind};

/// Each takes as long as a build, so the search settles for what it has after these.
const PROBE_LIMIT: usize = 24;
/// About how much slower plain calls are than compact code.
const PLAIN_COST: u64 = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Economy {
    /// A word is optimized for size.
    Compact(WordId),
    /// A built-in word is compiled to plain calls.
    Plain(WordId),
    /// The whole program is optimized for size.
    AllCompact,
}

pub struct Search {
    /// The other lists to start from, if even the whole of this one does not help.
    other_lists: Vec<Vec<Economy>>,
    needed: Vec<Economy>,
    /// With `needed`, these make the image fit once there is a `best`.
    undecided: Vec<Economy>,
    /// Fewer of them than this do not.
    too_few: usize,
    probed: usize,
    probes: usize,
    best: Option<Box<Built>>,
    /// That of the smallest image so far, while none has fitted.
    error: Diagnostic,
}

pub enum Progress {
    Try(Search),
    Done(Box<Result<Built, Diagnostic>>),
}

impl Search {
    /// Starts from the `error` of an attempt that has given up nothing. `None` if there is nothing to give up.
    pub fn new(
        request: &Request,
        source: &Source,
        goal: Optimize,
        error: &Diagnostic,
    ) -> Option<Self> {
        let all = economies(request, source, goal);
        let is_plain = |economy: &Economy| matches!(economy, Economy::Plain(_));
        // Plain calls are not always the smaller.
        let mut compact = all.clone();
        compact.retain(|economy| !is_plain(economy));
        let differs = !compact.is_empty() && compact != all;
        (!all.is_empty()).then(|| Self {
            other_lists: Vec::from_iter(differs.then_some(compact)),
            needed: Vec::new(),
            probed: all.len(),
            undecided: all,
            too_few: 0,
            probes: 0,
            best: None,
            error: error.clone(),
        })
    }

    /// What the next attempt is to give up.
    pub fn economies(&self) -> Vec<Economy> {
        [&self.undecided[..self.probed], &self.needed].concat()
    }

    /// An error says that the image has not fitted.
    pub fn after(mut self, outcome: Result<Built, Diagnostic>) -> Progress {
        self.probes += 1;
        match outcome {
            Ok(built) => {
                self.undecided.truncate(self.probed);
                self.best = Some(built.into());
            }
            Err(_) if self.best.is_some() => self.too_few = self.probed + 1,
            Err(error) => {
                self.error = std::cmp::min_by_key(self.error, error, bytes_needed);
                let Some(list) = self.other_lists.pop() else {
                    return Progress::Done(Err(self.error).into());
                };
                (self.probed, self.undecided) = (list.len(), list);
                return Progress::Try(self);
            }
        }
        if self.too_few >= self.undecided.len() {
            self.needed.extend(self.undecided.pop());
            self.too_few = 0;
        }
        let is_over = self.undecided.is_empty() || self.probes >= PROBE_LIMIT;
        if let Some(best) = self.best.take_if(|_| is_over) {
            return Progress::Done(Ok(*best).into());
        }
        self.probed = (self.too_few + self.undecided.len()) / 2;
        Progress::Try(self)
    }
}

fn bytes_needed(error: &Diagnostic) -> usize {
    match error.kind {
        Kind::DoesNotFit { needed } => needed,
        _ => usize::MAX,
    }
}

/// The cheapest first. Of two words that run equally little, the longer saves more.
fn economies(request: &Request, source: &Source, goal: Optimize) -> Vec<Economy> {
    let program = &source.program;
    let main = source.entry.filter(|_| request.is_standalone());
    let roots = match main {
        Some(main) => vec![main],
        None if request.board.cpu == Cpu::Nmos6502 || goal == Optimize::None => return Vec::new(),
        None => Vec::from_iter(program.ids().filter(|&it| program[it].module.is_none())),
    };
    let heat = heat::of(program, &roots);
    let words = match main {
        Some(_) => heat.keys().copied().collect(),
        None => built_in::candidates(program),
    };
    let mut economies = Vec::new();
    for &word in &words {
        let Some(steps) = program[word].steps() else {
            continue;
        };
        let rank = |cost: u64| (heat[&word].saturating_mul(cost), Reverse(steps.len()));
        if goal == Optimize::Speed && program[word].module.is_none() {
            economies.push((rank(1), Economy::Compact(word)));
        }
        economies.extend(
            main.is_none()
                .then_some((rank(PLAIN_COST), Economy::Plain(word))),
        );
    }
    economies.sort_by_key(|&(rank, _)| rank);
    let mut economies = Vec::from_iter(economies.into_iter().map(|(_, economy)| economy));
    if goal == Optimize::Speed && !words.is_empty() {
        economies.push(Economy::AllCompact);
    }
    economies
}

impl Attempt {
    fn gives_up(&self) -> impl Iterator<Item = Economy> + '_ {
        self.economies.iter().chain(&self.crowded).copied()
    }

    /// Marks the compact words, and gives the goal and the plain words.
    pub fn economize(&self, program: &mut Program) -> (Optimize, BTreeSet<WordId>) {
        let (mut goal, mut plain) = (self.goal, BTreeSet::new());
        for economy in self.gives_up() {
            match economy {
                Economy::Compact(word) => program[word].is_compact = true,
                Economy::Plain(word) => _ = plain.insert(word),
                Economy::AllCompact => goal = Optimize::Size,
            }
        }
        if goal == Optimize::Size {
            program
                .ids()
                .for_each(|word| program[word].is_compact = false);
        }
        (goal, plain)
    }

    /// One for each fate and reason, which names its words.
    pub fn warnings(&self, program: &Program) -> Vec<Diagnostic> {
        let is_all_compact = self.economies.contains(&Economy::AllCompact);
        let message = "the whole program is optimized for size, since it does not fit otherwise";
        let whole = is_all_compact.then(|| Diagnostic::new(message).of(Kind::FallBack));
        let mut warnings = Vec::from_iter(whole);
        for (economies, reason) in [
            (&self.crowded, "the system has too little zero page to lend"),
            (&self.economies, "the image does not fit otherwise"),
        ] {
            let (mut compact, mut plain) = (Vec::new(), Vec::new());
            for &economy in economies {
                match economy {
                    Economy::Plain(word) => plain.push(word),
                    Economy::Compact(word) => compact.push(word),
                    Economy::AllCompact => {}
                }
            }
            let is_plain = |word: WordId| self.gives_up().any(|it| it == Economy::Plain(word));
            compact.retain(|&word| !is_all_compact && !is_plain(word));
            for (mut words, fate) in [(compact, "optimized for size"), (plain, "not optimized")] {
                words.sort();
                warnings.extend(fall_back(program, &words, fate, reason));
            }
        }
        warnings
    }
}
