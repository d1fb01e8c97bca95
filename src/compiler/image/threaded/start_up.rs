//! How the system is entered, and the word `load-data`, which fills data space when it starts.

use std::collections::BTreeSet;
use std::ops::Range;

use crate::asm::format::{Argument, Command};
use crate::asm::{Placement, Section, Symbol};
use crate::board::Board;
use crate::compiler::image::resident::vectors::{VECTORS, vectors};
use crate::compiler::ir::{Byte, Definition, Known, ObjectId, Op, Origin, Program, Reach, Step};
use crate::isa::Mnemonic::Jmp;
use crate::source::{Diagnostic, Kind};

/// Zeros this close together are cleared in one go.
const CLEARED_GAP: usize = 512;

/// The sections that have a place of their own.
pub(super) fn entrances(program: &Program, board: &Board) -> Result<Vec<Section>, Diagnostic> {
    let reset = Known::Reset.symbol();
    let command = Command {
        entry: reset.clone(),
        title: concat!("forth65 ", env!("CARGO_PKG_VERSION")).into(),
        arguments: vec![Argument::Path],
    };
    if let Some(header) = board.platform.header(&command) {
        return Ok(vec![header]);
    }
    let mut first = Section::new(Symbol::new("first byte"), "kernel");
    first.placement = Placement::First;
    first.push(super::code::absolute(Jmp, reset));
    if board.load.is_some() || !board.rom.as_ref().is_some_and(|rom| rom.contains(&VECTORS)) {
        return Ok(vec![first]);
    }
    Ok(vec![first, vectors(program, board)?])
}

/// The library's variables and buffers that nothing in the image uses.
pub fn unused_objects(program: &Program) -> Result<BTreeSet<ObjectId>, Diagnostic> {
    Ok(super::reach(program)?.unused_library_objects(program))
}

pub(super) fn define_load_data(program: &mut Program, reach: &Reach) -> Result<(), Diagnostic> {
    let unused = reach.unused_library_objects(program);
    let slack = program.value(Known::DictionarySlack);
    let (here, limit) = (program.memory.here(), program.memory.limit());
    let end = limit.saturating_sub(slack.map_or(0, |slack| slack.value));
    if end < here.value {
        return Err(Diagnostic::new("the image leaves no room for a dictionary")
            .of(Kind::DoesNotFit { needed: usize::MAX }));
    }
    program.preset(Known::Dp, 0, here.value.into())?;
    program.preset(Known::DictionaryEnd, 0, end.into())?;

    let memory = &program.memory;
    let mut objects: Vec<_> = memory.objects().filter(|id| !unused.contains(id)).collect();
    objects.sort_by_key(|&id| memory.object(id).addresses.start);
    let contents = |id| {
        (
            memory.object(id).addresses.start,
            memory.object_bytes(id).to_vec(),
        )
    };
    let objects: Vec<(usize, Vec<Byte>)> = objects.into_iter().map(contents).collect();

    let call = |known: Known| program.need(known).map(Op::Call);
    let (fill, copy, store) = (call(Known::Fill)?, call(Known::Cmove)?, call(Known::Store)?);
    let number = |value: usize| Op::Literal((value as u16).into());
    let mut ops = Vec::new();
    for span in written_spans(&objects) {
        ops.extend([number(span.start), number(span.len()), number(0), fill]);
    }
    for (start, bytes) in &objects {
        for run in nonzero_runs(bytes) {
            let address = start + run.start;
            match program.memory.fetch((*start as u16).into()) {
                Some(cell) if bytes.len() == 2 && cell.origin != Origin::Mangled => {
                    ops.extend([Op::Literal(cell), number(*start), store]);
                }
                _ => {
                    let table = program.memory.add_table(bytes[run.clone()].iter().copied());
                    ops.extend([Op::Literal(table), number(address), number(run.len()), copy]);
                }
            }
        }
    }
    let word = program.need(Known::LoadData)?;
    let position = program[word].position.clone();
    let position = position.expect("a defined word has a position");
    let steps = ops.into_iter().chain([Op::Exit]).map(|op| Step {
        op,
        position: position.clone(),
    });
    program[word].definition = Definition::Colon(steps.collect());
    Ok(())
}

fn written_spans(objects: &[(usize, Vec<Byte>)]) -> Vec<Range<usize>> {
    let bytes = objects
        .iter()
        .flat_map(|(start, bytes)| (*start..).zip(bytes));
    let written = bytes.filter(|&(_, &byte)| byte != Byte::Unset);
    gather(written.map(|(address, _)| address), CLEARED_GAP)
}

fn nonzero_runs(bytes: &[Byte]) -> Vec<Range<usize>> {
    /// What the code for another run takes.
    const RUN_COST: usize = 9;
    let is_zero = |byte: Byte| byte.cell().known().is_some() && byte.value() == 0;
    let nonzero = (0..bytes.len()).filter(|&index| !is_zero(bytes[index]));
    gather(nonzero, RUN_COST)
}

/// Covers ascending numbers with ranges, bridging gaps of up to `gap`.
fn gather(numbers: impl Iterator<Item = usize>, gap: usize) -> Vec<Range<usize>> {
    let mut ranges: Vec<Range<usize>> = Vec::new();
    for number in numbers {
        match ranges.last_mut() {
            Some(range) if number - range.end <= gap => range.end = number + 1,
            _ => ranges.push(number..number + 1),
        }
    }
    ranges
}
