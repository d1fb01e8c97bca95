//! Uses ranges to decide branches and to weaken operations.
//!
//! ```example narrow
//! b0(v0):              │ b0(v0):
//!   v1 = shr v0, 9     │   v1 = shr v0, 9
//!   v2 = and v1, 255   │   v2 = copy v1
//!   v3 = flag v2 < 0   │   v3 = flag v2 u< 0
//!   v4 = flag v2 < 50  │   v4 = flag v2 u< 50
//!   return v3, v4      │   return 0, v4
//! ```

use super::rewrite_instructions;
use crate::compiler::optimize::analysis::facts::Facts;
use crate::compiler::optimize::analysis::range::Range;
use crate::compiler::ssa::{
    Binary, BlockId, Exit, Function, Instruction, Op, Operand, Relation, Test, Value,
};

pub fn run(function: &mut Function, facts: &Facts, carries_address: impl Fn(Value) -> bool) {
    for (id, block) in function.blocks.iter_mut_enumerated() {
        if !facts.reached[id] {
            block.instructions.clear();
            block.exit = Exit::Unreachable;
        }
        if let Exit::Branch(test, edges) = &mut block.exit {
            let only_reached = (facts.reached[edges[0].to] != facts.reached[edges[1].to])
                .then_some(facts.reached[edges[0].to]);
            match facts.decide(*test, id).or(only_reached) {
                Some(holds) => block.exit = Exit::Jump(edges[usize::from(!holds)].clone()),
                None => test.relation = weakened(facts, *test, id),
            }
        }
        block.map_operands(|operand| {
            let value = operand.value().filter(|&value| !carries_address(value));
            let constant =
                value.and_then(|value| facts.at(value, facts.definitions.homes[value]).constant());
            constant.map_or(operand, Operand::number)
        });
    }
    rewrite_instructions(function, |_, block, instruction| {
        weaken(facts, block, instruction)
    });
}

fn weakened(facts: &Facts, test: Test, block: BlockId) -> Relation {
    let natural =
        facts.at(test.left, block).is_natural() && facts.at(test.right, block).is_natural();
    if natural {
        test.relation.unsigned()
    } else {
        test.relation
    }
}

fn weaken(facts: &Facts, block: BlockId, instruction: &mut Instruction) -> Option<Vec<Operand>> {
    let &[left, right] = &instruction.arguments[..] else {
        return None;
    };
    let (a, b) = (facts.at(left, block), facts.at(right, block));
    let keeps = |mask: Range, other: Range| {
        mask.constant()
            .is_some_and(|mask| mask | other.zeros == u16::MAX)
    };
    instruction.op = match instruction.op {
        Op::Binary(Binary::And) if keeps(b, a) && right.as_number().is_some() => {
            return Some(vec![left]);
        }
        Op::Compare(Relation::NotEqual) if a.is_flag() && b.constant() == Some(0) => {
            return Some(vec![left]);
        }
        Op::Compare(Relation::Equal) if a.is_flag() && b.constant() == Some(0) => {
            instruction.arguments[1] = Operand::number(u16::MAX);
            Op::Binary(Binary::Xor)
        }
        Op::Compare(relation) => {
            Op::Compare(weakened(facts, Test::new(left, relation, right), block))
        }
        Op::Binary(Binary::ShiftRightSigned) if a.is_natural() => Op::Binary(Binary::ShiftRight),
        op => op,
    };
    None
}
