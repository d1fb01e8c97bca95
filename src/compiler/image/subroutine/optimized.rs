//! The user's words, through the whole-program optimizer. Their slots are the system's scratch cells.

use std::collections::{BTreeMap, BTreeSet};

use super::calls;
use crate::asm::{Instruction, Item, Line, Section};
use crate::compiler::codegen::functions::Failure;
use crate::compiler::codegen::select::{ResidentSystem, Runtime};
use crate::compiler::codegen::storage::{Storage, ZeroPageMap, no_room_for_pointers};
use crate::compiler::codegen::{emit, functions, recursion};
use crate::compiler::image::built::unoptimized;
use crate::compiler::image::{Remedy, Setback};
use crate::compiler::ir::Optimize;
use crate::compiler::ir::{Known, Program, Word, WordId, symbols};
use crate::compiler::pipeline::{BuiltIn, Pipeline};
use crate::compiler::stack::built_in;
use crate::compiler::stack::calls::{callees, components};
use crate::compiler::stack::recursion::Room;
use crate::isa::Cpu;
use crate::isa::Mnemonic::{Bcs, Cpx};
use crate::source::Diagnostic;

/// What the text interpreter and a few typed callers have on the return stack.
const PROMPT_BYTES: usize = 20;

#[derive(Default)]
pub struct OptimizedWords {
    /// The code at each word's execution token.
    pub entries: BTreeMap<WordId, Vec<Line>>,
    /// The functions that the entries share.
    pub sections: Vec<Section>,
    pub warnings: Vec<Diagnostic>,
}

pub fn compile(
    program: &mut Program,
    cpu: Cpu,
    pipeline: Pipeline,
    plain: &BTreeSet<WordId>,
) -> Result<OptimizedWords, Setback> {
    if pipeline.goal == Optimize::None {
        return Ok(OptimizedWords::default());
    }
    let mut copies = BTreeMap::new();
    for word in built_in::candidates(program) {
        let Word {
            name,
            position,
            flags,
            is_compact,
            ..
        } = program[word].clone();
        copies.insert(
            word,
            program.add(Word {
                position,
                flags,
                is_compact,
                ..Word::new(name, None)
            }),
        );
    }
    copies.retain(|word, _| !plain.contains(word));
    if copies.is_empty() {
        return Ok(OptimizedWords::default());
    }
    let value = |word: Known| program.value(word).map_or(0, |cell| cell.value);
    let map = ZeroPageMap::resident(
        cpu,
        value(Known::Ptr)..value(Known::ScratchEnd),
        value(Known::DirectPage),
    );
    let (empty, full) = (value(Known::EmptyStack), value(Known::StackLimit));
    let has_handlers = program.find(Known::Interrupt).is_some();
    let (scratch, optimized) = pipeline.built_in(&BuiltIn {
        program,
        copies: &copies,
        has_handlers,
        wide_registers: cpu == Cpu::W65816,
    })?;
    let system = ResidentSystem {
        entries: copies.keys().copied().collect(),
        empty,
        full,
        has_handlers,
    };
    let target = functions::Target {
        cpu,
        runtime: Runtime::Resident(&system),
        map: &map,
        assembly: Default::default(),
    };
    let compiled = pipeline.machine_code(&scratch, &optimized, target);
    let compiled = compiled.map_err(|failure| match failure {
        Failure::NoRoom(functions) => Setback {
            error: no_room_for_pointers(&scratch, functions[0]),
            remedy: Some(Remedy::Uncrowd(owners(&scratch, &copies, &functions)).into()),
        },
        Failure::Other(error) => error.into(),
    })?;
    let room = Room::of(
        program,
        cpu,
        0,
        PROMPT_BYTES + recursion::chain_bytes(&optimized),
    );
    Setback::unless_deep_enough(recursion::too_shallow(&optimized, &compiled, room))?;
    let storage = Storage::plan(program, &compiled, &map)?;
    if program.find(Known::TempsEnd).is_some() {
        let end = storage
            .zero_page()
            .end
            .max(program.value(Known::Temps).map_or(0, |cell| cell.value));
        program.preset(Known::TempsEnd, 0, end.into())?;
    }
    let mut words = OptimizedWords::default();
    words.warnings.extend(unoptimized(&scratch, &compiled));
    let sections = emit::functions(&scratch, &optimized, &compiled, &storage)?;
    for ((word, _), section) in compiled.functions.iter().zip(sections) {
        match copies.contains_key(word) {
            true => _ = words.entries.insert(*word, section.lines),
            false => words.sections.push(section),
        }
    }
    for (&word, &inputs) in &optimized.module.guarded {
        let entry = words.entries.entry(word).or_default();
        let bound = (empty + 1).saturating_sub(2 * inputs as u16);
        *entry = guarded(cpu, program, word, bound, std::mem::take(entry))?;
    }
    Ok(words)
}

/// Runs `optimized` if X is below `bound`. With fewer cells than that, the word may still take a
/// path that can do without them, so it runs as plain calls, which check each step.
fn guarded(
    cpu: Cpu,
    program: &Program,
    word: WordId,
    bound: u16,
    optimized: Vec<Line>,
) -> Result<Vec<Line>, Diagnostic> {
    let plain = symbols::part(program, word, "plain");
    let compare = match cpu {
        Cpu::W65816 => Instruction::wide_immediate(Cpx, bound.into()),
        _ => emit::immediate(Cpx, bound),
    };
    let branch = Item::Jump {
        condition: Some(Bcs),
        target: plain.clone().into(),
    };
    let line = |item: Item| Line {
        item,
        position: program[word].position.clone(),
    };
    let mut lines = vec![line(compare.into()), line(branch)];
    lines.extend(optimized);
    lines.push(line(Item::Label(plain)));
    let steps = program[word].steps().unwrap_or_default();
    lines.extend(calls::lines(cpu, program, word, steps)?);
    Ok(lines)
}

/// The user's words of which these functions are the code. The library's stand for their callers.
fn owners(
    program: &Program,
    copies: &BTreeMap<WordId, WordId>,
    functions: &[WordId],
) -> BTreeSet<WordId> {
    let is_crowded = |function: WordId| {
        let in_library = |word: &WordId| program[*word].module.is_some();
        let library = |word| {
            callees(program, word)
                .into_iter()
                .filter(in_library)
                .collect()
        };
        let parts = components([function], library);
        let mut words = parts.iter().flat_map(|part| &part.words);
        words.any(|word| functions.contains(word))
    };
    let crowded = copies
        .iter()
        .filter(|&(&word, &copy)| is_crowded(word) || is_crowded(copy));
    crowded.map(|(&word, _)| word).collect()
}
