//! The kernel's variables that the host reads and writes. The Forth side is `kernel/host.fs`.

use super::streams::Streams;
use super::{Pause, Target};
use crate::emulator::Machine;
use crate::source::Diagnostic;

/// The `source-id` of a file that the host reads.
pub const HOST_FILE: u16 = -2i16 as u16;

/// The lowest request that the host passes on to its caller.
pub const FIRST_MESSAGE: u8 = 32;

/// Each comes with two cells, and an answer replaces them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Request {
    /// Answered if the lines come from the host.
    Hosted,
    /// `( addr size -- u flag )`
    NextLine,
    /// `( addr size -- x u )`
    Accept,
    /// `( addr u -- )`: the text for the exception that follows.
    ErrorText,
    /// `( x code -- )`: nothing caught this exception. An answer spares the kernel its message.
    Uncaught,
    /// `( addr u -- opened? ior )`
    Open { once: bool },
    /// `( x code -- )`: the included file has ended, by this exception if it is not 0.
    Close,
    /// `( x x -- x n )`
    LineNumber,
    /// `( x n -- )`
    Seek,
    /// The return stack has been emptied, so no `include` will be closed.
    Quit,
    /// `key` has found none, while a timer or a task keeps the machine from looking idle.
    WantKey,
    /// `( x1 x2 -- )`: for the tool that runs the session.
    Message(u8),
}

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
        let value = |name: &str| {
            let missing = || Diagnostic::new(format!("this machine does not define `{name}`"));
            target.value(name).ok_or_else(missing)
        };
        Ok(Self {
            request: value("host-request")?,
            cells: value("host-cells")?,
            tib: value("tib")?,
            tib_size: value("/tib")?,
            source_kind: value("source-kind")?,
            source_text: value("source-text")?,
            to_in: value(">in")?,
            culprit: value("culprit")?,
            abort_text: value("abort-text")?,
            unfinished: value("unfinished")?,
            dp: value("dp")?,
            state: value("state")?,
        })
    }

    /// What the program asks for, if anything, and the cells that go with it.
    pub fn read(&self, machine: &Machine) -> Option<(Request, u16, u16)> {
        let request = match machine.peek(self.request) {
            1 => Request::Hosted,
            2 => Request::NextLine,
            3 => Request::Accept,
            4 => Request::ErrorText,
            5 => Request::Uncaught,
            6 => Request::Open { once: true },
            7 => Request::Open { once: false },
            8 => Request::Close,
            9 => Request::LineNumber,
            10 => Request::Seek,
            11 => Request::Quit,
            12 => Request::WantKey,
            tag @ FIRST_MESSAGE.. => Request::Message(tag),
            _ => return None,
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
