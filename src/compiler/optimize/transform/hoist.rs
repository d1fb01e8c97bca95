//! Moves what does not change within a loop to before it.
//!
//! ```example hoist
//! b0(v0):                            │ b0(v0):
//!   jump b1(0)                       │   v1 = mul v0, 24
//! b1(v1):                            │   jump b1(0)
//!   v2 = mul v0, 24                  │ b1(v2):
//!   v3 = add v1, v2                  │   v3 = add v2, v1
//!   if v3 < 999 then b1(v3) else b2  │   if v3 < 999 then b1(v3) else b2
//! b2:                                │ b2:
//!   return v3                        │   return v3
//! ```

use super::split_edge;
use crate::compiler::ssa::cfg::Cfg;
use crate::compiler::ssa::{Function, Op};

pub fn run(function: &mut Function) {
    for found in Cfg::of(function).loops() {
        if let [entry] = found.entries[..] {
            split_edge(function, entry);
        }
    }
    let cfg = Cfg::of(function);
    let mut homes = function.homes();
    for found in cfg.loops() {
        let [(before, _)] = found.entries[..] else {
            continue;
        };
        let instructions = found
            .blocks
            .iter()
            .flat_map(|&block| &function[block].instructions);
        let effects: Vec<_> = instructions
            .map(|instruction| instruction.op)
            .filter(|op| !op.is_removable())
            .collect();
        for &block in cfg
            .order
            .iter()
            .filter(|block| found.blocks.contains(block))
        {
            // What runs only on some trips may be rare, and would lose what its branch proves.
            if !found
                .back_edges
                .iter()
                .all(|&(from, _)| cfg.dominates(block, from))
            {
                continue;
            }
            for instruction in std::mem::take(&mut function[block].instructions) {
                let mut values = instruction
                    .arguments
                    .iter()
                    .filter_map(|operand| operand.value());
                let safe = match instruction.op {
                    Op::Load(access) => {
                        let certain = block == found.header || values.clone().next().is_none();
                        certain && !effects.iter().any(|effect| effect.may_write(access.place))
                    }
                    op => op != Op::Divide || block == found.header,
                };
                let moves = safe
                    && instruction.op.is_movable()
                    && values.all(|value| !found.blocks.contains(&homes[value]));
                let home = if moves { before } else { block };
                instruction
                    .results
                    .iter()
                    .for_each(|&value| homes[value] = home);
                function[home].instructions.push(instruction);
            }
        }
    }
}
