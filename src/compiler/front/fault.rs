//! Errors at build time. Forth code can `catch` them by their standard codes.

use crate::source::{Diagnostic, Kind, Position};

pub const ABORT_QUOTE: i16 = -2;
pub const STACK_OVERFLOW: i16 = -3;
pub const STACK_UNDERFLOW: i16 = -4;
pub const RETURN_STACK_OVERFLOW: i16 = -5;
pub const RETURN_STACK_UNDERFLOW: i16 = -6;
pub const DICTIONARY_OVERFLOW: i16 = -8;
pub const INVALID_ADDRESS: i16 = -9;
pub const DIVISION_BY_ZERO: i16 = -10;
pub const OUT_OF_RANGE: i16 = -11;
pub const UNDEFINED_WORD: i16 = -13;
pub const COMPILE_ONLY: i16 = -14;
pub const MISSING_NAME: i16 = -16;
pub const STRING_OVERFLOW: i16 = -18;
pub const NAME_TOO_LONG: i16 = -19;
pub const UNSUPPORTED: i16 = -21;
pub const CONTROL_MISMATCH: i16 = -22;
pub const RETURN_STACK_IMBALANCE: i16 = -25;
pub const NO_LOOP: i16 = -26;
pub const COMPILER_NESTING: i16 = -29;
pub const NOT_CREATED: i16 = -31;
pub const INVALID_NAME: i16 = -32;
pub const NO_SUCH_FILE: i16 = -38;
pub const BAD_LABEL: i16 = -257;

pub type Outcome<T = ()> = Result<T, Fault>;

#[derive(Debug)]
pub struct Fault {
    /// `None` for an error that ends the build whatever the program does.
    pub code: Option<i16>,
    pub diagnostic: Box<Diagnostic>,
    /// The message says why some word cannot run at build time, and does not name that word yet.
    pub lacks_word: bool,
}

impl Fault {
    pub fn new(code: i16, message: impl Into<String>) -> Self {
        Self {
            code: Some(code),
            diagnostic: Box::new(Diagnostic::new(message).of(Kind::Throw(code))),
            lacks_word: false,
        }
    }

    /// An error that the prompt would not have had, which `catch` therefore must not hide.
    pub fn fatal(code: i16, message: impl Into<String>) -> Self {
        Self {
            code: None,
            ..Self::new(code, message)
        }
    }

    /// For what only the target can do.
    pub fn target_only(reason: &str) -> Self {
        Self {
            lacks_word: true,
            ..Self::fatal(UNSUPPORTED, reason)
        }
    }

    /// Says which word it is that only the target can run, unless that has been said.
    #[must_use]
    pub fn blaming(mut self, name: &str) -> Self {
        if std::mem::take(&mut self.lacks_word) {
            let reason = &self.diagnostic.message;
            self.diagnostic.message = format!("`{name}` cannot run at build time: {reason}");
        }
        self
    }

    /// An error that Forth code raised with `throw`.
    pub fn thrown(code: i16) -> Self {
        let message = match code {
            -1 => "aborted".into(),
            DIVISION_BY_ZERO => "division by zero".into(),
            OUT_OF_RANGE => "an operand or a branch is out of range".into(),
            BAD_LABEL => "a label is missing, is placed twice, or is one too many".into(),
            STACK_UNDERFLOW => "data stack underflow".into(),
            CONTROL_MISMATCH => "control structures do not match".into(),
            INVALID_NAME => "the name is of the wrong kind of word".into(),
            _ => format!("uncaught exception {code}"),
        };
        Self::new(code, message)
    }

    /// Tells the driver more than the code does.
    #[must_use]
    pub fn of(mut self, kind: Kind) -> Self {
        self.diagnostic.kind = kind;
        self
    }

    #[must_use]
    pub fn at(mut self, position: &Position) -> Self {
        *self.diagnostic = self.diagnostic.at(position);
        self
    }

    #[must_use]
    pub fn note(mut self, note: String) -> Self {
        self.diagnostic.notes.push(note);
        self
    }
}

impl From<Diagnostic> for Fault {
    fn from(diagnostic: Diagnostic) -> Self {
        Self {
            code: None,
            diagnostic: Box::new(diagnostic),
            lacks_word: false,
        }
    }
}
