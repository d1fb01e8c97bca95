//! Unrolls short inner loops whose count is a constant.
//!
//! ```example unroll
//! b0:                                │ b0:
//!   jump b1                          │   jump b1
//! b1:                                │ b1:
//!   jump b2(0)                       │   store.byte 0, $F001 [volatile]
//! b2(v0):                            │   store.byte 1, $F001 [volatile]
//!   store.byte v0, $F001 [volatile]  │   store.byte 2, $F001 [volatile]
//!   v1 = add v0, 1                   │   jump b1
//!   if v1 <> 3 then b2(v1) else b1   │
//! ```

use foldhash::HashMap;

use crate::compiler::optimize::analysis::induction::Definitions;
use crate::compiler::ssa::cfg::{Cfg, Loop};
use crate::compiler::ssa::{Binary, BlockId, Function, Op, repair};

const MOST_TRIPS: usize = 8;
/// Instructions and blocks in all the copies together.
const SIZE_LIMIT: usize = 72;

/// A loop that lies in no other is left alone unless the function is `hot`.
pub fn run(function: &mut Function, hot: bool) {
    let cfg = Cfg::of(function);
    let (loops, depths, definitions) = (cfg.loops(), cfg.loop_depths(), Definitions::of(function));
    let trips = |found: &Loop| {
        let inductions = definitions.inductions(function, found);
        let trips = usize::from(inductions.iter().find_map(|induction| induction.trips())?);
        let blocks = || found.blocks.iter().map(|&block| &function[block]);
        let slow = |op: Op| {
            op.is_call()
                || matches!(
                    op,
                    Op::Divide | Op::WideMultiply | Op::Binary(Binary::Multiply)
                )
        };
        let quick = blocks()
            .flat_map(|block| &block.instructions)
            .all(|instruction| !slow(instruction.op));
        let size: usize = blocks().map(|block| block.instructions.len() + 1).sum();
        let innermost = found
            .blocks
            .iter()
            .all(|&block| block == found.header || !cfg.is_header(block));
        let worthwhile = (hot || depths[found.header] > 1)
            && quick
            && trips <= MOST_TRIPS
            && trips * size <= SIZE_LIMIT;
        (innermost && worthwhile).then_some(trips)
    };
    let chosen: Vec<_> = loops
        .iter()
        .filter_map(|found| Some((found, trips(found)?)))
        .collect();
    // Later loops go first, so that copies of earlier ones lead to their first trip.
    chosen
        .iter()
        .for_each(|&(found, trips)| peel(function, found, trips));
    if !chosen.is_empty() {
        repair::run(function);
    }
}

/// Puts copies of the body ahead of the loop, which folding then finds to be out of reach.
fn peel(function: &mut Function, found: &Loop, trips: usize) {
    let mut following = found.header;
    for _ in 0..trips {
        let copies: HashMap<_, _> = found
            .blocks
            .iter()
            .copied()
            .zip((function.blocks.len()..).map(BlockId))
            .collect();
        for &block in &found.blocks {
            let mut copy = function[block].clone();
            for edge in copy.exit.edges_mut() {
                edge.to = if edge.to == found.header {
                    following
                } else {
                    copies.get(&edge.to).copied().unwrap_or(edge.to)
                };
            }
            function.add_block(copy);
        }
        following = copies[&found.header];
    }
    for &(from, side) in &found.entries {
        function[from].exit.edges_mut()[side].to = following;
    }
}
