//! Takes every function to machine code, callees first.

use std::collections::BTreeSet;

use foldhash::HashMap;

use super::machine::slots::ZeroPage;
use super::machine::{Allocation, Code, Effort, Instruction, Temp, X, Y};
use super::routines::ROUTINE_SLOTS;
use super::select::{self, Callee, Context, Runtime, Signature};
use super::storage::ZeroPageMap;
use crate::compiler::ir::Optimize;
use crate::compiler::ir::{Program, WordId};
use crate::compiler::optimize::Optimized;
use crate::compiler::ssa::{ENTRY, Exit, Function};
use crate::isa::Cpu;
use crate::source::Diagnostic;

/// Whether pointers may take page slots, and the effort. Each attempt needs less zero page.
const ATTEMPTS: [(bool, Effort); 4] = [
    (true, Effort::Full),
    (false, Effort::Full),
    (false, Effort::ShortPointers),
    (false, Effort::None),
];

/// What the code has to fit into.
pub struct Target<'a> {
    pub cpu: Cpu,
    pub runtime: Runtime<'a>,
    pub map: &'a ZeroPageMap,
    /// The words in assembly that the functions call.
    pub assembly: HashMap<WordId, Callee>,
}

pub struct Compiled {
    pub cpu: Cpu,
    /// Callers first.
    pub functions: Vec<(WordId, Code)>,
    pub callees: HashMap<WordId, Callee>,
    pub zero_page: ZeroPage,
}

fn signatures(optimized: &Optimized) -> HashMap<WordId, Signature> {
    let Optimized { module, ranges, .. } = optimized;
    let entries: BTreeSet<_> = module.dispatch.entries.values().collect();
    let signature = |(&word, function): (&WordId, &Function)| {
        let parameters = function
            .parameters()
            .iter()
            .map(|&value| ranges.facts[&word].at(value, ENTRY))
            .collect();
        let results = if entries.contains(&word) {
            Vec::new()
        } else {
            ranges.results[&word].clone()
        };
        (
            word,
            Signature {
                parameters,
                results,
            },
        )
    };
    module.functions.iter().map(signature).collect()
}

/// The most cells that a function takes, gives, or passes.
fn cells_passed(function: &Function) -> usize {
    let calls = function
        .instructions()
        .map(|instruction| instruction.arguments.len().max(instruction.results.len()));
    let returns = function
        .blocks
        .iter()
        .filter(|block| matches!(block.exit, Exit::Return(_)))
        .map(|block| block.exit.own_operands().len());
    calls
        .chain(returns)
        .fold(function.parameters().len(), usize::max)
}

pub enum Failure {
    /// Zero page has no room for this word's pointers.
    NoRoom(WordId),
    Other(Diagnostic),
}

/// `allocate` runs the passes over a function that has just been selected.
pub fn compile(
    program: &Program,
    optimized: &Optimized,
    target: Target,
    goal: Optimize,
    allocate: impl Fn(WordId, &mut Allocation) -> Result<(), Diagnostic>,
) -> Result<Compiled, Failure> {
    let Target {
        cpu,
        runtime,
        map,
        assembly,
    } = target;
    let Optimized {
        module,
        ranges,
        hot,
        ..
    } = optimized;
    let signatures = signatures(optimized);
    let mut compiled = Compiled {
        cpu,
        functions: Vec::new(),
        callees: assembly,
        zero_page: map.empty(),
    };
    for component in module.call_order() {
        let first = compiled.functions.len();
        for &word in &component.words {
            let fixed = [
                compiled.zero_page.slots_used,
                ROUTINE_SLOTS,
                map.scratch_slots(),
                2 * cells_passed(&module.functions[&word]) + 2,
            ];
            let context = Context {
                cpu,
                program,
                module,
                ranges,
                runtime,
                signatures: &signatures,
                callees: &compiled.callees,
                hot,
                page_limit: compiled.zero_page.page_limit,
                for_speed: goal == Optimize::Speed,
                first_free: Temp::slot(fixed.into_iter().max().unwrap_or(0)),
            };
            let attempt = |&(pages, effort): &(bool, Effort)| {
                let pages = pages.then(|| compiled.zero_page.pages.clone());
                let code = select::function(&context, word, pages);
                let mut allocation = Allocation::new(code, &mut compiled.zero_page, effort);
                match allocate(word, &mut allocation) {
                    Ok(()) => allocation.fits.then_some(Ok(allocation.code)),
                    Err(error) => Some(Err(Failure::Other(error))),
                }
            };
            // Only the user's words are worth reading unoptimized, and the library's would be large.
            let is_plain = goal == Optimize::None && program[word].module.is_none();
            let attempts = &ATTEMPTS[if is_plain { ATTEMPTS.len() - 1 } else { 0 }..];
            let code = attempts
                .iter()
                .find_map(attempt)
                .ok_or(Failure::NoRoom(word))??;
            compiled.functions.push((word, code));
        }
        let codes = || compiled.functions[first..].iter().map(|(_, code)| code);
        let mut calls = codes()
            .flat_map(Code::instructions)
            .filter_map(|instruction| instruction.call.as_ref());
        let callee = Callee {
            runs_anything: calls.any(|call| call.runs_anything),
            clobbers: codes()
                .flat_map(Code::instructions)
                .flat_map(clobbers)
                .collect(),
            stack_bytes: codes()
                .map(stack_bytes)
                .max()
                .flatten()
                .filter(|_| !component.recursive),
        };
        let highest = callee
            .clobbers
            .last()
            .and_then(|slot| slot.slot_number())
            .map_or(0, |number| number + 1);
        compiled.zero_page.slots_used = compiled.zero_page.slots_used.max(highest);
        let zero_page = &compiled.zero_page;
        if runtime.needs_zero_page() && zero_page.slots_used > zero_page.slot_limit {
            return Err(Failure::NoRoom(component.words[0]));
        }
        compiled
            .callees
            .extend(component.words.iter().map(|&word| (word, callee.clone())));
    }
    compiled.functions.reverse();
    Ok(compiled)
}

fn clobbers(instruction: &Instruction) -> Vec<Temp> {
    let own = instruction
        .writes()
        .into_iter()
        .filter(|&temp| !temp.is_register() || temp == X || temp == Y);
    own.chain(
        instruction
            .call
            .iter()
            .flat_map(|call| call.clobbers.iter().copied()),
    )
    .collect()
}

/// `None` where the depth depends on the data.
fn stack_bytes(code: &Code) -> Option<usize> {
    code.instructions()
        .try_fold(0, |deepest: usize, instruction| match &instruction.call {
            Some(call) => Some(deepest.max(call.stack_bytes? + 2)),
            None => (!instruction.pushes_or_pulls()).then_some(deepest),
        })
}
