//! The whole-program optimizer. `docs/passes.md` describes the order of its passes.

pub mod analysis;
pub mod built_in;
mod lower;
mod refusal;
mod transform;

use std::collections::{BTreeSet, HashSet};

use crate::compiler::ir::{Memory, Optimize, Origin, Program, WordId};
use crate::compiler::ssa::cfg::Cfg;
use crate::compiler::ssa::{Binary, Function, Instruction, Module, Op};
use crate::source::Diagnostic;
use analysis::objects::Objects;
use analysis::pointers;
use analysis::summaries::{self, Ranges, Results};
pub use lower::Surroundings;
pub use refusal::chain_of_calls;
use transform::*;

pub struct Optimized {
    pub module: Module,
    pub ranges: Ranges,
    /// The objects, tables and tokens that the program refers to.
    pub alive: BTreeSet<Origin>,
    /// The functions that are called from the user's loops and recursions.
    pub hot: HashSet<WordId>,
}

/// Rewrites the definitions in `program` on its way.
pub fn optimize(
    program: &mut Program,
    surroundings: &Surroundings,
    goal: Optimize,
) -> Result<Optimized, Diagnostic> {
    let module = lower::run(program, surroundings, goal);
    let objects = Objects::new(&program.memory);
    let mut optimizer = Optimizer {
        module,
        objects: &objects,
        results: Results::new(),
        is_whole: true,
    };
    optimizer.run(program, goal, surroundings.wide_registers);
    let Optimizer {
        mut module,
        results,
        ..
    } = optimizer;
    let alive = objects.prune(&mut module);
    refusal::check(program, &module, &alive, &surroundings.reach)?;
    if goal != Optimize::None {
        pointers::run(&mut module, &objects);
    }
    let ranges = summaries::run(&module, &program.memory, &results);
    Ok(Optimized {
        hot: hot_functions(program, &module),
        module,
        ranges,
        alive,
    })
}

/// Optimizes words that are built into a resident system, from [`built_in::lower`].
pub fn optimize_built_in(
    program: &Program,
    module: Module,
    goal: Optimize,
    wide_registers: bool,
) -> Optimized {
    let objects = Objects::new(&program.memory);
    let mut optimizer = Optimizer {
        module,
        objects: &objects,
        results: Results::new(),
        is_whole: false,
    };
    optimizer.run(program, goal, wide_registers);
    let Optimizer {
        mut module,
        results,
        ..
    } = optimizer;
    module.functions.values_mut().for_each(stack_traffic::run);
    Optimized {
        alive: objects.prune(&mut module),
        ranges: summaries::run(&module, &program.memory, &results),
        hot: HashSet::new(),
        module,
    }
}

fn tidy(function: &mut Function, memory: &Memory) {
    control::run(function);
    dead_code::run(function);
    simplify::run(function, memory);
    control::run(function);
    dead_code::run(function);
}

struct Optimizer<'a> {
    module: Module,
    objects: &'a Objects<'a>,
    results: Results,
    /// Whether no other code can run, so that all uses of an address can be followed.
    is_whole: bool,
}

