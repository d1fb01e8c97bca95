//! What the cells of the origins [`Origin::Mixed`] and [`Origin::Formula`] were made from.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::hash::Hash;

use foldhash::HashMap;

use super::{Byte, Cell, ObjectId, Origin, Primitive};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum MixId {
    /// This object alone, as in `a negate`.
    Of(ObjectId),
    Listed(u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FormulaId(pub u32);

/// The objects whose addresses went into a value.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Mix {
    pub objects: BTreeSet<ObjectId>,
    /// It may be a length that reaches from one of them to another, over all that lies between.
    pub is_distance: bool,
}

/// A cell that the linker works out. No operation takes a sign into account.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Formula {
    /// The low byte first.
    Bytes([Byte; 2]),
    /// Arithmetic or logic. The count of a shift is a number below 16.
    Binary(Primitive, Cell, Cell),
    /// The high cell of a product.
    HighProduct(Cell, Cell),
    Quotient(Cell, Cell),
}

impl Formula {
    pub fn operands(self) -> [Cell; 2] {
        match self {
            Self::Bytes(bytes) => bytes.map(Byte::cell),
            Self::Binary(_, a, b) | Self::HighProduct(a, b) | Self::Quotient(a, b) => [a, b],
        }
    }
}

/// Gives equal things one number, so that equal origins mean equal values.
#[derive(Clone)]
struct Interned<T> {
    items: Vec<T>,
    numbers: HashMap<T, u32>,
}

impl<T> Default for Interned<T> {
    fn default() -> Self {
        let (items, numbers) = Default::default();
        Self { items, numbers }
    }
}

impl<T: Clone + Eq + Hash> Interned<T> {
    fn number(&mut self, item: T) -> u32 {
        *self.numbers.entry(item).or_insert_with_key(|item| {
            self.items.push(item.clone());
            self.items.len() as u32 - 1
        })
    }
}

#[derive(Clone, Default)]
pub struct Derived {
    mixes: Interned<Mix>,
    /// Each with its count of terms.
    formulas: Interned<(Formula, usize)>,
}

impl Derived {
    /// The linker gets a formula as a tree, which a loop could make huge.
    pub const TERM_LIMIT: usize = 64;

    pub fn add_mix(&mut self, mix: Mix) -> Origin {
        Origin::Mixed(MixId::Listed(self.mixes.number(mix)))
    }

    /// `None` if it has too many terms, or an operand that the linker does not know either.
    pub fn add_formula(&mut self, formula: Formula) -> Option<Cell> {
        let terms = |cell: Cell| match cell.origin {
            Origin::Formula(id) => Some(self.formulas.items[id.0 as usize].1),
            Origin::Return(_) | Origin::Mangled => None,
            _ => Some(1),
        };
        let [a, b] = formula.operands().map(terms);
        let terms = Some(a? + b?).filter(|&terms| terms <= Self::TERM_LIMIT)?;
        let id = FormulaId(self.formulas.number((formula, terms)));
        Some(Cell::unplaced(Origin::Formula(id)))
    }

    pub fn mix(&self, id: MixId) -> Cow<'_, Mix> {
        match id {
            MixId::Of(object) => Cow::Owned(Mix {
                objects: [object].into(),
                is_distance: false,
            }),
            MixId::Listed(number) => Cow::Borrowed(&self.mixes.items[number as usize]),
        }
    }

    pub fn formula(&self, id: FormulaId) -> Formula {
        self.formulas.items[id.0 as usize].0
    }

    /// Whether a number that a text gives stands for anything.
    pub fn has(&self, origin: Origin) -> bool {
        match origin {
            Origin::Mixed(MixId::Listed(number)) => (number as usize) < self.mixes.items.len(),
            Origin::Formula(id) => (id.0 as usize) < self.formulas.items.len(),
            _ => false,
        }
    }

    /// The formula that gives exactly this cell, with nothing added.
    pub fn formula_of(&self, cell: Cell) -> Option<Formula> {
        match cell.origin {
            Origin::Formula(id) if cell.offset() == 0 => Some(self.formula(id)),
            _ => None,
        }
    }

    /// The cells in a formula that are neither numbers nor formulas; of another cell, itself.
    pub fn leaves(&self, cell: Cell) -> Vec<Cell> {
        match cell.origin {
            Origin::Number => Vec::new(),
            Origin::Formula(id) => {
                let operands = self.formula(id).operands().into_iter();
                operands.flat_map(|operand| self.leaves(operand)).collect()
            }
            _ => vec![cell],
        }
    }
}
