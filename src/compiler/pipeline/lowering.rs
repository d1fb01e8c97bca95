//! The words of a program while the passes over stack code run, and the module made of them.

use std::collections::{BTreeMap, BTreeSet};

use foldhash::{HashMap, HashSet};

use super::pass::Mode;
use crate::compiler::ir::{Definition, Known, Optimize, Program, WordId};
use crate::compiler::optimize::Surroundings;
use crate::compiler::optimize::analysis::objects::Objects;
use crate::compiler::optimize::analysis::pointers;
use crate::compiler::optimize::transform::{control, dead_code, simplify};
use crate::compiler::ssa::build::{self, Context, Intrinsic};
use crate::compiler::ssa::{Function, Module};
use crate::compiler::stack::calls::{callees, components};
use crate::compiler::stack::dispatch::Dispatch;
use crate::compiler::stack::effects::{Effect, Effects};
use crate::compiler::stack::{built_in, idioms, inline};

/// The user's words that are to be optimized in a resident image.
pub struct BuiltIn<'a> {
    pub program: &'a Program,
    /// A fresh word for each of them.
    pub copies: &'a BTreeMap<WordId, WordId>,
    /// Whether interrupts run Forth.
    pub has_handlers: bool,
    pub wide_registers: bool,
}

#[derive(Clone, Copy)]
pub enum Setting<'a> {
    Standalone(&'a Surroundings),
    BuiltIn(&'a BuiltIn<'a>),
}

impl Setting<'_> {
    pub fn mode(self) -> Mode {
        match self {
            Self::Standalone(_) => Mode::Standalone,
            Self::BuiltIn(_) => Mode::BuiltIn,
        }
    }
}

pub struct Lowering<'a> {
    pub program: &'a mut Program,
    pub goal: Optimize,
    setting: Setting<'a>,
    dispatch: Dispatch,
    /// The effects of the words that a resident system runs.
    left_to_system: HashMap<WordId, Effect>,
    /// Whether each `execute` has been made a site.
    pub has_sites: bool,
    /// Whether the sites have been given their targets.
    has_resolved: bool,
}

impl<'a> Lowering<'a> {
    pub fn new(program: &'a mut Program, setting: Setting<'a>, goal: Optimize) -> Self {
        Self {
            program,
            goal,
            setting,
            dispatch: Dispatch::default(),
            left_to_system: HashMap::default(),
            has_sites: false,
            has_resolved: false,
        }
    }