impl Optimizer<'_> {
    fn run(&mut self, program: &Program, goal: Optimize, wide_registers: bool) {
        self.each(|_| {});
        if goal == Optimize::None {
            self.with_ranges(|_, _| {});
        } else {
            self.improve(program, goal, wide_registers);
        }
    }

    fn each(&mut self, pass: impl Fn(&mut Function)) {
        for function in self.module.functions.values_mut() {
            pass(function);
            tidy(function, self.objects.memory);
        }
    }

    /// As [`Self::each`], for a pass that has nothing to do in straight code.
    fn each_branching(&mut self, pass: impl Fn(WordId, &mut Function)) {
        for (&word, function) in self
            .module
            .functions
            .iter_mut()
            .filter(|(_, function)| function.blocks.len() > 1)
        {
            pass(word, function);
            tidy(function, self.objects.memory);
        }
    }

    fn follow_pointers(&mut self) -> Option<pointers::Pointers> {
        self.objects.prune(&mut self.module);
        self.is_whole
            .then(|| pointers::run(&mut self.module, self.objects))
    }

    /// Runs a pass with fresh ranges, and spells out the tests of loops by them.
    fn with_ranges(&mut self, pass: impl Fn(&mut Function, (WordId, &analysis::facts::Facts))) {
        let Ranges { facts, results } =
            summaries::run(&self.module, self.objects.memory, &self.results);
        self.results = results;
        for (&word, function) in &mut self.module.functions {
            let plan = counted_loops::plan(function, &facts[&word]);
            pass(function, (word, &facts[&word]));
            counted_loops::run(function, &plan);
            tidy(function, self.objects.memory);
        }
    }

    fn narrow(&mut self) {
        let pointers = self.follow_pointers();
        self.with_ranges(|function, (word, facts)| {
            narrow::run(function, facts, |value| {
                pointers
                    .as_ref()
                    .is_some_and(|pointers| pointers.carries_address(word, value))
            })
        });
    }

    fn improve(&mut self, program: &Program, goal: Optimize, wide_registers: bool) {
        let for_speed = goal == Optimize::Speed;
        self.follow_pointers();
        if for_speed {
            variables::run(&mut self.module, self.objects.memory);
        }
        self.each(forward_loads::run);
        self.each_branching(|_, function| duplicate::thread_jumps(function, false));
        self.each_branching(|_, function| short_circuit::run(function));
        if for_speed {
            self.each_branching(|_, function| duplicate::rotate_loops(function));
        }
        self.each_branching(|_, function| duplicate::thread_jumps(function, for_speed));
        self.narrow();
        self.each_branching(|_, function| short_circuit::run(function));
        self.each_branching(|_, function| duplicate::thread_jumps(function, false));
        if for_speed {
            self.each(flag_arithmetic::run);
            let hot = hot_functions(program, &self.module);
            self.each_branching(|word, function| unroll::run(function, hot.contains(&word)));
        }
        self.follow_pointers();
        self.each(forward_loads::run);
        self.each_branching(|_, function| hoist::run(function));
        self.narrow();
        if for_speed {
            self.follow_pointers();
            let shifts_by_value = |instruction: &Instruction| {
                matches!(
                    instruction.op,
                    Op::Binary(Binary::ShiftLeft | Binary::ShiftRight)
                ) && instruction.arguments[0].as_number().is_some()
            };
            if self
                .module
                .functions
                .values()
                .flat_map(Function::instructions)
                .any(shifts_by_value)
            {
                self.with_ranges(|function, (_, facts)| {
                    shift_tables::run(function, facts, program)
                });
            }
            self.with_ranges(|function, (_, facts)| strength::run(function, facts, wide_registers));
        }
        self.each(|function| constant_arithmetic::run(function, if for_speed { 5 } else { 2 }));
        self.each_branching(|_, function| common_heads::run(function));
        for function in self
            .module
            .functions
            .values_mut()
            .filter(|function| function.blocks.len() > 1)
        {
            sink::run(function);
            late_steps::run(function);
        }
    }
}

fn hot_functions(program: &Program, module: &Module) -> HashSet<WordId> {
    let mut hot = HashSet::new();
    for component in module.call_order().into_iter().rev() {
        hot.extend(component.words.iter().filter(|_| component.recursive));
        // What the library calls is mostly printing, which waits for a terminal anyway.
        for word in component
            .words
            .iter()
            .filter(|&&word| program[word].module.is_none())
        {
            let function = &module.functions[word];
            let is_hot = hot.contains(word);
            let blocks = function.blocks.iter().zip(Cfg::of(function).loop_depths());
            let repeated = blocks
                .filter(|&(_, depth)| is_hot || depth > 0)
                .flat_map(|(block, _)| &block.instructions);
            hot.extend(repeated.flat_map(|instruction| module.callees(&instruction.op)));
        }
    }
    hot
}
