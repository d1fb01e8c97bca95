//! The objects that may be read or changed in ways that the analysis of pointers cannot follow.

use std::collections::BTreeSet;

use crate::compiler::codegen::storage::object;
use crate::compiler::ir::{ObjectId, Objects, Program, Reach, WordId};

/// `in_assembly` has the words whose machine code goes into the image.
pub fn of(program: &Program, reach: &Reach, in_assembly: &BTreeSet<WordId>) -> BTreeSet<ObjectId> {
    let objects = Objects::new(&program.memory);
    let named = in_assembly
        .iter()
        .flat_map(|&word| &program[word].named.cells);
    let named = named.flat_map(|&cell| objects.pointees(cell));
    let spanned = reach.spanned.iter().copied();
    named.filter_map(object).chain(spanned).collect()
}
