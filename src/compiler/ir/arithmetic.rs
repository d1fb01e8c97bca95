//! Arithmetic at build time, which keeps track of all that a result was made from.
//!
//! `None` always means that the result depends on an unplaced address in a way that neither this
//! nor the linker can work out.

use std::ops::RangeInclusive;

use super::{Byte, Cell, Formula, Memory, Mix, MixId, Origin, Primitive};

/// A mix of more objects than this stands for all from its lowest to its highest.
const MIX_LIMIT: usize = 32;
/// No code or string lies in zero page.
const LOWEST_PLACE: u16 = 0x100;
const SIGN: u16 = 0x8000;

impl Memory {
    /// The result of a primitive of the form `( a b -- c )`.
    pub fn compute(&mut self, primitive: Primitive, a: Cell, b: Cell) -> Option<Cell> {
        let plain = primitive.apply_to_cells(a, b)?;
        match primitive {
            _ if matches!(plain.origin, Origin::Mixed(MixId::Of(_))) => {
                Some(self.mixed(plain.value, &[plain], false))
            }
            _ if plain.origin != Origin::Mangled => Some(plain),
            Primitive::Equal => self.are_equal(a, b).map(Cell::flag),
            Primitive::UnsignedLess => self.is_below(a, b, 0).map(Cell::flag),
            Primitive::Less => self.is_below(a, b, SIGN).map(Cell::flag),
            _ if a.known().and(b.known()).is_some() => {
                let adds = matches!(primitive, Primitive::Add | Primitive::Subtract);
                Some(self.mixed(plain.value, &[a, b], adds))
            }
            _ => self.for_linker(primitive, a, b),
        }
    }

    /// `2/`
    pub fn halve(&mut self, cell: Cell) -> Option<Cell> {
        if let Some(value) = cell.known() {
            return Some(self.mixed((value as i16 >> 1) as u16, &[cell], false));
        }
        let shifted = self.compute(Primitive::ShiftRight, cell, 1.into())?;
        let sign = self.compute(Primitive::And, cell, SIGN.into())?;
        self.compute(Primitive::Or, shifted, sign)
    }

    /// `um*`
    pub fn multiply(&mut self, a: Cell, b: Cell) -> Option<[Cell; 2]> {
        let high = match a.known().zip(b.known()) {
            Some((x, y)) => {
                self.mixed(((u32::from(x) * u32::from(y)) >> 16) as u16, &[a, b], false)
            }
            None => self.derived.add_formula(Formula::HighProduct(a, b))?,
        };
        Some([self.compute(Primitive::Multiply, a, b)?, high])
    }

    /// `um/mod`, by anything but zero.
    pub fn divide(&mut self, low: Cell, high: Cell, by: Cell) -> Option<[Cell; 2]> {
        let (upper, divisor) = (u32::from(high.known()?), u32::from(by.known()?));
        if let Some(lower) = low.known() {
            let dividend = upper << 16 | u32::from(lower);
            let results = [dividend % divisor, dividend / divisor];
            return Some(results.map(|value| self.mixed(value as u16, &[low, high, by], false)));
        }
        if upper != 0 {
            return None;
        }
        if divisor.is_power_of_two() {
            let bits = Cell::number(divisor.ilog2() as u16);
            let remainder = self.compute(Primitive::And, low, Cell::number(by.value - 1))?;
            return Some([remainder, self.compute(Primitive::ShiftRight, low, bits)?]);
        }
        let quotient = self.derived.add_formula(Formula::Quotient(low, by))?;
        let whole = self.compute(Primitive::Multiply, quotient, by)?;
        Some([self.compute(Primitive::Subtract, low, whole)?, quotient])
    }

    /// The low and the high byte.
    pub fn halves(&self, cell: Cell) -> [Byte; 2] {
        match self.derived.formula_of(cell) {
            Some(Formula::Bytes(bytes)) => bytes,
            _ => [Byte::Low(cell), Byte::High(cell)],
        }
    }

