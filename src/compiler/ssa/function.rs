//! Functions, blocks and instructions.

use std::ops::{Index, IndexMut};

use typed_index_collections::{TiVec, ti_vec};

use super::{Op, Relation};
use crate::compiler::ir::index::index_type;
use crate::compiler::ir::{Cell, Origin};
use crate::source::Position;

index_type!(pub Value, "v");
index_type!(pub BlockId, "b");

/// A function's first block: its parameters are the function's, and no edge leads to it.
pub const ENTRY: BlockId = BlockId(0);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Operand {
    Value(Value),
    Constant(Cell),
}

impl Operand {
    pub const fn number(value: u16) -> Self {
        Self::Constant(Cell::number(value))
    }

    pub fn value(self) -> Option<Value> {
        match self {
            Self::Value(value) => Some(value),
            Self::Constant(_) => None,
        }
    }

    pub fn constant(self) -> Option<Cell> {
        match self {
            Self::Value(_) => None,
            Self::Constant(cell) => Some(cell),
        }
    }

    /// A constant that points to nothing.
    pub fn as_number(self) -> Option<u16> {
        let cell = self.constant()?;
        (cell.origin == Origin::Number).then_some(cell.value)
    }

    /// A constant that does not wait for the linker.
    pub fn known(self) -> Option<u16> {
        self.constant()?.known()
    }
}

impl From<Value> for Operand {
    fn from(value: Value) -> Self {
        Self::Value(value)
    }
}

#[derive(Clone, Debug)]
pub struct Instruction {
    pub op: Op,
    pub arguments: Vec<Operand>,
    pub results: Vec<Value>,
    pub position: Option<Position>,
}

