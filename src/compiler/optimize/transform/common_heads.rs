//! Moves a computation that both sides of a branch begin with to before the branch.
//!
//! ```text
//! dup 0< if 2* 4129 xor else 2* then   ->   dup 2* swap 0< if 4129 xor then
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
