//! Follows the words that are defined while the program runs.
//!
//! The kernel's `unfinished` is not 0 exactly while a definition is open. Watching it gives each
//! word's name and extent on every machine, whatever its headers look like.

use std::sync::Arc;

use super::mailbox::{self, Mailbox};
use crate::emulator::Machine;
use crate::source::Position;
use crate::workbench::code_map::{CodeMap, Kind, Routine};

#[derive(Clone, Default)]
pub struct Definitions {
    open: Option<Open>,
}

#[derive(Clone)]
pub struct Open {
    pub name: String,
    pub position: Option<Position>,
    start: u16,
    /// The word before its name, in lower case.
    definer: String,
}

impl Definitions {
    pub fn open(&self) -> Option<&Open> {
        self.open.as_ref()
    }

    /// Called after each write to `unfinished`. `position` is that of the kernel's `culprit`.
    pub fn follow(
        &mut self,
        code: &mut Arc<CodeMap>,
        machine: &Machine,
        at: &Mailbox,
        position: Option<Position>,
    ) {
        let here = machine.peek_word(at.dp);
        if machine.peek_word(at.unfinished) == 0 {
            // A definition that was abandoned has taken no space.
            if let Some(open) = self.open.take().filter(|open| open.start < here) {
                // `;` leaves compilation only after this.
                let is_code = machine.peek_word(at.state) != 0 || open.definer == "code";
                let routine = Routine {
                    name: open.name,
                    kind: if is_code { Kind::User } else { Kind::Public },
                    position: open.position,
                    extent: open.start.into()..here.into(),
                };
                let size = data_size(&open.definer).filter(|_| !is_code);
                let body = size.map(|size| here.wrapping_sub(size));
                Arc::make_mut(code).define(routine, body);
            }
        } else if self.open.is_none() {
            Arc::make_mut(code).forget_from(here);
            let culprit = mailbox::pair(machine, at.culprit);
            let (source, length) = mailbox::pair(machine, at.source_text);
            let before = (source, culprit.0.wrapping_sub(source).min(length));
            let before = mailbox::load_text(machine, before).to_lowercase();
            self.open = Some(Open {
                name: mailbox::load_text(machine, culprit),
                position,
                start: here,
                definer: before
                    .split_whitespace()
                    .next_back()
                    .unwrap_or_default()
                    .into(),
            });
        }
    }
}

/// The bytes of data that a word ends with, or `None` if no data belongs to it.
fn data_size(definer: &str) -> Option<u16> {
    match definer {
        "constant" | "2constant" | "marker" | "synonym" => None,
        "variable" | "value" | "defer" => Some(2),
        "2variable" | "2value" => Some(4),
        _ => Some(0),
    }
}
