//! How a word that is built into a resident system uses that system's stack and words.

use super::Builder;
use crate::compiler::ir::{Definition, Known, Primitive, WordId};
use crate::compiler::ssa::{Exit, Op, Resident};
use crate::compiler::stack::effects::{Effect, PICK_LIMIT};

/// Cells that may go unchecked into the margin that the system keeps for its own words.
const MARGIN: usize = 4;

impl Builder<'_> {
    pub(super) fn is_left_to_resident(&self, word: WordId) -> bool {
        use Primitive::{Depth, Execute, Pick, UmSlashMod};
        let picks_held_cell = || {
            let depth = self.data.last().and_then(|depth| depth.known());
            depth.is_some_and(|depth| {
                depth <= PICK_LIMIT && usize::from(depth) + 1 < self.data.len()
            })
        };
        self.context.stack.is_none()
            && match self.context.program[word].definition {
                // Division may throw, so it must stay where it is.
                Definition::None | Definition::Primitive(Depth | Execute | UmSlashMod) => true,
                Definition::Primitive(Pick) => !picks_held_cell(),
                _ => false,
            }
    }

    pub(super) fn call_resident(&mut self, word: WordId, effect: Effect) {
        let Some((inputs, outputs)) = effect.counts() else {
            self.keep_exactly(0);
            self.emit(Op::Resident(Resident::Call(word)), &[], 0);
            return;
        };
        let arguments = self.take_cells(inputs);
        let is = |known: Known| self.context.program.is(word, known);
        // Cells that have been pulled must be back when `catch` sets the depth again.
        if self.meetings.is_some() && (is(Known::Throw) || is(Known::AbortQuote)) {
            self.keep_exactly(0);
        }
        if inputs > 0 {
            let checked = inputs > MARGIN;
            self.emit(Op::Resident(Resident::Push { checked }), &arguments, 0);
        }
        self.emit(Op::Resident(Resident::Call(word)), &[], 0);
        if outputs > 0 {
            let results = self.emit(
                Op::Resident(Resident::Pull { checked: false }),
                &[],
                outputs,
            );
            self.data.extend(results);
        }
        if let Effect::Halts { .. } = effect {
            self.finish(Exit::Unreachable);
        }
    }

    /// Moves cells to or from the system's stack until `count` of them are values.
    pub(super) fn keep_from_resident(&mut self, count: usize) {
        let held = self.data.len();
        if held > count {
            let spilled: Vec<_> = self.data.drain(..held - count).collect();
            let checked = self
                .taken_at_entry
                .is_none_or(|taken| spilled.len() > taken);
            self.emit(Op::Resident(Resident::Push { checked }), &spilled, 0);
        } else {
            let pull = Op::Resident(Resident::Pull { checked: true });
            let cells = self.emit(pull, &[], count - held);
            self.data.splice(..0, cells);
        }
    }
}
