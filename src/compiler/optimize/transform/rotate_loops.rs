//! Tests a loop once before it and then at its end, which saves a jump on each trip.
//!
//! ```example rotate-loops
//! b0(v0):                      │ b0(v0):
//!   jump b1(v0)                │   if v0 > 9 then b1(v0) else b2(v0)
//! b1(v1):                      │ b1(v1):
//!   if v1 > 9 then b2 else b3  │   v2 = add v1, -10
//! b2:                          │   if v2 > 9 then b1(v2) else b2(v2)
//!   v2 = sub v1, 10            │ b2(v3):
//!   jump b1(v2)                │   return v3
//! b3:                          │
//!   return v1                  │
//! ```

use super::give_copy;
use crate::compiler::ssa::cfg::Cfg;
use crate::compiler::ssa::{Block, BlockId, Edge, Exit, Function, repair};

/// Instructions in a test that is worth copying.
const SMALL_TEST: usize = 8;

pub fn run(function: &mut Function) {
    let loops = Cfg::of(function).loops();
    let mut rotated = false;
    for found in &loops {
        let inside = |edge: &Edge| found.blocks.contains(&edge.to);
        let can_leave = |block: BlockId| !function[block].exit.edges().iter().all(inside);
        let header = &function[found.header];
        let stays = header.exit.edges().iter().position(inside);
        let tests_at_end = found.back_edges.iter().all(|&(from, _)| can_leave(from));
        let (Some(stays), &[entry]) = (stays, &found.entries[..]) else {
            continue;
        };
        let enters = function[entry.0].exit.edges()[entry.1].to == found.header;
        if enters
            && can_leave(found.header)
            && !tests_at_end
            && header.instructions.len() <= SMALL_TEST
        {
            // The new header is a block of its own, lest the loop merge with an inner one.
            let exit = Exit::Jump(header.exit.edges()[stays].clone());
            let body = function.add_block(Block {
                exit,
                ..Block::default()
            });
            function[found.header].exit.edges_mut()[stays] = Edge::bare(body);
            give_copy(function, entry);
            rotated = true;
        }
    }
    if rotated {
        repair::run(function);
    }
}
