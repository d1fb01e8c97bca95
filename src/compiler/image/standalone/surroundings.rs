//! Prepares a program for the optimizer: its start, its stack, and what it may not use.

use std::collections::BTreeSet;

use foldhash::HashMap;

use super::assembly::{Assembly, INTERRUPT_CALL};
use crate::asm::Symbol;
use crate::board::Board;
use crate::compiler::codegen::storage::{ZeroPageMap, ram_is_full};
use crate::compiler::ir::symbols;
use crate::compiler::ir::{Cell, Definition, Known, Op, Origin, Program, Reach, WordId};
use crate::compiler::optimize::Surroundings;
use crate::compiler::optimize::analysis::objects::Objects;
use crate::compiler::ssa::build::Intrinsic;
use crate::compiler::ssa::{Module, RealStack, Width};
use crate::compiler::stack::effects::Effect;
use crate::isa::Cpu;
use crate::source::Diagnostic;

/// A stack in RAM has a page, less some slack past its empty end.
const STACK_BYTES: usize = 0x102;
const STACK_EMPTY: u16 = 0xf0;

fn is_assembly(program: &Program, word: WordId) -> bool {
    matches!(program[word].definition, Definition::None) && program[word].assembly.is_some()
}

/// Only the library's comments are believed.
fn declared_effect(program: &Program, word: WordId) -> Option<Effect> {
    if program[word].properties.never_returns {
        return Some(Effect::Halts { inputs: 0 });
    }
    Effect::stated(
        program[word]
            .module
            .as_ref()
            .and(program[word].comment.as_ref())?,
    )
}

fn is_refused(program: &Program, word: WordId) -> bool {
    program[word].properties.needs_interpreter
        || program[word].linkage.resident_only && is_assembly(program, word)
        || !program[word].is_defined() && Intrinsic::of(program, word).is_none()
}

/// Makes the library's `(main)` call the user's word.
fn set_main(program: &mut Program, main: WordId) -> Result<WordId, Diagnostic> {
    let (start, placeholder) = (program.need(Known::Main)?, program.need(Known::MainWord)?);
    let mut steps = program[start].steps().unwrap_or_default().to_vec();
    for step in steps
        .iter_mut()
        .filter(|step| step.op == Op::Call(placeholder))
    {
        step.op = Op::Call(main);
        step.position = program[main]
            .position
            .clone()
            .unwrap_or(step.position.clone());
    }
    program[start].definition = Definition::Colon(steps.into());
    // It takes in the user's code, and is optimized as that is.
    program[start].module = None;
    Ok(start)
}

pub fn of(
    program: &mut Program,
    board: &Board,
    assembly: &Assembly,
    main: WordId,
    started: &[Symbol],
) -> Result<(Surroundings, ZeroPageMap), Diagnostic> {
    let start = set_main(program, main)?;
    let here = program.memory.here();
    program.preset(Known::Dp, 0, here)?;
    program.preset(Known::Fence, 0, here)?;
    let refuses = |word| is_refused(program, word);
    let called_by = |reach: &Reach| {
        Vec::from_iter(
            reach
                .words()
                .filter(|&word| is_assembly(program, word) && !refuses(word)),
        )
    };
    let closure = |words: &[WordId]| {
        assembly.closure(
            words
                .iter()
                .map(|&word| symbols::code(program, word))
                .chain(started.iter().cloned()),
        )
    };

    let mut roots = vec![start, program.need(Known::DivisionByZero)?];
    let interrupted = closure(&called_by(&Reach::of_forth(program, &roots, refuses)))
        .outside
        .contains(INTERRUPT_CALL);
    let interrupt = program.find(Known::Interrupt).filter(|_| interrupted);
    roots.extend(interrupt);
    let reach = Reach::of_forth(program, &roots, refuses);
    let called = called_by(&reach);
    let declared: HashMap<_, _> = called
        .iter()
        .filter_map(|&word| Some((word, declared_effect(program, word)?)))
        .collect();
    let takes_stack = called
        .iter()
        .any(|word| declared.get(word).and_then(|effect| effect.counts()) != Some((0, 0)));
    let in_assembly = closure(&called).words;

    let objects = Objects::new(&program.memory);
    let mut exposed: BTreeSet<_> = in_assembly
        .iter()
        .flat_map(|&word| assembly.objects_named(word, &objects))
        .collect();
    let uses = |known: Known| program.find(known).is_some_and(|word| reach.contains(word));
    let mut outside: Vec<_> = [
        Known::DictionaryEnd,
        Known::HostRequest,
        Known::HostCells,
        Known::Uncaught,
    ]
    .into_iter()
    .filter(|&known| uses(known))
    .filter_map(|known| program.value(known))
    .collect();
    outside.extend(uses(Known::Dp).then_some(here));
    exposed.extend(outside.into_iter().filter_map(|cell| match cell.origin {
        Origin::Data(id) => Some(id),
        _ => None,
    }));
    let refused = reach.words().filter(|&word| refuses(word)).collect();

    if let Some(end) = program.value(Known::ZeroPageEnd).filter(|_| takes_stack) {
        board.check_zero_page(end.value)?;
    }
    let map = ZeroPageMap::of(
        program,
        board,
        takes_stack,
        in_assembly
            .iter()
            .any(|&word| assembly.uses_zero_page(word)),
    );
    // The threaded system keeps low and high bytes apart, and its assembly expects that.
    let halves = program
        .value(Known::Lows)
        .zip(program.value(Known::Highs))
        .filter(|_| takes_stack);
    // The page of the resident system's input line has no other use.
    let spare_page = program.value(Known::Tib);
    let spare_page = spare_page.filter(|tib| tib.origin == Origin::Number);
    let (base, empty) = match (map.stack_empty, halves, spare_page) {
        (_, Some((lows, _)), _) => (lows.value, STACK_EMPTY / 2),
        (Some(empty), ..) => (map.direct_page, empty),
        (.., Some(page)) => (page.value, STACK_EMPTY),
        _ => (
            program
                .memory
                .reserve(STACK_BYTES)
                .ok_or_else(ram_is_full)?
                .value,
            STACK_EMPTY,
        ),
    };
    program.preset(Known::StackPointer, 0, empty.into())?;
    let wide_registers = board.cpu == Cpu::W65816;
    let stack = RealStack {
        pointer: program
            .value(Known::StackPointer)
            .unwrap_or(Cell::number(0)),
        pointer_width: if wide_registers {
            Width::Cell
        } else {
            Width::Byte
        },
        base: base.into(),
        highs: halves.map(|(lows, highs)| highs.value - lows.value),
        empty,
    };
    Ok((
        Surroundings {
            main: start,
            interrupt,
            reach,
            stack,
            exposed,
            refused,
            declared,
            wide_registers,
        },
        map,
    ))
}

pub fn check_main(program: &Program, module: &Module, main: WordId) -> Result<(), Diagnostic> {
    let inputs = module.functions[&module.main()].parameters().len();
    if inputs == 0 {
        return Ok(());
    }
    let (name, cells) = (
        &program[main].name,
        if inputs == 1 { "cell" } else { "cells" },
    );
    let error = Diagnostic::new(format!(
        "`{name}` takes {inputs} {cells}, but a program starts with an empty stack"
    ));
    Err(program[main].position.iter().fold(error, Diagnostic::at))
}
