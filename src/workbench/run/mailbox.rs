//! The kernel's variables that the host reads and writes. The Forth side is `kernel/host.fs`.

use super::Pause;
use super::streams::Streams;
use crate::compiler::ir::Known;
use crate::emulator::Machine;
use crate::source::{Diagnostic, forth_constant};
use crate::workbench::Target;

const fn number(name: &str) -> u16 {
    forth_constant(include_str!("../../../forth/kernel/requests.fs"), name)
}

/// The `source-id` of a file that the host reads.
pub const HOST_FILE: u16 = number("host-file");

/// The lowest request that the host passes on to its caller.
pub const FIRST_MESSAGE: u8 = number("first-tool-request") as u8;

/// `forth/kernel/requests.fs` says what each means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Request {
    Hosted,
    NextLine,
    Accept,
    ErrorText,
    Uncaught,
    Open {
        once: bool,
    },
    Close,
    LineNumber,
    Seek,
    Quit,
    WantKey,
    /// For the tool that runs the session.
    Message(u8),
}

const REQUESTS: [(u16, Request); 12] = [
    (number("hosted-request"), Request::Hosted),
    (number("next-line-request"), Request::NextLine),
    (number("accept-request"), Request::Accept),
    (number("error-text-request"), Request::ErrorText),
    (number("uncaught-request"), Request::Uncaught),
    (number("require-request"), Request::Open { once: true }),
    (number("include-request"), Request::Open { once: false }),
    (number("close-request"), Request::Close),
    (number("line-number-request"), Request::LineNumber),
    (number("seek-request"), Request::Seek),
    (number("quit-request"), Request::Quit),
    (number("want-key-request"), Request::WantKey),
];

/// Addresses in the target's RAM.
#[derive(Clone, Debug)]
pub struct Mailbox {
    pub request: u16,
    pub cells: u16,
    pub tib: u16,
    pub tib_size: u16,
    pub source_kind: u16,
    pub source_text: u16,
    pub to_in: u16,
    pub culprit: u16,
    pub abort_text: u16,
    pub unfinished: u16,
    pub dp: u16,
    pub state: u16,
}

impl Mailbox {
    pub fn of(target: &Target) -> Result<Self, Diagnostic> {
        let value = |word: Known| {
            let name = word.name();
            let missing = || Diagnostic::new(format!("this machine does not define `{name}`"));
            target.value(word).ok_or_else(missing)
        };
        Ok(Self {
            request: value(Known::HostRequest)?,
            cells: value(Known::HostCells)?,
            tib: value(Known::Tib)?,
            tib_size: value(Known::TibSize)?,
            source_kind: value(Known::SourceKind)?,
            source_text: value(Known::SourceText)?,
            to_in: value(Known::ToIn)?,
            culprit: value(Known::Culprit)?,
            abort_text: value(Known::AbortText)?,
            unfinished: value(Known::Unfinished)?,
            dp: value(Known::Dp)?,
            state: value(Known::State)?,
        })
    }

    /// What the program asks for, if anything, and the cells that go with it.
    pub fn read(&self, machine: &Machine) -> Option<(Request, u16, u16)> {
        let request = match machine.peek(self.request) {
            tag @ FIRST_MESSAGE.. => Request::Message(tag),
            code => {
                REQUESTS
                    .iter()
                    .find(|(number, _)| *number == u16::from(code))?
                    .1
            }
        };
        let (first, second) = pair(machine, self.cells);
        Some((request, first, second))
    }

    /// Answers `Request::Accept`, unless there is a reason to pause.
    pub fn accept(
        &self,
        machine: &mut Machine,
        streams: &mut Streams,
        buffer: u16,
        size: u16,
    ) -> Option<Pause> {
        let line = match streams.line_for_accept() {
            Ok(line) => line,
            Err(pause) => return Some(pause),
        };
        let kept = &line[..line.len().min(size.into())];
        store(machine, buffer, kept);
        self.answer(machine, 0, kept.len() as u16);
        None
    }

    pub fn answer(&self, machine: &mut Machine, first: u16, second: u16) {
        machine.poke_word(self.cells.wrapping_add(2), first);
        machine.poke_word(self.cells, second);
        machine.poke(self.request, 0);
    }
}

pub fn flag(truth: bool) -> u16 {
    if truth { u16::MAX } else { 0 }
}

/// What `2@` gives.
pub fn pair(machine: &Machine, address: u16) -> (u16, u16) {
    let first = machine.peek_word(address.wrapping_add(2));
    (first, machine.peek_word(address))
}

pub fn load(machine: &Machine, address: u16, length: u16) -> Vec<u8> {
    let byte = |offset| machine.peek(address.wrapping_add(offset));
    (0..length).map(byte).collect()
}

pub fn load_text(machine: &Machine, (address, length): (u16, u16)) -> String {
    String::from_utf8_lossy(&load(machine, address, length)).into_owned()
}

pub fn store(machine: &mut Machine, address: u16, bytes: &[u8]) {
    for (address, &byte) in (address..=u16::MAX).zip(bytes) {
        machine.poke(address, byte);
    }
}
