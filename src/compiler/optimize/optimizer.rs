//! A module while the passes run over it, and the analyses that each of them is given.

use std::collections::{BTreeMap, BTreeSet};

use foldhash::HashSet;

use super::Optimized;
use super::analysis::facts::Facts;
use super::analysis::hot;
use super::analysis::objects::Objects;
use super::analysis::pointers::{self, Pointers};
use super::analysis::summaries::{self, Ranges, Results};
use super::transform::{
    counted_loops, data_places, narrow, shift_tables, simplify, strength, unroll,
};
use crate::compiler::ir::blame::blame;
use crate::compiler::ir::{Optimize, Origin, Program, WordId};
use crate::compiler::ssa::{Function, Instruction, Module};

pub struct Optimizer<'a> {
    pub program: &'a Program,
    pub module: Module,
    pub goal: Optimize,
    /// Whether a register holds a whole cell.
    pub wide_registers: bool,
    /// Whether no other code can run, so that all uses of an address can be followed.
    pub is_standalone: bool,
    /// Whether code that it cannot see may change variables between any two instructions.
    pub has_unseen_handlers: bool,
    /// The functions that the running pass is for.
    pub scope: Vec<WordId>,
    objects: Objects<'a>,
    results: Results,
    /// From the last `pointers`, for the `narrow` that follows it.
    pointers: Option<Pointers>,
    /// From the facts of the last `narrow`, for the `counted-loops` that follows it.
    loop_plans: Option<BTreeMap<WordId, counted_loops::Plan>>,
    alive: BTreeSet<Origin>,
}

impl<'a> Optimizer<'a> {
    /// For a standalone program on an 8-bit CPU.
    pub fn new(program: &'a Program, module: Module, goal: Optimize) -> Self {
        Self {
            program,
            module,
            goal,
            wide_registers: false,
            is_standalone: true,
            has_unseen_handlers: false,
            scope: Vec::new(),
            objects: Objects::new(&program.memory),
            results: Results::default(),
            pointers: None,
            loop_plans: None,
            alive: BTreeSet::new(),
        }
    }

    pub fn finish(self) -> Optimized {
        Optimized {
            ranges: summaries::run(&self.module, &self.program.memory, &self.results),
            hot: match self.is_standalone {
                true => hot::functions(self.program, &self.module),
                false => HashSet::default(),
            },
            module: self.module,
            alive: self.alive,
        }
    }

    pub fn all(&self) -> Vec<WordId> {
        self.module.functions.keys().copied().collect()
    }

    pub fn branching(&self) -> Vec<WordId> {
        let mut words = self.all();
        words.retain(|word| self.module.functions[word].blocks.len() > 1);
        words
    }

    /// All functions if any has such an instruction, else none.
    pub fn if_any(&self, wanted: fn(&Instruction) -> bool) -> Vec<WordId> {
        let functions = self.module.functions.values();
        match functions.flat_map(Function::instructions).any(wanted) {
            true => self.all(),
            false => Vec::new(),
        }
    }

    pub fn each(&mut self, pass: impl Fn(&mut Function)) {
        self.each_word(|_, function| pass(function));
    }

    /// For a pass that takes one setting when it is to make fast code, and another for small code.
    pub fn each_by_goal<T: Copy>(&mut self, pass: fn(&mut Function, T), speed: T, size: T) {
        let (program, is_fast) = (self.program, self.goal == Optimize::Speed);
        self.each_word(
            |word, function| match is_fast && !program[word].is_compact {
                true => pass(function, speed),
                false => pass(function, size),
            },
        );
    }

    fn each_word(&mut self, pass: impl Fn(WordId, &mut Function)) {
        for word in &self.scope {
            let function = self.module.functions.get_mut(word);
            let function = function.expect("the scope has only functions");
            blame(*word, || pass(*word, function));
        }
    }

    /// They hold only until a function is changed.
    fn facts(&mut self) -> BTreeMap<WordId, Facts> {
        let Ranges { facts, results } =
            summaries::run(&self.module, &self.program.memory, &self.results);
        self.results = results;
        facts
    }

    fn plan_loops(&self, facts: &BTreeMap<WordId, Facts>) -> BTreeMap<WordId, counted_loops::Plan> {
        let functions = self.module.functions.iter();
        let plan = |(&word, function)| (word, counted_loops::plan(function, &facts[&word]));
        functions.map(plan).collect()
    }

    pub fn prune(&mut self) {
        self.alive = self.objects.prune(&mut self.module);
    }

    pub fn follow_pointers(&mut self) {
        self.pointers = Some(pointers::run(&mut self.module, &self.objects));
    }

    pub fn mark_data_places(&mut self) {
        if !self.has_unseen_handlers {
            self.each(data_places::run);
        }
    }

    pub fn simplify(&mut self) {
        let memory = &self.program.memory;
        self.each(|function| simplify::run(function, memory));
    }

    pub fn narrow(&mut self) {
        let (facts, pointers, is_standalone) =
            (self.facts(), self.pointers.take(), self.is_standalone);
        self.loop_plans = Some(self.plan_loops(&facts));
        // Without the analysis, any value may be all that keeps an object in the program.
        let carries_address = |word, value| match &pointers {
            Some(pointers) => pointers.carries_address(word, value),
            None => is_standalone,
        };
        self.each_word(|word, function| {
            narrow::run(function, &facts[&word], |value| {
                carries_address(word, value)
            })
        });
    }

    pub fn spell_out_loop_tests(&mut self) {
        let plans = self.loop_plans.take().unwrap_or_else(|| {
            let facts = self.facts();
            self.plan_loops(&facts)
        });
        self.each_word(|word, function| counted_loops::run(function, &plans[&word]));
    }

    pub fn unroll(&mut self) {
        let hot = hot::functions(self.program, &self.module);
        self.each_word(|word, function| unroll::run(function, hot.contains(&word)));
    }

    pub fn look_up_shifts(&mut self) {
        let (facts, program) = (self.facts(), self.program);
        self.each_word(|word, function| shift_tables::run(function, &facts[&word], program));
    }

    pub fn reduce_strength(&mut self) {
        let (facts, wide_registers) = (self.facts(), self.wide_registers);
        self.each_word(|word, function| strength::run(function, &facts[&word], wide_registers));
    }
}
