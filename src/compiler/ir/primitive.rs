//! The words that have no definition in Forth. Every machine supplies them in assembly.

use super::{Cell, Origin};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Primitive {
    Dup,
    Drop,
    Swap,
    Over,
    Rot,
    Pick,
    Depth,
    ToR,
    FromR,
    RFetch,
    I,
    J,
    Unloop,
    Add,
    Subtract,
    Multiply,
    And,
    Or,
    Xor,
    ShiftLeft,
    ShiftRight,
    Halve,
    Equal,
    Less,
    UnsignedLess,
    UmStar,
    UmSlashMod,
    Fetch,
    Store,
    CFetch,
    CStore,
    Execute,
}

impl Primitive {
    pub const ALL: [(&str, Self); 32] = [
        ("dup", Self::Dup),
        ("drop", Self::Drop),
        ("swap", Self::Swap),
        ("over", Self::Over),
        ("rot", Self::Rot),
        ("pick", Self::Pick),
        ("depth", Self::Depth),
        (">r", Self::ToR),
        ("r>", Self::FromR),
        ("r@", Self::RFetch),
        ("i", Self::I),
        ("j", Self::J),
        ("unloop", Self::Unloop),
        ("+", Self::Add),
        ("-", Self::Subtract),
        ("*", Self::Multiply),
        ("and", Self::And),
        ("or", Self::Or),
        ("xor", Self::Xor),
        ("lshift", Self::ShiftLeft),
        ("rshift", Self::ShiftRight),
        ("2/", Self::Halve),
        ("=", Self::Equal),
        ("<", Self::Less),
        ("u<", Self::UnsignedLess),
        ("um*", Self::UmStar),
        ("um/mod", Self::UmSlashMod),
        ("@", Self::Fetch),
        ("!", Self::Store),
        ("c@", Self::CFetch),
        ("c!", Self::CStore),
        ("execute", Self::Execute),
    ];

    /// The result of a primitive of the form `( a b -- c )`; `None` for the others.
    pub fn apply(self, a: u16, b: u16) -> Option<u16> {
        let flag = |flag: bool| Cell::flag(flag).value;
        Some(match self {
            Self::Add => a.wrapping_add(b),
            Self::Subtract => a.wrapping_sub(b),
            Self::Multiply => a.wrapping_mul(b),
            Self::And => a & b,
            Self::Or => a | b,
            Self::Xor => a ^ b,
            Self::ShiftLeft => a.checked_shl(b.into()).unwrap_or(0),
            Self::ShiftRight => a.checked_shr(b.into()).unwrap_or(0),
            Self::Equal => flag(a == b),
            Self::Less => flag((a as i16) < (b as i16)),
            Self::UnsignedLess => flag(a < b),
            _ => return None,
        })
    }

    /// As [`Self::apply`], keeping track of what the result points to.
    pub fn apply_to_cells(self, a: Cell, b: Cell) -> Option<Cell> {
        let value = self.apply(a.value, b.value)?;
        let compares = matches!(self, Self::Equal | Self::Less | Self::UnsignedLess);
        let known = a.known().is_some() && b.known().is_some();
        let mangled = a.origin == Origin::Mangled || b.origin == Origin::Mangled;
        let is = |cell: Cell, value: u16| cell.known() == Some(value);
        let origin = match (self, a.origin, b.origin) {
            _ if known && compares => Origin::Number,
            // The distance between two objects can lead from one to the other.
            (Self::Subtract, Origin::Data(x), Origin::Data(y)) if x == y => Origin::Number,
            (_, Origin::Number, origin) | (_, origin, _) if known => origin,
            _ if mangled => Origin::Mangled,
            (_, x, y) if x == y && (compares || self == Self::Subtract) => Origin::Number,
            (Self::Equal, ..) => return Some(Cell::flag(false)),
            (Self::And, ..) if is(a, 0) || is(b, 0) => Origin::Number,
            (Self::And, origin, _) if is(b, 0xffff) => origin,
            (Self::And, _, origin) if is(a, 0xffff) => origin,
            (Self::Or | Self::Xor, origin, _) if is(b, 0) => origin,
            (Self::Or | Self::Xor, _, origin) if is(a, 0) => origin,
            (Self::Add | Self::Subtract, origin, Origin::Number)
            | (Self::Add, Origin::Number, origin) => origin,
            _ => Origin::Mangled,
        };
        Some(Cell { value, origin })
    }
}
