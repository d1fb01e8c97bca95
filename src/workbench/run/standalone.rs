//! Answers a standalone program's requests, and hears of the exception that ends it.

use super::mailbox::{self, Mailbox, Request};
use super::streams::Streams;
use super::{Pause, failure};
use crate::compiler::ir::Known;
use crate::emulator::Machine;
use crate::source::{Diagnostic, Kind};
use crate::workbench::Target;

#[derive(Clone)]
pub struct Standalone {
    /// A platform may leave the host's words out.
    mailbox: Option<Mailbox>,
    /// The address of the exception's code, which the length and the address of a text follow.
    uncaught: Option<u16>,
    /// Whether `accept` is left to the program, with its echo and its editing.
    user_types: bool,
}

impl Standalone {
    pub fn attach(target: &Target, machine: &mut Machine, user_types: bool) -> Self {
        let (mailbox, uncaught) = (Mailbox::of(target).ok(), target.value(Known::Uncaught));
        let request = mailbox.as_ref().map(|mailbox| mailbox.request);
        // The high byte of the code is written last.
        for address in request.into_iter().chain(uncaught.map(|code| code + 1)) {
            machine.watch_writes(address);
        }
        Self {
            mailbox,
            uncaught,
            user_types,
        }
    }

    pub fn is_request(&self, address: u16) -> bool {
        (self.mailbox.as_ref()).is_some_and(|mailbox| mailbox.request == address)
    }

    /// A request that pauses with `NeedsInput` is still open, and must be served again.
    pub fn serve(&self, machine: &mut Machine, streams: &mut Streams) -> Option<Pause> {
        let mailbox = self.mailbox.as_ref()?;
        match mailbox.read(machine)? {
            (Request::Accept, buffer, size) if !self.user_types => {
                mailbox.accept(machine, streams, buffer, size)
            }
            (Request::WantKey, ..) => streams.want_key(),
            (Request::Message(tag), _, cell) => Some(Pause::Message { tag, cell }),
            _ => None,
        }
    }

    /// The exception that a write to `address` tells of, if any.
    pub fn exception(&self, machine: &Machine, address: u16) -> Option<Diagnostic> {
        let record = self.uncaught.filter(|record| record + 1 == address)?;
        let code = machine.peek_word(record) as i16;
        let text = match code {
            failure::ABORT_QUOTE => mailbox::load_text(machine, mailbox::pair(machine, record + 2)),
            failure::DIVISION_BY_ZERO => "division by zero".into(),
            _ => String::new(),
        };
        Some(Diagnostic::new(failure::wording(code, &text)).of(Kind::Throw(code)))
    }
}
