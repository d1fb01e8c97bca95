//! Guesses how often blocks run, and orders them so that the likely path falls through.
//!
//! ```example empty-blocks
//! b0:               │ b0:
//!   bne b1 else b2  │   bne b3 else b2
//! b1:               │ b2:
//!   jmp b3          │   inx
//! b2:               │   jmp b3
//!   inx             │ b3:
//!   jmp b3          │   rts x
//! b3:               │
//!   rts x           │
//! ```

use typed_index_collections::TiVec;

use super::{Code, Exit};
use crate::compiler::ssa::{BlockId, ENTRY};

/// How much more often a loop's body runs than what surrounds it.
const LOOP_WEIGHT: u64 = 8;
const DEEPEST: u32 = 6;

pub fn weigh(code: &mut Code) {
    let depths = code.cfg().loop_depths();
    for (block, depth) in code.blocks.iter_mut().zip(depths) {
        block.weight = if block.exit == Exit::Unreachable {
            1
        } else {
            2 * LOOP_WEIGHT.pow(depth.min(DEEPEST))
        };
    }
}

pub fn skip_empty_blocks(code: &mut Code) {
    let onward = |&id: &BlockId| match code.blocks[id].exit {
        Exit::Jump(to) if code.blocks[id].instructions.is_empty() => Some(to),
        _ => None,
    };
    // The limit ends the search in an empty endless loop.
    let ends = code.blocks.keys().map(|id| {
        std::iter::successors(Some(id), onward)
            .take(16)
            .last()
            .unwrap_or(id)
    });
    let ends: TiVec<BlockId, _> = ends.collect();
    for block in &mut code.blocks {
        block
            .exit
            .successors_mut()
            .iter_mut()
            .for_each(|to| *to = ends[*to]);
        if let Exit::Branch(_, [yes, no]) = block.exit
            && yes == no
        {
            block.exit = Exit::Jump(yes);
        }
    }
}

/// The blocks that can be reached. Each comes after all that lead forward to it; of those that
/// could come next, the most frequent does, and then the latest to have become possible.
pub fn order(code: &Code) -> Vec<BlockId> {
    let cfg = code.cfg();
    let forward = |id: BlockId| {
        cfg.incoming[id]
            .iter()
            .filter(|(from, _)| !cfg.retreats(*from, id))
            .count()
    };
    let mut waiting: TiVec<BlockId, _> = code.blocks.keys().map(forward).collect();
    let (mut order, mut ready) = (Vec::new(), vec![ENTRY]);
    while let Some(best) = (0..ready.len()).max_by_key(|&index| code.blocks[ready[index]].weight) {
        let id = ready.remove(best);
        order.push(id);
        for &to in code.blocks[id]
            .exit
            .successors()
            .iter()
            .filter(|&&to| !cfg.retreats(id, to))
        {
            waiting[to] -= 1;
            ready.extend((waiting[to] == 0).then_some(to));
        }
    }
    order
}
