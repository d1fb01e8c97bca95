//! Gives each `execute` the fixed stack effect of the words that it may run.
//!
//! ```example dispatch
//! : plus  + ;                       │ word plus#2
//! : minus  - ;                      │   + exit
//! create ops  ' plus , ' minus ,    │ word minus#2
//! : apply  cells ops + @ execute ;  │   - exit
//!                                   │ word execute#2
//!                                   │   drop 0 jump-if-zero L0
//!                                   │   plus#2 exit
//!                                   │ L0:
//!                                   │   0 jump-if-zero L1
//!                                   │   minus#2 exit
//!                                   │ L1:
//!                                   │   plus#2 exit
//!                                   │ word apply
//!                                   │   1 lshift &ops + @ execute#2 exit
//! ```
//!
//! Every `execute` first becomes a call of a *site*, a word of its own, so that the analysis of
//! pointers can say what tokens arrive there. Sites that share a target form a class with one
//! calling convention. A token is the address of an *entry*, which calls its word by that convention.
//! The stack code of a site never runs: it calls each entry, so that its effect can be inferred.

use std::collections::{BTreeMap, BTreeSet};

use petgraph::unionfind::UnionFind;

use super::calls::callees;
use super::idioms;
use super::return_stack::ReturnStackUse;
use crate::compiler::ir::{Cell, Definition, Known, Label, Op, Program, Step, Word, WordId};
use crate::source::Position;

/// The tokens that reach each site.
pub type Targets = BTreeMap<WordId, BTreeSet<WordId>>;

/// What the user's machine code may do with tokens.
#[derive(Clone, Default)]
pub struct MachineCode {
    /// The words in machine code that may run one.
    pub callers: BTreeSet<WordId>,
    /// The words whose tokens they name.
    pub named: BTreeSet<WordId>,
    /// Whether one jumps through a pointer, and so may run any token that it can get at.
    pub runs_any: bool,
}

#[derive(Clone, Default)]
pub struct Dispatch {
    /// The entry of each word whose token occurs.
    pub entries: BTreeMap<WordId, WordId>,
    /// The entries that each site or class may run.
    pub sites: BTreeMap<WordId, Vec<WordId>>,
    /// The former sites that have one target, and are now plain words.
    pub direct_sites: BTreeSet<WordId>,
    /// The sites that run what lies in data space.
    pub data_sites: BTreeSet<WordId>,
    /// The entries that each word in machine code may run.
    pub callbacks: BTreeMap<WordId, Vec<WordId>>,
    /// The words whose tokens machine code names.
    pub named_by_code: BTreeSet<WordId>,
    /// The sites and entries between which the real stack is passed as machine code has it.
    pub with_stack: BTreeSet<WordId>,
}

fn define(program: &mut Program, word: WordId, ops: Vec<Op>, position: &Position) {
    let step = |op| Step {
        op,
        position: position.clone(),
    };
    let steps: Vec<_> = ops.into_iter().chain([Op::Exit]).map(step).collect();
    program[word].definition = Definition::Colon(idioms::rewrite(program, &steps).into());
}

impl Dispatch {
    pub fn add_entry(&mut self, program: &mut Program, word: WordId, fallback: &Position) {
        let position = program[word].position.as_ref().unwrap_or(fallback).clone();
        let entry = program.add(Word {
            position: Some(position.clone()),
            is_compact: program[word].is_compact,
            ..Word::new(program[word].name.clone(), program[word].module.clone())
        });
        define(program, entry, vec![Op::Call(word)], &position);
        self.entries.insert(word, entry);
    }

    /// Gives each `execute` in `word` a site.
    pub fn add_sites(&mut self, program: &mut Program, word: WordId) {
        let Some(mut steps) = program[word].steps().map(<[Step]>::to_vec) else {
            return;
        };
        for step in &mut steps {
            if matches!(step.op, Op::Call(callee) if program.is(callee, Known::Execute)) {
                let site = program.add(Word {
                    position: Some(step.position.clone()),
                    is_compact: program[word].is_compact,
                    ..Word::new(Known::Execute.name(), None)
                });
                self.sites.insert(site, Vec::new());
                step.op = Op::Call(site);
            }
        }
        program[word].definition = Definition::Colon(steps.into());
    }

