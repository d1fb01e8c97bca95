//! The user's words, through the whole-program optimizer. Their slots are the system's scratch cells.

use std::collections::BTreeMap;

use crate::asm::{Line, Section};
use crate::compiler::codegen::select::{ResidentSystem, Runtime};
use crate::compiler::codegen::storage::{Storage, ZeroPageMap};
use crate::compiler::codegen::{emit, functions};
use crate::compiler::image::resident::data::preset;
use crate::compiler::ir::Optimize;
use crate::compiler::ir::{Program, Word, WordId};
use crate::compiler::optimize::{self, built_in};
use crate::compiler::stack::calls::{callees, components};
use crate::isa::Cpu;
use crate::source::Diagnostic;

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
    goal: Optimize,
) -> Result<OptimizedWords, Diagnostic> {
    if goal == Optimize::None {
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
    let value = |name: &str| program.runtime_value(name).map_or(0, |cell| cell.value);
    let map = ZeroPageMap::resident(
        cpu,
        value("ptr")..value("scratch-end"),
        value("direct-page"),
    );
    let (empty, full) = (value("dsp0"), value("stack-limit"));
    let has_handlers = program.library_word("(interrupt)").is_some();
    while !copies.is_empty() {
        let (scratch, module) = built_in::lower(program, &copies, goal, has_handlers);
        let optimized = optimize::optimize_built_in(&scratch, module, goal, cpu == Cpu::W65816);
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
        let compiled = match functions::compile(&scratch, &optimized, target, goal) {
            Ok(compiled) => compiled,
            Err(word) => {
                give_up(program, &mut copies, word);
                continue;
            }
        };
        let storage = Storage::plan(program, &compiled, &map)?;
        if program.library_word("temps-end").is_some() {
            let end = storage
                .zero_page()
                .end
                .max(program.runtime_value("temps").map_or(0, |cell| cell.value));
            preset(program, "temps-end", 0, end.into())?;
        }
        let mut words = OptimizedWords::default();
        let sections = emit::functions(&scratch, &optimized, &compiled, &storage)?;
        for ((word, _), section) in compiled.functions.iter().zip(sections) {
            match copies.contains_key(word) {
                true => _ = words.entries.insert(*word, section.lines),
                false => words.sections.push(section),
            }
        }
        return Ok(words);
    }
    Ok(OptimizedWords::default())
}

/// Leaves as plain calls the word for which zero page has no room, and those that lead to it.
fn give_up(program: &Program, copies: &mut BTreeMap<WordId, WordId>, failed: WordId) {
    let mut originals = copies
        .iter()
        .filter(|&(&word, &copy)| word == failed || copy == failed);
    let failed = originals.next().map_or(failed, |(&word, _)| word);
    let before = copies.len();
    copies.retain(|&word, _| {
        let reached = components([word], |word| callees(program, word));
        !reached
            .iter()
            .any(|component| component.words.contains(&failed))
    });
    if copies.len() == before {
        copies.clear();
    }
}
