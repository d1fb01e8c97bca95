//! Leaves on a resident system's stack what would be taken off only to be put back.
//!
//! ```example stack-traffic
//! b0:             │ b0:
//!   resident key  │   resident key
//!   v0 = pull     │   push 3
//!   push v0, 3    │   resident .r
//!   resident .r   │   return
//!   return        │
//! ```
//!
//! A push that only refills what was pulled needs no check for overflow.

use typed_index_collections::TiSlice;

use crate::compiler::ssa::{Function, Instruction, Op, Resident, Value};

pub fn run(function: &mut Function) {
    let uses = function.use_counts();
    for block in &mut function.blocks {
        // The last pull, if nothing has used the stack since.
        let mut last_pull = None;
        for index in 0..block.instructions.len() {
            let (earlier, later) = block.instructions.split_at_mut(index);
            match (later[0].op, last_pull) {
                (Op::Resident(Resident::Pull { .. }), _) => last_pull = Some(index),
                (Op::Resident(Resident::Push { .. }), Some(at)) => {
                    cancel(&mut earlier[at], &mut later[0], &uses);
                    last_pull = None;
                }
                (op, _) if op.is_call() => last_pull = None,
                _ => {}
            }
        }
        block.instructions.retain(|instruction| {
            let moves_nothing = instruction.arguments.is_empty() && instruction.results.is_empty();
            let moves = matches!(
                instruction.op,
                Op::Resident(Resident::Push { .. } | Resident::Pull { .. })
            );
            !(moves && moves_nothing)
        });
    }
}

fn cancel(pull: &mut Instruction, push: &mut Instruction, uses: &TiSlice<Value, usize>) {
    if push.arguments.len() <= pull.results.len() {
        push.op = Op::Resident(Resident::Push { checked: false });
    }
    // The pull's check has to cover all of its cells.
    if pull.op == Op::Resident(Resident::Pull { checked: false }) {
        let pairs = pull.results.iter().zip(&push.arguments);
        let same = pairs.take_while(|&(&value, &cell)| cell == value.into() && uses[value] == 1);
        let count = same.count();
        pull.results.drain(..count);
        push.arguments.drain(..count);
    }
}
