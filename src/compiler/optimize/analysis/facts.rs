//! The range of each value in a function, sharpened by the branches that lead to each use.
//!
//! ```text
//! 100 0 do  i 2*  loop           i is 0 to 99, and its double is an even byte
//! dup 26 u< if  ( 0 to 25 )
//! ```

use foldhash::HashMap;
use typed_index_collections::TiVec;

use super::induction::{Definitions, Induction};
use super::range::{Range, SIGN};
use crate::compiler::ssa::ENTRY;
use crate::compiler::ssa::cfg::{Cfg, EdgeId};
use crate::compiler::ssa::{
    Binary, BlockId, Function, Instruction, Op, Operand, Relation, Test, Value,
};

/// Times that a value in a loop may grow before it is widened, and before all is given up.
const PATIENCE: (usize, usize) = (1, 12);

/// A test of `value + offset` that holds in a block and all that it dominates.
struct Condition {
    block: BlockId,
    offset: u16,
    test: Test,
}

pub struct Facts {
    pub cfg: Cfg,
    pub definitions: Definitions,
    pub reached: TiVec<BlockId, bool>,
    /// `None` for a value that is never computed.
    ranges: TiVec<Value, Option<Range>>,
    conditions: HashMap<Value, Vec<Condition>>,
    /// The numbers near which a value is tested.
    stops: HashMap<Value, Vec<u16>>,
    inductions: HashMap<Value, Induction>,
}

/// The ranges that depend on the rest of the program.
pub trait Surroundings {
    fn parameter(&self, index: usize) -> Option<Range>;
    /// Of a load, a call, or anything else that is not arithmetic.
    fn result(
        &self,
        facts: &Facts,
        block: BlockId,
        instruction: &Instruction,
        index: usize,
    ) -> Range;
}

impl Facts {
    /// Knows the function's shape, and nothing of its values until [`Self::solve`].
    pub fn new(function: &Function) -> Self {
        let mut facts = Self {
            cfg: Cfg::of(function),
            definitions: Definitions::of(function),
            reached: function.per_block(false),
            ranges: function.per_value(None),
            conditions: HashMap::default(),
            stops: HashMap::default(),
            inductions: HashMap::default(),
        };
        for block in facts.cfg.order.clone() {
            if let Some(test) = function[block].exit.condition(0) {
                facts.add_stops(test);
            }
            if let [(from, side)] = facts.cfg.incoming[block][..] {
                let tests = function[from].exit.condition(side).into_iter();
                tests
                    .flat_map(|test| [test, test.swapped()])
                    .for_each(|test| facts.add_condition(block, test));
            }
        }
        for found in facts.cfg.loops() {
            let inductions = facts.definitions.inductions(function, &found).into_iter();
            facts
                .inductions
                .extend(inductions.map(|induction| (induction.value, induction)));
        }
        facts
    }

    /// The values that a test of `operand` tells of, each with its distance from the operand.
    fn tested(&self, operand: Operand) -> Vec<(Value, u16)> {
        let base = self
            .definitions
            .offset(operand)
            .and_then(|(value, cell)| Some((value, cell.known()?)));
        operand
            .value()
            .map(|value| (value, 0))
            .into_iter()
            .chain(base)
            .collect()
    }

    fn add_condition(&mut self, block: BlockId, test: Test) {
        for (value, offset) in self.tested(test.left) {
            self.conditions.entry(value).or_default().push(Condition {
                block,
                offset,
                test,
            });
        }
    }

    fn add_stops(&mut self, test: Test) {
        let Some(bound) = test.right.known() else {
            return;
        };
        for (value, offset) in self.tested(test.left) {
            let stops = [
                bound,
                bound.wrapping_sub(1),
                bound.wrapping_add(1),
                bound.wrapping_sub(offset),
            ];
            self.stops.entry(value).or_default().extend(stops);
        }
    }

    pub fn stops(&self, value: Value) -> &[u16] {
        self.stops.get(&value).map_or(&[], Vec::as_slice)
    }

    pub fn induction(&self, operand: Operand) -> Option<&Induction> {
        self.inductions.get(&operand.value()?)
    }

    fn everywhere(&self, operand: Operand) -> Option<Range> {
        match operand {
            Operand::Value(value) => self.ranges.get(value).copied().unwrap_or(Some(Range::FULL)),
            Operand::Constant(cell) => Some(Range::of_cell(cell)),
        }
    }

    fn conditions(&self, operand: Operand, block: BlockId) -> impl Iterator<Item = &Condition> {
        let all = operand
            .value()
            .and_then(|value| self.conditions.get(&value))
            .into_iter()
            .flatten();
        all.filter(move |condition| self.cfg.dominates(condition.block, block))
    }

