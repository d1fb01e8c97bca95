//! The user's words, through the whole-program optimizer. Their slots are the system's scratch cells.

use std::collections::{BTreeMap, BTreeSet};

use crate::asm::{Line, Section};
use crate::compiler::codegen::functions::Failure;
use crate::compiler::codegen::select::{ResidentSystem, Runtime};
use crate::compiler::codegen::storage::{Storage, ZeroPageMap, no_room_for_pointers};
use crate::compiler::codegen::{emit, functions};
use crate::compiler::image::Setback;
use crate::compiler::ir::Optimize;
use crate::compiler::ir::{Known, Program, Word, WordId};
use crate::compiler::pipeline::{BuiltIn, Pipeline};
use crate::compiler::stack::built_in;
use crate::compiler::stack::calls::{callees, components};
use crate::isa::Cpu;

#[derive(Default)]
pub struct OptimizedWords {
    /// The code at each word's execution token.
    pub entries: BTreeMap<WordId, Vec<Line>>,
    /// The functions that the entries share.
    pub sections: Vec<Section>,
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
            ..
        } = program[word].clone();
        copies.insert(
            word,
            program.add(Word {
                position,
                flags,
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
        Failure::NoRoom(word) => Setback {
            error: no_room_for_pointers(&scratch, word),
            too_demanding: leading_to(program, &copies, word),
        },
        Failure::Other(error) => error.into(),
    })?;
    let storage = Storage::plan(program, &compiled, &map)?;
    if program.find(Known::TempsEnd).is_some() {
        let end = storage
            .zero_page()
            .end
            .max(program.value(Known::Temps).map_or(0, |cell| cell.value));
        program.preset(Known::TempsEnd, 0, end.into())?;
    }
    let mut words = OptimizedWords::default();
    let sections = emit::functions(&scratch, &optimized, &compiled, &storage)?;
    for ((word, _), section) in compiled.functions.iter().zip(sections) {
        match copies.contains_key(word) {
            true => _ = words.entries.insert(*word, section.lines),
            false => words.sections.push(section),
        }
    }
    Ok(words)
}

/// The optimized words that are or lead to `failed`; all of them, if none does.
fn leading_to(
    program: &Program,
    copies: &BTreeMap<WordId, WordId>,
    failed: WordId,
) -> BTreeSet<WordId> {
    let original = copies.iter().find(|&(_, &copy)| copy == failed);
    let failed = original.map_or(failed, |(&word, _)| word);
    let leads_there = |word: &WordId| {
        let reached = components([*word], |word| callees(program, word));
        reached.iter().any(|part| part.words.contains(&failed))
    };
    let words: BTreeSet<_> = copies.keys().copied().filter(leads_there).collect();
    match words.is_empty() {
        true => copies.keys().copied().collect(),
        false => words,
    }
}
