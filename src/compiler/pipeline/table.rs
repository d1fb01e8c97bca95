//! Every pass, in the order in which they run. `docs/passes.md` says what each is for.

use super::pass::Action::{BuildSsa, Machine, Read, Select, Ssa, Stack};
use super::pass::Mode::{BuiltIn, Standalone};
use super::pass::Pass;
use crate::compiler::codegen::machine::{
    Allocation, coalesce, layout, liveness, peephole, registers, saves, schedule, slots, values,
};
use crate::compiler::ir::Optimize;
use crate::compiler::optimize::Optimizer;
use crate::compiler::optimize::transform::*;

#[rustfmt::skip]
pub const PASSES: &[Pass] = &[
    // Stack code
    Pass::new("front", Read).required(),
    Pass::new("idioms", Stack(|it| it.rewrite_idioms())).required().only(Standalone),
    Pass::new("entries", Stack(|it| it.add_entries())).required().only(BuiltIn),
    Pass::new("inline", Stack(|it| it.inline(it.goal))).always()
        .if_skipped(Stack(|it| it.inline(Optimize::None))),
    Pass::new("dispatch", Stack(|it| it.resolve_dispatch())).required().only(Standalone),
    Pass::new("inline", Stack(|it| it.inline_resolved(it.goal))).always().only(Standalone)
        .if_skipped(Stack(|it| it.inline_resolved(Optimize::None))),

    // SSA
    SSA,
    tidied("data-places", |it| it.mark_data_places()).only(BuiltIn),
    PRUNE,
    POINTERS,
    Pass::new("variables", Ssa(|it| variables::run(&mut it.module, &it.program.memory))).for_speed(),
    FORWARD_LOADS,
    THREAD_JUMPS,
    SHORT_CIRCUIT,
    tidied("rotate-loops", |it| it.each(rotate_loops::run)).branching().for_speed(),
    tidied("thread-jumps", |it| it.each_by_goal(thread_jumps::run, true, false)).branching(),
    PRUNE,
    POINTERS,
    Pass::new("narrow", Ssa(|it| it.narrow())),
    tidied("counted-loops", |it| it.spell_out_loop_tests()).required(),
    SHORT_CIRCUIT,
    THREAD_JUMPS,
    tidied("flag-arithmetic", |it| it.each(flag_arithmetic::run)).for_speed(),
    tidied("nest-loops", |it| it.each(nest_loops::run)).branching().for_speed(),
    tidied("unroll", |it| it.unroll()).branching().for_speed(),
    PRUNE,
    POINTERS,
    FORWARD_LOADS,
    tidied("hoist", |it| it.each(hoist::run)).branching(),
    PRUNE,
    POINTERS,
    tidied("narrow", |it| it.narrow()),
    PRUNE.for_speed(),
    POINTERS.for_speed(),
    tidied("shift-tables", |it| it.look_up_shifts()).for_speed()
        .on(|it| it.if_any(shift_tables::may_apply)),
    tidied("strength", |it| it.reduce_strength()).for_speed(),
    tidied("constant-arithmetic", |it| it.each_by_goal(constant_arithmetic::run, 5, 2)),
    tidied("common-heads", |it| it.each(common_heads::run)).branching(),
    Pass::new("sink", Ssa(|it| it.each(sink::run))).branching(),
    Pass::new("late-steps", Ssa(|it| it.each(late_steps::run))).branching(),
    Pass::new("stack-traffic", Ssa(|it| it.each(stack_traffic::run))).only(BuiltIn),
    PRUNE.always(),
    POINTERS,

    // Machine code
    SELECT,
    DEAD_INSTRUCTIONS.always(),
    machine("saves", |it| saves::run(it.compacted())).required(),
    machine("coalesce", coalesce::run),
    OPERANDS,
    OPERANDS,
    PEEPHOLE,
    LOADS,
    PEEPHOLE,
    machine("registers", |it| registers::promote(it.compacted())),
    machine("indexes", |it| it.fits &= registers::load_indexes(&mut it.code).is_some()).required(),
    PEEPHOLE,
    LOADS,
    machine("slots", slots::run).required(),
    LOADS,
    PEEPHOLE,
    EMPTY_BLOCKS,
    machine("preload", |it| values::preload(&mut it.code)),
    LOADS,
    PEEPHOLE,
    DEAD_INSTRUCTIONS,
    EMPTY_BLOCKS.always(),
];

pub const SSA: Pass = Pass::new("ssa", BuildSsa).required().then(TIDY);
pub const SELECT: Pass = Pass::new("select", Select).required();

const TIDY: &[Pass] = &[CONTROL, DEAD_CODE, SIMPLIFY, CONTROL, DEAD_CODE];
const CONTROL: Pass = Pass::new("control", Ssa(|it| it.each(control::run)));
const DEAD_CODE: Pass = Pass::new("dead-code", Ssa(|it| it.each(dead_code::run)));
const SIMPLIFY: Pass = Pass::new("simplify", Ssa(|it| it.simplify()));

const PRUNE: Pass = Pass::new("prune", Ssa(|it| it.prune())).never_skipped();
const POINTERS: Pass = Pass::new("pointers", Ssa(|it| it.follow_pointers())).only(Standalone);
const FORWARD_LOADS: Pass = tidied("forward-loads", |it| it.each(forward_loads::run));
const SHORT_CIRCUIT: Pass = tidied("short-circuit", |it| it.each(short_circuit::run)).branching();
const THREAD_JUMPS: Pass = tidied("thread-jumps", |it| {
    it.each(|function| thread_jumps::run(function, false))
})
.branching();

const TIDY_MACHINE: &[Pass] = &[
    DEAD_INSTRUCTIONS,
    machine("schedule", |it| schedule::run(&mut it.code)),
];
const DEAD_INSTRUCTIONS: Pass = machine("dead-instructions", |it| {
    liveness::remove_dead(&mut it.code)
});
const OPERANDS: Pass = machine("operands", |it| {
    values::run(&mut it.code, values::Goal::Operands)
})
.then(TIDY_MACHINE);
const LOADS: Pass =
    machine("loads", |it| values::run(&mut it.code, values::Goal::Loads)).then(TIDY_MACHINE);
const PEEPHOLE: Pass = machine("peephole", |it| peephole::run(&mut it.code));
const EMPTY_BLOCKS: Pass = machine("empty-blocks", |it| layout::skip_empty_blocks(&mut it.code));

const fn tidied(name: &'static str, run: fn(&mut Optimizer)) -> Pass {
    Pass::new(name, Ssa(run)).then(TIDY)
}

const fn machine(name: &'static str, run: fn(&mut Allocation)) -> Pass {
    Pass::new(name, Machine(run))
}

/// Each pass once, in the order of their first runs.
pub fn distinct() -> Vec<&'static Pass> {
    let mut distinct: Vec<&Pass> = Vec::new();
    for pass in PASSES
        .iter()
        .flat_map(|pass| [pass].into_iter().chain(pass.then))
    {
        if distinct.iter().all(|known| known.name != pass.name) {
            distinct.push(pass);
        }
    }
    distinct
}
