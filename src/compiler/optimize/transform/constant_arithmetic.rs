//! Turns multiplication by a constant into shifts and sums.
//!
//! ```example constant-arithmetic
//! b0(v0):            │ b0(v0):
//!   v1 = mul v0, 24  │   v1 = shl v0, 1
//!   v2 = mul v0, 31  │   v2 = add v1, v0
//!   return v1, v2    │   v3 = shl v2, 3
//!                    │   v4 = shl v0, 5
//!                    │   v5 = sub v4, v0
//!                    │   return v3, v5
//! ```

use super::rewrite_instructions;
use crate::compiler::ssa::{Binary, Function, Op, Operand};

/// Expands the products that take no more than `most_terms` terms.
pub fn run(function: &mut Function, most_terms: usize) {
    rewrite_instructions(function, |function, block, instruction| {
        let (Op::Binary(Binary::Multiply), &[value, factor]) =
            (instruction.op, &instruction.arguments[..])
        else {
            return None;
        };
        let terms = Some(terms(factor.as_number()?)).filter(|terms| terms.len() <= most_terms)?;
        let mut binary =
            |binary, left, right| function.append(block, Op::Binary(binary), &[left, right]);
        let (mut sum, mut bit) = (Operand::number(0), 15);
        for &(next_bit, sign) in terms.iter().rev() {
            let shifted = binary(Binary::ShiftLeft, sum, Operand::number(bit - next_bit));
            (sum, bit) = (binary(sign, shifted, value), next_bit);
        }
        Some(vec![binary(Binary::ShiftLeft, sum, Operand::number(bit))])
    });
}

/// The powers of two to add and subtract, lowest first. Three or more ones in a row take two terms.
fn terms(mut factor: u16) -> Vec<(u16, Binary)> {
    let mut terms = Vec::new();
    while factor != 0 {
        let bit = factor.trailing_zeros() as u16;
        if factor >> bit & 7 == 7 {
            terms.push((bit, Binary::Subtract));
            factor = factor.wrapping_add(1 << bit);
        } else {
            terms.push((bit, Binary::Add));
            factor -= 1 << bit;
        }
    }
    terms
}