    /// Defines every site: as a copy of its one entry if `direct` allows that, else as a
    /// call of its class. A site in `fixed` stays as it is, and so do all that share a target
    /// with it: their targets keep to the real stack.
    pub fn resolve(
        &mut self,
        program: &mut Program,
        targets: &Targets,
        fixed: &BTreeSet<WordId>,
        direct: impl Fn(WordId) -> bool,
    ) {
        let mut classes = UnionFind::<u32>::new(program.ids().count());
        let drop = Vec::from_iter(program.find(Known::Drop).map(Op::Call));
        let mut indirect = Vec::new();
        for (&site, words) in targets {
            let only = words.first().filter(|_| words.len() == 1);
            let entry = only.and_then(|only| self.entries.get(only));
            match entry.filter(|_| !fixed.contains(&site) && direct(site)) {
                Some(&entry) if can_be_copied(program, entry) => {
                    let steps = program[entry].steps().unwrap_or_default();
                    let ops = drop.iter().copied().chain(steps.iter().map(|it| it.op));
                    let position = program[site].position.as_ref();
                    let position = position.unwrap_or(&steps[0].position);
                    let step = |op| Step {
                        op,
                        position: position.clone(),
                    };
                    program[site].definition = Definition::Colon(ops.map(step).collect());
                    self.sites.remove(&site);
                    self.direct_sites.insert(site);
                }
                _ => {
                    words
                        .iter()
                        .for_each(|word| _ = classes.union(site.0, word.0));
                    indirect.push(site);
                }
            }
        }
        let mut members = BTreeMap::<u32, Vec<WordId>>::new();
        for site in indirect {
            members.entry(classes.find(site.0)).or_default().push(site);
        }
        for sites in members.into_values() {
            let words: BTreeSet<_> = sites.iter().flat_map(|site| &targets[site]).collect();
            let entries: Vec<_> = words
                .iter()
                .filter_map(|word| self.entries.get(word))
                .copied()
                .collect();
            let on_real_stack = sites.iter().any(|site| fixed.contains(site));
            for site in sites {
                if let Some(position) = program[site]
                    .position
                    .clone()
                    .filter(|_| !on_real_stack && !entries.is_empty())
                {
                    define(
                        program,
                        site,
                        [drop.clone(), any_of(&entries)].concat(),
                        &position,
                    );
                }
                self.sites.insert(site, entries.clone());
            }
        }
    }

    /// Notes what `code` may run, and gives the words. `is_exposed` tells of the tokens that it can get at.
    pub fn add_callbacks(
        &mut self,
        code: &MachineCode,
        is_exposed: impl Fn(WordId) -> bool,
    ) -> BTreeSet<WordId> {
        let may_run =
            |word: &WordId| code.named.contains(word) || code.runs_any && is_exposed(*word);
        let words = BTreeSet::from_iter(self.entries.keys().copied().filter(may_run));
        let entries = Vec::from_iter(words.iter().map(|word| self.entries[word]));
        self.callbacks = code
            .callers
            .iter()
            .map(|&it| (it, entries.clone()))
            .collect();
        words
    }

    /// Leaves only an address of the entries that no site runs, unless other code can get at them.
    pub fn empty_idle_entries(&self, program: &mut Program, is_exposed: impl Fn(WordId) -> bool) {
        let run: BTreeSet<_> = self.sites.values().flatten().collect();
        for (&word, entry) in &self.entries {
            let is_idle = !run.contains(entry) && !is_exposed(word);
            if let Some(position) = program[*entry].position.clone().filter(|_| is_idle) {
                define(program, *entry, Vec::new(), &position);
            }
        }
    }
}

/// A word that reaches for its return address must not be expanded in a site, which it would
/// leave instead of the site's caller.
fn can_be_copied(program: &Program, entry: WordId) -> bool {
    let mut words = callees(program, entry).into_iter().chain([entry]);
    words.all(|word| {
        let steps = program[word].steps().unwrap_or_default();
        ReturnStackUse::of(program, steps) != ReturnStackUse::ReachesCaller
    })
}

/// Code with a path through each of `entries`, from which the effect of a class is inferred.
fn any_of(entries: &[WordId]) -> Vec<Op> {
    let mut ops = Vec::new();
    for (label, &entry) in (0..).map(Label).zip(entries) {
        let unknown = Op::Literal(Cell::number(0));
        ops.extend([
            unknown,
            Op::JumpIfZero(label),
            Op::Call(entry),
            Op::Exit,
            Op::Label(label),
        ]);
    }
    ops.extend(entries.first().copied().map(Op::Call));
    ops
}