impl Instruction {
    pub fn copy(from: Operand, to: Value) -> Self {
        Self {
            op: Op::Copy,
            arguments: vec![from],
            results: vec![to],
            position: None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Test {
    pub relation: Relation,
    pub left: Operand,
    pub right: Operand,
}

impl Test {
    pub fn new(left: impl Into<Operand>, relation: Relation, right: Operand) -> Self {
        let left = left.into();
        Self {
            relation,
            left,
            right,
        }
    }

    pub fn nonzero(operand: Operand) -> Self {
        Self::new(operand, Relation::NotEqual, Operand::number(0))
    }

    #[must_use]
    pub fn negated(self) -> Self {
        Self::new(self.left, self.relation.negated(), self.right)
    }

    #[must_use]
    pub fn swapped(self) -> Self {
        Self::new(self.right, self.relation.swapped(), self.left)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edge {
    pub to: BlockId,
    pub arguments: Vec<Operand>,
}

impl Edge {
    pub fn bare(to: BlockId) -> Self {
        let arguments = Vec::new();
        Self { to, arguments }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Exit {
    Jump(Edge),
    /// Takes the first edge if the test holds.
    Branch(Test, [Edge; 2]),
    Return(Vec<Operand>),
    #[default]
    Unreachable,
}

impl Exit {
    pub fn edges(&self) -> &[Edge] {
        match self {
            Self::Jump(edge) => std::slice::from_ref(edge),
            Self::Branch(_, edges) => edges,
            Self::Return(_) | Self::Unreachable => &[],
        }
    }

    pub fn edges_mut(&mut self) -> &mut [Edge] {
        match self {
            Self::Jump(edge) => std::slice::from_mut(edge),
            Self::Branch(_, edges) => edges,
            Self::Return(_) | Self::Unreachable => &mut [],
        }
    }

    /// What holds when the edge with this index is taken.
    pub fn condition(&self, side: usize) -> Option<Test> {
        match self {
            Self::Branch(test, _) => Some(if side == 0 { *test } else { test.negated() }),
            _ => None,
        }
    }

    /// The operands other than the arguments of edges.
    pub fn own_operands(&self) -> Vec<Operand> {
        match self {
            Self::Branch(test, _) => vec![test.left, test.right],
            Self::Return(operands) => operands.clone(),
            Self::Jump(_) | Self::Unreachable => Vec::new(),
        }
    }

    pub fn operands(&self) -> impl Iterator<Item = Operand> + '_ {
        let passed = self.edges().iter().flat_map(|edge| &edge.arguments);
        self.own_operands().into_iter().chain(passed.copied())
    }

    pub fn map_operands(&mut self, mut map: impl FnMut(Operand) -> Operand) {
        let mut replace = |operand: &mut Operand| *operand = map(*operand);
        match self {
            Self::Branch(test, _) => [&mut test.left, &mut test.right]
                .into_iter()
                .for_each(&mut replace),
            Self::Return(operands) => operands.iter_mut().for_each(&mut replace),
            Self::Jump(_) | Self::Unreachable => {}
        }
        self.edges_mut()
            .iter_mut()
            .flat_map(|edge| &mut edge.arguments)
            .for_each(replace);
    }
}

#[derive(Clone, Debug, Default)]
pub struct Block {
    pub parameters: Vec<Value>,
    pub instructions: Vec<Instruction>,
    pub exit: Exit,
    /// Where the exit comes from.
    pub position: Option<Position>,
}

impl Block {
    pub fn operands(&self) -> impl Iterator<Item = Operand> + '_ {
        let arguments = self
            .instructions
            .iter()
            .flat_map(|instruction| &instruction.arguments);
        arguments.copied().chain(self.exit.operands())
    }

    pub fn map_operands(&mut self, mut map: impl FnMut(Operand) -> Operand) {
        for instruction in &mut self.instructions {
            instruction
                .arguments
                .iter_mut()
                .for_each(|operand| *operand = map(*operand));
        }
        self.exit.map_operands(map);
    }

    pub fn defined(&self) -> impl Iterator<Item = Value> + '_ {
        let results = self
            .instructions
            .iter()
            .flat_map(|instruction| &instruction.results);
        self.parameters.iter().chain(results).copied()
    }
}

#[derive(Clone, Debug, Default)]
pub struct Function {
    pub blocks: TiVec<BlockId, Block>,
    pub value_count: usize,
}

impl Function {
    pub fn new_value(&mut self) -> Value {
        self.value_count += 1;
        Value(self.value_count - 1)
    }

    pub fn add_block(&mut self, block: Block) -> BlockId {
        self.blocks.push_and_get_key(block)
    }

    pub fn parameters(&self) -> &[Value] {
        &self[ENTRY].parameters
    }

    /// A table with `first` for each value.
    pub fn per_value<T: Clone>(&self, first: T) -> TiVec<Value, T> {
        ti_vec![first; self.value_count]
    }

    /// A table with `first` for each block.
    pub fn per_block<T: Clone>(&self, first: T) -> TiVec<BlockId, T> {
        ti_vec![first; self.blocks.len()]
    }

    /// Appends an instruction that has one result.
    pub fn append(&mut self, block: BlockId, op: Op, arguments: &[Operand]) -> Operand {
        let result = self.new_value();
        let position = self[block].position.clone();
        self[block].instructions.push(Instruction {
            op,
            arguments: arguments.to_vec(),
            results: vec![result],
            position,
        });
        result.into()
    }

    pub fn instructions(&self) -> impl Iterator<Item = &Instruction> + Clone {
        self.blocks.iter().flat_map(|block| &block.instructions)
    }

    pub fn use_counts(&self) -> TiVec<Value, usize> {
        let mut counts = self.per_value(0);
        let operands = self.blocks.iter().flat_map(Block::operands);
        operands
            .filter_map(Operand::value)
            .for_each(|value| counts[value] += 1);
        counts
    }

    /// The block in which each value is defined.
    pub fn homes(&self) -> TiVec<Value, BlockId> {
        let mut homes = self.per_value(ENTRY);
        for (id, block) in self.blocks.iter_enumerated() {
            block.defined().for_each(|value| homes[value] = id);
        }
        homes
    }

    /// For each result of an operation on two operands, that operation.
    pub fn formulas(&self) -> TiVec<Value, Option<(Op, Operand, Operand)>> {
        let mut formulas = self.per_value(None);
        for instruction in self
            .instructions()
            .filter(|instruction| instruction.op.is_pure())
        {
            if let (&[left, right], &[result]) =
                (&instruction.arguments[..], &instruction.results[..])
            {
                formulas[result] = Some((instruction.op, left, right));
            }
        }
        formulas
    }
}

impl Index<BlockId> for Function {
    type Output = Block;

    fn index(&self, id: BlockId) -> &Block {
        &self.blocks[id]
    }
}

impl IndexMut<BlockId> for Function {
    fn index_mut(&mut self, id: BlockId) -> &mut Block {
        &mut self.blocks[id]
    }
}
