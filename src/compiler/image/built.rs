//! What a build gives.

use std::collections::BTreeSet;

use super::standalone::Footprint;
use crate::asm::{Image, Linked};
use crate::compiler::ir::{ObjectId, Program, WordId};
use crate::compiler::library::Selection;
use crate::compiler::stack::detail::Detail;
use crate::source::Diagnostic;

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
    /// The user's words that the error is cured by compiling as plain calls, if there are such.
    pub too_demanding: BTreeSet<WordId>,
}

impl From<Diagnostic> for Setback {
    fn from(error: Diagnostic) -> Self {
        Self {
            error,
            too_demanding: BTreeSet::new(),
        }
    }
}
