//! The two uses of an address that is not linked yet for which a guess will do, with a warning.

use super::Front;
use crate::compiler::ir::{Cell, Known, Origin, WordId};
use crate::source::Diagnostic;

/// The library's words that print a number, each with how many cells lie on top of that.
const PRINTERS: [(&str, usize); 6] = [
    (".", 0),
    ("u.", 0),
    (".r", 1),
    ("u.r", 1),
    (".byte", 0),
    ("printable", 0),
];

impl Front {
    /// What is printed at build time does not go into the image.
    pub(super) fn guess_what_is_printed(&mut self, word: WordId) {
        let is_unlinked = |cell: &Cell| cell.known().is_none();
        if !self.stack.iter().rev().take(2).any(is_unlinked) || self.program[word].module.is_none()
        {
            return;
        }
        let printer = PRINTERS
            .iter()
            .find(|(name, _)| *name == self.program[word].name);
        let index = printer.and_then(|&(_, depth)| self.below_top(depth).ok());
        if let Some(index) = index.filter(|&index| is_unlinked(&self.stack[index])) {
            self.stack[index] = Cell::number(0);
            self.warn("this prints 0 for an address that is not known until the image is linked");
        }
    }

    /// The operands for a comparison of a string's address with a known value. Code that copies
    /// does that to choose a direction, and either is right.
    pub(super) fn guess_order(&mut self, cells: [Cell; 2]) -> Option<[Cell; 2]> {
        let code = self.program.value(Known::CodeBase)?;
        let is_string = |cell: &Cell| matches!(cell.origin, Origin::Table(_));
        if !cells.iter().any(is_string) || cells.iter().all(|cell| cell.known().is_none()) {
            return None;
        }
        self.warn(
            "this orders the address of a string, which is not known until the image is linked; \
             it is taken to be where the code starts",
        );
        Some(cells.map(|cell| if is_string(&cell) { code } else { cell }))
    }

    /// Once for each message, at the word that is being read.
    fn warn(&mut self, message: &str) {
        if self
            .warnings
            .iter()
            .all(|warning| warning.message != message)
        {
            let warning = Diagnostic::new(message).at(&self.position());
            self.warnings.push(warning);
        }
    }

    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }
}
