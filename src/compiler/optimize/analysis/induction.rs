//! Finds the values that a loop steps by a fixed amount.
//!
//! ```text
//! b1(i): ...; next = i + 1; if next <> n then b1(next)      start 0, step 1, limit n
//! ```

use typed_index_collections::TiVec;

use crate::compiler::ssa::cfg::{EdgeId, Loop};
use crate::compiler::ssa::{Binary, BlockId, Function, Op, Operand, Relation, Test, Value};

#[derive(Clone, Copy)]
pub struct Induction {
    pub value: Value,
    pub next: Value,
    pub start: Operand,
    pub step: Operand,
    pub entry: EdgeId,
    /// What holds on every back edge.
    pub condition: Option<Test>,
    /// The loop goes round only while `next` is not this, which does not change within it.
    pub limit: Option<Operand>,
}

/// Where values come from.
pub struct Definitions {
    pub homes: TiVec<Value, BlockId>,
    formulas: TiVec<Value, Option<(Op, Operand, Operand)>>,
}

impl Definitions {
    pub fn of(function: &Function) -> Self {
        Self {
            homes: function.homes(),
            formulas: function.formulas(),
        }
    }

    pub fn formula(&self, operand: Operand) -> Option<(Op, Operand, Operand)> {
        *self.formulas.get(operand.value()?)?
    }

    /// Takes `value + constant` apart.
    pub fn offset(&self, operand: Operand) -> Option<(Value, crate::compiler::ir::Cell)> {
        match self.formula(operand)? {
            (Op::Binary(Binary::Add), Operand::Value(value), Operand::Constant(cell)) => {
                Some((value, cell))
            }
            _ => None,
        }
    }

    pub fn is_invariant(&self, operand: Operand, within: &Loop) -> bool {
        operand.value().is_none_or(|value| {
            self.homes
                .get(value)
                .is_some_and(|home| !within.blocks.contains(home))
        })
    }

    pub fn inductions(&self, function: &Function, within: &Loop) -> Vec<Induction> {
        let [entry] = within.entries[..] else {
            return Vec::new();
        };
        let argument = |(block, side): EdgeId, index: usize| {
            function[block].exit.edges()[side].arguments[index]
        };
        let conditions = within
            .back_edges
            .iter()
            .map(|&(block, side)| function[block].exit.condition(side));
        let condition = the_same(conditions).flatten();
        let induction = |(index, &value): (usize, &Value)| {
            let next = the_same(within.back_edges.iter().map(|&edge| argument(edge, index)))?;
            let step = match self.formula(next)? {
                (Op::Binary(Binary::Add), left, step) if left == value.into() => step,
                (Op::Binary(Binary::Add), step, right) if right == value.into() => step,
                _ => return None,
            };
            let condition = condition.map(|test| {
                if test.right == next {
                    test.swapped()
                } else {
                    test
                }
            });
            let counted =
                condition.filter(|test| test.left == next && test.relation == Relation::NotEqual);
            self.is_invariant(step, within).then_some(Induction {
                value,
                next: next.value()?,
                start: argument(entry, index),
                step,
                entry,
                condition,
                limit: counted
                    .map(|test| test.right)
                    .filter(|&limit| self.is_invariant(limit, within)),
            })
        };
        function[within.header]
            .parameters
            .iter()
            .enumerate()
            .filter_map(induction)
            .collect()
    }
}

impl Induction {
    /// How often the loop runs at most, where all of it is constant.
    pub fn trips(&self) -> Option<u16> {
        let distance = self.limit?.known()?.wrapping_sub(self.start.known()?);
        let (distance, step) = match self.step.known()? {
            step @ 0x8000.. => (distance.wrapping_neg(), step.wrapping_neg()),
            step => (distance, step),
        };
        (distance != 0 && distance.checked_rem(step)? == 0).then(|| distance / step)
    }
}

fn the_same<T: PartialEq>(mut items: impl Iterator<Item = T>) -> Option<T> {
    let first = items.next()?;
    items.all(|item| item == first).then_some(first)
}
