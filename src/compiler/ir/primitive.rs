//! The words that have no definition in Forth. Every machine supplies them in assembly.

use super::objects::NEAR;
use super::{Cell, MixId, Origin};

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

    /// As [`Self::apply`]. The result is mangled if it needs a new mix or a formula.
    pub fn apply_to_cells(self, a: Cell, b: Cell) -> Option<Cell> {
        use Origin::{Data, Mangled, Mixed, Number};
        let value = self.apply(a.value, b.value)?;
        let compares = matches!(self, Self::Equal | Self::Less | Self::UnsignedLess);
        let is = |cell: Cell, value: u16| cell == Cell::number(value);
        let is_near = |cell: Cell| usize::from(cell.value.abs_diff(value)) <= NEAR;
        let origin = match (self, a.origin, b.origin) {
            (_, Number, Number) => Number,
            _ if compares => a.known().and(b.known()).map_or(Mangled, |_| Number),
            (_, Mangled, _) | (_, _, Mangled) => Mangled,
            (Self::And | Self::Multiply, ..) if is(a, 0) || is(b, 0) => Number,
            (Self::Xor | Self::Subtract, ..) if a == b => Number,
            (_, origin @ Mixed(_), Number) | (_, Number, origin @ Mixed(_)) => origin,
            (_, origin @ Mixed(_), other) if origin == other => origin,
            (Self::Subtract, x, y) if x == y => Number,
            (Self::And | Self::Or, origin, _) if a == b => origin,
            (Self::Add | Self::Subtract, origin, Number) | (Self::Add, Number, origin) => origin,
            (Self::And, origin, _) if is(b, 0xffff) => origin,
            (Self::And, _, origin) if is(a, 0xffff) => origin,
            (Self::Multiply, origin, _) if is(b, 1) => origin,
            (Self::Multiply, _, origin) if is(a, 1) => origin,
            (Self::Or | Self::Xor | Self::ShiftLeft | Self::ShiftRight, origin, _) if is(b, 0) => {
                origin
            }
            (Self::Or | Self::Xor, _, origin) if is(a, 0) => origin,
            // Aligning an address leaves it one.
            (Self::And | Self::Or | Self::Xor, origin @ Data(_), Number) if is_near(a) => origin,
            (Self::And | Self::Or | Self::Xor, Number, origin @ Data(_)) if is_near(b) => origin,
            (_, Data(id), Number) | (_, Number, Data(id)) => Mixed(MixId::Of(id)),
            (_, Data(x) | Mixed(MixId::Of(x)), Data(y) | Mixed(MixId::Of(y))) if x == y => {
                Mixed(MixId::Of(x))
            }
            _ => Mangled,
        };
        Some(Cell { value, origin })
    }
}
