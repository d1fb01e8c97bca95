//! Folds constants, applies algebra, shares equal computations, and fuses compares with branches.
//!
//! ```example simplify
//! create data 20 allot
//! b0(v0, v1):                          │ b0(v0, v1):
//!   v2 = add v0, 1                     │   v8 = add v0, 1
//!   v3 = mul v2, 2                     │   v9 = shl v0, 1
//!   v4 = add v3, &data                 │   v10 = add v9, 2
//!   v5 = flag v0 < v1                  │   v11 = add v9, &data+2
//!   v6 = flag v5 = 0                   │   v12 = flag v0 < v1
//!   if v6 <> 0 then b1(v4) else b1(0)  │   v13 = flag v0 >= v1
//! b1(v7):                              │   if v0 >= v1 then b1(v11) else b1(0)
//!   return v7                          │ b1(v7):
//!                                      │   return v7
//! ```
//!
//! Constants go to the right, and outward in a sum, where an addressing mode can take them.

use foldhash::HashMap;
use typed_index_collections::TiSlice;

use super::control::outcome;
use crate::compiler::ir::{Cell, Memory, Origin};
use crate::compiler::ssa::ENTRY;
use crate::compiler::ssa::cfg::Cfg;
use crate::compiler::ssa::{
    Access, Binary, BlockId, Exit, Function, Instruction, Op, Operand, Place, Relation, Test,
    Value, Width,
};
use crate::source::Position;

const ZERO: Operand = Operand::number(0);
const TRUE: Operand = Operand::number(u16::MAX);

/// The block of an instruction, and its results.
type Computed = (BlockId, Vec<Operand>);

struct Simplifier<'a> {
    function: &'a mut Function,
    memory: &'a Memory,
    cfg: Cfg,
    block: BlockId,
    position: Option<Position>,
    uses: HashMap<Value, usize>,
    formulas: HashMap<Value, (Op, Operand, Operand)>,
    computed: HashMap<(Op, Vec<Operand>), Vec<Computed>>,
}

pub fn run(function: &mut Function, memory: &Memory) {
    let uses = function.use_counts();
    let mut replacements = function.per_value(None);
    let mut this = Simplifier {
        cfg: Cfg::of(function),
        function,
        memory,
        block: ENTRY,
        position: None,
        uses: HashMap::default(),
        formulas: HashMap::default(),
        computed: HashMap::default(),
    };
    let replaced = |replacements: &TiSlice<Value, Option<Operand>>, operand: Operand| {
        operand
            .value()
            .and_then(|value| replacements[value])
            .unwrap_or(operand)
    };
    for block in this.cfg.order.clone() {
        this.block = block;
        for mut instruction in std::mem::take(&mut this.function[block].instructions) {
            instruction
                .arguments
                .iter_mut()
                .for_each(|operand| *operand = replaced(&replacements, *operand));
            this.position = instruction.position.clone();
            let used = |index: usize| {
                instruction
                    .results
                    .get(index)
                    .is_some_and(|&value| uses[value] > 0)
            };
            let Some(operands) = this.instruction(&instruction, used(1)) else {
                this.function[block].instructions.push(instruction);
                continue;
            };
            for (&result, operand) in instruction.results.iter().zip(operands) {
                replacements[result] = Some(operand);
                operand
                    .value()
                    .into_iter()
                    .for_each(|value| *this.uses.entry(value).or_default() += uses[result]);
            }
        }
        let mut exit = std::mem::take(&mut this.function[block].exit);
        exit.map_operands(|operand| replaced(&replacements, operand));
        if let Exit::Branch(test, _) = &mut exit {
            *test = this.test(*test);
        }
        this.function[block].exit = exit;
    }
}

