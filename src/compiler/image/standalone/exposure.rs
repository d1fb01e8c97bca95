//! The objects that may be read or changed in ways that the analysis of pointers cannot follow.

use std::collections::BTreeSet;

use crate::compiler::codegen::storage::object;
use crate::compiler::ir::{Known, ObjectId, Objects, Program, Reach, WordId};

/// `in_assembly` has the words whose machine code goes into the image.
pub fn of(program: &Program, reach: &Reach, in_assembly: &BTreeSet<WordId>) -> BTreeSet<ObjectId> {
    let objects = Objects::new(&program.memory);
    let named = in_assembly
        .iter()
        .flat_map(|&word| &program[word].named.cells);
    let named = named.flat_map(|&cell| objects.pointees(cell));
    let spanned = reach.spanned.iter().copied();
    // Beside a heap, the back end's own buffers move `here` after the optimizer has run.
    let dp = program
        .value(Known::Dp)
        .filter(|_| program.memory.has_heap());
    let dp = dp.into_iter().flat_map(|dp| objects.pointees(dp));
    let dp = dp
        .filter_map(object)
        .filter(|id| reach.objects.contains(id));
    named.filter_map(object).chain(spanned).chain(dp).collect()
}
