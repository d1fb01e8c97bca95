//! The host's end of a board's keyboard and screen.

use std::collections::VecDeque;

/// Cycles after an empty read during which the console is not asked again.
pub(super) const QUIET_CYCLES: u64 = 4_000;

pub trait Console {
    fn write(&mut self, byte: u8);

    /// The next key, if one waits. Must not block.
    fn read(&mut self) -> Option<u8>;
}

/// A console whose input is known in advance and whose output is kept.
#[derive(Clone, Debug, Default)]
pub struct BufferedConsole {
    pub input: VecDeque<u8>,
    pub output: Vec<u8>,
}

impl BufferedConsole {
    pub fn new(input: impl AsRef<[u8]>) -> Self {
        Self {
            input: input.as_ref().iter().copied().collect(),
            output: Vec::new(),
        }
    }

    pub fn text(&self) -> String {
        String::from_utf8_lossy(&self.output).into_owned()
    }
}

impl Console for BufferedConsole {
    fn write(&mut self, byte: u8) {
        self.output.push(byte);
    }

    fn read(&mut self) -> Option<u8> {
        self.input.pop_front()
    }
}

/// Shields a console, whose `read` may be costly, from a program that polls in a tight loop.
#[derive(Clone, Debug, Default)]
pub(super) struct Keyboard {
    held: Option<u8>,
    quiet_until: u64,
}

impl Keyboard {
    pub fn take(&mut self, console: &mut dyn Console, now: u64) -> Option<u8> {
        if self.held.is_none() && now >= self.quiet_until && !self.has_key(console) {
            self.quiet_until = now + QUIET_CYCLES;
        }
        self.held.take()
    }

    /// Asks the console at once, and keeps any key for the next `take`.
    pub fn has_key(&mut self, console: &mut dyn Console) -> bool {
        self.held = self.held.or_else(|| console.read());
        self.held.is_some()
    }

    /// The key that waits, which stays there.
    pub fn peek(&mut self, console: &mut dyn Console) -> Option<u8> {
        self.has_key(console);
        self.held
    }

    /// Undoes a `take`.
    pub fn hold(&mut self, key: Option<u8>) {
        self.held = key;
    }

    /// Drops the key that has been seen and not taken.
    pub fn discard(&mut self) -> Option<u8> {
        self.held.take()
    }

    pub fn end_quiet(&mut self) {
        self.quiet_until = 0;
    }
}
