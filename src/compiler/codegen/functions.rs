//! Takes every function to machine code, callees first.

use std::collections::BTreeSet;

use foldhash::HashMap;

use super::machine::slots::ZeroPage;
use super::machine::{Allocation, Code, Effort, Instruction, Temp, X, Y};
use super::routines::ROUTINE_SLOTS;
use super::select::{self, Callee, Context, Runtime, Signature};
use super::storage::ZeroPageMap;
use crate::compiler::ir::Optimize;
use crate::compiler::ir::blame::blame;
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
    /// The functions that found room in zero page only without the passes over machine code.
    pub unoptimized: Vec<WordId>,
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
    /// Zero page has no room for these functions.
    NoRoom(Vec<WordId>),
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
    let signatures = signatures(optimized);
    let mut compiled = Compiled {
        cpu: target.cpu,
        functions: Vec::new(),
        callees: target.assembly.clone(),
        zero_page: target.map.empty(),
        unoptimized: Vec::new(),
    };
    let job = Job {
        program,
        optimized,
        target: &target,
        goal,
        signatures: &signatures,
        allocate: &allocate,
    };
    let mut crowded = Vec::new();
    for component in optimized.module.call_order() {
        let (first, zero_page) = (compiled.functions.len(), compiled.zero_page.clone());
        for &word in &component.words {
            let code = blame(word, || job.function(word, &mut compiled)).map_err(Failure::Other)?;
            compiled.functions.extend(code.map(|code| (word, code)));
        }
        let codes = &compiled.functions[first..];
        let mut callee = callee(codes, component.recursive);
        let highest = callee.clobbers.last().and_then(|slot| slot.slot_number());
        let used = (compiled.zero_page.slots_used).max(highest.map_or(0, |number| number + 1));
        compiled.zero_page.slots_used = used;
        let overflows = target.runtime.needs_zero_page() && used > zero_page.slot_limit;
        if overflows || codes.len() < component.words.len() {
            // Its callers are tried as if the system ran it, to find all such words in one go.
            crowded.extend(&component.words);
            compiled.zero_page = zero_page;
            callee = Callee {
                runs_anything: true,
                ..Callee::default()
            };
        }
        let callees = component.words.iter().map(|&word| (word, callee.clone()));
        compiled.callees.extend(callees);
    }
    if !crowded.is_empty() {
        return Err(Failure::NoRoom(crowded));
    }
    compiled.functions.reverse();
    Ok(compiled)
}

struct Job<'a> {
    program: &'a Program,
    optimized: &'a Optimized,
    target: &'a Target<'a>,
    goal: Optimize,
    signatures: &'a HashMap<WordId, Signature>,
    allocate: &'a dyn Fn(WordId, &mut Allocation) -> Result<(), Diagnostic>,
}

impl Job<'_> {
    /// `None` if zero page has no room for the word's pointers.
    fn function(&self, word: WordId, compiled: &mut Compiled) -> Result<Option<Code>, Diagnostic> {
        let (program, module) = (self.program, &self.optimized.module);
        let fixed = [
            compiled.zero_page.slots_used,
            ROUTINE_SLOTS,
            self.target.map.scratch_slots(),
            2 * cells_passed(&module.functions[&word]) + 2,
        ];
        let context = Context {
            cpu: self.target.cpu,
            program,
            module,
            ranges: &self.optimized.ranges,
            runtime: self.target.runtime,
            signatures: self.signatures,
            callees: &compiled.callees,
            hot: &self.optimized.hot,
            page_limit: compiled.zero_page.page_limit,
            for_speed: self.goal == Optimize::Speed && !program[word].is_compact,
            first_free: Temp::slot(fixed.into_iter().max().unwrap_or(0)),
        };
        // Only the user's words are worth reading unoptimized, and the library's would be large.
        let is_plain = self.goal == Optimize::None && program[word].module.is_none();
        for &(pages, effort) in &ATTEMPTS[if is_plain { ATTEMPTS.len() - 1 } else { 0 }..] {
            let pages = pages.then(|| compiled.zero_page.pages.clone());
            let code = select::function(&context, word, pages);
            let mut allocation = Allocation::new(code, &mut compiled.zero_page, effort);
            (self.allocate)(word, &mut allocation)?;
            if allocation.fits {
                let falls_back = effort == Effort::None && self.goal != Optimize::None;
                compiled.unoptimized.extend(falls_back.then_some(word));
                return Ok(Some(allocation.code));
            }
        }
        Ok(None)
    }
}

/// What a call of any of these functions does to its caller's storage.
fn callee(functions: &[(WordId, Code)], is_recursive: bool) -> Callee {
    let codes = || functions.iter().map(|(_, code)| code);
    let instructions = || codes().flat_map(Code::instructions);
    let mut calls = instructions().filter_map(|instruction| instruction.call.as_ref());
    let deepest = codes().map(stack_bytes).max().flatten();
    Callee {
        runs_anything: calls.any(|call| call.runs_anything),
        clobbers: instructions().flat_map(clobbers).collect(),
        stack_bytes: deepest.filter(|_| !is_recursive),
    }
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
