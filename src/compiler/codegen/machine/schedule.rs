//! Moves the use of a result up to where the result is still in A.
//!
//! ```example schedule
//! b0:           │ b0:
//!   lda s0      │   lda s0
//!   and s2      │   and s2
//!   sta t0      │   eor s3
//!   lda s1      │   sta s4
//!   sta s5      │   lda s1
//!   lda t0      │   sta s5
//!   eor s3      │   rts s4, s5
//!   sta s4      │
//!   rts s4, s5  │
//! ```

use std::ops::Range;

use super::liveness::{After, Liveness};
use super::{A, Code, Instruction, NZ, Temp, Temps};
use crate::isa::Mnemonic::*;

/// How far an operation may move.
const REACH: usize = 24;

pub fn run(code: &mut Code) {
    let (liveness, width) = (Liveness::of(code), code.width());
    for block in &mut code.blocks {
        let mut after = liveness.after_each(block);
        let mut index = 0;
        while index < block.instructions.len() {
            let moved = block.instructions[index].is(Lda)
                && move_up(&mut block.instructions, &after, index, width);
            if moved {
                after = liveness.after_each(block);
            } else {
                index += 1;
            }
        }
    }
}

/// Tries to move the operation that starts with the load at `start`.
fn move_up(instructions: &mut Vec<Instruction>, after: &[After], start: usize, width: u16) -> bool {
    // An operation ends when A is no longer needed.
    let end = (start..instructions.len())
        .find(|&index| !after[index].has(A))
        .map_or(instructions.len(), |index| index + 1);
    let second = (start + 1..end).find(|&index| !instructions[index].is(Clc));
    let commuted = second.filter(|&index| {
        [Adc, And, Ora, Eor]
            .into_iter()
            .any(|mnemonic| instructions[index].is(mnemonic))
    });
    for user in [Some(start), commuted].into_iter().flatten() {
        let Some(temp) = instructions[user].argument.temp() else {
            continue;
        };
        let mut earlier = (start.saturating_sub(REACH)..start).rev();
        let Some(store) = earlier.find(|&index| instructions[index].writes().contains(&temp))
        else {
            continue;
        };
        let overwrites = instructions[user + 1..end]
            .iter()
            .any(|instruction| instruction.writes().contains(&temp));
        let ends_here = !after[user].argument || store + 1 == start || overwrites;
        let movable = instructions[store].is(Sta)
            && !after[store].has(A)
            && !after[start].has(NZ)
            && ends_here;
        if movable
            && !instructions[start].argument.is_volatile()
            && commute(
                instructions,
                store + 1..start,
                start..end,
                after[end - 1],
                width,
            )
        {
            instructions[user].argument = instructions[start].argument;
            instructions[store + 1..end].rotate_left(start - store - 1);
            instructions.remove(store + 1);
            if !after[user].argument
                && !instructions[store + 1..end - 1]
                    .iter()
                    .any(|instruction| instruction.reads().contains(&temp))
            {
                instructions.remove(store);
            }
            return true;
        }
    }
    false
}

/// What a run of instructions reads before writing it, and what it writes.
fn footprint(instructions: &[Instruction]) -> (Temps, Temps) {
    let (mut reads, mut writes) = (Temps::new(), Temps::new());
    for instruction in instructions {
        let kept = instruction
            .guard
            .map(|_| instruction.writes())
            .unwrap_or_default();
        reads.extend(
            instruction
                .reads()
                .into_iter()
                .chain(kept)
                .filter(|temp| !writes.contains(temp)),
        );
        writes.extend(instruction.writes());
    }
    (reads, writes)
}

/// Whether two neighbouring runs can change places. `after` is what is live after the second.
fn commute(
    instructions: &[Instruction],
    first: Range<usize>,
    second: Range<usize>,
    after: After,
    width: u16,
) -> bool {
    let (first, second) = (&instructions[first], &instructions[second]);
    let ((first_reads, first_writes), (second_reads, second_writes)) =
        (footprint(first), footprint(second));
    let ordered = |instruction: &Instruction| {
        instruction.argument.is_volatile() || instruction.pushes_or_pulls()
    };
    // An index that is not loaded yet needs its register to stay free.
    let crowds = |a: &Instruction, b: &Instruction| {
        let holds_register = matches!(b.mnemonic, Tax | Tay | Txa | Tya | Ldx | Ldy | Stx | Sty);
        a.argument.pending_index().is_some() && holds_register
    };
    let clash = |a: &Instruction, b: &Instruction| {
        let in_memory =
            (a.writes_argument() || b.writes_argument()) && a.argument.overlaps(b.argument, width);
        in_memory || ordered(a) && ordered(b) || a.call.is_some() || b.call.is_some()
    };
    let must_survive = |temp: Temp| !temp.is_register() || after.has(temp);
    !second_reads.iter().any(|temp| first_writes.contains(temp))
        && !second_writes.iter().any(|&temp| {
            first_reads.contains(&temp) || first_writes.contains(&temp) && must_survive(temp)
        })
        && !first.iter().any(|a| {
            second
                .iter()
                .any(|b| clash(a, b) || crowds(a, b) || crowds(b, a))
        })
}
