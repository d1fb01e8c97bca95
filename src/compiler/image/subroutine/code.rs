//! The section of one word.
//!
//! ```text
//! nt NAME      a header without a name, for a private word that is compiled at run time
//! xt NAME      the depth check of a public word
//! NAME         where the system's own machine code calls it
//! thread NAME  where bytecode calls a cold word
//! end NAME     its recipe follows
//! ```

use super::bytecode::Threads;
use super::recipes::Recipes;
use super::{calls, headers};
use crate::asm::{Expr, Instruction, Item, Line, Placement, Section};
use crate::compiler::ir::symbols;
use crate::compiler::ir::{Cell, Definition, Known, Program, Uses, Word, WordId};
use crate::isa::Mnemonic::{self, Jmp, Jsr, Rts};
use crate::isa::{Cpu, Mode};
use crate::source::Diagnostic;

/// For each number of cells: the routine that checks for them, and one that then enters bytecode.
const CHECKS: [(Known, Known); 7] = [
    (Known::Need0, Known::Enter0),
    (Known::Need1, Known::Enter1),
    (Known::Need2, Known::Enter2),
    (Known::Need3, Known::Enter3),
    (Known::Need4, Known::Enter4),
    (Known::Need5, Known::Enter5),
    (Known::Need6, Known::Enter6),
];

pub fn absolute(mnemonic: Mnemonic, target: impl Into<Expr>) -> Instruction {
    Instruction::new(mnemonic, Mode::Absolute, target.into())
}

pub fn call(routine: Known) -> Instruction {
    absolute(Jsr, routine.symbol())
}

pub fn section(
    cpu: Cpu,
    program: &Program,
    threads: &Threads,
    recipes: &Recipes,
    id: WordId,
    uses: Uses,
    optimized: Option<Vec<Line>>,
) -> Result<Section, Diagnostic> {
    let word = &program[id];
    let part = |part: &str| symbols::part(program, id, part);
    let mut section = Section::new(part("xt"), word.group());
    let has_header = uses.name || uses.xt && recipes.has_recipe(id);
    if has_header && !word.public {
        section.name = part("nt");
        section
            .lines
            .extend(headers::fields(program, recipes, id, "", None).map(Into::into));
        section.push(Item::Label(part("xt")));
    }
    if program.is(id, Known::Reset) {
        section.placement = Placement::First;
    } else if word.is_cold() {
        section.placement = Placement::InOnePage;
    }
    let check = depth_check(word).map(|cells| CHECKS[cells.min(CHECKS.len() - 1)]);
    match check {
        Some((_, enter)) if word.is_cold() && !uses.native_call => section.push(call(enter)),
        _ => {
            if let Some((need, _)) = check {
                section.push(call(need));
            }
            section.push(Item::Label(symbols::code(program, id)));
            if word.is_cold() && (uses.native_call || uses.xt) {
                section.push(call(Known::Enter));
            }
        }
    }
    let value = |cell: Cell| {
        let located = |error: Diagnostic| word.position.iter().fold(error, Diagnostic::at);
        symbols::expression(program, cell).map_err(located)
    };
    match (&word.assembly, &word.definition) {
        _ if optimized.is_some() => section.lines.extend(optimized.into_iter().flatten()),
        (Some(lines), _) => section.lines.extend(lines.iter().cloned()),
        (_, Definition::Colon(_)) if word.is_cold() => {
            section.lines.extend(threads.lines(program, id))
        }
        (_, Definition::Colon(steps)) => {
            section.lines.extend(calls::lines(cpu, program, id, steps)?)
        }
        (_, &Definition::Constant(cell)) => {
            calls::load(cpu, value(cell)?)
                .into_iter()
                .for_each(|load| section.push(load));
            section.push(absolute(Jmp, Known::Push.symbol()));
        }
        (_, &Definition::Created { body, does }) => {
            calls::load(cpu, value(body)?)
                .into_iter()
                .for_each(|load| section.push(load));
            section.push(call(Known::PushBody));
            section.push(match does {
                Some(does) => absolute(Jmp, value(Cell::xt(does))?),
                None => Instruction::implied(Rts),
            });
        }
        (_, Definition::None | Definition::Primitive(_)) => {
            unreachable!("only words with code are reached")
        }
    }
    section.push(Item::Label(part("end")));
    let recipe = recipes.items(id).filter(|_| has_header);
    section
        .lines
        .extend(recipe.into_iter().flatten().map(Into::into));
    Ok(section)
}

/// How many cells a word must find on the stack, if it has to look at all. The user's words need
/// no check, as what they call has one; nor do control words, which look for their own tags.
fn depth_check(word: &Word) -> Option<usize> {
    let checks_itself = matches!(
        word.definition,
        Definition::Constant(_) | Definition::Created { .. }
    );
    let comment = word.comment.as_ref();
    let comment = comment.filter(|_| word.public && word.module.is_some() && !checks_itself)?;
    match comment.least_inputs() {
        _ if word.flags.immediate && comment.names_structure() => None,
        0 if word.flags.immediate || comment.leaves_nothing() => None,
        cells => Some(cells),
    }
}
