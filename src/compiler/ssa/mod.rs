//! The optimizer's form of a program: functions of blocks, in which each value is assigned once.
//!
//! Stack shuffling is gone. A block takes parameters where paths meet, and each edge supplies them.

pub mod build;
pub mod cfg;
mod function;
mod op;
pub mod repair;
pub mod text;
pub mod verify;

use std::collections::{BTreeMap, BTreeSet};

pub use function::{
    Block, BlockId, ENTRY, Edge, Exit, Function, Instruction, Operand, Test, Value,
};
pub use op::{Access, Binary, Op, Place, Relation, Resident, Width};

use crate::compiler::ir::{Cell, ObjectId, WordId};
use crate::compiler::stack::calls::{Component, components};
use crate::compiler::stack::dispatch::Dispatch;
use crate::compiler::stack::recursion::Recursion;

/// The data stack in memory, which serves only where depths vary. It grows down.
#[derive(Clone, Copy, Debug)]
pub struct RealStack {
    /// The variable that holds the offset of the top cell from `base`.
    pub pointer: Cell,
    pub pointer_width: Width,
    pub base: Cell,
    /// How far a cell's high byte lies from its low byte, if the two are in separate arrays.
    pub highs: Option<u16>,
    /// The offset when the stack is empty.
    pub empty: u16,
}

impl RealStack {
    /// By how many bits an offset is larger than a count of cells.
    pub fn cell_shift(self) -> u16 {
        self.highs.is_none().into()
    }
}

#[derive(Default)]
pub struct Module {
    pub functions: BTreeMap<WordId, Function>,
    /// The words that are called from outside. A standalone program starts with the first.
    pub roots: Vec<WordId>,
    /// The word that may run between any two instructions.
    pub interrupt: Option<WordId>,
    pub dispatch: Dispatch,
    /// Objects that code outside the functions may use.
    pub exposed: BTreeSet<ObjectId>,
    pub recursions: Vec<Recursion>,
    /// The entries of built-in words that can be called with fewer cells than they take, and how
    /// many they take. They leave it to their callers to check the depth.
    pub guarded: BTreeMap<WordId, usize>,
}

impl Module {
    pub fn main(&self) -> WordId {
        self.roots[0]
    }

    pub fn callees(&self, op: &Op) -> Vec<WordId> {
        match op {
            Op::Call(word) => vec![*word],
            Op::Dispatch(site) | Op::Try(site) => {
                self.dispatch.sites.get(site).cloned().unwrap_or_default()
            }
            Op::Assembly(word) => self
                .dispatch
                .callbacks
                .get(word)
                .cloned()
                .unwrap_or_default(),
            _ => Vec::new(),
        }
    }

    /// All functions, callees first.
    pub fn call_order(&self) -> Vec<Component> {
        components(self.functions.keys().copied(), |word| {
            let instructions = self.functions[&word].instructions();
            let callees = instructions.flat_map(|instruction| self.callees(&instruction.op));
            callees
                .filter(|callee| self.functions.contains_key(callee))
                .collect()
        })
    }
}
