//! The primitives that compute, and what cannot be decided before the image is linked.

use super::Front;
use super::fault::{self, Fault, Outcome};
use crate::compiler::ir::{Cell, Origin, Primitive};

impl Front {
    pub(super) fn compute(&mut self, primitive: Primitive) -> Outcome {
        match primitive {
            Primitive::Halve => {
                let cell = self.pop()?;
                let half = self.program.memory.halve(cell);
                self.push(self.decided(half, &[cell])?)
            }
            Primitive::UmStar => {
                let [a, b] = self.take()?;
                let product = self.program.memory.multiply(a, b);
                self.push_all(&self.decided(product, &[a, b])?)
            }
            Primitive::UmSlashMod => self.take().and_then(|cells| self.divide(cells)),
            _ => {
                let [a, b] = self.take()?;
                let mut result = self.program.memory.compute(primitive, a, b);
                if result.is_none()
                    && matches!(primitive, Primitive::Less | Primitive::UnsignedLess)
                    && let Some([a, b]) = self.guess_order([a, b])
                {
                    result = self.program.memory.compute(primitive, a, b);
                }
                self.push(self.decided(result, &[a, b])?)
            }
        }
    }

    fn divide(&mut self, cells @ [low, high, by]: [Cell; 3]) -> Outcome {
        if by.known() == Some(0) {
            return Err(Fault::thrown(fault::DIVISION_BY_ZERO));
        }
        let results = self.program.memory.divide(low, high, by);
        self.push_all(&self.decided(results, &cells)?)
    }

    /// Does the work of `/mod` if that is to split an unplaced address, and tells whether it was.
    /// The address has no sign, so that its bytes come out as they do at the prompt, where it is low.
    pub(super) fn divide_address(&mut self) -> Outcome<bool> {
        let Some(&[address, by]) = self.stack.last_chunk() else {
            return Ok(false);
        };
        let splits = address.is_placed_by_linker() && matches!(by.known(), Some(1..0x8000));
        if splits {
            self.take::<2>()?;
            self.divide([address, Cell::number(0), by])?;
        }
        Ok(splits)
    }

    pub(super) fn number(&self, cell: Cell) -> Outcome<u16> {
        self.decided(cell.known(), &[cell])
    }

    /// A result, or else the error for its operands.
    pub(super) fn decided<T>(&self, result: Option<T>, operands: &[Cell]) -> Outcome<T> {
        result.ok_or_else(|| self.undecided(operands))
    }

    pub(super) fn undecided(&self, operands: &[Cell]) -> Fault {
        let derived = &self.program.memory.derived;
        let mut leaves = operands.iter().flat_map(|&cell| derived.leaves(cell));
        let place = leaves.find_map(|leaf| match leaf.origin {
            Origin::Xt(word) | Origin::Name(word) | Origin::Return(word) => {
                Some(format!("`{}`", self.program[word].name))
            }
            Origin::Table(_) => Some("a string or of machine code".into()),
            _ => None,
        });
        let place = place.unwrap_or("code".into());
        let message = format!(
            "this depends on the address of {place}, which is not known until the image is linked"
        );
        let hint = "such an address can be stored, split and added to at build time; \
                    to decide by it, use a word that runs on the target";
        Fault::fatal(fault::UNSUPPORTED, message).note(hint.into())
    }
}
