//! Gives an edge its own copy of a small block, where the copy can be simpler or saves a jump.
//!
//! ```example thread-jumps
//! b0(v0):                         │ b0(v0):
//!   if v0 < 0 then b2(0) else b1  │   if v0 < 0 then b1 else b2
//! b1:                             │ b1:
//!   v1 = flag v0 < 9              │   return 2
//!   jump b2(v1)                   │ b2:
//! b2(v2):                         │   if v0 < 9 then b3 else b1
//!   if v2 <> 0 then b3 else b4    │ b3:
//! b3:                             │   return 1
//!   return 1                      │
//! b4:                             │
//!   return 2                      │
//! ```

use super::give_copy;
use crate::compiler::optimize::analysis::induction::Definitions;
use crate::compiler::ssa::cfg::{Cfg, EdgeId};
use crate::compiler::ssa::{Block, Function, Op, Operand, repair};

/// Instructions in a block that is worth copying.
const SMALL: usize = 3;

/// `for_speed` allows copies that make the code larger.
pub fn run(function: &mut Function, for_speed: bool) {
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
