//! Prepares a program for the optimizer: its start, its stack, and what it may not use.

use foldhash::HashMap;

use super::assembly::{Assembly, INTERRUPT_CALL};
use crate::asm::Symbol;
use crate::board::Board;
use crate::compiler::codegen::storage::{ZeroPageMap, ram_is_full};
use crate::compiler::ir::symbols;
use crate::compiler::ir::{
    Cell, Definition, Known, Op, Origin, Program, Reach, Step, Word, WordId,
};
use crate::compiler::optimize::Surroundings;
use crate::compiler::ssa::build::Intrinsic;
use crate::compiler::ssa::{RealStack, Width};
use crate::compiler::stack::effects::Effect;
use crate::compiler::stack::frames::Frames;
use crate::compiler::stack::token_fields;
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

/// A word that only calls `word`, and so has a return address that `word` may drop.
fn add_caller(program: &mut Program, word: WordId) -> WordId {
    let Some(position) = program[word].position.clone() else {
        return word;
    };
    let steps = [Op::Call(word), Op::Exit].map(|op| Step {
        op,
        position: position.clone(),
    });
    program.add(Word {
        position: Some(position),
        definition: Definition::Colon(steps.into()),
        is_compact: program[word].is_compact,
        ..Word::new(Known::Main.name(), None)
    })
}

/// Makes the library's `(main)` call the user's word. If that leaves its caller, the program ends.
fn set_main(program: &mut Program, main: WordId, frames: &Frames) -> Result<WordId, Diagnostic> {
    let callers = 0..frames.touched_by(program, main);
    let outermost = callers.fold(main, |word, _| add_caller(program, word));
    let (start, placeholder) = (program.need(Known::Main)?, program.need(Known::MainWord)?);
    let mut steps = program[start].steps().unwrap_or_default().to_vec();
    for step in steps
        .iter_mut()
        .filter(|step| step.op == Op::Call(placeholder))
    {
        step.op = Op::Call(outermost);
        step.position = program[main]
            .position
            .clone()
            .unwrap_or(step.position.clone());
    }
    program[start].definition = Definition::Colon(steps.into());
    // It takes in the user's code, and is optimized as that is.
    program[start].module = None;
    program.main = Some(main);
    program[start].is_compact = program[main].is_compact;
    Ok(start)
}

/// Defines `>body` and its like for the tokens that `roots` lead to.
fn define_token_fields(program: &mut Program, roots: &[WordId]) -> Result<(), Diagnostic> {
    let is_field = |word| token_fields::WORDS.iter().any(|&it| program.is(word, it));
    let is_closed = |word| is_field(word) || is_refused(program, word);
    let reach = Reach::of_forth(program, roots, is_closed);
    let tokens = Vec::from_iter(reach.tokens());
    for known in token_fields::WORDS {
        if program.find(known).is_some() {
            token_fields::define(program, known, &tokens)?;
        }
    }
    Ok(())
}

pub fn of(
    program: &mut Program,
    board: &Board,
    assembly: &Assembly,
    main: WordId,
    started: &[Symbol],
    recurses_on_data_stack: bool,
) -> Result<(Surroundings, ZeroPageMap), Diagnostic> {
    let frames = Frames::of(program);
    let start = set_main(program, main, &frames)?;
    let here = program.memory.here();
    program.preset(Known::Dp, 0, here)?;
    program.preset(Known::Fence, 0, here)?;
    let mut throwers = vec![program.need(Known::DivisionByZero)?];
    let mut roots = [&[start], &throwers[..]].concat();
    let with_handlers = Vec::from_iter(roots.iter().copied().chain(program.find(Known::Interrupt)));
    define_token_fields(program, &with_handlers)?;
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

    let interrupted = closure(&called_by(&Reach::of_forth(program, &roots, refuses)))
        .outside
        .contains(INTERRUPT_CALL);
    let interrupt = program.find(Known::Interrupt).filter(|_| interrupted);
    roots.extend(interrupt);
    let mut reach = Reach::of_forth(program, &roots, refuses);
    if reach.words().any(refuses) && reach.tokens().next().is_some() {
        throwers.push(program.need(Known::LacksDictionary)?);
        roots.extend(throwers.last());
        reach = Reach::of_forth(program, &roots, refuses);
    }
    let leaves = |&word: &WordId| frames.reaches_caller(program, word);
    let leaving_tokens = reach.tokens().filter(leaves).collect();
    let reaching = Vec::from_iter(
        frames
            .reaching
            .iter()
            .copied()
            .filter(|&it| reach.contains(it)),
    );
    let called = called_by(&reach);
    let declared: HashMap<_, _> = called
        .iter()
        .filter_map(|&word| Some((word, declared_effect(program, word)?)))
        .collect();
    let takes_stack = called
        .iter()
        .any(|word| declared.get(word).and_then(|effect| effect.counts()) != Some((0, 0)));
    let in_assembly = closure(&called).words;

    let mut exposed = super::exposure::of(program, &reach, &in_assembly);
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
    let machine_code = super::callbacks::find(program, &reach);
    outside.extend(
        machine_code
            .as_ref()
            .and(program.value(Known::StackPointer)),
    );
    exposed.extend(outside.into_iter().filter_map(|cell| match cell.origin {
        Origin::Data(id) => Some(id),
        _ => None,
    }));
    let refused = reach.words().filter(|&word| refuses(word)).collect();

    if let Some(end) = program.value(Known::ZeroPageEnd).filter(|_| takes_stack) {
        board.check_zero_page(end.value)?;
    }
    let mut map = ZeroPageMap::of(
        program,
        board,
        takes_stack,
        in_assembly
            .iter()
            .any(|&word| assembly.uses_zero_page(word)),
    );
    if recurses_on_data_stack {
        map.give_stack(program.value(Known::StackCells).map_or(0, |it| it.value));
    }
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
            throwers,
            reach,
            reaching,
            leaving_tokens,
            machine_code,
            stack,
            exposed,
            refused,
            declared,
            wide_registers,
        },
        map,
    ))
}
