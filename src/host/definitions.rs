//! Follows the words that are defined while the program runs.
//!
//! The kernel's `unfinished` is not 0 exactly while a definition is open. Watching it gives each
//! word's name and extent on every machine, whatever its headers look like.

use std::sync::Arc;

use super::code_map::{CodeMap, Kind, Routine};
use super::mailbox::{self, Mailbox};
use crate::emulator::Machine;
use crate::source::Position;

#[derive(Clone, Default)]
pub struct Definitions {
    open: Option<Open>,
}

#[derive(Clone)]
pub struct Open {
    pub name: String,
    pub position: Option<Position>,
    start: u16,
    /// The bytes of data that it ends with, or `None` for a word that is code.
    data_size: Option<u16>,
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
                let routine = Routine {
                    name: open.name,
                    kind: Kind::User,
                    position: open.position,
                    extent: open.start.into()..here.into(),
                };
                let body = open.data_size.map(|size| here.wrapping_sub(size));
                Arc::make_mut(code).define(routine, body);
            }
        } else if self.open.is_none() {
            Arc::make_mut(code).forget_from(here);
            let culprit = mailbox::pair(machine, at.culprit);
            let (source, length) = mailbox::pair(machine, at.source_text);
            let before = (source, culprit.0.wrapping_sub(source).min(length));
            self.open = Some(Open {
                name: mailbox::load_text(machine, culprit),
                position,
                start: here,
                data_size: data_size(&mailbox::load_text(machine, before)),
            });
        }
    }
}

/// Judges by the defining word, with which `text` ends.
fn data_size(text: &str) -> Option<u16> {
    match text.split_whitespace().next_back()?.to_lowercase().as_str() {
        ":" | "code" | "constant" | "2constant" | "marker" | "synonym" => None,
        "variable" | "value" | "defer" => Some(2),
        "2variable" | "2value" => Some(4),
        _ => Some(0),
    }
}
