//! Gives an edge its own copy of a small block, where the copy can be simpler or saves a jump.
//!
//! ```text
//! if drop 0 exit then ... -1 ;  if      each path goes straight to its own side of the test
//! begin TEST while BODY repeat     ->   TEST if  begin BODY TEST 0= until  then
//! 2dup > if swap then -            ->   2dup > if swap - else - then
//! ```

use crate::compiler::optimize::analysis::induction::Definitions;
use crate::compiler::ssa::cfg::{Cfg, EdgeId};
use crate::compiler::ssa::{Block, BlockId, Edge, Exit, Function, Op, Operand, repair};

/// Instructions in a block that is worth copying.
const SMALL: usize = 3;
const SMALL_TEST: usize = 8;

fn give_copy(function: &mut Function, (from, side): EdgeId) {
    let to = function[from].exit.edges()[side].to;
    let copy = function.add_block(function[to].clone());
    function[from].exit.edges_mut()[side].to = copy;
}

/// `for_speed` allows copies that make the code larger.
pub fn thread_jumps(function: &mut Function, for_speed: bool) {
    let (cfg, definitions) = (Cfg::of(function), Definitions::of(function));
    let depths = cfg.loop_depths();
    let mut edges = Vec::new();
    for &id in cfg
        .order
        .iter()
        .filter(|&&id| cfg.incoming[id].len() > 1 && !cfg.is_header(id))
    {
        let block = &function[id];
        let grows = for_speed && depths[id] > 0;
        if block.instructions.len() > if grows { SMALL } else { 0 }
            || !block
                .instructions
                .iter()
                .all(|instruction| instruction.op.is_pure())
        {
            continue;
        }
        let tested = tested_parameter(block, &definitions);
        let gains = |&&(from, side): &&EdgeId| {
            let argument = tested.map(|index| function[from].exit.edges()[side].arguments[index]);
            let is_flag =
                |operand| matches!(definitions.formula(operand), Some((Op::Compare(_), ..)));
            argument.is_some_and(|argument| argument.constant().is_some() || is_flag(argument))
                || grows && cfg.incoming[id].len() == 2 && works_on_parameters(block)
        };
        edges.extend(cfg.incoming[id].iter().filter(gains).copied());
    }
    // Later blocks go first, so that copies of earlier ones lead to the right copy.
    edges
        .iter()
        .rev()
        .for_each(|&edge| give_copy(function, edge));
    if !edges.is_empty() {
        repair::run(function);
    }
}

/// The parameter that a block compares with a constant, or takes as a flag in arithmetic.
fn tested_parameter(block: &Block, definitions: &Definitions) -> Option<usize> {
    let index = |operand: Operand| {
        block
            .parameters
            .iter()
            .position(|&value| operand == value.into())
    };
    let compared = block
        .exit
        .condition(0)
        .filter(|test| test.right.constant().is_some());
    let through_operation = |operand| {
        definitions
            .formula(operand)
            .and_then(|(_, left, right)| index(left).filter(|_| right.constant().is_some()))
    };
    compared.and_then(|test| index(test.left).or(through_operation(test.left)))
}

fn works_on_parameters(block: &Block) -> bool {
    let is_parameter = |operand: &Operand| {
        operand
            .value()
            .is_some_and(|value| block.parameters.contains(&value))
    };
    match &block.instructions[..] {
        [only] => only.arguments.len() > 1 && only.arguments.iter().all(is_parameter),
        _ => false,
    }
}

pub fn rotate_loops(function: &mut Function) {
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
