//! Passes that rewrite functions.

pub mod common_heads;
pub mod constant_arithmetic;
pub mod control;
pub mod counted_loops;
pub mod data_places;
pub mod dead_code;
pub mod flag_arithmetic;
pub mod forward_loads;
pub mod hoist;
pub mod late_steps;
pub mod narrow;
pub mod nest_loops;
pub mod rotate_loops;
pub mod shift_tables;
pub mod short_circuit;
pub mod simplify;
pub mod sink;
pub mod stack_traffic;
pub mod strength;
pub mod thread_jumps;
pub mod unroll;
pub mod variables;

use crate::compiler::ssa::cfg::EdgeId;
use crate::compiler::ssa::{Block, BlockId, Edge, Exit, Function, Instruction, Operand};

/// Puts a block on an edge, to hold code that must run only there.
fn split_edge(function: &mut Function, (from, side): EdgeId) -> BlockId {
    if matches!(function[from].exit, Exit::Jump(_)) {
        return from;
    }
    let exit = Exit::Jump(function[from].exit.edges()[side].clone());
    let position = function[from].position.clone();
    let block = function.add_block(Block {
        exit,
        position,
        ..Block::default()
    });
    function[from].exit.edges_mut()[side] = Edge::bare(block);
    block
}

/// Leads an edge to a copy of its block. The caller repairs the function afterwards.
fn give_copy(function: &mut Function, (from, side): EdgeId) {
    let to = function[from].exit.edges()[side].to;
    let copy = function.add_block(function[to].clone());
    function[from].exit.edges_mut()[side].to = copy;
}

/// Replaces instructions one by one. `rewrite` may append others to the block, and gives the
/// operands that stand for the results, or `None` to keep the instruction as it has left it.
fn rewrite_instructions(
    function: &mut Function,
    mut rewrite: impl FnMut(&mut Function, BlockId, &mut Instruction) -> Option<Vec<Operand>>,
) {
    for block in function.blocks.keys() {
        let position = function[block].position.take();
        for mut instruction in std::mem::take(&mut function[block].instructions) {
            function[block].position = instruction.position.clone();
            match rewrite(function, block, &mut instruction) {
                Some(operands) => {
                    let copies = operands
                        .into_iter()
                        .zip(instruction.results)
                        .map(|(from, to)| Instruction::copy(from, to));
                    function[block].instructions.extend(copies);
                }
                None => function[block].instructions.push(instruction),
            }
        }
        function[block].position = position;
    }
}
