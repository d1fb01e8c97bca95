//! The words of a program while the passes over stack code run, and the module made of them.

use std::cell::LazyCell;
use std::collections::{BTreeMap, BTreeSet};

use foldhash::{HashMap, HashSet};

use super::pass::Mode;
use crate::compiler::ir::blame::blame;
use crate::compiler::ir::{Definition, Known, Optimize, Origin, Program, WordId};
use crate::compiler::optimize::Surroundings;
use crate::compiler::optimize::analysis::objects::Objects;
use crate::compiler::optimize::analysis::pointers;
use crate::compiler::optimize::transform::{control, dead_code, simplify};
use crate::compiler::ssa::build::{self, Context, Intrinsic};
use crate::compiler::ssa::{Function, Module};
use crate::compiler::stack::calls::{callees, components, tokens_taken};
use crate::compiler::stack::dispatch::Dispatch;
use crate::compiler::stack::effects::{Effect, Effects};
use crate::compiler::stack::inline::Terms;
use crate::compiler::stack::recursion::{Care, Cares, Recursion};
use crate::compiler::stack::{built_in, idioms, inline, inliner};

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
    left_to_system: Effects,
    /// In a resident image, the word of which each function is a copy.
    originals: BTreeMap<WordId, WordId>,
    cares: &'a Cares,
    /// Whether each `execute` has been made a site.
    pub has_sites: bool,
    pub is_vetted: bool,
    /// The entries of built-in words whose arguments stay on the stack while they run.
    throwing_entries: BTreeSet<WordId>,
}

impl<'a> Lowering<'a> {
    pub fn new(
        program: &'a mut Program,
        setting: Setting<'a>,
        goal: Optimize,
        cares: &'a Cares,
    ) -> Self {
        Self {
            program,
            goal,
            setting,
            dispatch: Dispatch::default(),
            left_to_system: Effects::default(),
            originals: BTreeMap::new(),
            cares,
            has_sites: false,
            is_vetted: false,
            throwing_entries: BTreeSet::new(),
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
        roots.extend(self.surroundings().iter().flat_map(|it| &it.throwers));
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
            self.throwing_entries = built_in::throwing(it.program, it.copies.keys().copied());
            self.originals = it
                .copies
                .iter()
                .map(|(&word, &copy)| (copy, word))
                .collect();
        }
    }

    pub fn inline(&mut self, optimize: Optimize) {
        let entries = HashSet::from_iter(self.dispatch.entries.values().copied());
        let mut terms = Terms {
            optimize,
            kept: entries
                .iter()
                .chain(self.dispatch.sites.keys())
                .copied()
                .collect(),
            entries,
            direct_sites: &self.dispatch.direct_sites,
            awaits_dispatch: !self.has_sites,
            may_call: &|_| true,
            stand_in: &|word| word,
        };
        let roots = self.roots();
        match self.setting {
            Setting::Standalone(it) => {
                let stays_within = |word| !it.leaving_tokens.contains(&word);
                terms.may_call = &stays_within;
                inline::run(self.program, &roots, &terms);
            }
            Setting::BuiltIn(it) => {
                let copy = |word| *it.copies.get(&word).unwrap_or(&word);
                (terms.kept, terms.stand_in) = (it.copies.keys().copied().collect(), &copy);
                inline::run(self.program, &roots, &terms);
                let words = self.words();
                let copies = built_in::copy_library_words(self.program, &words).into_iter();
                self.originals
                    .extend(copies.map(|(word, copy)| (copy, word)));
            }
        }
    }

