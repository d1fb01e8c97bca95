//! Moves a computation that both sides of a branch begin with to before the branch.
//!
//! ```example common-heads
//! b0(v0):                      │ b0(v0):
//!   if v0 < 0 then b1 else b2  │   v1 = shl v0, 1
//! b1:                          │   if v0 < 0 then b1 else b2
//!   v1 = shl v0, 1             │ b1:
//!   v2 = xor v1, 4129          │   v2 = xor v1, 4129
//!   return v2                  │   return v2
//! b2:                          │ b2:
//!   v3 = shl v0, 1             │   return v1
//!   return v3                  │
//! ```

use crate::compiler::ssa::cfg::Cfg;
use crate::compiler::ssa::{Exit, Function, Instruction, Op};

pub fn run(function: &mut Function) {
    let cfg = Cfg::of(function);
    for &block in &cfg.order {
        let Exit::Branch(_, [yes, no]) = &function[block].exit else {
            continue;
        };
        let (yes, no) = (yes.to, no.to);
        if let (Some(a), Some(b)) = (
            function[yes].instructions.first(),
            function[no].instructions.first(),
        ) && matches!(a.op, Op::Binary(_))
            && (a.op, &a.arguments) == (b.op, &b.arguments)
            && cfg.incoming[yes].len() + cfg.incoming[no].len() == 2
        {
            function[no].instructions[0] = Instruction::copy(a.results[0].into(), b.results[0]);
            let shared = function[yes].instructions.remove(0);
            function[block].instructions.push(shared);
        }
    }
}
