//! What a build gives.

use std::collections::BTreeSet;

use super::standalone::Footprint;
use crate::asm::{Image, Linked, Section};
use crate::compiler::codegen::functions::Compiled;
use crate::compiler::ir::{ObjectId, Program, WordId};
use crate::compiler::library::Selection;
use crate::compiler::stack::detail::Detail;
use crate::compiler::stack::recursion::Cares;
use crate::source::{Diagnostic, Kind};

#[derive(Clone)]
pub struct Built {
    pub image: Image,
    pub linked: Linked,
    pub program: Program,
    pub modules: Selection,
    /// What the source printed at build time.
    pub output: Vec<u8>,
    pub warnings: Vec<Diagnostic>,
    /// Where a standalone program keeps its data.
    pub footprint: Option<Footprint>,
    /// Less than was asked for, if the program does not fit otherwise.
    pub detail: Detail,
}

impl Built {
    /// The library's data that a standalone program does not use.
    pub fn unused_library_objects(&self) -> BTreeSet<ObjectId> {
        let is_unused = |id: &ObjectId| {
            let footprint = self.footprint.as_ref();
            footprint.is_some_and(|footprint| !footprint.addresses.contains_key(id))
        };
        let objects = self.program.memory.library_objects();
        objects.filter(is_unused).collect()
    }
}

/// Why an attempt at an image has failed.
pub struct Setback {
    pub error: Diagnostic,
    pub remedy: Option<Box<Remedy>>,
}

/// What cures a setback.
pub enum Remedy {
    /// These words of the user's need more zero page than the resident system can lend.
    Uncrowd(BTreeSet<WordId>),
    /// These recursions could not go as deep as they do at the prompt.
    TakeCare(Cares),
}

impl Setback {
    /// Fails if any recursion needs more care.
    pub(super) fn unless_deep_enough(cares: Cares) -> Result<(), Self> {
        let error = Diagnostic::new("a recursion takes too much of the return stack");
        match cares.is_empty() {
            true => Ok(()),
            false => Err(Self {
                error: error.of(Kind::Internal),
                remedy: Some(Remedy::TakeCare(cares).into()),
            }),
        }
    }
}

impl From<Diagnostic> for Setback {
    fn from(error: Diagnostic) -> Self {
        let remedy = None;
        Self { error, remedy }
    }
}

/// The sections of an image, and the warnings that making them has given.
#[derive(Default)]
pub struct Sections {
    pub sections: Vec<Section>,
    pub warnings: Vec<Diagnostic>,
}

/// The warning that some words have got slower code than was asked for; `None` for no words.
pub fn fall_back(
    program: &Program,
    words: &[WordId],
    fate: &str,
    reason: &str,
) -> Option<Diagnostic> {
    let (names, first) = (
        program.list(words.iter().copied()),
        program.shown(*words.first()?),
    );
    let verb = if names.contains("` and `") {
        "are"
    } else {
        "is"
    };
    let warning =
        Diagnostic::new(format!("{names} {verb} {fate}, since {reason}")).of(Kind::FallBack);
    let position = first.position.iter().filter(|_| first.module.is_none());
    Some(position.fold(warning, Diagnostic::at))
}

pub(super) fn unoptimized(program: &Program, compiled: &Compiled) -> Option<Diagnostic> {
    let reason = "zero page has no room for all the pointers at once";
    fall_back(
        program,
        &compiled.unoptimized,
        "only partly optimized",
        reason,
    )
}
