//! The direct-threaded system of the NMOS 6502. `forth/cpu/6502-threaded/` is its other half.
//!
//! ```text
//! redirectable   | machine code and threads | tokens | bytecode | tables | the user's words
//!                ^ system start             ^ bytecode start             ^ system end
//! ```

mod bytecode;
mod code;
mod headers;
mod rewrite;
pub mod start_up;

use super::resident::reach::needed;
use super::resident::{data, inline};
use crate::asm::{self, Item, Placement, Section, Symbol};
use crate::board::Board;
use crate::compiler::ir::{Goal, Known, Program, Reach, WordId};
use crate::source::Diagnostic;

/// What start-up, and the code that is laid down here, call.
const ROUTINES: [Known; 17] = [
    Known::Reset,
    Known::Enter,
    Known::EnterBytecode,
    Known::ExitThread,
    Known::ThreadLiteral,
    Known::Branch,
    Known::BranchIfZero,
    Known::Do,
    Known::Loop,
    Known::PlusLoop,
    Known::IsLooping,
    Known::DoConstant,
    Known::DoFar,
    Known::DoSubroutine,
    Known::CheckNesting,
    Known::Return,
    Known::FarJump,
];
/// The machine code must lie below the bytecode, so it must not spill into a later region.
const MACHINE_CODE_ROOM: usize = 8 * 1024;

pub fn sections(program: &mut Program, board: &Board) -> Result<Vec<Section>, Diagnostic> {
    if let [first, _, ..] = &board.code_regions()[..]
        && first.len() < MACHINE_CODE_ROOM
    {
        let message = "the threaded system needs 8 KiB without a hole at the start of its place";
        return Err(Diagnostic::new(message).at(&board.position_of("holes")));
    }
    let mut sections = start_up::entrances(program, board)?;
    let links = headers::link(program)?;
    // It may call a word of the user's, which bytecode would take for bytecode by its address.
    let autostart = program.need(Known::Autostart)?;
    if program[autostart]
        .steps()
        .is_some_and(|steps| steps.len() > 1)
    {
        program[autostart].goal = Goal::Speed;
    }
    rewrite::postponed_calls(program)?;
    inline::inline_cold_words(program, &reach(program)?);
    rewrite::actions(program, &reach(program)?)?;
    start_up::define_load_data(program, &reach(program)?)?;
    rewrite::aliases(program, &reach(program)?);

    let reach = reach(program)?;
    let words = code::Words {
        program,
        reach: &reach,
        links: &links,
    };
    let (mut redirectable, mut machine, mut users) = (Vec::new(), Vec::new(), Vec::new());
    for id in in_source_order(program, &reach) {
        let place = match &program[id] {
            word if word.is_cold() || word.within.is_some() => continue,
            word if word.module.is_none() => &mut users,
            word if word.properties.redirectable => &mut redirectable,
            _ => &mut machine,
        };
        let mut section = words.section(id)?;
        section.placement = match &program[id] {
            word if word.assembly.is_none() && word.steps().is_some() => Placement::InOnePage,
            _ => Placement::Movable,
        };
        place.push(section);
    }
    let mut system = machine;
    system.extend(bytecode::sections(&words, board)?);
    system.extend(data::tables(program, &reach)?);
    sections.extend(redirectable);
    let system_start = sections.len();
    sections.extend(system);
    let system_names: Vec<Symbol> = sections[system_start..].iter().map(name).collect();
    sections.extend(users);
    let mut sections = asm::prune(sections);
    mark_span(&mut sections, &system_names);
    Ok(sections)
}

fn name(section: &Section) -> Symbol {
    section.name.clone()
}

fn reach(program: &Program) -> Result<Reach, Diagnostic> {
    let mut routines = [&ROUTINES[..], &bytecode::ROUTINES].concat();
    let handlers = [Known::OnNmi, Known::OnIrq].into_iter();
    routines.extend(handlers.filter(|&handler| program.find(handler).is_some()));
    needed(program, &routines, [])
}

/// Keeps neighbours in the assembly source together, within reach of each other's branches.
fn in_source_order(program: &Program, reach: &Reach) -> Vec<WordId> {
    let mut words: Vec<WordId> = reach.words.keys().copied().collect();
    words.sort_by_key(|&id| program[id].linkage.rank);
    words
}

/// Puts labels around the sections that have these names.
fn mark_span(sections: &mut [Section], names: &[Symbol]) {
    let names = foldhash::HashSet::from_iter(names);
    let mut span = sections.iter_mut().filter(|it| names.contains(&it.name));
    if let Some(first) = span.next() {
        let label = Item::Label(Symbol::new("system start"));
        first.lines.insert(0, label.into());
        first.placement = Placement::Anywhere;
    }
    if let Some(last) = span.next_back() {
        last.push(Item::Label(Symbol::new("system end")));
    }
}
