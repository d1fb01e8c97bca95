//! Splits a branch on combined flags into two, so that neither flag has to be made.
//!
//! ```example short-circuit
//! b0(v0, v1):                         │ b0(v0, v1):
//!   v2 = flag v0 < 5                  │   if v0 < 5 then b1 else b2(2)
//!   v3 = flag v1 < 7                  │ b1:
//!   v4 = and v2, v3                   │   if v1 < 7 then b2(1) else b2(2)
//!   if v4 <> 0 then b1(1) else b1(2)  │ b2(v2):
//! b1(v5):                             │   return v2
//!   return v5                         │
//! ```

use crate::compiler::optimize::analysis::induction::Definitions;
use crate::compiler::ssa::ENTRY;
use crate::compiler::ssa::{Binary, Block, Edge, Exit, Function, Op, Operand, Relation, Test};

pub fn run(function: &mut Function) {
    let (definitions, uses) = (Definitions::of(function), function.use_counts());
    let mut id = ENTRY;
    while id < function.blocks.next_key() {
        if let Exit::Branch(test, edges) = &mut function[id].exit
            && test.relation.is_equality()
            && test.right == Operand::number(0)
            && test.left.value().is_some_and(|value| uses[value] == 1)
            && let Some((Op::Binary(binary), first, second)) = definitions.formula(test.left)
            && second.value().is_some()
            && (binary == Binary::Or
                || binary == Binary::And
                    && (is_flag(&definitions, first, 0) || is_flag(&definitions, second, 0)))
        {
            if test.relation == Relation::Equal {
                edges.reverse();
            }
            let mut edges = edges.clone();
            let (first, second) = (first.min(second), first.max(second));
            let exit = Exit::Branch(Test::nonzero(second), edges.clone());
            let position = function[id].position.clone();
            let undecided = function.add_block(Block {
                exit,
                position,
                ..Block::default()
            });
            edges[usize::from(binary == Binary::Or)] = Edge::bare(undecided);
            function[id].exit = Exit::Branch(Test::nonzero(first), edges);
        } else {
            id.0 += 1;
        }
    }
}

fn is_flag(definitions: &Definitions, operand: Operand, depth: usize) -> bool {
    const DEPTH_LIMIT: usize = 6;
    match definitions.formula(operand) {
        Some((Op::Compare(_), ..)) => true,
        Some((Op::Binary(Binary::And | Binary::Or | Binary::Xor), left, right))
            if depth < DEPTH_LIMIT =>
        {
            is_flag(definitions, left, depth + 1) && is_flag(definitions, right, depth + 1)
        }
        _ => operand.as_number() == Some(u16::MAX),
    }
}
