//! A 16-bit value that remembers what it points to.

use super::{FormulaId, MixId, ObjectId, TableId, WordId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Cell {
    /// Final for numbers and data addresses; a stand-in for all that the linker places.
    pub value: u16,
    pub origin: Origin,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Origin {
    Number,
    /// The address of this object in data space, plus a number. It keeps the object alive.
    Data(ObjectId),
    /// Computed from the addresses of objects in any other way, such as `a b xor`.
    Mixed(MixId),
    /// An address in a read-only table or string, [`Cell::offset`] bytes from its start.
    Table(TableId),
    /// An execution token.
    Xt(WordId),
    /// A name token: the address of the word's header.
    Name(WordId),
    /// A return address of the build-time interpreter; the value counts steps.
    Return(WordId),
    /// Computed from unplaced addresses by a formula, to which [`Cell::offset`] is added.
    Formula(FormulaId),
    /// Not to be had without a new mix or formula, which only the front end can add.
    Mangled,
}

impl Cell {
    /// Stands in for the address of whatever the linker has yet to place.
    const UNPLACED: u16 = 0x4000;

    pub const fn number(value: u16) -> Self {
        let origin = Origin::Number;
        Self { value, origin }
    }

    pub const fn flag(flag: bool) -> Self {
        Self::number(if flag { 0xffff } else { 0 })
    }

    pub const fn unplaced(origin: Origin) -> Self {
        let value = Self::UNPLACED;
        Self { value, origin }
    }

    pub const fn xt(word: WordId) -> Self {
        Self::unplaced(Origin::Xt(word))
    }

    /// The value, if the linker has no say in it.
    pub fn known(self) -> Option<u16> {
        let is_known = matches!(
            self.origin,
            Origin::Number | Origin::Data(_) | Origin::Mixed(_)
        );
        is_known.then_some(self.value)
    }

    /// Whether it is an address in code, a header or a table.
    pub fn is_placed_by_linker(self) -> bool {
        matches!(
            self.origin,
            Origin::Table(_) | Origin::Xt(_) | Origin::Name(_)
        )
    }

    /// Takes the offset off an unplaced cell. A known one has none.
    pub fn without_offset(self) -> (Self, u16) {
        match self.known() {
            Some(_) => (self, 0),
            None => (Self::unplaced(self.origin), self.offset() as u16),
        }
    }

    /// How far an unplaced address lies from the start of what it points to.
    pub fn offset(self) -> i16 {
        self.value.wrapping_sub(Self::UNPLACED) as i16
    }

    /// The word of which this is the execution token.
    pub fn word(self) -> Option<WordId> {
        match self.origin {
            Origin::Xt(word) if self.offset() == 0 => Some(word),
            _ => None,
        }
    }

    #[must_use]
    pub fn plus(self, distance: u16) -> Self {
        let value = self.value.wrapping_add(distance);
        Self { value, ..self }
    }
}

impl From<u16> for Cell {
    fn from(value: u16) -> Self {
        Self::number(value)
    }
}
