//! Takes every function to machine code, callees first.

use std::collections::{BTreeSet, HashMap};

use super::assembly::Assembly;
use super::machine::slots::ZeroPage;
use super::machine::{self, Code, Effort, FIRST_SLOT, Instruction, Temp, X, Y, is_register};
use super::routines::{ROUTINE_SLOTS, Routines};
use super::select::{self, Callee, Context, Signature};
use super::storage::ZeroPageMap;
use crate::compiler::ir::{Program, WordId};
use crate::compiler::passes::{Optimize, Optimized};
use crate::compiler::ssa::{Exit, Function, Op};
use crate::isa::{Cpu, Mnemonic};
use crate::source::Diagnostic;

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
        let parameters = function[0]
            .parameters
            .iter()
            .map(|&value| ranges.facts[&word].at(value, 0))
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
        .fold(function[0].parameters.len(), usize::max)
}

pub fn compile(
    program: &Program,
    cpu: Cpu,
    optimized: &Optimized,
    assembly: &Assembly,
    routines: &Routines,
    map: &ZeroPageMap,
    goal: Optimize,
) -> Result<Compiled, Diagnostic> {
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
        callees: HashMap::new(),
        zero_page: map.empty(),
    };
    for instruction in module.functions.values().flat_map(Function::instructions) {
        if let Op::Assembly(word) = instruction.op {
            compiled
                .callees
                .entry(word)
                .or_insert_with(|| assembly.callee(program, word, map.scratch_slots()));
        }
    }
    let attempts: &[_] = match goal {
        Optimize::None => &[(false, Effort::None)],
        _ => &[
            (true, Effort::Full),
            (false, Effort::Full),
            (false, Effort::ShortPointers),
            (false, Effort::None),
        ],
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
                routines,
                signatures: &signatures,
                callees: &compiled.callees,
                hot,
                for_speed: goal == Optimize::Speed,
                first_free: FIRST_SLOT + fixed.into_iter().max().unwrap_or(0),
            };
            let attempt = |&(pages, effort): &(bool, Effort)| {
                machine::allocate(
                    select::function(&context, word, pages),
                    &mut compiled.zero_page,
                    effort,
                )
            };
            let Some(code) = attempts.iter().find_map(attempt) else {
                let error = Diagnostic::new(format!(
                    "zero page has no room for the pointers of `{}`",
                    program[word].name
                ));
                return Err(program[word].position.iter().fold(error, Diagnostic::at));
            };
            compiled.functions.push((word, code));
        }
        let codes = || compiled.functions[first..].iter().map(|(_, code)| code);
        let callee = Callee {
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
            .map_or(0, |slot| (slot + 1).saturating_sub(FIRST_SLOT));
        compiled.zero_page.slots_used = compiled.zero_page.slots_used.max(highest);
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
        .filter(|&temp| !is_register(temp) || temp == X || temp == Y);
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
            None => (instruction.mnemonic != Mnemonic::Pha).then_some(deepest),
        })
}