    fn refined(&self, operand: Operand, block: BlockId, depth: usize) -> Option<Range> {
        self.conditions(operand, block)
            .try_fold(self.everywhere(operand)?, |range, condition| {
                let Test {
                    relation, right, ..
                } = condition.test;
                let other = if depth == 0 {
                    self.everywhere(right)
                } else {
                    self.refined(right, block, depth - 1)
                };
                range.meet(
                    range
                        .plus(condition.offset)
                        .refine(relation, other?)?
                        .plus(condition.offset.wrapping_neg()),
                )
            })
    }

    fn in_block(&self, operand: Operand, block: BlockId) -> Option<Range> {
        self.refined(operand, block, 1)
    }

    pub fn at(&self, operand: impl Into<Operand>, block: BlockId) -> Range {
        let operand = operand.into();
        self.in_block(operand, block)
            .or(self.everywhere(operand))
            .unwrap_or(Range::FULL)
    }

    /// Whether the test holds in the block, if that is certain.
    pub fn decide(&self, test: Test, block: BlockId) -> Option<bool> {
        let mut conditions = self
            .conditions(test.left, block)
            .filter(|known| known.offset == 0 && known.test.right == test.right);
        let implied = conditions.find_map(|known| {
            let implies = |relation| known.test.relation.implies(relation);
            implies(test.relation)
                .then_some(true)
                .or(implies(test.relation.negated()).then_some(false))
        });
        implied.or_else(|| {
            self.in_block(test.left, block)?
                .decide(test.relation, self.in_block(test.right, block)?)
        })
    }

    /// `None` if the edge is never taken.
    fn on_edge(
        &self,
        function: &Function,
        operand: Operand,
        (block, side): EdgeId,
    ) -> Option<Range> {
        let mut range = self
            .in_block(operand, block)
            .filter(|_| self.reached[block])?;
        if let Some(test) = function[block].exit.condition(side) {
            for test in [test, test.swapped()] {
                let left = self
                    .in_block(test.left, block)?
                    .refine(test.relation, self.in_block(test.right, block)?)?;
                for (_, offset) in self
                    .tested(test.left)
                    .into_iter()
                    .filter(|&(value, _)| operand == value.into())
                {
                    range = range.meet(left.plus(offset.wrapping_neg()))?;
                }
            }
        }
        Some(range)
    }

    /// Whether a test is certain to hold when an edge is taken.
    pub fn holds_on_edge(&self, function: &Function, test: Test, edge: EdgeId) -> bool {
        let own = function[edge.0]
            .exit
            .condition(edge.1)
            .into_iter()
            .flat_map(|own| [own, own.swapped()]);
        let mut own = own.filter(|own| (own.left, own.right) == (test.left, test.right));
        let by_ranges = || {
            self.on_edge(function, test.left, edge)?
                .decide(test.relation, self.on_edge(function, test.right, edge)?)
        };
        own.any(|own| own.relation.implies(test.relation))
            || self.decide(test, edge.0) == Some(true)
            || by_ranges() == Some(true)
    }

    /// Whether an induction variable starts in this strict relation to `limit`.
    pub fn starts(
        &self,
        function: &Function,
        induction: &Induction,
        relation: Relation,
        limit: Operand,
    ) -> bool {
        let holds = |relation| {
            self.holds_on_edge(
                function,
                Test::new(induction.start, relation, limit),
                induction.entry,
            )
        };
        holds(relation) || holds(relation.swapped().negated()) && holds(Relation::NotEqual)
    }

    /// The range of a variable that counts towards its limit and cannot step over it.
    fn counted(&self, function: &Function, value: Value) -> Option<Range> {
        let induction = self.inductions.get(&value)?;
        let (limit, step) = (induction.limit?, induction.step.known()?);
        let start = self.on_edge(function, induction.start, induction.entry)?;
        if let Some(trips) = induction.trips() {
            let (first, travel) = (
                i64::from(start.start),
                i64::from(step as i16) * i64::from(trips - 1),
            );
            let alignment = (1u32 << (step | start.start).trailing_zeros()) - 1;
            return Some(
                Range::between(first + travel.min(0), first + travel.max(0))
                    .with_zeros(alignment as u16),
            );
        }
        let end = self.on_edge(function, limit, induction.entry)?;
        [(Relation::Below, 0), (Relation::Less, SIGN)]
            .into_iter()
            .find_map(|(less, bias)| {
                let (relation, low, high) = match step {
                    1 => (less, start.bounds(bias).0, end.bounds(bias).1 - 1),
                    u16::MAX => (less.swapped(), end.bounds(bias).0 + 1, start.bounds(bias).1),
                    _ => return None,
                };
                let proved = low <= high && self.starts(function, induction, relation, limit);
                proved.then(|| Range::between(low - i64::from(bias), high - i64::from(bias)))
            })
    }

    pub fn solve(&mut self, function: &Function, surroundings: &impl Surroundings) {
        self.ranges.fill(None);
        self.reached.fill(false);
        let mut growths = function.per_value(0);
        let has_cycle = self
            .cfg
            .order
            .iter()
            .any(|&block| self.cfg.is_header(block));
        while self.sweep(function, surroundings, Some(&mut growths)) && has_cycle {}
        // Each further sweep takes back some of what widening gave away.
        for _ in 0..if has_cycle { 2 } else { 0 } {
            self.sweep(function, surroundings, None);
        }
    }