    /// The cell that has these bytes, the low one first.
    pub fn join(&mut self, bytes: [Byte; 2]) -> Option<Cell> {
        let (plain, cells) = (Byte::join(bytes), bytes.map(Byte::cell));
        if plain.origin != Origin::Mangled {
            return Some(plain);
        }
        if cells.iter().all(|cell| cell.known().is_some()) {
            return Some(self.mixed(plain.value, &cells, false));
        }
        let canonical = |byte: Byte| byte.as_number().map_or(byte, Byte::number);
        self.derived
            .add_formula(Formula::Bytes(bytes.map(canonical)))
    }

    pub fn is_zero(&self, cell: Cell) -> Option<bool> {
        match (cell.known(), self.derived.formula_of(cell)) {
            (Some(value), _) => Some(value == 0),
            (_, Some(Formula::Binary(Primitive::Subtract | Primitive::Xor, a, b))) => {
                self.are_equal(a, b)
            }
            (_, Some(Formula::Binary(Primitive::Or, a, b))) => [a, b]
                .into_iter()
                .find_map(|it| self.is_zero(it).filter(|zero| !zero)),
            _ => (*self.bounds(cell).start() > 0).then_some(false),
        }
    }

    pub fn are_equal(&self, a: Cell, b: Cell) -> Option<bool> {
        let is_own = |cell: Cell| cell.known().is_some() || self.is_own_place(cell);
        let (x, y) = (self.bounds(a), self.bounds(b));
        match (a.known(), b.known()) {
            (Some(a), Some(b)) => Some(a == b),
            _ if a.origin == Origin::Mangled || b.origin == Origin::Mangled => None,
            _ if a.origin == b.origin => Some(a.value == b.value),
            (Some(0), _) => self.is_zero(b),
            (_, Some(0)) => self.is_zero(a),
            _ => (is_own(a) && is_own(b) || x.end() < y.start() || y.end() < x.start())
                .then_some(false),
        }
    }

    /// Whether it is an address that nothing of another origin can have.
    fn is_own_place(&self, cell: Cell) -> bool {
        match cell.origin {
            Origin::Table(id) => (0..=self.table(id).len() as i32).contains(&cell.offset().into()),
            Origin::Xt(_) | Origin::Name(_) => cell.offset() == 0,
            origin => matches!(origin, Origin::Return(_)),
        }
    }

    /// Compares without signs, after flipping the bits of `bias`.
    fn is_below(&self, a: Cell, b: Cell, bias: u16) -> Option<bool> {
        if a.origin == b.origin
            && (a.is_placed_by_linker() || a == b && a.origin != Origin::Mangled)
        {
            return Some(a.offset() < b.offset());
        }
        let biased = |cell: Cell| {
            let (least, most) = self.bounds(cell).into_inner();
            match (least ^ most) & bias {
                0 => (least ^ bias, most ^ bias),
                _ => (0, u16::MAX),
            }
        };
        let (x, y) = (biased(a), biased(b));
        (x.1 < y.0 || x.0 >= y.1).then_some(x.1 < y.0)
    }

    /// The values that a cell can have, wherever things are placed.
    fn bounds(&self, cell: Cell) -> RangeInclusive<u16> {
        let (base, offset) = cell.without_offset();
        match (cell.known(), self.halves(base)[1].as_number()) {
            (Some(value), _) => value..=value,
            (_, Some(page)) => {
                let least = (u16::from(page) << 8).wrapping_add(offset);
                least
                    .checked_add(0xff)
                    .map_or(0..=u16::MAX, |most| least..=most)
            }
            _ if cell.is_placed_by_linker() && offset as i16 >= -1 => LOWEST_PLACE..=u16::MAX,
            _ if matches!(cell.origin, Origin::Return(_)) => LOWEST_PLACE..=u16::MAX,
            _ => 0..=u16::MAX,
        }
    }

