//! Spells out the test of `+loop`, as a plain comparison where the index starts on the right side.
//!
//! ```example counted-loops
//! b0:                               │ b0:
//!   jump b1(0)                      │   jump b1(0)
//! b1(v0):                           │ b1(v0):
//!   v1 = add v0, 3                  │   v1 = add v0, 3
//!   v2 = loop-continues v0, 100, 3  │   if v1 u< 100 then b1(v1) else b2
//!   if v2 <> 0 then b1(v1) else b2  │ b2:
//! b2:                               │   return
//!   return                          │
//! ```

use foldhash::HashMap;

use super::rewrite_instructions;
use crate::compiler::optimize::analysis::facts::Facts;
use crate::compiler::optimize::analysis::range::SIGN;
use crate::compiler::ssa::ENTRY;
use crate::compiler::ssa::{Binary, BlockId, Function, Instruction, Op, Operand, Relation, Test};

#[derive(Clone, Copy)]
enum Form {
    Compare(Relation),
    Upward,
    Downward,
    Either,
}

/// The form of each test, by its result. Facts hold only until a function is changed.
pub struct Plan(HashMap<Operand, Form>);

pub fn plan(function: &Function, facts: &Facts) -> Plan {
    let mut forms = HashMap::default();
    for (id, block) in function.blocks.iter_enumerated() {
        for instruction in block
            .instructions
            .iter()
            .filter(|instruction| instruction.op == Op::LoopContinues)
        {
            let form = match (
                plain_relation(function, facts, id, instruction),
                facts.at(instruction.arguments[2], id).signed(),
            ) {
                (Some(relation), _) => Form::Compare(relation),
                (_, (0.., _)) => Form::Upward,
                (_, (_, ..0)) => Form::Downward,
                _ => Form::Either,
            };
            forms.insert(instruction.results[0].into(), form);
        }
    }
    Plan(forms)
}

fn plain_relation(
    function: &Function,
    facts: &Facts,
    block: BlockId,
    instruction: &Instruction,
) -> Option<Relation> {
    let &[index, limit, step] = &instruction.arguments[..] else {
        return None;
    };
    let goes_on = Test::nonzero(instruction.results[0].into());
    let induction = facts
        .induction(index)
        .filter(|induction| induction.step == step && induction.condition == Some(goes_on))?;
    let home = limit
        .value()
        .map_or(ENTRY, |limit| facts.definitions.homes[limit]);
    if !facts.cfg.dominates(home, induction.entry.0) {
        return None;
    }
    let (least_step, greatest_step) = facts.at(step, block).signed();
    [(Relation::Below, 0), (Relation::Less, SIGN)]
        .into_iter()
        .find_map(|(less, bias)| {
            let (least, greatest) = facts.at(limit, block).bounds(bias);
            let starts_at_or_past = || {
                facts.holds_on_edge(
                    function,
                    Test::new(induction.start, less.negated(), limit),
                    induction.entry,
                )
            };
            if least_step >= 0
                && greatest + greatest_step <= 0x1_0000
                && facts.starts(function, induction, less, limit)
            {
                Some(less)
            } else {
                (greatest_step < 0 && least + least_step >= 0 && starts_at_or_past())
                    .then_some(less.negated())
            }
        })
}

pub fn run(function: &mut Function, plan: &Plan) {
    rewrite_instructions(function, |function, block, instruction| {
        let (Op::LoopContinues, &[index, limit, step]) =
            (instruction.op, &instruction.arguments[..])
        else {
            return None;
        };
        let mut binary =
            |binary, left, right| function.append(block, Op::Binary(binary), &[left, right]);
        let next = binary(Binary::Add, index, step);
        let (before, after) = (
            binary(Binary::Subtract, index, limit),
            binary(Binary::Subtract, next, limit),
        );
        let (relation, operands) = match plan.0[&instruction.results[0].into()] {
            Form::Compare(relation) => (relation, [next, limit]),
            Form::Upward => (Relation::NotBelow, [after, step]),
            Form::Downward => (Relation::Below, [after, step]),
            Form::Either => {
                let (flipped, opposed) = (
                    binary(Binary::Xor, before, after),
                    binary(Binary::Xor, before, step),
                );
                (
                    Relation::NotLess,
                    [binary(Binary::And, flipped, opposed), Operand::number(0)],
                )
            }
        };
        Some(vec![function.append(
            block,
            Op::Compare(relation),
            &operands,
        )])
    });
}
