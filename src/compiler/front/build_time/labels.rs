//! Words that `create` has made and that have no data.
//!
//! At the prompt a header keeps each apart from the next, so they can serve as tags. Here a byte is
//! left between them. It is taken back if the next word gets data before either address has been
//! used: `create first  create all 4 allot` gives two names for the same bytes.

use crate::compiler::front::Front;
use crate::compiler::ir::{Cell, Definition, Origin, WordId};

#[derive(Default)]
pub struct Labels {
    /// The address of the user's newest `create`d word.
    newest: Option<Cell>,
    gap: Option<Gap>,
}

/// A byte that can still be taken back.
struct Gap {
    before: WordId,
    between: [Origin; 2],
}

impl Labels {
    pub fn note_use(&mut self, cell: Cell) {
        self.gap.take_if(|gap| gap.between.contains(&cell.origin));
    }

    pub fn keep_gap(&mut self) {
        self.gap = None;
    }
}

impl Front {
    /// Starts the object of a word. `None` if there is no room.
    pub(super) fn start_object(&mut self, word: WordId) -> Option<Cell> {
        let here = self.program.memory.here();
        let mut body = self.program.memory.create();
        if self.labels.newest == Some(here) {
            body = self.program.memory.shift(1)?;
            self.labels.gap = Some(Gap {
                before: word,
                between: [here.origin, body.origin],
            });
        }
        self.labels.newest = Some(body).filter(|_| !self.in_library());
        Some(body)
    }

    /// The newest object is about to get data.
    pub(super) fn close_gap(&mut self) {
        let growing = self.program.memory.here().origin;
        if let Some(gap) = self
            .labels
            .gap
            .take()
            .filter(|gap| gap.between[1] == growing)
            && let Some(moved) = self.program.memory.shift(-1)
            && let Definition::Created { body, .. } = &mut self.program[gap.before].definition
        {
            *body = moved;
            self.labels.newest = Some(moved);
        }
    }
}