impl Simplifier<'_> {
    /// The operands that stand for the results; `None` if the instruction stays.
    fn instruction(
        &mut self,
        instruction: &Instruction,
        second_used: bool,
    ) -> Option<Vec<Operand>> {
        let arguments = instruction.arguments.as_slice();
        Some(match (instruction.op, arguments) {
            (Op::Copy, _) | (Op::Renew, [Operand::Constant(_)]) => arguments.to_vec(),
            (Op::Returned, &[found, expected]) if found == expected => Vec::new(),
            (Op::Binary(binary), &[left, right]) => vec![self.binary(binary, left, right)],
            (Op::Compare(relation), &[left, right]) => {
                vec![self.compare(Test::new(left, relation, right))]
            }
            (Op::LoopContinues, &[index, limit, step])
                if matches!(step.as_number(), Some(1 | u16::MAX)) =>
            {
                let next = self.emit(Op::Binary(Binary::Add), &[index, step], 1)[0];
                let end = if step == TRUE {
                    self.binary(Binary::Add, limit, step)
                } else {
                    limit
                };
                vec![self.compare(Test::new(next, Relation::NotEqual, end))]
            }
            (Op::WideMultiply, &[left, right]) if !second_used => {
                vec![self.binary(Binary::Multiply, left, right), ZERO]
            }
            (Op::WideMultiply, &[left, right]) => self.wide_multiply(left, right),
            (Op::Divide, &[low, high, divisor]) => self.divide(low, high, divisor),
            (Op::Load(access), &[address]) if instruction.op.is_pure() => {
                let initial = address
                    .constant()
                    .and_then(|address| self.initial_value(access, address));
                initial.map_or_else(
                    || self.emit(instruction.op, arguments, 1),
                    |cell| vec![Operand::Constant(cell)],
                )
            }
            (op, _) if op.is_pure() => self.emit(op, arguments, instruction.results.len()),
            _ => return None,
        })
    }

    fn initial_value(&self, access: Access, address: Cell) -> Option<Cell> {
        let cell = match (access.place, access.width) {
            (Place::ReadOnly(_), Width::Byte) => self.memory.fetch_char(address),
            (Place::ReadOnly(_), Width::Cell) => self.memory.fetch(address),
            _ => None,
        };
        cell.filter(|cell| cell.origin != Origin::Mangled)
    }

    fn emit(&mut self, op: Op, arguments: &[Operand], result_count: usize) -> Vec<Operand> {
        let earlier = self.computed.entry((op, arguments.to_vec())).or_default();
        if let Some((_, results)) = earlier
            .iter()
            .rev()
            .find(|(block, _)| self.cfg.dominates(*block, self.block))
        {
            return results.clone();
        }
        let results: Vec<_> = (0..result_count)
            .map(|_| self.function.new_value())
            .collect();
        let operands: Vec<_> = results.iter().map(|&value| value.into()).collect();
        earlier.push((self.block, operands.clone()));
        if let (&[left, right], &[result]) = (arguments, &results[..]) {
            self.formulas.insert(result, (op, left, right));
        }
        let (arguments, position) = (arguments.to_vec(), self.position.clone());
        self.function[self.block].instructions.push(Instruction {
            op,
            arguments,
            results,
            position,
        });
        operands
    }

    fn formula(&self, operand: Operand) -> Option<(Op, Operand, Operand)> {
        self.formulas.get(&operand.value()?).copied()
    }

    /// The operands of `operand`, if it is the result of `binary`.
    fn made_by(&self, binary: Binary, operand: Operand) -> Option<(Operand, Operand)> {
        self.formula(operand)
            .filter(|(op, ..)| *op == Op::Binary(binary))
            .map(|(_, left, right)| (left, right))
    }

    fn is_shared(&self, operand: Operand) -> bool {
        operand
            .value()
            .is_some_and(|value| self.uses.get(&value).is_some_and(|&count| count > 1))
    }

    /// Takes apart `value + constant`, if nothing else needs that sum.
    fn own_offset(&self, operand: Operand) -> Option<(Operand, Operand)> {
        self.made_by(Binary::Add, operand)
            .filter(|(_, right)| right.constant().is_some() && !self.is_shared(operand))
    }

    fn binary(&mut self, binary: Binary, left: Operand, right: Operand) -> Operand {
        let simpler = match (left, right) {
            (Operand::Constant(a), Operand::Constant(b)) => {
                binary.fold(a, b).map(Operand::Constant)
            }
            (Operand::Constant(_), _) if binary.commutes() => {
                Some(self.binary(binary, right, left))
            }
            (_, Operand::Constant(cell)) => self.with_constant(binary, left, cell),
            _ => self.with_values(binary, left, right),
        };
        simpler.unwrap_or_else(|| self.emit(Op::Binary(binary), &[left, right], 1)[0])
    }

    fn with_constant(&mut self, binary: Binary, left: Operand, cell: Cell) -> Option<Operand> {
        use Binary::*;
        let inner = self
            .made_by(binary, left)
            .and_then(|(value, inner)| Some((value, inner.constant()?)));
        if binary.commutes()
            && let Some((value, inner)) = inner
            && let Some(both) = binary.fold(inner, cell)
        {
            return Some(self.binary(binary, value, Operand::Constant(both)));
        }
        if binary == Add
            && let Some((Operand::Constant(minuend), value)) = self.made_by(Subtract, left)
        {
            return Add
                .fold(minuend, cell)
                .map(|sum| self.binary(Subtract, Operand::Constant(sum), value));
        }
        if binary == Subtract
            && let Some(value) = cell.known().filter(|_| cell.origin == Origin::Number)
        {
            return Some(self.binary(Add, left, Operand::number(value.wrapping_neg())));
        }
        if binary == Subtract
            && let Some((value, Operand::Constant(base))) = self.made_by(Add, left)
        {
            return Subtract
                .fold(base, cell)
                .map(|difference| self.binary(Add, value, Operand::Constant(difference)));
        }
        let right = Operand::Constant(cell);
        Some(match (binary, right.as_number()?) {
            (Add | Or | Xor | ShiftLeft | ShiftRight | ShiftRightSigned, 0)
            | (Multiply, 1)
            | (And, u16::MAX) => left,
            (Multiply | And, 0) | (ShiftLeft | ShiftRight, 16..) => ZERO,
            (Or, u16::MAX) => TRUE,
            (And, mask) => {
                // Masking first leaves only a byte to shift.
                let (value, count) = self
                    .made_by(ShiftRight, left)
                    .filter(|_| !self.is_shared(left))?;
                let early = u8::try_from(u32::from(mask) << count.as_number()?).ok()?;
                let masked = self.binary(And, value, Operand::number(early.into()));
                self.binary(ShiftRight, masked, count)
            }
            (Multiply, u16::MAX) => self.binary(Subtract, ZERO, left),
            (Multiply, factor) if factor.is_power_of_two() => {
                self.binary(ShiftLeft, left, Operand::number(factor.ilog2() as u16))
            }
            (Xor, u16::MAX) => match self.formula(left)? {
                (Op::Compare(relation), a, b) => self.compare(Test::new(a, relation.negated(), b)),
                _ => return None,
            },
            (ShiftLeft | ShiftRight | ShiftRightSigned, count) if inner.is_some() => {
                let (value, first) = inner?;
                self.binary(
                    binary,
                    value,
                    Operand::number(first.known()?.saturating_add(count).min(16)),
                )
            }
            (ShiftLeft, count)
                if self
                    .made_by(Multiply, left)
                    .is_some_and(|(_, factor)| factor.as_number().is_some()) =>
            {
                self.emit_scaled(left, 1 << count)?
            }
            (ShiftLeft | Multiply, _) => {
                let (value, offset) = self
                    .own_offset(left)
                    .filter(|(_, offset)| offset.as_number().is_some())?;
                let (scaled, offset) = (
                    self.binary(binary, value, right),
                    self.binary(binary, offset, right),
                );
                self.binary(Add, scaled, offset)
            }
            _ => return None,
        })
    }

    fn emit_scaled(&mut self, product: Operand, factor: u16) -> Option<Operand> {
        (!self.is_shared(product))
            .then(|| self.binary(Binary::Multiply, product, Operand::number(factor)))
    }

    fn with_values(&mut self, binary: Binary, left: Operand, right: Operand) -> Option<Operand> {
        use Binary::*;
        match binary {
            Subtract | Xor if left == right => return Some(ZERO),
            And | Or if left == right => return Some(left),
            Add if left == right => return Some(self.binary(ShiftLeft, left, Operand::number(1))),
            Add | Subtract => {}
            _ => return None,
        }
        if let Some((ZERO, negated)) = self.made_by(Subtract, right) {
            return Some(self.binary(if binary == Add { Subtract } else { Add }, left, negated));
        }
        if binary == Subtract
            && let Some((a, b)) = self.made_by(Add, left)
            && (a == right || b == right)
        {
            return Some(if a == right { b } else { a });
        }
        if let Some((value, offset)) = self.own_offset(left) {
            let inner = self.binary(binary, value, right);
            return Some(self.binary(Add, inner, offset));
        }
        let (value, offset) = self
            .own_offset(right)
            .filter(|(_, offset)| binary == Add || offset.as_number().is_some())?;
        let inner = self.binary(binary, left, value);
        Some(self.binary(binary, inner, offset))
    }

    fn compare(&mut self, test: Test) -> Operand {
        let test = self.test(test);
        match outcome(test) {
            Some(holds) => Operand::Constant(Cell::flag(holds)),
            None => self.emit(Op::Compare(test.relation), &[test.left, test.right], 1)[0],
        }
    }

    fn test(&self, test: Test) -> Test {
        use Relation::*;
        let Test {
            relation,
            left,
            right,
        } = test;
        if left.constant().is_some() && right.constant().is_none() {
            return self.test(test.swapped());
        }
        let simpler = match (relation, right.known(), self.formula(left)) {
            (Below, Some(1), _) | (NotAbove, Some(0), _) => Test::new(left, Equal, ZERO),
            (NotBelow, Some(1), _) | (Above, Some(0), _) => Test::nonzero(left),
            (NotEqual, Some(0), Some((Op::Compare(inner), a, b))) => Test::new(a, inner, b),
            (Equal, Some(0), Some((Op::Compare(inner), a, b))) => Test::new(a, inner.negated(), b),
            (
                Equal | NotEqual,
                Some(0),
                Some((Op::Binary(Binary::Xor | Binary::Subtract), a, b)),
            ) if !self.is_shared(left) => Test::new(a, relation, b),
            _ => return test,
        };
        self.test(simpler)
    }

    fn wide_multiply(&mut self, left: Operand, right: Operand) -> Vec<Operand> {
        match (left.as_number(), right.as_number()) {
            (Some(a), Some(b)) => {
                let product = u32::from(a) * u32::from(b);
                vec![
                    Operand::number(product as u16),
                    Operand::number((product >> 16) as u16),
                ]
            }
            (Some(_), None) => self.wide_multiply(right, left),
            (_, Some(0)) => vec![ZERO; 2],
            (_, Some(factor)) if factor.is_power_of_two() => {
                let bits = factor.ilog2() as u16;
                let low = self.binary(Binary::ShiftLeft, left, Operand::number(bits));
                vec![
                    low,
                    self.binary(Binary::ShiftRight, left, Operand::number(16 - bits)),
                ]
            }
            _ => self.emit(Op::WideMultiply, &[left, right], 2),
        }
    }

    fn divide(&mut self, low: Operand, high: Operand, divisor: Operand) -> Vec<Operand> {
        match (low.as_number(), high.as_number(), divisor.as_number()) {
            (Some(low), Some(high), Some(divisor @ 1..)) => {
                let (dividend, divisor) =
                    (u32::from(high) << 16 | u32::from(low), u32::from(divisor));
                vec![
                    Operand::number((dividend % divisor) as u16),
                    Operand::number((dividend / divisor) as u16),
                ]
            }
            (.., Some(divisor)) if divisor.is_power_of_two() => {
                let bits = divisor.ilog2() as u16;
                let from_low = self.binary(Binary::ShiftRight, low, Operand::number(bits));
                let from_high = self.binary(Binary::ShiftLeft, high, Operand::number(16 - bits));
                let remainder = self.binary(Binary::And, low, Operand::number(divisor - 1));
                vec![remainder, self.binary(Binary::Or, from_low, from_high)]
            }
            _ => self.emit(Op::Divide, &[low, high, divisor], 2),
        }
    }
}
