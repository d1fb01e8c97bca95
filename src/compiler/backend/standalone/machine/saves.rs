//! Keeps values on the CPU's stack across a call that may re-enter the function.
//!
//! ```text
//! lda arg; jsr fib; sta result   ->   lda n; pha; lda arg; jsr fib; sta result; pla; sta n
//! ```

use super::liveness::Liveness;
use super::{A, Argument, Code};
use crate::isa::Mnemonic::*;

pub fn run(code: &mut Code) {
    if !code
        .instructions()
        .any(|instruction| instruction.call.as_ref().is_some_and(|call| call.reenters))
    {
        return;
    }
    let liveness = Liveness::of(code);
    for block in &mut code.blocks {
        let mut calls = Vec::new();
        liveness.walk(block, |index, instruction, live| {
            if let Some(call) = instruction.call.as_ref().filter(|call| call.reenters) {
                let saved: Vec<_> = live
                    .ones()
                    .filter(|&temp| temp >= code.first_free)
                    .collect();
                // Selection loads A last, and stores it first.
                calls.push((
                    index - usize::from(call.arguments.contains(&A)),
                    index + 1 + usize::from(live[A]),
                    saved,
                ));
            }
        });
        for (before, after, saved) in calls {
            let source = block.instructions[before].clone();
            let step = |(mnemonic, argument)| source.instead(mnemonic, argument);
            let pulls = saved
                .iter()
                .rev()
                .flat_map(|&temp| [(Pla, Argument::None), (Sta, Argument::Temp(temp))]);
            block.instructions.splice(after..after, pulls.map(step));
            let pushes = saved
                .iter()
                .flat_map(|&temp| [(Lda, Argument::Temp(temp)), (Pha, Argument::None)]);
            block.instructions.splice(before..before, pushes.map(step));
        }
    }
}
