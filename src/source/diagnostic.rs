//! Errors that carry a source position.

use std::fmt;
use std::sync::Arc;

use super::SourceFile;
use super::tidy::lookalike_hint;

/// A place in a source file.
#[derive(Clone)]
pub struct Position {
    pub file: Arc<SourceFile>,
    /// Counted from 1.
    pub line: u32,
    /// The byte within the line, counted from 1.
    pub column: u32,
}

impl Position {
    pub fn new(file: &Arc<SourceFile>, line: u32, column: u32) -> Self {
        let file = Arc::clone(file);
        Self { file, line, column }
    }

    /// Whether both are the same place in one reading of a file.
    pub fn is(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.file, &other.file)
            && (self.line, self.column) == (other.line, other.column)
    }
}

impl fmt::Display for Position {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}:{}:{}", self.file.name(), self.line, self.column)
    }
}

impl fmt::Debug for Position {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

/// What code goes by when it handles an error. The message is for people.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Kind {
    /// The code is larger than its place.
    DoesNotFit {
        /// The bytes that it would take.
        needed: usize,
    },
    /// The data is larger than the RAM.
    RamFull,
    NoRoomInZeroPage,
    /// A warning: some words are compiled to slower code than was asked for.
    FallBack,
    /// A warning: a word does not do to the data stack what its comment says.
    StackComment,
    /// The source uses this name, and nothing defines it.
    UndefinedWord(String),
    /// A driver of the user's and the library both define this name.
    NameClash(String),
    /// The program does something that a standalone image cannot.
    Refused,
    /// Any other exception that Forth code has not caught, with its code.
    Throw(i16),
    /// A fault of forth65 itself.
    Internal,
    /// Anything else that is wrong with the user's input.
    #[default]
    Input,
}

/// An error or a warning.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub kind: Kind,
    pub message: String,
    pub position: Option<Position>,
    /// Further lines: hints, chains of calls, tables of sizes.
    pub notes: Vec<String>,
}

impl Diagnostic {
    pub fn new(message: impl Into<String>) -> Self {
        Self {
            kind: Kind::default(),
            message: message.into(),
            position: None,
            notes: Vec::new(),
        }
    }

    #[must_use]
    pub fn of(self, kind: Kind) -> Self {
        Self { kind, ..self }
    }

    /// Gives the error a position, unless it has a more exact one already.
    #[must_use]
    pub fn at(mut self, position: &Position) -> Self {
        self.position.get_or_insert_with(|| position.clone());
        self
    }

    #[must_use]
    pub fn note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    /// The notes to show: its own, then one on any misleading character in its line.
    pub fn shown_notes(&self) -> Vec<String> {
        let line = self.position.as_ref().and_then(|at| at.file.line(at.line));
        let notes = self.notes.iter().cloned();
        notes.chain(line.and_then(lookalike_hint)).collect()
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(position) = &self.position {
            write!(out, "{position}: ")?;
        }
        out.write_str(&self.message)?;
        self.shown_notes()
            .iter()
            .try_for_each(|note| write!(out, "\n  {note}"))
    }
}

impl std::error::Error for Diagnostic {}
