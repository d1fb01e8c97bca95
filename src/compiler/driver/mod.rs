//! From a request to an image.
//!
//! ```text
//! Attempt ──> read ──> compile ──> outcome ──> retry ──> the image, or the error
//!    ^                                           │
//!    └───────────── the next attempt ────────────┘
//! ```
//!
//! An attempt passes each stage once. Only `retry` decides that there is to be another.

mod attempt;
mod compile;
mod economies;
mod glossary;
mod modules;
mod read;
mod retry;

use std::sync::Arc;

pub use glossary::gather_glossary;
pub use modules::modules;
pub use read::load_system;

use crate::board::Board;
use crate::compiler::image::{Built, Setback};
use crate::compiler::ir::{Optimize, blame};
use crate::compiler::library::Choice;
use crate::compiler::pipeline::{Inspection, internal};
use crate::compiler::stack::detail::Detail;
use crate::source::{Diagnostic, SourceFile};
use attempt::Attempt;
use read::Source;
use retry::Next;

#[derive(Clone)]
pub struct Request<'a> {
    pub board: &'a Board,
    pub files: &'a [Arc<SourceFile>],
    pub modules: Choice,
    /// The word that a resident system runs before its prompt.
    pub autostart: Option<&'a str>,
    /// The word that a standalone program runs; `None` builds the resident system.
    pub main: Option<&'a str>,
    pub optimize: Optimize,
    /// What a standalone program is to keep for the profiler and the debugger, if it then fits.
    pub detail: Detail,
    /// Whether the image is for `src/workbench` to run, rather than for a file or a board.
    pub hosted: bool,
    /// The passes to dump and to skip. The dumps can be taken from it even if the build fails.
    pub inspection: Arc<Inspection>,
}

impl<'a> Request<'a> {
    /// The board's resident system, as it comes.
    pub fn new(board: &'a Board) -> Self {
        Self {
            board,
            files: &[],
            modules: Choice::default(),
            autostart: None,
            main: None,
            optimize: Optimize::default(),
            detail: Detail::default(),
            hosted: true,
            inspection: Arc::default(),
        }
    }

    fn is_standalone(&self) -> bool {
        self.main.is_some()
    }
}

pub fn build(request: &Request) -> Result<Built, Diagnostic> {
    let outcome = blame::catch(|| attempts(request));
    outcome.unwrap_or_else(|crash| Err(internal::elsewhere(&crash.message)))
}

fn attempts(request: &Request) -> Result<Built, Diagnostic> {
    request.board.check_cpu(request.is_standalone())?;
    request.board.check_holes()?;
    let modules = modules::of(request)?;
    let mut attempt = Attempt::first(request, request.detail);
    let mut kept: Option<Source> = None;
    loop {
        // Reading is most of the work, and only the layout bears on it.
        let source = match kept.take().filter(|source| source.layout == attempt.layout) {
            Some(source) => Ok(source),
            None => read::read(request, &modules, &attempt),
        };
        let outcome = source
            .map_err(Setback::from)
            .and_then(|source| compile::compile(request, kept.insert(source), &attempt));
        match retry::after(request, attempt, kept.as_ref(), outcome) {
            Next::Try(next) => attempt = *next,
            Next::Finish(result) => return *result,
        }
    }
}
