//! A standalone program: only what its main word reaches, as optimized machine code.

mod assembly;
mod callbacks;
mod command;
mod data;
mod exposure;
mod footprint;
mod interrupt;
mod surroundings;
mod variables;

pub use crate::compiler::codegen::MODULE;
pub use footprint::Footprint;

use super::built::unoptimized;
use super::resident::vectors::vectors;
use super::{Sections, Setback};
use crate::asm::Section;
use crate::board::Board;
use crate::compiler::codegen::functions::Failure;
use crate::compiler::codegen::routines::Routines;
use crate::compiler::codegen::select::Runtime;
use crate::compiler::codegen::storage::{Storage, ZeroPageMap, no_room_for_pointers};
use crate::compiler::codegen::{emit, functions, recursion};
use crate::compiler::ir::Optimize;
use crate::compiler::ir::{Known, Program, WordId};
use crate::compiler::optimize::refusal;
use crate::compiler::pipeline::Pipeline;
use crate::compiler::ssa::Op;
use crate::compiler::stack::recursion::{Care, Room};
use assembly::Assembly;

/// A resident system keeps twice these bytes of the return stack for its interpreter. Here a
/// recursion may fill one half. The other is for all other calls, unless they need more.
const SPARE_RESERVE: usize = 32;
/// What the routines and drivers at the end of a chain of calls are taken to need.
const ROUTINE_BYTES: usize = 12;

pub fn sections(
    program: &mut Program,
    board: &Board,
    main: WordId,
    pipeline: Pipeline,
) -> Result<(Sections, Footprint), Setback> {
    let assembly = Assembly::of(program);
    let mut sections = Vec::new();
    if board.load.is_none() {
        sections.push(vectors(program, board)?);
    }
    let mut started: Vec<_> = sections
        .iter()
        .flat_map(Section::references)
        .cloned()
        .collect();
    started.push(Known::Reset.symbol());
    let on_data_stack = pipeline.cares.values().any(|&it| it == Care::ReturnCells);
    let (surroundings, map): (_, ZeroPageMap) =
        surroundings::of(program, board, &assembly, main, &started, on_data_stack)?;
    program.memory.reached = Some(surroundings.reach.objects.clone());
    let keeps_calls = pipeline.goal == Optimize::None;
    assembly::check_returns(program, board.cpu, &surroundings.reach, keeps_calls)?;
    let command = command::of(program, main, &surroundings.reach);
    sections.extend(board.platform.header(&command));
    let mut optimized = pipeline.standalone(program, &surroundings)?;

    let routines = Routines::load(board.cpu, surroundings.machine_code.is_some())?;
    let called = optimized
        .module
        .functions
        .values()
        .flat_map(|function| function.instructions());
    let called = called.filter_map(|instruction| match instruction.op {
        Op::Assembly(word) => Some((word, !instruction.arguments.is_empty())),
        _ => None,
    });
    let callee = |(word, _)| (word, assembly.callee(program, word, map.scratch_slots()));
    let target = functions::Target {
        cpu: board.cpu,
        runtime: Runtime::Own(&routines),
        map: &map,
        assembly: called.clone().map(callee).collect(),
    };
    let compiled = pipeline.machine_code(program, &optimized, target);
    let compiled = compiled.map_err(|failure| match failure {
        Failure::NoRoom(words) => no_room_for_pointers(program, words[0]),
        Failure::Other(error) => error,
    })?;
    let others = recursion::chain_bytes(&optimized) + ROUTINE_BYTES;
    let room = Room::of(
        program,
        board.cpu,
        SPARE_RESERVE,
        others.saturating_sub(SPARE_RESERVE),
    );
    Setback::unless_deep_enough(recursion::too_shallow(&optimized, &compiled, room))?;
    let mut storage = Storage::plan(program, &compiled, &map)?;
    data::preset_free_space(program)?;
    if pipeline.goal != Optimize::None {
        variables::move_to_zero_page(program, &optimized, &compiled, &mut storage);
    }
    sections.extend(assembly.sections(
        program,
        board.cpu,
        &started,
        called.collect(),
        &surroundings,
    )?);
    callbacks::place_tokens(
        program,
        board.cpu,
        &optimized,
        surroundings.stack,
        &mut sections,
    );
    sections.push(data::initialization(
        program, board.cpu, &optimized, &storage,
    )?);
    sections.extend(emit::functions(program, &optimized, &compiled, &storage)?);
    sections.extend(interrupt::entry(
        program,
        &optimized,
        &compiled,
        &storage,
        surroundings.stack,
    ));
    // The optimizer does not see into the routines.
    optimized.alive.extend(routines.data(program, &sections));
    optimized.alive.extend(assembly::tables_named(&sections));
    sections.extend(routines.sections(program, &sections, &storage)?);
    sections.extend(data::tables(program, &optimized.alive)?);
    sections.iter_mut().for_each(Section::let_move);
    let footprint = Footprint::of(&storage, program, &optimized, &compiled, surroundings.stack);
    footprint.check_return_stack(board)?;
    let warnings = [
        refusal::doubts(program, &optimized.module),
        refusal::executed_data(&optimized.module),
        unoptimized(program, &compiled),
    ];
    let warnings = warnings.into_iter().flatten().collect();
    Ok((Sections { sections, warnings }, footprint))
}