    /// For the entries, and the calls that were sites of `execute`.
    pub fn inline_resolved(&mut self, goal: Optimize) {
        if !self.dispatch.entries.is_empty() {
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
        let code = self.surroundings().and_then(|it| it.machine_code.as_ref());
        self.dispatch.named_by_code = code.map(|it| it.named.clone()).unwrap_or_default();
        let mut fixed = BTreeSet::from_iter(self.program.find(Known::Try));
        let has_sites =
            !self.dispatch.sites.is_empty() || words.iter().any(|it| fixed.contains(it));
        let found = has_sites.then(|| self.follow_tokens()).flatten();
        let is_exposed = |word| (found.iter()).all(|it| it.exposed.contains(&Origin::Xt(word)));
        let callbacks = code.map(|code| self.dispatch.add_callbacks(code, is_exposed));
        let Some(found) = &found else {
            return;
        };
        self.dispatch.data_sites = found.data_sites.clone();
        // Machine code passes its cells on the real stack, as `catch` does.
        let shares = |words: &BTreeSet<_>| callbacks.iter().any(|it| !it.is_disjoint(words));
        let sharing = found.targets.iter().filter(|(_, words)| shares(words));
        fixed.extend(sharing.map(|(site, _)| site).chain(&found.data_sites));
        let direct = |site| self.goal != Optimize::None && !found.open_sites.contains(&site);
        (self.dispatch).resolve(self.program, &found.targets, &fixed, direct);
        self.dispatch.empty_idle_entries(self.program, is_exposed);
    }

    /// Tokens can be followed only through values, so this looks at a draft of the module, in which
    /// every site uses the real stack. `None` if no site can be reached.
    fn follow_tokens(&self) -> Option<pointers::Pointers> {
        let (mut draft, memory) = (
            self.module(&self.effects(), Vec::new()),
            &self.program.memory,
        );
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
        let surroundings = self.surroundings()?;
        match Intrinsic::of(self.program, word) {
            Some((_, effect)) => Some(effect),
            None if surroundings.refused.contains(&word) => Some(Effect::Halts { inputs: 0 }),
            None => surroundings.declared.get(&word).copied(),
        }
    }

    fn effects(&self) -> Effects {
        let known = self.left_to_system.clone();
        known.extended(self.program, self.roots(), |it| self.declared_effect(it))
    }

    /// The functions that stand at execution tokens.
    fn entries(&self) -> Vec<WordId> {
        match self.setting {
            Setting::Standalone(_) => self.dispatch.entries.values().copied().collect(),
            Setting::BuiltIn(_) => self.called_from_outside(),
        }
    }

    /// The convention by which each entry is called: that of its sites, or else the real stack.
    fn entry_effects(&self, effects: &Effects) -> HashMap<WordId, Effect> {
        let entries = self.entries().into_iter();
        let mut conventions = HashMap::from_iter(entries.map(|it| (it, Effect::Unknown)));
        for (&site, entries) in &self.dispatch.sites {
            if let Some((inputs, outputs)) = effects.of(site).counts() {
                let without_token = |&entry| (entry, Effect::fixed(inputs - 1, outputs));
                conventions.extend(entries.iter().map(without_token));
            }
        }
        conventions
    }

    fn recursions(&self, effects: &Effects) -> Vec<Recursion> {
        // A resident system may run any of the tokens that it can get hold of.
        let tokens = LazyCell::new(|| match self.setting {
            Setting::BuiltIn(it) => {
                let taken = tokens_taken(it.program).into_iter();
                Vec::from_iter(taken.filter(|word| it.copies.contains_key(word)))
            }
            Setting::Standalone(_) => Vec::new(),
        });
        let Dispatch {
            sites, callbacks, ..
        } = &self.dispatch;
        let leads_to = |word| match sites.get(&word).or(callbacks.get(&word)) {
            Some(entries) => entries.clone(),
            None if self.program[word].steps().is_some() => callees(self.program, word),
            None if effects.of(word).counts().is_some() => Vec::new(),
            None if self.program.is(word, Known::Depth) => Vec::new(),
            None => tokens.clone(),
        };
        let circles = components(self.roots(), leads_to).into_iter();
        let circles = circles.filter(|part| part.recursive);
        (circles.map(|part| Recursion::new(part.words, self.cares))).collect()
    }

    fn only_by_token(&self) -> HashSet<WordId> {
        let called = components(self.called_from_outside(), |word| {
            match self.dispatch.sites.get(&word) {
                Some(entries) if entries.len() == 1 => entries.clone(),
                Some(_) => Vec::new(),
                None => callees(self.program, word),
            }
        });
        let called: HashSet<_> = called.into_iter().flat_map(|part| part.words).collect();
        let words = self.words().into_iter();
        words.filter(|word| !called.contains(word)).collect()
    }

    /// Gives the cells that the first root is sure to need too.
    pub fn build(self) -> (Module, usize) {
        let mut effects = self.effects();
        let mut recursions = self.recursions(&effects);
        // An entry that calls its word would add a return address to each level.
        let careful = recursions.iter().filter(|it| it.care != Care::None);
        let careful: HashSet<_> = careful.flat_map(|it| it.words.iter().copied()).collect();
        if !careful.is_empty() {
            for entry in self.entries().into_iter().filter(|it| careful.contains(it)) {
                // The stack code of a site never runs.
                let wanted =
                    |it: &WordId| careful.contains(it) && !self.dispatch.sites.contains_key(it);
                inliner::absorb_callees(self.program, entry, wanted);
            }
            effects = self.effects();
            recursions = self.recursions(&effects);
        }
        let module = self.module(&effects, recursions);
        let needed = effects.needs(module.main()).least();
        (module, needed)
    }

    fn module(&self, effects: &Effects, mut recursions: Vec<Recursion>) -> Module {
        let (program, surroundings) = (&*self.program, self.surroundings());
        let (roots, none) = (self.called_from_outside(), HashSet::default());
        let members = recursions.iter();
        let members = members.flat_map(|it| it.words.iter().map(move |&word| (word, it)));
        let entry_effects = self.entry_effects(effects);
        let context = Context {
            program,
            effects,
            dispatch: &self.dispatch,
            entry_effects: &entry_effects,
            refused: surroundings.map_or(&none, |it| &it.refused),
            is_vetted: self.is_vetted,
            throwing_entries: &self.throwing_entries,
            only_by_token: &self.only_by_token(),
            starts: surroundings.map_or(&[], |_| &roots),
            originals: &self.originals,
            recursions: &members.collect(),
            stack: surroundings.map(|it| it.stack),
        };
        let is_function = |word: &WordId| {
            program[*word].steps().is_some() && !self.dispatch.sites.contains_key(word)
        };
        let (mut functions, mut frames) = (BTreeMap::new(), HashMap::default());
        for word in self.words().into_iter().filter(is_function) {
            let (function, calls) = blame(word, || build::function(&context, word));
            functions.insert(word, function);
            frames.insert(word, calls);
        }
        for recursion in &mut recursions {
            let own = recursion
                .words
                .iter()
                .filter_map(|word| frames.remove(word));
            recursion.frames = own.flatten().collect();
        }
        let guard = |&word: &WordId| {
            let (inputs, _) = effects.of(word).counts()?;
            (surroundings.is_none() && effects.optional_inputs(word) > 0).then_some((word, inputs))
        };
        let mut dispatch = self.dispatch.clone();
        if surroundings.is_some_and(|it| it.machine_code.is_some()) {
            let sites = self
                .dispatch
                .sites
                .keys()
                .map(|&site| (site, effects.of(site)));
            let on_real_stack = sites
                .chain(entry_effects)
                .filter(|(_, it)| it.counts().is_none());
            dispatch.with_stack = on_real_stack.map(|(word, _)| word).collect();
        }
        Module {
            functions,
            guarded: roots.iter().filter_map(guard).collect(),
            roots,
            interrupt: surroundings.and_then(|it| it.interrupt),
            dispatch,
            exposed: surroundings.map_or_else(BTreeSet::new, |it| it.exposed.clone()),
            recursions,
        }
    }
}
