//! Does arithmetic on a flag, or on a choice of constants, separately on each path.
//!
//! ```example flag-arithmetic
//! b0(v0, v1):         │ b0(v0, v1):
//!   v2 = flag v1 < 5  │   if v1 < 5 then b1 else b2(v0)
//!   v3 = sub v0, v2   │ b1:
//!   return v3         │   v2 = add v0, 1
//!                     │   jump b2(v2)
//!                     │ b2(v3):
//!                     │   return v3
//! ```

use super::split_edge;
use crate::compiler::optimize::analysis::induction::Definitions;
use crate::compiler::ssa::ENTRY;
use crate::compiler::ssa::cfg::Cfg;
use crate::compiler::ssa::{
    Binary, Block, BlockId, Edge, Exit, Function, Instruction, Op, Operand, Test,
};

fn is_candidate(instruction: &Instruction) -> bool {
    matches!(
        instruction.op,
        Op::Binary(Binary::Add | Binary::Subtract | Binary::And)
    )
}

pub fn run(function: &mut Function) {
    branch_on_flags(function);
    let (cfg, uses, homes) = (Cfg::of(function), function.use_counts(), function.homes());
    for &block in cfg
        .order
        .iter()
        .filter(|&&block| cfg.incoming[block].len() > 1 && !cfg.is_header(block))
    {
        let is_choice = |operand: Operand| {
            let index = function[block]
                .parameters
                .iter()
                .position(|&value| operand == value.into() && uses.get(value) == Some(&1))?;
            let constant = |&(from, side): &(BlockId, usize)| {
                function[from].exit.edges()[side].arguments[index]
                    .as_number()
                    .is_some()
            };
            cfg.incoming[block].iter().all(constant).then_some(index)
        };
        let is_ready = |operand: Operand| {
            operand
                .value()
                .is_none_or(|value| homes.get(value).is_some_and(|&home| home != block))
        };
        let mut candidates = function[block]
            .instructions
            .iter()
            .enumerate()
            .filter(|(_, instruction)| is_candidate(instruction));
        let found = candidates.find_map(|(at, instruction)| {
            (0..2).find_map(|side| {
                Some((
                    at,
                    side,
                    is_choice(instruction.arguments[side])
                        .filter(|_| is_ready(instruction.arguments[1 - side]))?,
                ))
            })
        });
        let Some((at, side, index)) = found else {
            continue;
        };
        let Instruction {
            op,
            mut arguments,
            results,
            ..
        } = function[block].instructions[at].clone();
        function[block].instructions[at] = Instruction::copy(arguments[side], results[0]);
        for &(from, edge) in &cfg.incoming[block] {
            let from = split_edge(function, (from, edge));
            arguments[side] = function[from].exit.edges()[0].arguments[index];
            function[from].exit.edges_mut()[0].arguments[index] =
                function.append(from, op, &arguments);
        }
    }
}

/// Turns a comparison that only feeds a sum, or masks a number, into a choice of two constants.
fn branch_on_flags(function: &mut Function) {
    let (definitions, uses) = (Definitions::of(function), function.use_counts());
    let test = |operand: Operand| match definitions.formula(operand)? {
        (Op::Compare(relation), left, right) if uses[operand.value()?] == 1 => {
            Some(Test::new(left, relation, right))
        }
        _ => None,
    };
    let mut block = ENTRY;
    while block < function.blocks.next_key() {
        let pays = |instruction: &Instruction| {
            instruction.op != Op::Binary(Binary::And)
                || instruction.arguments[1].as_number().is_some()
        };
        let mut candidates = function[block]
            .instructions
            .iter()
            .enumerate()
            .filter(|(_, instruction)| is_candidate(instruction) && pays(instruction));
        if let Some((at, side, test)) = candidates.find_map(|(at, instruction)| {
            (0..2).find_map(|side| Some((at, side, test(instruction.arguments[side])?)))
        }) {
            let flag = function.new_value();
            let mut instructions = function[block].instructions.split_off(at);
            instructions[0].arguments[side] = flag.into();
            let to = function.blocks.next_key();
            let edges = [u16::MAX, 0].map(|value| Edge {
                to,
                arguments: vec![Operand::number(value)],
            });
            let exit = std::mem::replace(&mut function[block].exit, Exit::Branch(test, edges));
            let position = std::mem::replace(
                &mut function[block].position,
                instructions[0].position.clone(),
            );
            function.add_block(Block {
                parameters: vec![flag],
                instructions,
                exit,
                position,
            });
        }
        block.0 += 1;
    }
}
