//! Makes a loop that recurses on some of its trips into two, the inner of which does not.
//!
//! ```example nest-loops
//! b0(v0):                               │ b0(v0):
//!   jump b1(v0, 0)                      │   jump b1(v0, 0)
//! b1(v1, v2):                           │ b1(v1, v2):
//!   if v1 = v2 then b2 else b3(v1, v2)  │   jump b2(v2)
//! b2:                                   │ b2(v3):
//!   v3 = renew v1                       │   if v1 = v3 then b3 else b4
//!   jump b3(v3, v2)                     │ b3:
//! b3(v4, v5):                           │   v4 = renew v1
//!   v6 = add v5, 1                      │   v5 = add v3, 1
//!   if v6 <> 9 then b1(v4, v6) else b4  │   if v5 <> 9 then b1(v4, v5) else b5
//! b4:                                   │ b4:
//!   return                              │   v6 = add v3, 1
//!                                       │   if v6 <> 9 then b2(v6) else b5
//!                                       │ b5:
//!                                       │   return
//! ```
//!
//! A value that is renewed after the call seems to change on every trip. In the inner loop it does
//! not, so what is computed from it can be hoisted or stepped, and is computed afresh after a call.

use std::collections::{BTreeMap, BTreeSet};

use crate::compiler::ssa::cfg::{Cfg, Loop};
use crate::compiler::ssa::{Block, BlockId, Edge, Exit, Function, Op, repair};

/// Instructions that are worth copying, on the way from the call to the end of the trip.
const SMALL_TAIL: usize = 6;

pub fn run(function: &mut Function) {
    if !function.blocks.iter().any(renews) {
        return;
    }
    let loops = Cfg::of(function).loops();
    let has_no_inner = |outer: &&Loop| {
        let mut others = loops.iter().filter(|it| it.header != outer.header);
        others.all(|it| !outer.blocks.contains(&it.header))
    };
    for found in loops.iter().filter(has_no_inner) {
        nest(function, found);
    }
    repair::run(function);
}

fn renews(block: &Block) -> bool {
    block.instructions.iter().any(|it| it.op == Op::Renew)
}

/// The blocks that one trip can come to from `starts`, of those that it `may_enter`.
fn within_trip(
    function: &Function,
    found: &Loop,
    starts: impl Iterator<Item = BlockId>,
    may_enter: impl Fn(BlockId) -> bool,
) -> BTreeSet<BlockId> {
    let (mut reached, mut pending) = (BTreeSet::new(), Vec::from_iter(starts));
    while let Some(block) = pending.pop() {
        if may_enter(block) && reached.insert(block) {
            let next = function[block].exit.edges().iter().map(|edge| edge.to);
            pending.extend(next.filter(|to| *to != found.header && found.blocks.contains(to)));
        }
    }
    reached
}

fn nest(function: &mut Function, found: &Loop) {
    let is_plain = |block: BlockId| !renews(&function[block]);
    let plain = within_trip(function, found, [found.header].into_iter(), is_plain);
    let calls = found.blocks.iter().copied().filter(|&it| !is_plain(it));
    let after_call = within_trip(function, found, calls, |_| true);
    let shared = Vec::from_iter(plain.intersection(&after_call).copied());
    let size: usize = shared
        .iter()
        .map(|&it| function[it].instructions.len())
        .sum();
    let has_plain_trip = found
        .back_edges
        .iter()
        .any(|(from, _)| plain.contains(from));
    if after_call.is_empty() || !has_plain_trip || size > SMALL_TAIL {
        return;
    }
    let outer = add_outer_header(function, found);
    let mut copies = BTreeMap::from([(found.header, outer)]);
    for &block in &shared {
        copies.insert(block, function.add_block(function[block].clone()));
    }
    for block in after_call {
        let own = *copies.get(&block).unwrap_or(&block);
        for edge in function[own].exit.edges_mut() {
            edge.to = *copies.get(&edge.to).unwrap_or(&edge.to);
        }
    }
}

/// Leads the ways into the loop through a block of their own.
fn add_outer_header(function: &mut Function, found: &Loop) -> BlockId {
    let count = function[found.header].parameters.len();
    let parameters = Vec::from_iter((0..count).map(|_| function.new_value()));
    let exit = Exit::Jump(Edge {
        to: found.header,
        arguments: parameters.iter().map(|&value| value.into()).collect(),
    });
    let position = function[found.header].position.clone();
    let outer = function.add_block(Block {
        parameters,
        exit,
        position,
        ..Block::default()
    });
    // An earlier loop may have got copies of the blocks that lead here.
    for block in function.blocks.keys() {
        if block != outer && !found.blocks.contains(&block) {
            let edges = function[block].exit.edges_mut().iter_mut();
            (edges.filter(|edge| edge.to == found.header)).for_each(|edge| edge.to = outer);
        }
    }
    outer
}
