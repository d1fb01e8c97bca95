//! Values that may depend on where things are placed.

use super::Symbol;
use crate::source::Diagnostic;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Expr {
    Number(i32),
    Symbol(Symbol),
    /// The address of the item that holds this expression.
    Here,
    Unary(UnaryOp, Box<Expr>),
    Binary(BinaryOp, Box<Expr>, Box<Expr>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum UnaryOp {
    Negate,
    Invert,
    /// Bits 0 to 7.
    Low,
    /// Bits 8 to 15.
    High,
    /// Bits 16 to 23.
    Bank,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum BinaryOp {
    Add,
    Subtract,
    Multiply,
    /// Rounds towards zero.
    Divide,
    And,
    Or,
    Xor,
    ShiftLeft,
    /// Keeps the sign.
    ShiftRight,
}

impl UnaryOp {
    /// `None` on overflow.
    fn apply(self, value: i32) -> Option<i32> {
        match self {
            Self::Negate => value.checked_neg(),
            Self::Invert => Some(!value),
            Self::Low => Some(value & 0xFF),
            Self::High => Some(value >> 8 & 0xFF),
            Self::Bank => Some(value >> 16 & 0xFF),
        }
    }
}

impl BinaryOp {
    /// `None` on overflow or division by zero.
    fn apply(self, left: i32, right: i32) -> Option<i32> {
        let shift = u32::try_from(right).ok().filter(|&count| count < i32::BITS);
        match self {
            Self::Add => left.checked_add(right),
            Self::Subtract => left.checked_sub(right),
            Self::Multiply => left.checked_mul(right),
            Self::Divide => left.checked_div(right),
            Self::And => Some(left & right),
            Self::Or => Some(left | right),
            Self::Xor => Some(left ^ right),
            Self::ShiftLeft => (i64::from(left) << shift?).try_into().ok(),
            Self::ShiftRight => Some(left >> shift?),
        }
    }
}

impl Expr {
    /// Folds a constant.
    pub fn unary(op: UnaryOp, operand: Self) -> Self {
        let folded = operand.as_number().and_then(|value| op.apply(value));
        folded.map_or_else(|| Self::Unary(op, operand.into()), Self::Number)
    }

    /// Folds constants, and keeps a symbol with offsets in the one form `symbol + number`.
    pub fn binary(op: BinaryOp, left: Self, right: Self) -> Self {
        let folded = match (op, left.as_number(), right.as_number()) {
            (_, Some(left), Some(right)) => op.apply(left, right),
            (BinaryOp::Add, None, Some(offset)) => return left.plus(offset),
            (BinaryOp::Add, Some(offset), None) => return right.plus(offset),
            (BinaryOp::Subtract, None, Some(offset)) if offset != i32::MIN => {
                return left.plus(-offset);
            }
            (BinaryOp::Subtract, None, None) => {
                let ((base, from), (other_base, to)) = (right.split_offset(), left.split_offset());
                to.checked_sub(from).filter(|_| base == other_base)
            }
            _ => None,
        };
        folded.map_or_else(|| Self::Binary(op, left.into(), right.into()), Self::Number)
    }

    #[must_use]
    pub fn plus(self, offset: i32) -> Self {
        if let Some(sum) = self.as_number().and_then(|value| value.checked_add(offset)) {
            return Self::Number(sum);
        }
        let (base, earlier) = self.split_offset();
        let (base, offset) = earlier
            .checked_add(offset)
            .map_or((&self, offset), |sum| (base, sum));
        match offset {
            0 => base.clone(),
            _ => Self::Binary(
                BinaryOp::Add,
                base.clone().into(),
                Self::Number(offset).into(),
            ),
        }
    }

    #[must_use]
    pub fn minus(self, other: Self) -> Self {
        Self::binary(BinaryOp::Subtract, self, other)
    }

    #[must_use]
    pub fn or(self, bits: i32) -> Self {
        Self::binary(BinaryOp::Or, self, Self::Number(bits))
    }

    #[must_use]
    pub fn low(self) -> Self {
        Self::unary(UnaryOp::Low, self)
    }

    #[must_use]
    pub fn high(self) -> Self {
        Self::unary(UnaryOp::High, self)
    }

    pub fn as_number(&self) -> Option<i32> {
        match self {
            Self::Number(value) => Some(*value),
            _ => None,
        }
    }

    /// Takes `base + number` apart. Anything else is its own base, with offset 0.
    pub fn split_offset(&self) -> (&Self, i32) {
        match self {
            Self::Binary(BinaryOp::Add, base, offset) => offset
                .as_number()
                .map_or((self, 0), |offset| (base, offset)),
            _ => (self, 0),
        }
    }

    /// Calls `visit` for each use of a symbol.
    pub fn for_each_symbol<'a>(&'a self, visit: &mut impl FnMut(&'a Symbol)) {
        match self {
            Self::Number(_) | Self::Here => {}
            Self::Symbol(symbol) => visit(symbol),
            Self::Unary(_, operand) => operand.for_each_symbol(visit),
            Self::Binary(_, left, right) => {
                left.for_each_symbol(visit);
                right.for_each_symbol(visit);
            }
        }
    }

    pub fn evaluate(
        &self,
        here: i32,
        address_of: &impl Fn(&Symbol) -> Option<i32>,
    ) -> Result<i32, Diagnostic> {
        let overflow = || Diagnostic::new("the expression overflows 32 bits");
        match self {
            Self::Number(value) => Ok(*value),
            Self::Here => Ok(here),
            Self::Symbol(symbol) => address_of(symbol)
                .ok_or_else(|| Diagnostic::new(format!("unknown symbol `{symbol}`"))),
            Self::Unary(op, operand) => op
                .apply(operand.evaluate(here, address_of)?)
                .ok_or_else(overflow),
            Self::Binary(op, left, right) => {
                match (
                    op,
                    left.evaluate(here, address_of)?,
                    right.evaluate(here, address_of)?,
                ) {
                    (BinaryOp::Divide, _, 0) => Err(Diagnostic::new("division by zero")),
                    (_, left, right) => op.apply(left, right).ok_or_else(overflow),
                }
            }
        }
    }
}

impl From<Symbol> for Expr {
    fn from(symbol: Symbol) -> Self {
        Self::Symbol(symbol)
    }
}

impl From<&Symbol> for Expr {
    fn from(symbol: &Symbol) -> Self {
        Self::Symbol(symbol.clone())
    }
}

impl From<i32> for Expr {
    fn from(value: i32) -> Self {
        Self::Number(value)
    }
}

impl From<u16> for Expr {
    fn from(value: u16) -> Self {
        Self::Number(value.into())
    }
}

impl From<u8> for Expr {
    fn from(value: u8) -> Self {
        Self::Number(value.into())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn symbol(name: &str) -> Expr {
        Symbol::new(name).into()
    }

    #[test]
    fn constants_fold() {
        assert_eq!(
            Expr::from(0x12FF).plus(1).high().or(0x80),
            Expr::Number(0x93)
        );
        assert_eq!(Expr::from(-2).high(), Expr::Number(0xFF));
    }

    #[test]
    fn offsets_merge() {
        assert_eq!(symbol("a").plus(3).minus(1.into()), symbol("a").plus(2));
        assert_eq!(symbol("a").plus(3).plus(-3), symbol("a"));
        assert_eq!(
            symbol("a").plus(5).minus(symbol("a").plus(1)),
            Expr::Number(4)
        );
        assert_eq!(symbol("a").plus(5).minus(symbol("b")).as_number(), None);
    }

    #[test]
    fn what_cannot_fold_fails_when_evaluated() {
        let error = |op, left: i32, right: i32| {
            let expr = Expr::binary(op, left.into(), right.into());
            expr.evaluate(0, &|_| None).unwrap_err().message
        };
        assert_eq!(error(BinaryOp::Divide, 1, 0), "division by zero");
        assert!(error(BinaryOp::Add, i32::MAX, 1).contains("overflows"));
        assert!(error(BinaryOp::ShiftLeft, 2, 31).contains("overflows"));
        assert!(error(BinaryOp::ShiftRight, 2, -1).contains("overflows"));
    }
}
