//! Steps what is a linear function of a loop's index, instead of computing it on every trip.
//!
//! ```example strength
//! create rows 1200 allot
//! b0:                                │ b0:
//!   jump b1(0)                       │   jump b1(&rows, 50)
//! b1(v0):                            │ b1(v0, v1):
//!   v1 = mul v0, 24                  │   store.cell 0, v0 [&rows]
//!   v2 = add v1, &rows               │   v2 = add v0, 24
//!   store.cell 0, v2 [&rows]         │   v3 = add v1, -1
//!   v3 = add v0, 1                   │   if v3 <> 0 then b1(v2, v3) else b2
//!   if v3 <> 50 then b1(v3) else b2  │ b2:
//! b2:                                │   return
//!   return                           │
//! ```
//!
//! An index that is then left with nothing to do but count is replaced by one that counts down to
//! zero, or by a test of the stepped value.

use std::collections::BTreeMap;

use super::split_edge;
use crate::compiler::ir::{Cell, Origin};
use crate::compiler::optimize::analysis::facts::Facts;
use crate::compiler::optimize::analysis::induction::Induction;
use crate::compiler::ssa::cfg::Loop;
use crate::compiler::ssa::{Binary, BlockId, Exit, Function, Op, Operand, Relation, Test, Value};

/// What it takes to step a value, in units of one addition.
const STEP_COST: usize = 1;
const MULTIPLY_COST: usize = 5;

struct Reducer<'a> {
    function: &'a mut Function,
    facts: &'a Facts,
    within: &'a Loop,
    induction: Induction,
    /// The block that runs once before the loop.
    before: BlockId,
    /// The cost of computing each linear value from the index.
    costs: BTreeMap<Value, usize>,
    wide_registers: bool,
}

pub fn run(function: &mut Function, facts: &Facts, wide_registers: bool) {
    for within in facts.cfg.loops() {
        let parameters = function[within.header].parameters.iter();
        let inductions: Vec<_> = parameters
            .filter_map(|&value| facts.induction(value.into()).copied())
            .collect();
        let (Some(first), [_]) = (inductions.first(), &within.back_edges[..]) else {
            continue;
        };
        let before = split_edge(function, first.entry);
        for induction in inductions {
            let costs = BTreeMap::from([(induction.value, 0)]);
            Reducer {
                function,
                facts,
                within: &within,
                induction,
                before,
                costs,
                wide_registers,
            }
            .reduce();
        }
    }
}

