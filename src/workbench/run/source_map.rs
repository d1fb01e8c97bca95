//! Finds out which word of a definition each piece of its code comes from.
//!
//! The kernel writes `culprit` for each word that it parses. A plain compiler then lays down the
//! word's code at once. The optimizer first queues tokens, and later moves `cursor` over them as
//! it generates; so the host keeps a position for each token of the queue.

use std::sync::Arc;

use super::mailbox::Mailbox;
use crate::compiler::ir::Known;
use crate::emulator::Machine;
use crate::source::Position;
use crate::workbench::{CodeMap, Target};

#[derive(Clone)]
pub struct SourceMapper {
    culprit: u16,
    dp: u16,
    /// The addresses of the optimizer's `queued` and `cursor`.
    queue: Option<(u16, u16)>,
    /// Offsets into the queue, rising, each with the word whose tokens start there.
    tokens: Vec<(u8, Position)>,
}

impl SourceMapper {
    pub fn attach(target: &Target, at: &Mailbox, machine: &mut Machine) -> Self {
        let queue = target.value(Known::Queued).zip(target.value(Known::Cursor));
        let mapper = Self {
            culprit: at.culprit,
            dp: at.dp,
            queue,
            tokens: Vec::new(),
        };
        mapper
            .watched()
            .for_each(|address| machine.watch_writes(address));
        mapper
    }

    pub fn watched(&self) -> impl Iterator<Item = u16> {
        let queue = self.queue.into_iter().flat_map(<[u16; 2]>::from);
        (self.culprit..self.culprit + 4).chain(queue)
    }

    /// Follows a write while a definition is open. `position` is that of `culprit`.
    pub fn follow(
        &mut self,
        address: u16,
        machine: &Machine,
        position: Position,
        code: &mut Arc<CodeMap>,
    ) {
        let here = machine.peek_word(self.dp);
        let queued = self.queue.map_or(0, |(queued, _)| machine.peek(queued));
        match self.queue {
            Some((_, cursor)) if address == cursor => {
                // The cursor has passed the token whose code comes next.
                let passed = |token: &&(u8, Position)| token.0 < machine.peek(cursor);
                if let Some((_, position)) = self.tokens.iter().rfind(passed) {
                    Arc::make_mut(code).mark(here, position.clone());
                }
            }
            Some((counter, _)) if address == counter && queued > 0 => {
                self.tokens.retain(|token| token.0 <= queued);
            }
            _ => {
                if queued == 0 {
                    Arc::make_mut(code).mark(here, position.clone());
                }
                self.tokens.retain(|token| token.0 < queued);
                self.tokens.push((queued, position));
            }
        }
    }
}
