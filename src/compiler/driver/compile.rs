//! One attempt, from the front end's program to a linked image.

use std::collections::BTreeSet;

use super::Request;
use super::attempt::{Attempt, Vetting};
use super::read::Source;
use crate::asm::{self, Instruction, Item, Placement, Section, Symbol};
use crate::compiler::image::{Built, Sections, Setback, standalone, system};
use crate::compiler::ir::{Definition, Known, Op, Program, Step, WordId};
use crate::compiler::pipeline::{Pipeline, internal};
use crate::compiler::stack::detail;
use crate::isa::{Mnemonic, Mode};
use crate::source::{Diagnostic, Kind};

pub fn compile(request: &Request, source: &Source, attempt: &Attempt) -> Result<Built, Setback> {
    let (mut program, mut board) = (source.program.clone(), source.board.clone());
    let (goal, plain) = attempt.economize(&mut program);
    let pipeline = Pipeline {
        goal,
        inspection: &request.inspection,
        cares: &attempt.cares,
        is_vetted: attempt.vetting == Vetting::Passed,
    };
    pipeline.begin(&program)?;
    let (
        Sections {
            mut sections,
            warnings,
        },
        footprint,
    ) = match source.entry.filter(|_| request.is_standalone()) {
        Some(main) => {
            detail::keep(&mut program, attempt.detail)?;
            let (sections, footprint) = standalone::sections(&mut program, &board, main, pipeline)?;
            (sections, Some(footprint))
        }
        None => {
            let sections = resident_sections(&mut program, source, &plain, pipeline)?;
            if board.shares_ram {
                // The code follows the variables.
                board.load = Some(program.memory.here().value..=program.memory.limit() - 1);
            }
            (sections, None)
        }
    };
    start_at_entry(&mut sections);
    let mut linked = asm::link(board.cpu, &sections, &board.code_regions()).map_err(own_fault)?;
    let no_start = || Diagnostic::new("the image has no entry").of(Kind::Internal);
    let start = *linked
        .symbols
        .get(Known::Reset.name())
        .ok_or_else(no_start)?;
    let mut image = board.image(linked.segments.clone(), start);
    if let Some(code) = &attempt.layout.code {
        image.span = Some(*code.start()..=*attempt.layout.data.end());
    }
    if let Some(footprint) = &footprint {
        linked.symbols.extend(footprint.labels(&program));
    }
    let warnings = [
        source.warnings.clone(),
        warnings,
        attempt.warnings(&program),
    ]
    .concat();
    Ok(Built {
        image,
        linked,
        program,
        modules: source.modules.clone(),
        output: source.output.clone(),
        warnings,
        footprint,
        detail: attempt.detail,
    })
}

/// The linker's errors are the compiler's, unless they point at source or tell of room.
fn own_fault(error: Diagnostic) -> Diagnostic {
    if error.kind != Kind::Input || error.position.is_some() {
        return error;
    }
    let mut fault = internal::elsewhere(&error.message);
    fault.notes.splice(..0, error.notes);
    fault
}

/// A raw file is started at its first byte, unless it has a header that says otherwise.
fn start_at_entry(sections: &mut Vec<Section>) {
    if sections.iter().any(|it| it.placement == Placement::First) {
        return;
    }
    let entry = Known::Reset.symbol();
    let starts_with_entry = |section: &&mut Section| {
        let mut labels = section.lines.iter().map_while(|line| match &line.item {
            Item::Label(label) => Some(label),
            _ => None,
        });
        section.name == entry || labels.any(|label| *label == entry)
    };
    if let Some(section) = sections.iter_mut().find(starts_with_entry) {
        section.placement = Placement::First;
        return;
    }
    let mut jump = Section::new(Symbol::new("first byte"), "kernel");
    jump.placement = Placement::First;
    jump.push(Instruction::new(
        Mnemonic::Jmp,
        Mode::Absolute,
        entry.into(),
    ));
    sections.push(jump);
}

fn resident_sections(
    program: &mut Program,
    source: &Source,
    plain: &BTreeSet<WordId>,
    pipeline: Pipeline,
) -> Result<Sections, Setback> {
    if let Some(word) = source.entry {
        set_autostart(program, word)?;
    }
    if let Some(end) = program.value(Known::ZeroPageEnd) {
        source.board.check_zero_page(end.value)?;
    }
    system::sections(program, &source.board, pipeline, plain)
}

fn set_autostart(program: &mut Program, word: WordId) -> Result<(), Diagnostic> {
    let hook = program.need(Known::Autostart)?;
    let position = program[hook].position.clone();
    let position = position.expect("a defined word has a position");
    let steps = [Op::Call(word), Op::Exit].map(|op| Step {
        op,
        position: position.clone(),
    });
    program[hook].definition = Definition::Colon(steps.into());
    Ok(())
}
