//! The wording of uncaught exceptions.

use crate::source::{Diagnostic, Kind, Position};

const ABORT: i16 = -1;
pub const ABORT_QUOTE: i16 = -2;
pub const DICTIONARY_FULL: i16 = -8;
pub const DIVISION_BY_ZERO: i16 = -10;
pub const UNDEFINED_WORD: i16 = -13;
pub const LINE_TOO_LONG: i16 = -18;
pub const NO_SUCH_FILE: i16 = -38;

/// Where an exception arose. It is noted early, since leaving a file overwrites the line.
#[derive(Clone)]
pub struct Blame {
    pub code: i16,
    /// The kernel's `culprit`. Once that changes, the exception has been caught.
    pub culprit: (u16, u16),
    pub word: String,
    pub position: Option<Position>,
    /// The host's own account, if it caused the exception.
    pub cause: Option<Diagnostic>,
    /// The `include`s that led there, innermost first.
    pub includes: Vec<Position>,
}

impl Blame {
    /// `text` is the system's message for the code, or that of `abort"`.
    pub fn diagnostic(&self, text: &str) -> Diagnostic {
        let cause = self.cause.clone();
        let mut error = cause.unwrap_or_else(|| Diagnostic::new(self.message(text)));
        error.kind = match self.code {
            UNDEFINED_WORD => Kind::UndefinedWord(self.word.clone()),
            code => Kind::Throw(code),
        };
        error.position = self.position.clone();
        let includes = self.includes.iter();
        error
            .notes
            .extend(includes.map(|at| format!("included from {at}")));
        error
    }

    fn message(&self, text: &str) -> String {
        let what = wording(self.code, text);
        match (self.code, self.word.as_str()) {
            (_, "") => what,
            (UNDEFINED_WORD, word) => format!("undefined word `{word}`"),
            (_, word) => format!("{what}, at `{word}`"),
        }
    }
}

/// `text` is the system's message for the code, or that of `abort"`; it may be empty.
pub fn wording(code: i16, text: &str) -> String {
    match (code, text) {
        (ABORT, _) | (ABORT_QUOTE, "") => "aborted".into(),
        (ABORT_QUOTE, _) => text.into(),
        (code, "") => format!("uncaught exception {code}"),
        _ => {
            let (initial, rest) = text.split_at_checked(1).unwrap_or(("", text));
            initial.to_lowercase() + rest
        }
    }
}