    /// A value that was made from cells that are all known.
    fn mixed(&mut self, value: u16, operands: &[Cell], adds: bool) -> Cell {
        let mut mix = Mix::default();
        for operand in operands {
            match operand.origin {
                Origin::Data(id) => _ = mix.objects.insert(id),
                Origin::Mixed(id) => {
                    let earlier = self.derived.mix(id);
                    mix.objects.extend(&earlier.objects);
                    mix.is_distance |= earlier.is_distance;
                }
                _ => {}
            }
        }
        mix.is_distance |= adds && mix.objects.len() > 1 || mix.objects.len() > MIX_LIMIT;
        if mix.is_distance {
            let ordered = mix
                .objects
                .iter()
                .map(|&id| (self.object(id).addresses.start, id));
            let ends = ordered.clone().min().into_iter().chain(ordered.max());
            mix.objects = ends.map(|(_, id)| id).collect();
        }
        let origin = match Vec::from_iter(mix.objects.iter().copied())[..] {
            [] => Origin::Number,
            [only] if self.object(only).addresses.contains(&value.into()) => Origin::Data(only),
            [only] => Origin::Mixed(MixId::Of(only)),
            _ => self.derived.add_mix(mix),
        };
        Cell { value, origin }
    }

    /// A formula for the result, unless the operation undoes an earlier one.
    fn for_linker(&mut self, primitive: Primitive, a: Cell, b: Cell) -> Option<Cell> {
        use Primitive::*;
        let (zero, [low, high]) = (Byte::number(0), self.halves(a));
        match (primitive, b.known()) {
            (Add | Multiply | And | Or | Xor, None) if a.known().is_some() => {
                return self.for_linker(primitive, b, a);
            }
            (ShiftLeft | ShiftRight, None) => return None,
            (ShiftLeft | ShiftRight, Some(16..)) => return Some(0.into()),
            (And, Some(0x00ff)) => return self.join([low, zero]),
            (And, Some(0xff00)) => return self.join([zero, high]),
            (ShiftLeft, Some(8)) | (Multiply, Some(0x100)) => return self.join([zero, low]),
            (ShiftRight, Some(8)) => return self.join([high, zero]),
            _ => {}
        }
        let [other_low, other_high] = self.halves(b);
        let either = |x: Byte, y: Byte| match (x.as_number(), y.as_number()) {
            (Some(0), _) => Some(y),
            (_, Some(0)) => Some(x),
            _ => None,
        };
        if let (Add | Or | Xor, Some(low), Some(high)) =
            (primitive, either(low, other_low), either(high, other_high))
        {
            return self.join([low, high]);
        }
        let ((x, i), (y, j)) = (a.without_offset(), b.without_offset());
        let (a, b, offset) = match primitive {
            Add => (x, y, i.wrapping_add(j)),
            Subtract => (x, y, i.wrapping_sub(j)),
            _ => (a, b, 0),
        };
        let formula = Formula::Binary(primitive, a, b);
        let cell = self.undone(primitive, a, b);
        Some(
            cell.or_else(|| self.derived.add_formula(formula))?
                .plus(offset),
        )
    }

    /// As in `a + (b - a)`, which is `b`.
    fn undone(&self, primitive: Primitive, a: Cell, b: Cell) -> Option<Cell> {
        use Primitive::{Add, Subtract, Xor};
        let made_by = |wanted: Primitive, cell: Cell| match self.derived.formula_of(cell)? {
            Formula::Binary(primitive, x, y) if primitive == wanted => Some((x, y)),
            _ => None,
        };
        let unless = |(x, y): (Cell, Cell), gone: Cell| (y == gone).then_some(x);
        let other =
            |(x, y): (Cell, Cell), gone: Cell| unless((x, y), gone).or(unless((y, x), gone));
        let either_way = |undo: &dyn Fn(Cell, Cell) -> Option<Cell>| undo(a, b).or(undo(b, a));
        match primitive {
            Add => either_way(&|a, b| unless(made_by(Subtract, a)?, b)),
            Xor => either_way(&|a, b| other(made_by(Xor, a)?, b)),
            Subtract => (made_by(Add, a).and_then(|sum| other(sum, b)))
                .or_else(|| made_by(Subtract, b).and_then(|(x, y)| unless((y, x), a))),
            _ => None,
        }
    }
}
