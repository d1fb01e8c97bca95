//! What programs should print, according to the front end's interpreter.

use std::sync::LazyLock;

use forth65::board::Board;
use forth65::compiler::library::{Choice, Selection};
use forth65::compiler::{load_system, modules};
use forth65::source::{Diagnostic, SourceFile};

use super::program::Program;
use super::subject::MODULES;

static SYSTEM: LazyLock<(Board, Selection)> = LazyLock::new(|| {
    let board = Board::load("py65mon").unwrap();
    let choice = Choice {
        minimal: true,
        with: MODULES.iter().map(|(name, _)| name.to_string()).collect(),
        ..Choice::default()
    };
    let selection = modules(&board, &choice).unwrap();
    (board, selection)
});

/// The output of each program. They share one reading of the library.
pub fn outputs(programs: &[Program]) -> Result<Vec<String>, Diagnostic> {
    let mut front = load_system(&SYSTEM.0, &SYSTEM.1)?;
    let output = |program: &Program| {
        let start = front.output().len();
        let source = program.text() + ":noname main depth abort\" cells are left\" ; execute";
        front.load_user(&SourceFile::new(
            format!("seed-{}.fs", program.seed),
            &source,
        ))?;
        Ok(String::from_utf8_lossy(&front.output()[start..]).into())
    };
    programs.iter().map(output).collect()
}
