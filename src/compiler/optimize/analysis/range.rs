//! What is known about a 16-bit value: an arc of the number circle, and bits that are clear.

use crate::compiler::ir::Cell;
use crate::compiler::ssa::{Binary, Relation};

/// Added to a value, it turns the signed order into the unsigned one.
pub const SIGN: u16 = 0x8000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Range {
    /// The values are `start`, `start + 1`, up to `start + span`, which may wrap.
    pub start: u16,
    pub span: u16,
    pub zeros: u16,
}

/// All the bits up to the highest one of `value`.
fn smear(value: u16) -> u16 {
    u16::MAX.checked_shr(value.leading_zeros()).unwrap_or(0)
}

fn low_bits(count: u32) -> u16 {
    !u16::MAX.checked_shl(count).unwrap_or(0)
}

impl Range {
    pub const FULL: Self = Self {
        start: 0,
        span: u16::MAX,
        zeros: 0,
    };
    pub const BYTE: Self = Self {
        start: 0,
        span: 0xff,
        zeros: 0xff00,
    };
    pub const FLAG: Self = Self {
        start: u16::MAX,
        span: 1,
        zeros: 0,
    };

    pub const fn exactly(value: u16) -> Self {
        Self {
            start: value,
            span: 0,
            zeros: !value,
        }
    }

    pub fn of_cell(cell: Cell) -> Self {
        cell.known().map_or(Self::FULL, Self::exactly)
    }

    /// The low 16 bits of the numbers from `low` to `high`.
    pub fn between(low: i64, high: i64) -> Self {
        match u16::try_from(high - low) {
            Ok(span) if span < u16::MAX => Self {
                start: low as u16,
                span,
                zeros: 0,
            }
            .with_zeros(0),
            _ => Self::FULL,
        }
    }

    /// Adds bits that are known to be clear, and lets arc and bits tighten each other.
    #[must_use]
    pub fn with_zeros(mut self, zeros: u16) -> Self {
        self.zeros |= zeros;
        let (low, high) = self.bounds(0);
        let high = (high as u16).min(!self.zeros) & !low_bits(self.zeros.trailing_ones());
        if let Some(span) = high
            .checked_sub(low as u16)
            .filter(|&span| span <= self.span)
        {
            (self.start, self.span) = (low as u16, span);
            self.zeros |= if span == 0 { !high } else { !smear(high) };
        }
        self
    }

    /// The least and the greatest of the values, with `bias` added to each.
    pub fn bounds(self, bias: u16) -> (i64, i64) {
        let low = self.start.wrapping_add(bias);
        low.checked_add(self.span)
            .map_or((0, 0xffff), |high| (low.into(), high.into()))
    }

    pub fn signed(self) -> (i64, i64) {
        let (low, high) = self.bounds(SIGN);
        (low - i64::from(SIGN), high - i64::from(SIGN))
    }

    pub fn max(self) -> i64 {
        self.bounds(0).1
    }

    pub fn constant(self) -> Option<u16> {
        (self.span == 0).then_some(self.start)
    }

    pub fn is_byte(self) -> bool {
        self.max() <= 0xff
    }

    pub fn is_natural(self) -> bool {
        self.max() < SIGN.into()
    }

    pub fn is_flag(self) -> bool {
        Self::FLAG.covers(self)
    }

    /// The low or the high byte, if it is always the same.
    pub fn byte(self, index: usize) -> Option<u8> {
        let [low, high] =
            [self.start, self.start.wrapping_add(self.span)].map(|end| end.to_le_bytes()[index]);
        let same = low == high && self.span < [1, 0x100][index];
        same.then_some(low)
            .or((self.zeros.to_le_bytes()[index] == 0xff).then_some(0))
    }

    fn covers(self, other: Self) -> bool {
        let end = u32::from(other.start.wrapping_sub(self.start)) + u32::from(other.span);
        self.span == u16::MAX || end <= self.span.into()
    }

    #[must_use]
    pub fn plus(self, offset: u16) -> Self {
        self.apply(Binary::Add, Self::exactly(offset))
    }

