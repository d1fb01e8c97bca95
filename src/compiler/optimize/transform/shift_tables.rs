//! Looks up a single bit that is shifted by a variable count.
//!
//! ```example shift-tables
//! b0(v0):           │ b0(v0):
//!   v1 = and v0, 7  │   v1 = and v0, 7
//!   v2 = shl 1, v1  │   v2 = add v1, &rising-bits+8
//!   return v2       │   v3 = load.byte v2 [read-only]
//!                   │   return v3
//! ```

use super::rewrite_instructions;
use crate::compiler::ir::{Known, Program};
use crate::compiler::optimize::analysis::facts::Facts;
use crate::compiler::ssa::{Access, Binary, Function, Instruction, Op, Operand, Place, Width};

/// Whether a number is shifted at all. If not, no ranges need be worked out.
pub fn may_apply(instruction: &Instruction) -> bool {
    matches!(
        instruction.op,
        Op::Binary(Binary::ShiftLeft | Binary::ShiftRight)
    ) && instruction.arguments[0].as_number().is_some()
}

pub fn run(function: &mut Function, facts: &Facts, program: &Program) {
    rewrite_instructions(function, |function, block, instruction| {
        let (Op::Binary(binary), &[bit, count]) = (instruction.op, &instruction.arguments[..])
        else {
            return None;
        };
        let place = bit.as_number().filter(|bit| bit.is_power_of_two())?.ilog2() as u16;
        // Where the low and the high byte of the unshifted bit stand in the table.
        let (table, starts) = match binary {
            Binary::ShiftLeft => (Known::RisingBits, [8 + place, place]),
            Binary::ShiftRight => (Known::FallingBits, [15 - place, 23 - place]),
            _ => return None,
        };
        let table = program
            .value(table)
            .filter(|_| facts.at(count, block).max() < 16)?;
        let [low, high] = starts.map(|start| {
            let address = function.append(
                block,
                Op::Binary(Binary::Add),
                &[count, Operand::Constant(table.plus(start))],
            );
            function.append(
                block,
                Op::Load(Access {
                    width: Width::Byte,
                    place: Place::ReadOnly(None),
                }),
                &[address],
            )
        });
        if facts.at(instruction.results[0], block).is_byte() {
            return Some(vec![low]);
        }
        let high = function.append(
            block,
            Op::Binary(Binary::ShiftLeft),
            &[high, Operand::number(8)],
        );
        Some(vec![function.append(
            block,
            Op::Binary(Binary::Or),
            &[low, high],
        )])
    });
}
