//! Which modules an image gets.

use super::Request;
use crate::board::Board;
use crate::compiler::library::{Choice, Selection};
use crate::isa::Cpu;
use crate::source::Diagnostic;

/// A standalone program pays only for the words that it uses, so it has these on every board.
const STANDALONE: [&str; 8] = [
    "core-ext",
    "double",
    "exception",
    "facility",
    "locals",
    "memory",
    "string",
    "tools",
];

/// The ROM that the larger choice of default modules needs.
const FULL_SET_ROOM: usize = 30 << 10;

/// In so little, the optimizer does not fit beside the other default modules.
const ROOM_WITHOUT_OPTIMIZER: usize = 16 << 10;

/// Those of the board's resident system.
pub fn modules(board: &Board, choice: &Choice) -> Result<Selection, Diagnostic> {
    let mut choice = choice.clone();
    for names in [&mut choice.with, &mut choice.without] {
        names.retain(|name| board.platform.own_module() != Some(name));
    }
    match &board.modules {
        Some(names) => {
            let listed = Selection::new(names, &Choice::default());
            listed.map_err(|error| error.at(&board.position_of("modules")))?;
            Selection::new(names, &choice)
        }
        None => Selection::new(&defaults(board, &choice), &choice),
    }
}

pub(super) fn of(request: &Request) -> Result<Selection, Diagnostic> {
    if !request.is_standalone() {
        return modules(request.board, &request.modules);
    }
    if request.modules.with.iter().any(|name| name == "tasks") {
        let error = Diagnostic::new("a standalone program cannot have `tasks`");
        return Err(error.note("build it into the resident system, with `--autostart`"));
    }
    let resident = modules(request.board, &Choice::default())?;
    let names = resident.iter().map(|module| module.name.as_str());
    let names = names.filter(|name| !["optimizer", "tasks"].contains(name));
    Selection::new(&Vec::from_iter(names.chain(STANDALONE)), &request.modules)
}

fn defaults(board: &Board, choice: &Choice) -> Vec<&'static str> {
    let trimmed = &board.platform.resident.trimmed;
    if !trimmed.is_empty() {
        return trimmed.keys().map(String::as_str).collect();
    }
    let mut modules = vec!["core-ext", "double", "environment", "exception", "tools"];
    let room: usize = board.code_regions().iter().map(|part| part.len()).sum();
    // Who drops modules may be making room for the optimizer.
    let may_fit = room > ROOM_WITHOUT_OPTIMIZER || board.shares_ram || !choice.without.is_empty();
    if board.cpu != Cpu::Nmos6502 && may_fit {
        modules.push("optimizer");
    }
    if board.cpu == Cpu::W65816 {
        modules.push("liara");
    }
    if board.shares_ram {
        // Every byte of the image is taken from the dictionary.
        modules.retain(|name| !["environment", "tools"].contains(name));
    }
    if board.load.is_none() && room >= FULL_SET_ROOM {
        modules.extend(["assembler", "block", "editor", "string"]);
        modules.extend((board.cpu != Cpu::Nmos6502).then_some("tali"));
    }
    if board.via().is_some_and(|via| via.irq) && board.cpu == Cpu::W65c02 {
        modules.push("interrupts");
    }
    modules
}