    #[must_use]
    pub fn join(self, other: Self) -> Self {
        let from = |a: Self, b: Self| {
            let reach = i64::from(b.start.wrapping_sub(a.start)) + i64::from(b.span);
            Self::between(
                a.start.into(),
                i64::from(a.start) + reach.max(a.span.into()),
            )
        };
        let (one, two) = (from(self, other), from(other, self));
        let arc = if one.span <= two.span { one } else { two };
        Self {
            zeros: self.zeros & other.zeros,
            ..arc
        }
        .with_zeros(0)
    }

    /// `None` if no value is in both.
    pub fn meet(self, other: Self) -> Option<Self> {
        let first = i64::from(other.start.wrapping_sub(self.start));
        let last = first + i64::from(other.span);
        let piece = |low: i64, high: i64| {
            let (low, high) = (low.max(0), high.min(self.span.into()));
            (low <= high)
                .then(|| Self::between(low + i64::from(self.start), high + i64::from(self.start)))
        };
        let arc = match (piece(first, last), piece(first - 0x1_0000, last - 0x1_0000)) {
            (Some(_), Some(_)) => {
                if self.span <= other.span {
                    self
                } else {
                    other
                }
            }
            (one, two) => one.or(two)?,
        };
        Some(arc.with_zeros(self.zeros | other.zeros))
    }

    /// The values that can stand in `relation` to one of `other`.
    pub fn refine(self, relation: Relation, other: Self) -> Option<Self> {
        let bias = if relation.is_signed() { SIGN } else { 0 };
        let (least, greatest) = other.bounds(bias);
        let (low, high) = match (relation.unsigned(), other.constant()) {
            (Relation::Equal, _) => return self.meet(other),
            (Relation::Below, _) => (0, greatest - 1),
            (Relation::NotAbove, _) => (0, greatest),
            (Relation::Above, _) => (least + 1, 0xffff),
            (Relation::NotBelow, _) => (least, 0xffff),
            (_, Some(value)) if self.span < u16::MAX || value == 0 => {
                (i64::from(value) + 1, i64::from(value) + 0xffff)
            }
            _ => return Some(self),
        };
        let bias = i64::from(bias);
        (low <= high).then(|| self.meet(Self::between(low - bias, high - bias)))?
    }

    /// Whether the relation holds, if that is the same for all values.
    pub fn decide(self, relation: Relation, other: Self) -> Option<bool> {
        [true, false].into_iter().find(|&holds| {
            let contrary = if holds { relation.negated() } else { relation };
            self.refine(contrary, other).is_none()
        })
    }

    #[must_use]
    pub fn apply(self, binary: Binary, other: Self) -> Self {
        if let (Some(left), Some(right)) = (self.constant(), other.constant()) {
            return binary
                .fold(left.into(), right.into())
                .map_or(Self::FULL, Self::of_cell);
        }
        let arc = |range: Self| {
            (
                i64::from(range.start),
                i64::from(range.start) + i64::from(range.span),
            )
        };
        let ((a0, a1), (b0, b1)) = (arc(self), arc(other));
        let (a_even, b_even) = (self.zeros.trailing_ones(), other.zeros.trailing_ones());
        let both_even = low_bits(a_even.min(b_even));
        match (binary, other.constant()) {
            (Binary::Add, _) => Self::between(a0 + b0, a1 + b1).with_zeros(both_even),
            (Binary::Subtract, _) => Self::between(a0 - b1, a1 - b0).with_zeros(both_even),
            (Binary::Multiply, _) => {
                let product = |(a0, a1): (i64, i64), (b0, b1): (i64, i64)| {
                    let corners = [a0 * b0, a0 * b1, a1 * b0, a1 * b1].into_iter();
                    Self::between(
                        corners.clone().min().unwrap_or(0),
                        corners.max().unwrap_or(0),
                    )
                };
                let (unsigned, signed) = (
                    product((a0, a1), (b0, b1)),
                    product(self.signed(), other.signed()),
                );
                if unsigned.span <= signed.span {
                    unsigned
                } else {
                    signed
                }
                .with_zeros(low_bits(a_even + b_even))
            }
            (Binary::And | Binary::Or | Binary::Xor, _) if self.is_flag() && other.is_flag() => {
                Self::FLAG
            }
            (Binary::And, _) => {
                Self::between(0, self.max().min(other.max())).with_zeros(self.zeros | other.zeros)
            }
            (Binary::Or, _) => Self::between(self.bounds(0).0.max(other.bounds(0).0), 0xffff)
                .with_zeros(self.zeros & other.zeros),
            (Binary::Xor, Some(u16::MAX)) => Self::between(-1 - a1, -1 - a0),
            (Binary::Xor, _) => Self::FULL.with_zeros(self.zeros & other.zeros),
            (Binary::ShiftLeft | Binary::ShiftRight, Some(16..)) => Self::exactly(0),
            (Binary::ShiftLeft, Some(count)) => {
                Self::between(a0 << count, a1 << count).with_zeros(!(!self.zeros << count))
            }
            (Binary::ShiftLeft, None) => {
                Self::between(0, self.max() << other.max().min(16)).with_zeros(low_bits(a_even))
            }
            (Binary::ShiftRight, Some(count)) => {
                Self::between(self.bounds(0).0 >> count, self.max() >> count)
                    .with_zeros(!(!self.zeros >> count))
            }
            (Binary::ShiftRight, None) => Self::between(0, self.max()),
            (Binary::ShiftRightSigned, count) => {
                let (low, high) = self.signed();
                count.map_or(Self::FULL, |count| {
                    Self::between(low >> count.min(15), high >> count.min(15))
                })
            }
        }
    }

