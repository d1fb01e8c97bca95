//! Prepares a program for the optimizer: its start, its stack, and what it may not use.

use std::collections::{BTreeSet, HashMap};

use super::assembly::{Assembly, INTERRUPT_CALL};
use crate::asm::Symbol;
use crate::board::Board;
use crate::compiler::codegen::storage::{ZeroPageMap, ram_is_full};
use crate::compiler::image::resident::data::preset;
use crate::compiler::ir::symbols;
use crate::compiler::ir::{Cell, Definition, Op, Origin, Program, WordId};
use crate::compiler::optimize::Surroundings;
use crate::compiler::optimize::analysis::objects::Objects;
use crate::compiler::ssa::build::Intrinsic;
use crate::compiler::ssa::{Module, RealStack, Width};
use crate::compiler::stack::calls::Reach;
use crate::compiler::stack::effects::Effect;
use crate::isa::Cpu;
use crate::source::Diagnostic;

/// The library's words that work on the dictionary or the input source. Others lead to these.
const INTERPRETER_WORDS: &str = "evaluate interpret find find-name find-in search-wordlist ' : ; :noname create \
    constant variable marker header, parse parse-name word refill source compile, name, literal, \
    >body >does (does>) words see included required name>string name>int immediate input output havekey";

/// Words in assembly that do not return.
const LEAVING_WORDS: [&str; 2] = ["bye", "cold"];

/// The modules whose assembly belongs to the resident system's own ways of running code.
const RESIDENT_MODULES: [&str; 3] = ["kernel", "optimizer", "tasks"];

/// A stack in RAM has a page, less some slack past its empty end.
const STACK_BYTES: usize = 0x102;
const STACK_EMPTY: u16 = 0xf0;

fn is_assembly(program: &Program, word: WordId) -> bool {
    matches!(program[word].definition, Definition::None) && program[word].assembly.is_some()
}

fn is_named(program: &Program, word: WordId, names: &[&str]) -> bool {
    names
        .iter()
        .any(|name| program.library_word(name) == Some(word))
}

/// Only the library's comments are believed.
fn declared_effect(program: &Program, word: WordId) -> Option<Effect> {
    if is_named(program, word, &LEAVING_WORDS) {
        return Some(Effect::Halts { inputs: 0 });
    }
    Effect::stated(
        program[word]
            .module
            .as_ref()
            .and(program[word].comment.as_ref())?,
    )
}

fn is_refused(program: &Program, word: WordId, interpreter_words: &[&str]) -> bool {
    let resident = program[word]
        .module
        .as_deref()
        .is_some_and(|module| RESIDENT_MODULES.contains(&module));
    is_named(program, word, interpreter_words)
        || resident && is_assembly(program, word) && !is_named(program, word, &LEAVING_WORDS)
        || !program[word].is_defined() && Intrinsic::of(program, word).is_none()
}

/// Makes the library's `(main)` call the user's word.
fn set_main(program: &mut Program, main: WordId) -> Result<WordId, Diagnostic> {
    let (start, placeholder) = (program.runtime("(main)")?, program.runtime("main-word")?);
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
    ["dp", "fence"]
        .into_iter()
        .try_for_each(|name| preset(program, name, 0, here))?;
    let interpreter_words: Vec<_> = INTERPRETER_WORDS.split_whitespace().collect();
    let refuses = |word| is_refused(program, word, &interpreter_words);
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

    let mut roots = vec![start, program.runtime("division-by-zero")?];
    let interrupted = closure(&called_by(&Reach::from(program, &roots, refuses)))
        .outside
        .contains(INTERRUPT_CALL);
    let interrupt = program.library_word("(interrupt)").filter(|_| interrupted);
    roots.extend(interrupt);
    let reach = Reach::from(program, &roots, refuses);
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
    let uses = |name: &str| {
        program
            .library_word(name)
            .is_some_and(|word| reach.contains(word))
    };
    let mut outside: Vec<_> = ["dictionary-end", "host-request", "host-cells", "uncaught"]
        .into_iter()
        .filter(|name| uses(name))
        .filter_map(|name| program.runtime_value(name))
        .collect();
    outside.extend(uses("dp").then_some(here));
    exposed.extend(outside.into_iter().filter_map(|cell| match cell.origin {
        Origin::Data(id) => Some(id),
        _ => None,
    }));
    let refused = reach.words().filter(|&word| refuses(word)).collect();

    if let Some(end) = program
        .runtime_value("zero-page-end")
        .filter(|_| takes_stack)
    {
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
        .runtime_value("lows")
        .zip(program.runtime_value("highs"))
        .filter(|_| takes_stack);
    // The page of the resident system's input line has no other use.
    let spare_page = program.runtime_value("tib");
    let spare_page = spare_page.filter(|tib| tib.origin == Origin::Number && !board.runs_davex());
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
    preset(program, "stack-pointer", 0, empty.into())?;
    let wide_registers = board.cpu == Cpu::W65816;
    let stack = RealStack {
        pointer: program
            .runtime_value("stack-pointer")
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
    let inputs = module.functions[&module.main()][0].parameters.len();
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