    /// Gives whether a block or a parameter changed.
    fn sweep(
        &mut self,
        function: &Function,
        surroundings: &impl Surroundings,
        mut growths: Option<&mut TiVec<Value, usize>>,
    ) -> bool {
        let mut changed = false;
        for rank in 0..self.cfg.order.len() {
            let block = self.cfg.order[rank];
            let taken = |&edge: &EdgeId| self.on_edge(function, Operand::number(0), edge).is_some();
            if !self.reached[block]
                && (block == ENTRY || self.cfg.incoming[block].iter().any(taken))
            {
                (self.reached[block], changed) = (true, true);
            }
            if !self.reached[block] {
                continue;
            }
            for (index, &value) in function[block].parameters.iter().enumerate() {
                let growths = growths.as_mut().map(|growths| &mut growths[value]);
                let range = if block == ENTRY {
                    surroundings.parameter(index)
                } else {
                    self.parameter(function, block, index, growths)
                };
                changed |= range != std::mem::replace(&mut self.ranges[value], range);
            }
            for instruction in &function[block].instructions {
                for (index, &result) in instruction.results.iter().enumerate() {
                    self.ranges[result] = self.result(block, instruction, index, surroundings);
                }
            }
        }
        changed
    }

    fn parameter(
        &self,
        function: &Function,
        block: BlockId,
        index: usize,
        growths: Option<&mut usize>,
    ) -> Option<Range> {
        let value = function[block].parameters[index];
        let arriving = |back: bool| {
            let edges = self.cfg.incoming[block]
                .iter()
                .filter(move |(from, _)| self.cfg.retreats(*from, block) == back);
            edges.filter_map(|&edge| {
                self.on_edge(
                    function,
                    function[edge.0].exit.edges()[edge.1].arguments[index],
                    edge,
                )
            })
        };
        let (old, counted) = (self.ranges[value], self.counted(function, value));
        // While ranges grow, the old one is too small to be a bound.
        let bound = old.filter(|_| growths.is_none());
        let Some(growths) = growths.filter(|_| self.cfg.is_header(block)) else {
            let all = arriving(false).chain(arriving(true)).reduce(Range::join)?;
            return counted.into_iter().chain(bound).try_fold(all, Range::meet);
        };
        let settled = arriving(false)
            .chain(old)
            .chain(counted)
            .reduce(Range::join);
        let grown = arriving(true)
            .filter(|_| counted.is_none())
            .chain(settled)
            .reduce(Range::join)?;
        if settled.is_none_or(|settled| settled == grown) {
            return Some(grown);
        }
        *growths += 1;
        Some(match *growths {
            count if count <= PATIENCE.0 => grown,
            count if count <= PATIENCE.1 => settled?.widen(grown, self.stops(value)),
            _ => Range::FULL,
        })
    }

    fn result(
        &self,
        block: BlockId,
        instruction: &Instruction,
        index: usize,
        surroundings: &impl Surroundings,
    ) -> Option<Range> {
        let operands = &instruction.arguments;
        let range = |index: usize| self.in_block(operands[index], block);
        let test = |relation| Test::new(operands[0], relation, operands[1]);
        Some(match instruction.op {
            Op::Copy | Op::Renew => range(0)?,
            Op::Binary(binary) => {
                let (left, right) = (range(0)?, range(1)?);
                let holds = |relation| self.decide(test(relation), block) == Some(true);
                let natural = left.is_natural() && right.is_natural();
                let result = left.apply(binary, right);
                if binary == Binary::Subtract
                    && (holds(Relation::NotBelow) || natural && holds(Relation::NotLess))
                {
                    result.meet(Range::between(0, left.max() - right.bounds(0).0))?
                } else {
                    result
                }
            }
            Op::Compare(relation) => {
                range(0).and(range(1))?;
                self.decide(test(relation), block)
                    .map_or(Range::FLAG, |holds| {
                        Range::exactly(u16::from(holds).wrapping_neg())
                    })
            }
            Op::LoopContinues => Range::FLAG,
            Op::WideMultiply if index == 0 => range(0)?.apply(Binary::Multiply, range(1)?),
            Op::WideMultiply => Range::between(0, (range(0)?.max() * range(1)?.max()) >> 16),
            Op::Divide => {
                let greatest = range(1)?.max() << 16 | range(0)?.max();
                let (least_divisor, greatest_divisor) = range(2)?.bounds(0);
                Range::between(
                    0,
                    [
                        greatest.min(greatest_divisor - 1),
                        greatest / least_divisor.max(1),
                    ][index],
                )
            }
            _ => surroundings.result(self, block, instruction, index),
        })
    }
}