    /// Joins `grown`, and moves each end that grew on to the next of `stops`.
    #[must_use]
    pub fn widen(self, grown: Self, stops: &[u16]) -> Self {
        let joined = self.join(grown);
        let end = |range: Self| range.start.wrapping_add(range.span);
        let stops = || stops.iter().chain(&[0, 0xff, SIGN - 1, SIGN, u16::MAX]);
        let up = stops()
            .map(|stop| stop.wrapping_sub(end(joined)))
            .min()
            .filter(|_| end(joined) != end(self));
        let down = stops()
            .map(|stop| joined.start.wrapping_sub(*stop))
            .min()
            .filter(|_| joined.start != self.start);
        let low = i64::from(joined.start);
        let high = low + i64::from(joined.span) + i64::from(up.unwrap_or(0));
        let even = low_bits(joined.zeros.trailing_ones());
        Self::between(low - i64::from(down.unwrap_or(0)), high).with_zeros(even)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn holds(range: Range, value: u16) -> bool {
        range.covers(Range::exactly(value)) && value & range.zeros == 0
    }

    /// A range, and a value in it.
    fn sample(random: &mut fastrand::Rng) -> (Range, u16) {
        let mut edge = || {
            [0u16, 8, 0xff, 0x8000, 0xff00][random.usize(..5)]
                .wrapping_add(random.i16(-6..6) as u16)
        };
        let (value, other) = (edge(), edge());
        (Range::exactly(value).join(Range::exactly(other)), value)
    }

    #[test]
    fn no_operation_loses_a_value() {
        use Relation::*;
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..50_000 {
            let ((a, x), (b, y)) = (sample(&mut random), sample(&mut random));
            assert!(holds(a, x) && holds(a.join(b), x) && holds(a.widen(b, &[9]), y));
            assert!((0..2).all(|index| {
                a.byte(index)
                    .is_none_or(|byte| byte == x.to_le_bytes()[index])
            }));
            let binaries = Binary::PRIMITIVES.map(|(binary, _)| binary).into_iter();
            for binary in binaries.chain([Binary::ShiftRightSigned]) {
                let result = binary.fold(x.into(), y.into()).unwrap().value;
                assert!(holds(a.apply(binary, b), result), "{a:?} {binary:?} {b:?}");
                assert!(
                    holds(a.apply(binary, Range::exactly(y)), result),
                    "{a:?} {binary:?} {y}"
                );
            }
            for relation in [
                Equal, NotEqual, Less, NotLess, Greater, NotGreater, Below, NotBelow, Above,
                NotAbove,
            ] {
                for other in [b, Range::exactly(y)] {
                    let kept = a
                        .refine(relation, other)
                        .is_some_and(|range| holds(range, x));
                    assert!(
                        kept || !relation.holds(x, y),
                        "{a:?} {relation:?} {other:?}"
                    );
                }
            }
        }
    }
}
