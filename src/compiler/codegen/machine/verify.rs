//! Checks that machine code is well formed.

use super::liveness::Liveness;
use super::{Code, Temp};
use crate::compiler::ssa::{BlockId, ENTRY};

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Flaw {
    #[error("{0} leads to a block that does not exist")]
    BadTarget(BlockId),
    #[error("{0} uses a temporary that was never given out")]
    UnknownTemp(BlockId),
    #[error("t{0} may be read before it is written")]
    Unwritten(usize),
    #[error("{0} has an index that is in no register")]
    PendingIndex(BlockId),
}

/// `is_allocated` says that every temporary should have its place by now.
pub fn code(code: &Code, is_allocated: bool) -> Result<(), Flaw> {
    let end = match is_allocated {
        true => code.first_free,
        false => Temp(code.temp_count),
    };
    for (id, block) in code.blocks.iter_enumerated() {
        let mut arguments = block.instructions.iter().map(|it| it.argument);
        if (block.exit.successors().iter()).any(|&to| to >= code.blocks.next_key()) {
            return Err(Flaw::BadTarget(id));
        } else if arguments
            .clone()
            .flat_map(|it| it.temps())
            .any(|it| it >= end)
        {
            return Err(Flaw::UnknownTemp(id));
        } else if is_allocated && arguments.any(|it| it.pending_index().is_some()) {
            return Err(Flaw::PendingIndex(id));
        }
    }
    if is_allocated {
        return Ok(());
    }
    let live = &Liveness::of_needed(code).at_entry[ENTRY];
    let unwritten = live
        .iter()
        .find_map(|temp| temp.0.checked_sub(code.first_free.0));
    unwritten.map_or(Ok(()), |number| Err(Flaw::Unwritten(number)))
}
