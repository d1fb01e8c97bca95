//! The linker's names for words and tables.

use super::{Byte, Cell, Formula, Origin, Primitive, Program, TableId, WordId};
use crate::asm::{BinaryOp, Expr, Symbol};
use crate::source::Diagnostic;

/// Where other code calls a word. Only the library's names are unique, so others get a number.
pub fn code(program: &Program, word: WordId) -> Symbol {
    let name = &program[word].name;
    match program.owns_its_name(word) {
        true => Symbol::new(name),
        false => Symbol::new(format!("{name}#{}", word.0)),
    }
}

/// Another place that belongs to a word, such as `xt dup` or `nt dup`.
pub fn part(program: &Program, word: WordId, part: &str) -> Symbol {
    Symbol::new(format!("{part} {}", code(program, word)))
}

pub fn table(table: TableId) -> Symbol {
    Symbol::new(format!("table #{}", table.0))
}

pub fn table_named(symbol: &str) -> Option<TableId> {
    symbol.strip_prefix("table #")?.parse().ok().map(TableId)
}

/// A cell's value in the image.
pub fn expression(program: &Program, cell: Cell) -> Result<Expr, Diagnostic> {
    Speller { program, own: None }.cell(cell)
}

/// A byte's value in the image.
pub fn byte(program: &Program, byte: Byte) -> Result<Expr, Diagnostic> {
    Speller { program, own: None }.byte(byte)
}

/// A byte of the machine code that was assembled in `table`, and becomes the code of `word`.
pub fn code_byte(
    program: &Program,
    (table, word): (TableId, WordId),
    byte: Byte,
) -> Result<Expr, Diagnostic> {
    let own = Some((table, word));
    Speller { program, own }.byte(byte)
}

struct Speller<'a> {
    program: &'a Program,
    own: Option<(TableId, WordId)>,
}

impl Speller<'_> {
    fn cell(&self, cell: Cell) -> Result<Expr, Diagnostic> {
        let program = self.program;
        let symbol = match cell.origin {
            Origin::Number | Origin::Data(_) | Origin::Mixed(_) => return Ok(cell.value.into()),
            Origin::Table(id) => match self.own {
                Some((own, word)) if own == id => code(program, word),
                _ => table(id),
            },
            Origin::Xt(word) if program[word].within.is_some() => code(program, word),
            Origin::Xt(word) => part(program, word, "xt"),
            Origin::Name(word) => part(program, word, "nt"),
            Origin::Formula(id) => {
                let value = self.formula(program.memory.derived.formula(id))?;
                return Ok(wrapped(value.plus(cell.offset().into())));
            }
            Origin::Return(_) | Origin::Mangled => {
                let message = "a return address from build time cannot go into the image";
                return Err(Diagnostic::new(message));
            }
        };
        Ok(Expr::from(symbol).plus(cell.offset().into()))
    }

    fn byte(&self, byte: Byte) -> Result<Expr, Diagnostic> {
        let value = self.cell(byte.cell())?;
        Ok(match byte {
            Byte::High(_) => value.high(),
            Byte::Low(_) | Byte::Unset => value.low(),
        })
    }

    /// Only the low 16 bits of the result count.
    fn formula(&self, formula: Formula) -> Result<Expr, Diagnostic> {
        use BinaryOp::*;
        let by_a_byte = |shift: BinaryOp, value: Expr| Expr::binary(shift, value, 8.into());
        let [a, b] = formula.operands().map(|it| self.cell(it).map(wrapped));
        let (a, b) = (a?, b?);
        // A product is taken a byte at a time, as the linker's numbers have only 31 bits.
        let times = |byte: Expr| Expr::binary(Multiply, a.clone(), byte);
        let (op, left, right) = match formula {
            Formula::Bytes([low, high]) => {
                (Or, self.byte(low)?, by_a_byte(ShiftLeft, self.byte(high)?))
            }
            Formula::Quotient(..) => (Divide, a, b),
            Formula::HighProduct(..) => {
                let carried = by_a_byte(ShiftRight, times(b.clone().low()));
                (
                    ShiftRight,
                    Expr::binary(Add, carried, times(b.high())),
                    8.into(),
                )
            }
            Formula::Binary(Primitive::Multiply, ..) => {
                let upper = by_a_byte(ShiftLeft, times(b.clone().high()).low());
                (Add, times(b.low()), upper)
            }
            Formula::Binary(Primitive::Add, ..) => (Add, a, b),
            Formula::Binary(Primitive::Subtract, ..) => (Subtract, a, b),
            Formula::Binary(Primitive::And, ..) => (And, a, b),
            Formula::Binary(Primitive::Or, ..) => (Or, a, b),
            Formula::Binary(Primitive::Xor, ..) => (Xor, a, b),
            Formula::Binary(Primitive::ShiftLeft, ..) => (ShiftLeft, a, b),
            Formula::Binary(Primitive::ShiftRight, ..) => (ShiftRight, a, b),
            Formula::Binary(other, ..) => unreachable!("{other:?} is never left to the linker"),
        };
        Ok(Expr::binary(op, left, right))
    }
}

fn wrapped(value: Expr) -> Expr {
    Expr::binary(BinaryOp::And, value, u16::MAX.into())
}