    fn surroundings(&self) -> Option<&'a Surroundings> {
        match self.setting {
            Setting::Standalone(surroundings) => Some(surroundings),
            Setting::BuiltIn(_) => None,
        }
    }

    fn called_from_outside(&self) -> Vec<WordId> {
        match self.setting {
            Setting::Standalone(it) => [it.main].into_iter().chain(it.interrupt).collect(),
            Setting::BuiltIn(it) => it.copies.keys().copied().collect(),
        }
    }

    fn roots(&self) -> Vec<WordId> {
        let mut roots = self.called_from_outside();
        // Stack code has no call of it: building SSA adds them.
        let thrower = self.program.find(Known::DivisionByZero);
        roots.extend(thrower.filter(|_| self.surroundings().is_some()));
        roots.extend(self.dispatch.entries.values());
        roots
    }

    /// All that the roots call, callees first.
    pub fn words(&self) -> Vec<WordId> {
        let order = components(self.roots(), |word| callees(self.program, word));
        order.into_iter().flat_map(|part| part.words).collect()
    }

    pub fn rewrite_idioms(&mut self) {
        let Some(surroundings) = self.surroundings() else {
            return;
        };
        for word in surroundings.reach.words() {
            if surroundings.refused.contains(&word) {
                self.program[word].definition = Definition::None;
            } else if let Some(steps) = idioms::steps_of(self.program, word) {
                self.program[word].definition = Definition::Colon(steps.into());
            }
        }
        if let Some(position) = self.program[surroundings.main].position.clone() {
            for word in surroundings.reach.tokens() {
                self.dispatch.add_entry(self.program, word, &position);
            }
        }
    }

    pub fn add_entries(&mut self) {
        if let Setting::BuiltIn(it) = self.setting {
            self.left_to_system = built_in::add_entries(self.program, it.program, it.copies);
        }
    }

    pub fn inline(&mut self, goal: Optimize) {
        let Dispatch { entries, sites } = &self.dispatch;
        let kept: HashSet<_> = match self.setting {
            Setting::Standalone(_) => sites.keys().chain(entries.values()).copied().collect(),
            Setting::BuiltIn(it) => it.copies.keys().copied().collect(),
        };
        let roots = self.roots();
        inline::run(self.program, &roots, &kept, goal);
    }

    /// For the calls that were sites of `execute`.
    pub fn inline_resolved(&mut self, goal: Optimize) {
        if self.has_resolved {
            self.inline(goal);
        }
    }

    /// Gives each `execute` a site, and each site the tokens that can reach it.
    pub fn resolve_dispatch(&mut self) {
        let words = self.words();
        for &word in &words {
            self.dispatch.add_sites(self.program, word);
        }
        self.has_sites = true;
        let catches = BTreeSet::from_iter(self.program.find(Known::Try));
        if self.dispatch.sites.is_empty() && !words.iter().any(|word| catches.contains(word)) {
            return;
        }
        let Some(found) = self.follow_tokens() else {
            return;
        };
        let direct = |site| self.goal != Optimize::None && !found.open_sites.contains(&site);
        (self.dispatch).resolve(self.program, &found.targets, &catches, direct);
        self.has_resolved = true;
    }

    /// Tokens can be followed only through values, so this looks at a draft of the module, in which
    /// every site uses the real stack. `None` if no site can be reached.
    fn follow_tokens(&self) -> Option<pointers::Pointers> {
        let (mut draft, memory) = (self.build(), &self.program.memory);
        let is_dispatch =
            |function: &Function| function.instructions().any(|it| it.op.is_dispatch());
        if !draft.functions.values().any(is_dispatch) {
            return None;
        }
        for function in draft.functions.values_mut() {
            control::run(function);
            dead_code::run(function);
            simplify::run(function, memory);
            control::run(function);
            dead_code::run(function);
        }
        let objects = Objects::new(memory);
        objects.prune(&mut draft);
        Some(pointers::run(&mut draft, &objects))
    }

    fn declared_effect(&self, word: WordId) -> Option<Effect> {
        let Some(surroundings) = self.surroundings() else {
            return self.left_to_system.get(&word).copied();
        };
        match Intrinsic::of(self.program, word) {
            Some((_, effect)) => Some(effect),
            None if surroundings.refused.contains(&word) => Some(Effect::Halts { inputs: 0 }),
            None => surroundings.declared.get(&word).copied(),
        }
    }

    /// The convention by which each entry is called: that of its sites, or else the real stack.
    fn entry_effects(&self, effects: &Effects) -> HashMap<WordId, Effect> {
        let entries = match self.setting {
            Setting::Standalone(_) => self.dispatch.entries.values().copied().collect(),
            Setting::BuiltIn(_) => self.called_from_outside(),
        };
        let mut conventions =
            HashMap::from_iter(entries.into_iter().map(|it| (it, Effect::Unknown)));
        for (&site, entries) in &self.dispatch.sites {
            if let Some((inputs, outputs)) = effects.of(site).counts() {
                let without_token = |&entry| (entry, Effect::fixed(inputs - 1, outputs));
                conventions.extend(entries.iter().map(without_token));
            }
        }
        conventions
    }

    pub fn build(&self) -> Module {
        let (program, surroundings) = (&*self.program, self.surroundings());
        let effects = Effects::infer(program, self.roots(), |word| self.declared_effect(word));
        let none = HashSet::default();
        let context = Context {
            program,
            effects: &effects,
            dispatch: &self.dispatch,
            entry_effects: &self.entry_effects(&effects),
            refused: surroundings.map_or(&none, |it| &it.refused),
            stack: surroundings.map(|it| it.stack),
        };
        let is_function = |word: &WordId| {
            program[*word].steps().is_some() && !self.dispatch.sites.contains_key(word)
        };
        let words = self.words().into_iter().filter(is_function);
        Module {
            functions: (words.map(|word| (word, build::function(&context, word)))).collect(),
            roots: self.called_from_outside(),
            interrupt: surroundings.and_then(|it| it.interrupt),
            dispatch: self.dispatch.clone(),
            exposed: surroundings.map_or_else(BTreeSet::new, |it| it.exposed.clone()),
        }
    }
}
