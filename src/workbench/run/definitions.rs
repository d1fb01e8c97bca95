//! Follows the words that are defined while the program runs.
//!
//! The kernel's `unfinished` is not 0 exactly while a definition is open. Watching it gives each
//! word's name and extent on every machine, whatever its headers look like.

use std::sync::Arc;

use super::balance::Balance;
use super::mailbox::{self, Mailbox};
use crate::emulator::Machine;
use crate::source::{Diagnostic, Position};
use crate::workbench::code_map::{CodeMap, Kind, Routine};

/// Bounds the warnings of a run whose tool does not collect them.
const WARNING_LIMIT: usize = 100;

#[derive(Clone)]
pub struct Definitions {
    open: Option<Open>,
    balance: Balance,
    pub warnings: Vec<Diagnostic>,
}

#[derive(Clone)]
pub struct Open {
    pub name: String,
    pub position: Option<Position>,
    start: u16,
    /// The word before its name, in lower case.
    definer: String,
    /// The lines that have been read since the one with its name.
    later_lines: Vec<Position>,
}

impl Open {
    /// Where the body of a colon definition starts, and its further lines, if they are in the source.
    fn body(&self) -> Option<Vec<Position>> {
        let mut start = self.position.clone()?;
        let line = start.file.line(start.line)?;
        let is_there = (line.get(start.column as usize - 1..)?).starts_with(&self.name);
        let is_colon = self.definer == ":" || self.name.eq_ignore_ascii_case(":noname");
        start.column += self.name.len() as u32;
        (is_there && is_colon).then(|| [&[start], &self.later_lines[..]].concat())
    }
}

impl Definitions {
    pub fn new(balance: Balance) -> Self {
        Self {
            open: None,
            balance,
            warnings: Vec::new(),
        }
    }

    pub fn start_line(&mut self, line: &Position) {
        if let Some(open) = &mut self.open {
            open.later_lines
                .push(Position::new(&line.file, line.line, 1));
        }
    }

    fn check_balance(&mut self, open: &Open) {
        match open.body() {
            Some(lines) => {
                self.warnings.extend(self.balance.check(&open.name, &lines));
                self.warnings.truncate(WARNING_LIMIT);
            }
            None => self.balance.pass_over(&open.name),
        }
    }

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
                if is_code {
                    self.check_balance(&open);
                }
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
                later_lines: Vec::new(),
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
