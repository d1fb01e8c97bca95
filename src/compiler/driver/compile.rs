//! One attempt, from the front end's program to a linked image.

use super::Request;
use super::attempt::Attempt;
use super::read::Source;
use crate::asm::{self, Section};
use crate::compiler::image::{Built, Setback, resident, standalone};
use crate::compiler::ir::{Definition, Op, Program, Step, WordId};
use crate::compiler::stack::detail;
use crate::source::{Diagnostic, Kind};

/// The label at which every image starts.
const START: &str = "reset";

pub fn compile(request: &Request, source: &Source, attempt: &Attempt) -> Result<Built, Setback> {
    let (mut program, mut board) = (source.program.clone(), source.board.clone());
    let (sections, footprint) = match source.entry.filter(|_| request.is_standalone()) {
        Some(main) => {
            detail::keep(&mut program, attempt.detail)?;
            let (sections, footprint) =
                standalone::sections(&mut program, &board, main, attempt.goal)?;
            (sections, Some(footprint))
        }
        None => {
            let sections = resident_sections(&mut program, source, attempt)?;
            if board.shares_ram {
                // The code follows the variables.
                board.load = Some(program.memory.here().value..=program.memory.limit() - 1);
            }
            (sections, None)
        }
    };
    let mut linked = asm::link(board.cpu, &sections, &board.code_regions())?;
    let no_start = || Diagnostic::new(format!("the image has no `{START}`")).of(Kind::Internal);
    let start = *linked.symbols.get(START).ok_or_else(no_start)?;
    let mut image = board.image(linked.segments.clone(), start);
    if let Some(code) = &attempt.layout.code {
        image.span = Some(*code.start()..=*attempt.layout.data.end());
    }
    if let Some(footprint) = &footprint {
        linked.symbols.extend(footprint.labels(&program));
    }
    Ok(Built {
        image,
        linked,
        program,
        modules: source.modules.clone(),
        output: source.output.clone(),
        warnings: source.warnings.clone(),
        footprint,
        detail: attempt.detail,
    })
}

fn resident_sections(
    program: &mut Program,
    source: &Source,
    attempt: &Attempt,
) -> Result<Vec<Section>, Setback> {
    if let Some(word) = source.entry {
        set_autostart(program, word)?;
    }
    if let Some(end) = program.runtime_value("zero-page-end") {
        source.board.check_zero_page(end.value)?;
    }
    resident::sections(program, &source.board, attempt.goal, &attempt.plain)
}

fn set_autostart(program: &mut Program, word: WordId) -> Result<(), Diagnostic> {
    let hook = program.runtime("autostart")?;
    let position = program[hook].position.clone();
    let position = position.expect("a defined word has a position");
    let steps = [Op::Call(word), Op::Exit].map(|op| Step {
        op,
        position: position.clone(),
    });
    program[hook].definition = Definition::Colon(steps.into());
    Ok(())
}
