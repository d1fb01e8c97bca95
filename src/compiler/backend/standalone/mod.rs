//! A standalone program: only what its main word reaches, as optimized machine code.

mod assembly;
mod command;
mod data;
mod emit;
mod functions;
mod interrupt;
mod machine;
mod routines;
mod select;
mod storage;
mod surroundings;

pub use storage::Footprint;

use super::resident;
use crate::asm::Section;
use crate::board::Board;
use crate::compiler::ir::{Program, WordId};
use crate::compiler::passes::{self, Optimize};
use crate::compiler::ssa::Op;
use crate::source::Diagnostic;
use assembly::Assembly;
use routines::Routines;
use storage::{Storage, ZeroPageMap};

/// The module that `forth/standalone` is read as.
pub const MODULE: &str = "standalone";

pub fn sections(
    program: &mut Program,
    board: &Board,
    main: WordId,
    goal: Optimize,
) -> Result<(Vec<Section>, Footprint), Diagnostic> {
    let assembly = Assembly::of(program);
    let mut sections = Vec::new();
    if board.load.is_none() {
        sections.push(resident::vectors(program, board)?);
    }
    let mut started: Vec<_> = sections
        .iter()
        .flat_map(Section::references)
        .cloned()
        .collect();
    started.push("reset".into());
    let (surroundings, map): (_, ZeroPageMap) =
        surroundings::of(program, board, &assembly, main, &started)?;
    if board.runs_davex() {
        sections.push(command::header(program, main, &surroundings.reach));
    }
    let optimized = passes::optimize(program, &surroundings, goal)?;
    surroundings::check_main(program, &optimized.module, main)?;

    let routines = Routines::load(board.cpu)?;
    let compiled = functions::compile(
        program, board.cpu, &optimized, &assembly, &routines, &map, goal,
    )?;
    let storage = Storage::plan(program, &optimized, &compiled, &map, goal)?;
    let called = optimized
        .module
        .functions
        .values()
        .flat_map(|function| function.instructions());
    let called = called.filter_map(|instruction| match instruction.op {
        Op::Assembly(word) => Some((word, !instruction.arguments.is_empty())),
        _ => None,
    });
    sections.extend(assembly.sections(
        program,
        board.cpu,
        &started,
        called.collect(),
        &surroundings.reach,
    )?);
    sections.push(data::initialization(
        program, board.cpu, &optimized, &storage,
    )?);
    sections.extend(emit::functions(program, &optimized, &compiled, &storage)?);
    sections.extend(interrupt::entry(
        program,
        &optimized.module,
        &compiled,
        &storage,
        surroundings.stack,
    ));
    sections.extend(routines.sections(program, &sections, &storage)?);
    sections.extend(data::tables(program, &optimized.alive)?);
    Ok((
        sections,
        storage.footprint(program, &optimized, &compiled, surroundings.stack),
    ))
}
