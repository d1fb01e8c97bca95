//! A 16-bit value that remembers what it points to.

use super::{ObjectId, TableId, WordId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Cell {
    /// Final for numbers and data addresses; a stand-in for all that the linker places.
    pub value: u16,
    pub origin: Origin,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Origin {
    Number,
    /// Computed from the address of this object in data space, which it keeps alive.
    Data(ObjectId),
    /// An address in a read-only table or string, [`Cell::offset`] bytes from its start.
    Table(TableId),
    /// An execution token.
    Xt(WordId),
    /// A name token: the address of the word's header.
    Name(WordId),
    /// A return address of the build-time interpreter; the value counts steps.
    Return(WordId),
    /// Computed from an unplaced address in a way that the linker cannot repeat.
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
        matches!(self.origin, Origin::Number | Origin::Data(_)).then_some(self.value)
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
