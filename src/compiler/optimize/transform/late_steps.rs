//! Steps a pointer at the end of its loop, even if the body names the same sum as an address.
//! The addressing mode does that sum, and the old and new pointer can then share their place.
//!
//! ```example late-steps
//! b0(v0):                       │ b0(v0):
//!   jump b1(v0)                 │   jump b1(v0)
//! b1(v1):                       │ b1(v1):
//!   v2 = add v1, 2              │   v2 = add v1, 2
//!   v3 = load.cell v2 [shared]  │   v3 = load.cell v2 [shared]
//!   store.cell v3, v1 [shared]  │   store.cell v3, v1 [shared]
//!   jump b1(v2)                 │   v4 = add v1, 2
//!                               │   jump b1(v4)
//! ```

use crate::compiler::optimize::analysis::induction::Definitions;
use crate::compiler::ssa::cfg::Cfg;
use crate::compiler::ssa::{Binary, Function, Op, Operand};

pub fn run(function: &mut Function) {
    let (definitions, uses) = (Definitions::of(function), function.use_counts());
    for found in Cfg::of(function).loops() {
        let [(latch, _)] = found.back_edges[..] else {
            continue;
        };
        for induction in definitions.inductions(function, &found) {
            let next = Operand::from(induction.next);
            let accesses = function
                .instructions()
                .filter(|instruction| matches!(instruction.op, Op::Load(_) | Op::Store(_)));
            let as_address = accesses
                .filter(|instruction| instruction.arguments.last() == Some(&next))
                .count();
            let at_end = function[latch]
                .exit
                .operands()
                .filter(|&operand| operand == next)
                .count();
            if induction.step.constant().is_some()
                && uses.get(induction.next) == Some(&(as_address + at_end))
            {
                let late = function.append(
                    latch,
                    Op::Binary(Binary::Add),
                    &[induction.value.into(), induction.step],
                );
                function[latch]
                    .exit
                    .map_operands(|operand| if operand == next { late } else { operand });
            }
        }
    }
}
