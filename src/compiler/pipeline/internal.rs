//! The errors that are faults of the compiler itself. Each names a word, and a way round it.

use super::pass::Pass;
use crate::compiler::ir::blame::Crash;
use crate::compiler::ir::{Program, WordId};
use crate::source::{Diagnostic, Kind, Position};

const FAULT: &str = "this is a fault of forth65, not of your program";
const WAY_ROUND: &str = "`--opt size` or `--opt none` may get round it";

pub(super) fn after_pass(pass: &Pass, flaw: String) -> Diagnostic {
    let name = pass.name;
    let error = Diagnostic::new(format!("internal error after the pass `{name}`: {flaw}"));
    let error = error.of(Kind::Internal);
    let error = error.note(format!(
        "{FAULT}; `build --dump-after {name}` shows the code"
    ));
    match pass.can_be_skipped() {
        true => error.note(format!("`--skip-pass {name}` may get round it")),
        false => error.note(WAY_ROUND),
    }
}

pub(super) fn in_word(
    pass: &Pass,
    program: &Program,
    word: WordId,
    flaw: impl ToString,
) -> Diagnostic {
    let word = program.shown(word);
    let error = after_pass(pass, format!("{}, in `{}`", flaw.to_string(), word.name));
    word.position.iter().fold(error, Diagnostic::at)
}

pub(super) fn crashed(pass: &Pass, program: &Program, crash: Crash) -> Diagnostic {
    match crash.word.or(program.main) {
        Some(word) => in_word(pass, program, word, crash.message),
        None => after_pass(pass, crash.message),
    }
}

/// For a fault while the word at `position` was read or run.
pub fn in_front(message: &str, position: Option<&Position>) -> Diagnostic {
    let error = Diagnostic::new(format!("internal error at build time: {message}"));
    let way_round = "it may help to do this when the program runs, rather than as it is read";
    let error = error.of(Kind::Internal).note(FAULT).note(way_round);
    position.into_iter().fold(error, Diagnostic::at)
}

/// For any other fault.
pub fn elsewhere(message: &str) -> Diagnostic {
    let error = Diagnostic::new(format!("internal error: {message}"));
    error.of(Kind::Internal).note(FAULT).note(WAY_ROUND)
}
