//! The places that machine code keeps values in, and sets of them.
//!
//! ```text
//! | A X Y NZ CARRY OVERFLOW | page slots | slots ... | free temporaries ...
//!                                        ^ FIRST_SLOT ^ Code::first_free
//! ```

use std::ops::{Index, Range};

use fixedbitset::FixedBitSet;
use smallvec::SmallVec;

use crate::compiler::ir::index::index_type;

index_type! {
    /// Something that holds a byte, or on the 65816 a cell: a register, a flag, a slot of zero page,
    /// or a temporary that will become one of those.
    pub Temp, "t"
}

pub const A: Temp = Temp(0);
pub const X: Temp = Temp(1);
pub const Y: Temp = Temp(2);
/// The N and Z flags together.
pub const NZ: Temp = Temp(3);
pub const CARRY: Temp = Temp(4);
pub const OVERFLOW: Temp = Temp(5);
/// Slots that follow a constant byte, and so are the high half of a pointer as they stand.
const PAGES: Range<usize> = 6..18;
pub const FIRST_SLOT: Temp = Temp(PAGES.end);

impl Temp {
    pub const fn slot(number: usize) -> Self {
        FIRST_SLOT.plus(number)
    }

    /// The first `count` slots.
    pub fn slots(count: usize) -> impl Iterator<Item = Self> {
        (0..count).map(Self::slot)
    }

    pub fn pages() -> impl ExactSizeIterator<Item = Self> {
        PAGES.map(Self)
    }

    #[must_use]
    pub const fn plus(self, distance: usize) -> Self {
        Self(self.0 + distance)
    }

    pub const fn is_register(self) -> bool {
        self.0 < PAGES.start
    }

    pub fn slot_number(self) -> Option<usize> {
        self.0.checked_sub(FIRST_SLOT.0)
    }

    pub fn page_number(self) -> Option<usize> {
        PAGES.contains(&self.0).then(|| self.0 - PAGES.start)
    }

    /// X for Y, and Y for X.
    #[must_use]
    pub fn other_index(self) -> Self {
        if self == X { Y } else { X }
    }
}

pub type Temps = SmallVec<[Temp; 6]>;

#[derive(Clone, Default, PartialEq, Eq)]
pub struct TempSet(FixedBitSet);

impl TempSet {
    /// Sets that are compared or joined must have the same capacity.
    pub fn with_capacity(count: usize) -> Self {
        Self(FixedBitSet::with_capacity(count))
    }

    pub fn capacity(&self) -> usize {
        self.0.len()
    }

    pub fn insert(&mut self, temp: Temp) {
        self.0.insert(temp.0);
    }

    pub fn remove(&mut self, temp: Temp) {
        self.0.remove(temp.0);
    }

    pub fn union_with(&mut self, other: &Self) {
        self.0.union_with(&other.0);
    }

    /// Lowest first.
    pub fn iter(&self) -> impl Iterator<Item = Temp> + '_ {
        self.0.ones().map(Temp)
    }
}

impl Index<Temp> for TempSet {
    type Output = bool;

    fn index(&self, temp: Temp) -> &bool {
        &self.0[temp.0]
    }
}

impl Extend<Temp> for TempSet {
    fn extend<I: IntoIterator<Item = Temp>>(&mut self, temps: I) {
        self.0.extend(temps.into_iter().map(usize::from));
    }
}

impl FromIterator<Temp> for TempSet {
    fn from_iter<I: IntoIterator<Item = Temp>>(temps: I) -> Self {
        Self(temps.into_iter().map(usize::from).collect())
    }
}
