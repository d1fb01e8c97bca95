//! Moves a computation past a branch when only one side uses it.
//!
//! ```example sink
//! b0(v0):                      │ b0(v0):
//!   v1 = mul v0, v0            │   if v0 < 0 then b1 else b2
//!   if v0 < 0 then b1 else b2  │ b1:
//! b1:                          │   v1 = mul v0, v0
//!   return v1                  │   return v1
//! b2:                          │ b2:
//!   return 0                   │   return 0
//! ```

use crate::compiler::ssa::cfg::Cfg;
use crate::compiler::ssa::{BlockId, Function, Op, Operand};

pub fn run(function: &mut Function) {
    let cfg = Cfg::of(function);
    let mut users = function.per_value(Vec::new());
    for (id, block) in function.blocks.iter_enumerated() {
        block
            .operands()
            .filter_map(Operand::value)
            .for_each(|value| users[value].push(id));
    }
    for &block in &cfg.order {
        let sides: Vec<_> = function[block]
            .exit
            .edges()
            .iter()
            .map(|edge| edge.to)
            .filter(|&to| cfg.incoming[to].len() == 1)
            .collect();
        let mut effects: Vec<Op> = Vec::new();
        let mut kept = Vec::new();
        for instruction in std::mem::take(&mut function[block].instructions)
            .into_iter()
            .rev()
        {
            let overwritten = match instruction.op {
                Op::Load(access) => effects.iter().any(|effect| effect.may_write(access.place)),
                _ => false,
            };
            let has_all_users = |&&side: &&BlockId| {
                instruction
                    .results
                    .iter()
                    .flat_map(|&value| &users[value])
                    .all(|&user| cfg.dominates(side, user))
            };
            let Some(&side) = sides
                .iter()
                .find(has_all_users)
                .filter(|_| instruction.op.is_movable() && !overwritten)
            else {
                effects.extend(Some(instruction.op).filter(|op| !op.is_removable()));
                kept.push(instruction);
                continue;
            };
            for value in instruction
                .arguments
                .iter()
                .filter_map(|operand| operand.value())
            {
                users[value]
                    .iter_mut()
                    .find(|user| **user == block)
                    .into_iter()
                    .for_each(|user| *user = side);
            }
            function[side].instructions.insert(0, instruction);
        }
        kept.reverse();
        function[block].instructions = kept;
    }
}
