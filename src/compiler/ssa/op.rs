//! What instructions and branches compute.

use crate::compiler::ir::{Cell, ObjectId, Primitive, WordId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    Copy,
    /// A copy that passes do not see through. What is computed from it after a recursive call is
    /// thus not taken from before the call.
    Renew,
    Binary(Binary),
    /// Gives a flag.
    Compare(Relation),
    /// `um*`.
    WideMultiply,
    /// `um/mod` by a divisor that is not zero.
    Divide,
    /// `( index limit step -- flag )`: whether `+loop` goes round again.
    LoopContinues,
    Load(Access),
    /// `( value address -- )`.
    Store(Access),
    Call(WordId),
    /// `( arguments.. xt -- results.. )` at a site of `execute`.
    Dispatch(WordId),
    /// `( xt -- )`: a call on the real stack that `Unwind` may cut short.
    Try(WordId),
    Unwind,
    /// `( stack-pointer -- stack-pointer )`: calls a word that is written in assembly. One that
    /// leaves the stack alone takes and gives nothing.
    Assembly(WordId),
    /// To and from the CPU's stack, for a word whose return stack varies.
    PushReturn,
    PullReturn,
    /// `( found expected -- )`: must be proved to take the same return marker twice.
    Returned,
    /// A word that a standalone program cannot have.
    Refused(WordId),
    Resident(Resident),
}

/// What a word that is built into a resident system does with that system.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Resident {
    /// Puts the arguments on its data stack, with a check for overflow or without.
    Push { checked: bool },
    /// Takes the results from there.
    Pull { checked: bool },
    /// Calls one of its words, which works on that stack.
    Call(WordId),
}

impl Op {
    /// Whether the results depend on the arguments alone, and nothing else happens.
    pub fn is_pure(self) -> bool {
        match self {
            Self::Copy | Self::Binary(_) | Self::Compare(_) => true,
            Self::WideMultiply | Self::Divide | Self::LoopContinues => true,
            Self::Load(access) => matches!(access.place, Place::ReadOnly(_)),
            _ => false,
        }
    }

    /// Whether it can be left out when nothing uses its results.
    pub fn is_removable(self) -> bool {
        self.is_movable() || self == Self::Renew
    }

    /// Whether it can be done at another time, as long as its memory is not written in between.
    pub fn is_movable(self) -> bool {
        self.is_pure() || matches!(self, Self::Load(access) if access.place != Place::Volatile)
    }

    pub fn is_dispatch(self) -> bool {
        matches!(self, Self::Dispatch(_) | Self::Try(_))
    }

    /// Whether it runs code that may use any memory.
    pub fn is_call(self) -> bool {
        self.is_dispatch()
            || matches!(
                self,
                Self::Call(_) | Self::Assembly(_) | Self::Resident(Resident::Call(_))
            )
    }

    pub fn may_write(self, place: Place) -> bool {
        match self {
            Self::Store(access) => access.place.overlaps(place),
            _ => self.is_call() && !matches!(place, Place::ReadOnly(_)),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Binary {
    Add,
    Subtract,
    Multiply,
    And,
    Or,
    Xor,
    ShiftLeft,
    ShiftRight,
    /// Keeps the sign. The count is a constant.
    ShiftRightSigned,
}

impl Binary {
    pub const PRIMITIVES: [(Self, Primitive); 8] = [
        (Self::Add, Primitive::Add),
        (Self::Subtract, Primitive::Subtract),
        (Self::Multiply, Primitive::Multiply),
        (Self::And, Primitive::And),
        (Self::Or, Primitive::Or),
        (Self::Xor, Primitive::Xor),
        (Self::ShiftLeft, Primitive::ShiftLeft),
        (Self::ShiftRight, Primitive::ShiftRight),
    ];

    pub fn commutes(self) -> bool {
        matches!(
            self,
            Self::Add | Self::Multiply | Self::And | Self::Or | Self::Xor
        )
    }

    /// `None` if the result must wait for the linker, or would forget an object that it may
    /// point to.
    pub fn fold(self, left: Cell, right: Cell) -> Option<Cell> {
        use crate::compiler::ir::Origin::{Data, Mangled};
        let Some((_, primitive)) = Self::PRIMITIVES.iter().find(|(binary, _)| *binary == self)
        else {
            let value = (left.known()? as i16 >> right.known()?.min(15)) as u16;
            return (!matches!(left.origin, Data(_))).then_some(Cell { value, ..left });
        };
        primitive
            .apply_to_cells(left, right)
            .filter(|cell| cell.origin != Mangled)
    }
}

/// `Below`, `Above` and their opposites compare without signs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Relation {
    Equal,
    NotEqual,
    Less,
    NotLess,
    Greater,
    NotGreater,
    Below,
    NotBelow,
    Above,
    NotAbove,
}

impl Relation {
    #[must_use]
    pub fn negated(self) -> Self {
        use Relation::*;
        [
            NotEqual, Equal, NotLess, Less, NotGreater, Greater, NotBelow, Below, NotAbove, Above,
        ][self as usize]
    }

    /// The same relation, seen from the other operand.
    #[must_use]
    pub fn swapped(self) -> Self {
        use Relation::*;
        [
            Equal, NotEqual, Greater, NotGreater, Less, NotLess, Above, NotAbove, Below, NotBelow,
        ][self as usize]
    }

    #[must_use]
    pub fn unsigned(self) -> Self {
        use Relation::*;
        [
            Equal, NotEqual, Below, NotBelow, Above, NotAbove, Below, NotBelow, Above, NotAbove,
        ][self as usize]
    }

    pub fn is_signed(self) -> bool {
        self != self.unsigned()
    }

    pub fn is_equality(self) -> bool {
        matches!(self, Self::Equal | Self::NotEqual)
    }

    /// The orders for which it holds: bit 0 for less, bit 1 for equal, bit 2 for greater.
    fn orders(self) -> u8 {
        [
            0b010, 0b101, 0b001, 0b110, 0b100, 0b011, 0b001, 0b110, 0b100, 0b011,
        ][self as usize]
    }

    pub fn holds(self, left: u16, right: u16) -> bool {
        let bias = if self.is_signed() { 0x8000 } else { 0 };
        self.orders() >> ((left ^ bias).cmp(&(right ^ bias)) as i8 + 1) & 1 != 0
    }

    /// Whether `other` holds wherever this does.
    pub fn implies(self, other: Self) -> bool {
        let comparable =
            self.is_equality() || other.is_equality() || self.is_signed() == other.is_signed();
        comparable && self.orders() & !other.orders() == 0
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Width {
    Byte = 1,
    Cell = 2,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Access {
    pub width: Width,
    pub place: Place,
}

/// What is known about the memory that an access touches.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Place {
    /// It may be a device or be used by an interrupt: every access happens, in order.
    Volatile,
    /// One of several objects, all of them `shared`.
    Shared,
    Object {
        id: ObjectId,
        /// Whether some access may reach either this object or another.
        shared: bool,
    },
    /// Memory that nothing writes.
    ReadOnly(Option<ObjectId>),
}

impl Place {
    pub fn overlaps(self, other: Self) -> bool {
        match (self, other) {
            (Self::ReadOnly(_), _) | (_, Self::ReadOnly(_)) => false,
            (Self::Object { id: a, .. }, Self::Object { id: b, .. }) => a == b,
            (Self::Object { shared, .. }, _) | (_, Self::Object { shared, .. }) => shared,
            _ => true,
        }
    }

    pub fn object(self) -> Option<ObjectId> {
        match self {
            Self::Object { id, .. } | Self::ReadOnly(Some(id)) => Some(id),
            _ => None,
        }
    }
}
