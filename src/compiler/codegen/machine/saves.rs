//! Keeps values on the CPU's stack across a call that may re-enter the function.
//!
//! ```example saves
//! b0:                              │ b0:
//!   sta t0                         │   sta t0
//!   lda #1                         │   lda t0
//!   jsr fib in(a) out(a) reenters  │   pha
//!   sta t1                         │   lda #1
//!   lda t0                         │   jsr fib in(a) out(a) reenters
//!   eor t1                         │   sta t1
//!   rts a                          │   pla
//!                                  │   sta t0
//!                                  │   lda t0
//!                                  │   eor t1
//!                                  │   rts a
//! ```
//!
//! A value that nothing uses between two such calls stays there for both.

use std::cmp::Reverse;

use super::liveness::Liveness;
use super::{A, Argument, Block, Code, Instruction, Temp};
use crate::isa::Mnemonic::*;

struct Site {
    index: usize,
    /// Selection loads A last, and stores it first; pushes and pulls go outside of that.
    pushes_at: usize,
    pulls_at: usize,
    saved: Vec<Temp>,
}

fn reenters(instruction: &Instruction) -> bool {
    instruction.call.as_ref().is_some_and(|call| call.reenters)
}

pub fn run(code: &mut Code) {
    if !code.instructions().any(reenters) {
        return;
    }
    let liveness = Liveness::of(code);
    for block in &mut code.blocks {
        let mut sites = Vec::new();
        liveness.walk(block, |index, instruction, live| {
            if let Some(call) = instruction.call.as_ref().filter(|call| call.reenters) {
                sites.push(Site {
                    index,
                    pushes_at: index - usize::from(call.arguments.contains(&A)),
                    pulls_at: index + 1 + usize::from(live[A]),
                    saved: live
                        .iter()
                        .filter(|&temp| temp >= code.first_free)
                        .collect(),
                });
            }
        });
        sites.reverse();
        for (at, added) in plan(block, &sites).into_iter().rev() {
            block.instructions.splice(at..at, added);
        }
    }
}

/// For how many sites after the first a temporary can stay on the stack.
fn stay(block: &Block, sites: &[Site], temp: Temp) -> usize {
    let disturbs = |instruction: &Instruction| {
        instruction.pushes_or_pulls() || instruction.argument.temps().contains(&temp)
    };
    let stays = |pair: &&[Site]| {
        let between = &block.instructions[pair[0].index + 1..=pair[1].index];
        pair[1].saved.contains(&temp) && !between.iter().any(disturbs)
    };
    sites.windows(2).take_while(stays).count()
}

/// The instructions to insert, and where, in order.
fn plan(block: &Block, sites: &[Site]) -> Vec<(usize, Vec<Instruction>)> {
    let (mut insertions, mut stack) = (Vec::new(), Vec::new());
    for (number, site) in sites.iter().enumerate() {
        let step =
            |(mnemonic, argument)| block.instructions[site.index].instead(mnemonic, argument);
        let stay = |&temp: &Temp| stay(block, &sites[number..], temp);
        let mut pushed = site.saved.clone();
        pushed.retain(|temp| !stack.contains(temp));
        pushed.sort_by_cached_key(|temp| Reverse(stay(temp)));
        let push = |&temp| [(Lda, Argument::Temp(temp)), (Pha, Argument::None)];
        insertions.push((
            site.pushes_at,
            pushed.iter().flat_map(push).map(step).collect(),
        ));
        stack.extend(pushed);
        let staying = stack.iter().take_while(|temp| stay(temp) > 0).count();
        let pull = |temp| [(Pla, Argument::None), (Sta, Argument::Temp(temp))];
        let pulls = stack.drain(staying..).rev().flat_map(pull);
        insertions.push((site.pulls_at, pulls.map(step).collect()));
    }
    insertions
}
