//! The ways in which a command fails, and their exit statuses.

use std::process::ExitCode;

use super::render;
use crate::source::Diagnostic;

pub type Outcome<T = ()> = Result<T, Failure>;

pub enum Failure {
    /// An error in the user's program. `?` on a `Diagnostic` gives this.
    Program(Diagnostic),
    /// A wrong call, such as an unknown board or a file that is not there.
    Usage(Diagnostic),
    /// The command has printed what went wrong.
    Reported,
    /// By Ctrl-C.
    Interrupted,
}

impl Failure {
    pub fn usage(message: impl Into<String>) -> Self {
        Self::Usage(Diagnostic::new(message))
    }

    pub fn report(self) -> ExitCode {
        let (error, status) = match self {
            Self::Program(error) => (error, 1),
            Self::Usage(error) => (error, 2),
            Self::Reported => return ExitCode::FAILURE,
            Self::Interrupted => (Diagnostic::new("interrupted"), 130),
        };
        render::error(&error);
        ExitCode::from(status)
    }
}

impl From<Diagnostic> for Failure {
    fn from(error: Diagnostic) -> Self {
        Self::Program(error)
    }
}
