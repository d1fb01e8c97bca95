//! The linker's names for words and tables.

use super::{Cell, Origin, Program, TableId, WordId};
use crate::asm::{Expr, Symbol};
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
    let symbol = match cell.origin {
        Origin::Number | Origin::Data(_) => return Ok(cell.value.into()),
        Origin::Table(id) => table(id),
        Origin::Xt(word) if program[word].within.is_some() => code(program, word),
        Origin::Xt(word) => part(program, word, "xt"),
        Origin::Name(word) => part(program, word, "nt"),
        Origin::Return(_) | Origin::Mangled => {
            let message = "a value was computed at build time from an address that is not known \
                           until the image is linked";
            let hint = "only a constant can be added to the address of code or of a string";
            return Err(Diagnostic::new(message).note(hint));
        }
    };
    Ok(Expr::from(symbol).plus(cell.offset().into()))
}
