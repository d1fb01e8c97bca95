//! Straightens control flow: decided branches, empty blocks, chains, and blocks that nothing reaches.
//!
//! ```example control
//! b0(v0):                      │ b0(v0):
//!   if 1 <> 0 then b1 else b2  │   v1 = copy v0
//! b1:                          │   return v1
//!   jump b3(v0)                │
//! b2:                          │
//!   return 0                   │
//! b3(v1):                      │
//!   return v1                  │
//! ```

use typed_index_collections::{TiVec, ti_vec};

use crate::compiler::ir::Origin;
use crate::compiler::ssa::ENTRY;
use crate::compiler::ssa::cfg::Cfg;
use crate::compiler::ssa::{Block, BlockId, Edge, Exit, Function, Instruction, Operand, Test};

pub fn run(function: &mut Function) {
    function.blocks.iter_mut().for_each(decide_branch);
    let cfg = Cfg::of(function);
    skip_empty_blocks(function, &cfg);
    function.blocks.iter_mut().for_each(decide_branch);
    drop_unreached(function);
    merge_chains(function);
    drop_unreached(function);
}

pub fn outcome(test: Test) -> Option<bool> {
    if test.left == test.right {
        return Some(test.relation.holds(0, 0));
    }
    let (left, right) = (test.left.constant()?, test.right.constant()?);
    if [left, right]
        .iter()
        .any(|cell| matches!(cell.origin, Origin::Formula(_)))
    {
        return None;
    }
    if left.origin == right.origin || left.known().and(right.known()).is_some() {
        return Some(test.relation.holds(left.value, right.value));
    }
    // No code or table lies at zero, and no two words have the same token.
    let differ =
        left.known().or(right.known()) == Some(0) || left.word().and(right.word()).is_some();
    (differ && test.relation.is_equality()).then(|| test.relation.holds(0, 1))
}

fn decide_branch(block: &mut Block) {
    if let Exit::Branch(test, edges) = &block.exit
        && let Some(holds) = outcome(*test).or((edges[0] == edges[1]).then_some(true))
    {
        block.exit = Exit::Jump(edges[usize::from(!holds)].clone());
    }
}

fn skip_empty_blocks(function: &mut Function, cfg: &Cfg) {
    let uses = function.use_counts();
    let skippable = |(id, block): (BlockId, &Block)| {
        let passed = |value| {
            block
                .exit
                .operands()
                .filter(|&operand| operand == Operand::Value(value))
                .count()
        };
        let private = block
            .parameters
            .iter()
            .all(|&value| passed(value) == uses[value]);
        block.instructions.is_empty() && private && !cfg.is_header(id)
    };
    let skippable: TiVec<BlockId, _> = function.blocks.iter_enumerated().map(skippable).collect();
    for &from in cfg.order.iter().rev() {
        for side in 0..function[from].exit.edges().len() {
            let Edge { to, arguments } = &function[from].exit.edges()[side];
            let (true, Exit::Jump(onward)) = (skippable[*to], &function[*to].exit) else {
                continue;
            };
            let mut onward = onward.clone();
            for operand in &mut onward.arguments {
                let index = function[*to]
                    .parameters
                    .iter()
                    .position(|&value| *operand == value.into());
                *operand = index.map_or(*operand, |index| arguments[index]);
            }
            function[from].exit.edges_mut()[side] = onward;
        }
    }
}

fn merge_chains(function: &mut Function) {
    let mut arrivals = function.per_block(0);
    function
        .blocks
        .iter()
        .flat_map(|block| block.exit.edges())
        .for_each(|edge| arrivals[edge.to] += 1);
    for id in function.blocks.keys() {
        while let Exit::Jump(edge) = &function[id].exit
            && arrivals[edge.to] == 1
            && edge.to != id
        {
            let edge = edge.clone();
            let next = std::mem::take(&mut function[edge.to]);
            let block = &mut function[id];
            let copies = edge
                .arguments
                .into_iter()
                .zip(next.parameters)
                .map(|(from, to)| Instruction::copy(from, to));
            block.instructions.extend(copies.chain(next.instructions));
            (block.exit, block.position) = (next.exit, next.position);
        }
    }
}

fn drop_unreached(function: &mut Function) {
    let mut numbers = function.per_block(None);
    numbers[ENTRY] = Some(ENTRY);
    let mut kept: TiVec<BlockId, _> = ti_vec![std::mem::take(&mut function[ENTRY])];
    let mut done = ENTRY;
    while done < kept.next_key() {
        for side in 0..kept[done].exit.edges().len() {
            let to = kept[done].exit.edges()[side].to;
            kept[done].exit.edges_mut()[side].to = *numbers[to]
                .get_or_insert_with(|| kept.push_and_get_key(std::mem::take(&mut function[to])));
        }
        done.0 += 1;
    }
    function.blocks = kept;
}