impl Reducer<'_> {
    fn cost(&self, operand: Operand) -> Option<usize> {
        self.costs.get(&operand.value()?).copied()
    }

    fn find_linear_values(&mut self) {
        let invariant = |operand| self.facts.definitions.is_invariant(operand, self.within);
        let blocks = self
            .facts
            .cfg
            .order
            .iter()
            .filter(|block| self.within.blocks.contains(block));
        for instruction in blocks.flat_map(|&block| &self.function[block].instructions) {
            let Some((Op::Binary(binary), left, right)) = instruction
                .results
                .first()
                .and_then(|&value| self.facts.definitions.formula(value.into()))
            else {
                continue;
            };
            let own = match (binary, right.as_number()) {
                (Binary::Add | Binary::Subtract, _) => 1,
                (Binary::ShiftLeft, Some(count)) => usize::from(count % 8).max(1),
                (Binary::Multiply, _) => MULTIPLY_COST,
                _ => continue,
            };
            let inherited = match (self.cost(left), self.cost(right)) {
                (Some(a), Some(b)) if binary != Binary::Multiply => a + b,
                (Some(cost), None) if invariant(right) => cost,
                (None, Some(cost)) if invariant(left) => cost,
                _ => continue,
            };
            // The limit keeps the formulas that are copied before the loop small.
            if inherited <= 4 * MULTIPLY_COST {
                self.costs.insert(instruction.results[0], inherited + own);
            }
        }
    }

    /// The linear values that have a use other than stepping, ending the loop, or making others.
    fn roots(&self) -> Vec<Value> {
        let (latch, side) = self.within.back_edges[0];
        let mut uses = Vec::new();
        for (id, block) in self.function.blocks.iter_enumerated() {
            let others = block.instructions.iter().filter(|instruction| {
                instruction
                    .results
                    .first()
                    .is_none_or(|value| !self.costs.contains_key(value))
            });
            uses.extend(others.flat_map(|instruction| instruction.arguments.iter().copied()));
            uses.extend(block.exit.operands());
            if id == latch {
                let stepping = block.exit.edges()[side]
                    .arguments
                    .contains(&self.induction.next.into());
                for _ in 0..usize::from(stepping) + usize::from(self.induction.limit.is_some()) {
                    let found = uses
                        .iter()
                        .rposition(|&operand| operand == self.induction.next.into());
                    found.map(|index| uses.remove(index));
                }
            }
        }
        self.costs
            .keys()
            .copied()
            .filter(|&value| uses.contains(&value.into()))
            .collect()
    }

    fn binary(&mut self, binary: Binary, left: Operand, right: Operand) -> Operand {
        self.function
            .append(self.before, Op::Binary(binary), &[left, right])
    }

    /// Computes, before the loop, what a linear value is when the index is `index`.
    fn evaluate(&mut self, operand: Operand, index: Operand) -> Operand {
        match self
            .cost(operand)
            .and(self.facts.definitions.formula(operand))
        {
            _ if operand == self.induction.value.into() => index,
            Some((Op::Binary(binary), left, right)) => {
                let (left, right) = (self.evaluate(left, index), self.evaluate(right, index));
                self.binary(binary, left, right)
            }
            _ => operand,
        }
    }

    /// Computes, before the loop, how much a value changes on each trip.
    fn slope(&mut self, operand: Operand) -> Operand {
        match self
            .cost(operand)
            .and(self.facts.definitions.formula(operand))
        {
            _ if operand == self.induction.value.into() => self.induction.step,
            Some((Op::Binary(binary), left, right)) => {
                let sums = matches!(binary, Binary::Add | Binary::Subtract);
                let [left, right] = [left, right].map(|side| {
                    if sums || self.cost(side).is_some() {
                        self.slope(side)
                    } else {
                        side
                    }
                });
                self.binary(binary, left, right)
            }
            _ => Operand::number(0),
        }
    }

    /// Adds a parameter to the loop, and gives it and its next value.
    fn add_induction(&mut self, start: Operand, step: Operand) -> (Operand, Operand) {
        let value = self.function.new_value();
        let (latch, side) = self.within.back_edges[0];
        let next = self
            .function
            .append(latch, Op::Binary(Binary::Add), &[value.into(), step]);
        self.function[self.within.header].parameters.push(value);
        self.function[self.before].exit.edges_mut()[0]
            .arguments
            .push(start);
        self.function[latch].exit.edges_mut()[side]
            .arguments
            .push(next);
        (value.into(), next)
    }

    fn redefine(&mut self, value: Value, binary: Binary, left: Operand, right: Operand) {
        let instructions = &mut self.function[self.facts.definitions.homes[value]].instructions;
        if let Some(instruction) = instructions
            .iter_mut()
            .find(|instruction| instruction.results == [value])
        {
            (instruction.op, instruction.arguments) = (Op::Binary(binary), vec![left, right]);
        }
    }

    fn is_byte(&self, value: Value) -> bool {
        !self.wide_registers
            && self
                .facts
                .at(value, self.facts.definitions.homes[value])
                .is_byte()
    }

    fn reduce(&mut self) {
        self.find_linear_values();
        // Roots that differ by a constant share one stepped value.
        let mut families = BTreeMap::<(Value, Option<Origin>), Vec<(Value, Cell)>>::new();
        for root in self.roots() {
            let (core, offset) = self
                .facts
                .definitions
                .offset(root.into())
                .unwrap_or((root, Cell::number(0)));
            // An addressing mode adds the constant for nothing, if the rest fits an index register.
            // If not, each object needs a pointer of its own.
            let object = (!self.wide_registers && !self.is_byte(core)).then_some(offset.origin);
            families
                .entry((core, object))
                .or_default()
                .push((root, offset));
        }
        let counts_by_one =
            self.induction.step.as_number() == Some(1) && self.induction.limit.is_some();
        let alone = families.len() == 1 && counts_by_one;
        let mut index_is_needed = false;
        for ((core, object), members) in families {
            let (leader, base) = members
                .iter()
                .copied()
                .min_by_key(|(_, offset)| offset.value)
                .unwrap_or((core, Cell::number(0)));
            let indexed = object.is_none();
            let stepped = if indexed { core } else { leader };
            let home = self.facts.definitions.homes[stepped];
            let always = self.facts.cfg.dominates(home, self.within.back_edges[0].0);
            let replaces_index = alone
                && core == self.induction.value
                && stepped != core
                && stepped != self.induction.next
                && base.origin != Origin::Number;
            let least = if !always {
                MULTIPLY_COST
            } else if indexed {
                STEP_COST + 2
            } else {
                STEP_COST + 1
            };
            if self.costs[&stepped] < least && !replaces_index {
                index_is_needed = true;
                continue;
            }
            let (start, step) = (
                self.evaluate(stepped.into(), self.induction.start),
                self.slope(stepped.into()),
            );
            let (value, next) = self.add_induction(start, step);
            let mask = Operand::number(if self.is_byte(stepped) {
                0xff
            } else {
                u16::MAX
            });
            self.redefine(stepped, Binary::And, value, mask);
            for &(member, offset) in members
                .iter()
                .filter(|(member, _)| stepped != core && *member != stepped)
            {
                self.redefine(
                    member,
                    Binary::Add,
                    value,
                    Operand::number(offset.value.wrapping_sub(base.value)),
                );
            }
            if let Some(limit) = self.induction.limit.filter(|_| replaces_index) {
                let end = self.evaluate(stepped.into(), limit);
                return self.continue_while(Test::new(next, Relation::NotEqual, end));
            }
        }
        if !index_is_needed && counts_by_one {
            self.count_down();
        }
    }

    fn count_down(&mut self) {
        let Induction {
            start,
            limit: Some(limit),
            entry: (block, _),
            ..
        } = self.induction
        else {
            return;
        };
        let trips = self
            .facts
            .at(limit, block)
            .apply(Binary::Subtract, self.facts.at(start, block));
        if self.wide_registers || trips.max() <= 0x100 {
            let trips = self.binary(Binary::Subtract, limit, start);
            let (_, next) = self.add_induction(trips, Operand::number(u16::MAX));
            self.continue_while(Test::nonzero(next));
        }
    }

    fn continue_while(&mut self, test: Test) {
        let (latch, side) = self.within.back_edges[0];
        if let Exit::Branch(old, _) = &mut self.function[latch].exit {
            *old = if side == 0 { test } else { test.negated() };
        }
    }
}
