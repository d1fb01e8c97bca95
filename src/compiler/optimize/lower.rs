//! From the front end's words to a module of functions.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::analysis::objects::Objects;
use super::analysis::pointers;
use super::{Optimize, tidy};
use crate::compiler::ir::{Definition, ObjectId, Program, Reach, WordId};
use crate::compiler::ssa::build::{self, Context, Intrinsic};
use crate::compiler::ssa::{Module, RealStack};
use crate::compiler::stack::calls::{callees, components};
use crate::compiler::stack::dispatch::Dispatch;
use crate::compiler::stack::effects::{Effect, Effects};
use crate::compiler::stack::{idioms, inline};

/// What the back end tells the optimizer.
pub struct Surroundings {
    pub main: WordId,
    pub interrupt: Option<WordId>,
    /// All that those two may lead to.
    pub reach: Reach,
    pub stack: RealStack,
    pub exposed: BTreeSet<ObjectId>,
    pub refused: HashSet<WordId>,
    /// The words in assembly whose effect is certain.
    pub declared: HashMap<WordId, Effect>,
    /// Whether a register holds a whole cell.
    pub wide_registers: bool,
}

struct Lowering<'a> {
    program: &'a mut Program,
    surroundings: &'a Surroundings,
    dispatch: Dispatch,
}

pub fn run(program: &mut Program, surroundings: &Surroundings, goal: Optimize) -> Module {
    let mut lowering = Lowering {
        program,
        surroundings,
        dispatch: Dispatch::default(),
    };
    lowering.rewrite_idioms();
    lowering.inline(goal);
    for word in lowering.words() {
        lowering.dispatch.add_sites(lowering.program, word);
    }
    // Here every `execute` is taken to use the real stack. Then it is known what each can run.
    let mut module = lowering.build();
    let sites = module
        .functions
        .values()
        .flat_map(|function| function.instructions());
    if !sites
        .into_iter()
        .any(|instruction| instruction.op.is_dispatch())
    {
        return module;
    }
    let objects = Objects::new(&lowering.program.memory);
    module
        .functions
        .values_mut()
        .for_each(|function| tidy(function, objects.memory));
    objects.prune(&mut module);
    let found = pointers::run(&mut module, &objects);
    let catches = BTreeSet::from_iter(lowering.program.library_word("(try)"));
    let direct = |site| goal != Optimize::None && !found.open_sites.contains(&site);
    lowering
        .dispatch
        .resolve(lowering.program, &found.targets, &catches, direct);
    lowering.inline(goal);
    lowering.build()
}

impl Lowering<'_> {
    fn roots(&self) -> Vec<WordId> {
        let Surroundings {
            main, interrupt, ..
        } = *self.surroundings;
        let called_unseen = self.program.library_word("division-by-zero");
        [main]
            .into_iter()
            .chain(interrupt)
            .chain(called_unseen)
            .chain(self.dispatch.entries.values().copied())
            .collect()
    }

    fn words(&self) -> Vec<WordId> {
        let order = components(self.roots(), |word| callees(self.program, word));
        order
            .into_iter()
            .flat_map(|component| component.words)
            .collect()
    }

    fn rewrite_idioms(&mut self) {
        for word in self.surroundings.reach.words() {
            if self.surroundings.refused.contains(&word) {
                self.program[word].definition = Definition::None;
            } else if let Some(steps) = idioms::steps_of(self.program, word) {
                self.program[word].definition = Definition::Colon(steps.into());
            }
        }
        if let Some(position) = self.program[self.surroundings.main].position.clone() {
            for word in self.surroundings.reach.tokens() {
                self.dispatch.add_entry(self.program, word, &position);
            }
        }
    }

    fn inline(&mut self, goal: Optimize) {
        let kept: HashSet<_> = self
            .dispatch
            .sites
            .keys()
            .chain(self.dispatch.entries.values())
            .copied()
            .collect();
        let roots = self.roots();
        inline::run(self.program, &roots, &kept, goal);
    }

    fn build(&self) -> Module {
        let (program, surroundings) = (&*self.program, self.surroundings);
        let declared = |word: WordId| match Intrinsic::of(program, word) {
            Some((_, effect)) => Some(effect),
            None if surroundings.refused.contains(&word) => Some(Effect::Halts { inputs: 0 }),
            None => surroundings.declared.get(&word).copied(),
        };
        let effects = Effects::infer(program, self.roots(), declared);
        let mut entry_effects: HashMap<_, _> = self
            .dispatch
            .entries
            .values()
            .map(|&entry| (entry, Effect::Unknown))
            .collect();
        for (&site, entries) in &self.dispatch.sites {
            if let Some((inputs, outputs)) = effects.of(site).counts() {
                entry_effects.extend(
                    entries
                        .iter()
                        .map(|&entry| (entry, Effect::fixed(inputs - 1, outputs))),
                );
            }
        }
        let context = Context {
            program,
            effects: &effects,
            dispatch: &self.dispatch,
            entry_effects: &entry_effects,
            refused: &surroundings.refused,
            stack: Some(surroundings.stack),
        };
        let is_function = |word: &WordId| {
            program[*word].steps().is_some() && !self.dispatch.sites.contains_key(word)
        };
        Module {
            functions: self
                .words()
                .into_iter()
                .filter(is_function)
                .map(|word| (word, build::function(&context, word)))
                .collect(),
            roots: [surroundings.main]
                .into_iter()
                .chain(surroundings.interrupt)
                .collect(),
            interrupt: surroundings.interrupt,
            dispatch: self.dispatch.clone(),
            exposed: surroundings.exposed.clone(),
        }
    }
}
