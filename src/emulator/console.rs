//! The host's end of a board's keyboard and screen.

use std::collections::VecDeque;

/// Cycles after an empty read during which the console is not asked again.
pub(super) const QUIET_CYCLES: u64 = 4_000;

pub trait Console {
    fn write(&mut self, byte: u8);

    /// The next key, if one waits. Must not block.
    fn read(&mut self) -> Option<u8>;

    /// `None` for a patient host, which suits any baud rate and sends a key only when the program
    /// asks for one. A real line sends whenever it has something, ready or not.
    fn line(&self) -> Option<LineSettings> {
        None
    }

    fn notice(&mut self, _cycle: u64, _notice: Notice) {}
}

/// How the host has set up its serial port.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LineSettings {
    pub baud: u32,
    /// Whether it stops sending when the board tells it to.
    pub flow_control: bool,
}

/// Something that an instrument on the bench would show.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notice {
    /// A byte arrived before the last was read, and one of them is lost.
    Overrun,
    /// A byte was written before the transmitter could take it.
    WrittenTooEarly,
    /// The outputs of a 6522's port changed. Inputs count as 0.
    Pins { via: u16, port: char, levels: u8 },
}

/// A console whose input is known in advance and whose output is kept.
#[derive(Clone, Debug, Default)]
pub struct BufferedConsole {
    pub input: VecDeque<u8>,
    pub output: Vec<u8>,
    pub line: Option<LineSettings>,
    /// Each with its cycle.
    pub notices: Vec<(u64, Notice)>,
}

impl BufferedConsole {
    pub fn new(input: impl AsRef<[u8]>) -> Self {
        Self {
            input: input.as_ref().iter().copied().collect(),
            ..Self::default()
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

    fn line(&self) -> Option<LineSettings> {
        self.line
    }

    fn notice(&mut self, cycle: u64, notice: Notice) {
        self.notices.push((cycle, notice));
    }
}

/// Shields a console, whose `read` may be costly, from a program that polls in a tight loop.
#[derive(Clone, Debug, Default)]
pub(super) struct Keyboard {
    held: Option<u8>,
    quiet_until: u64,
    /// The board's flow control line says "stop".
    pub held_off: bool,
    /// A serial chip's status was read in vain, and no byte or interrupt has come since.
    pub just_polled: bool,
    /// The program asks for its keys, so a patient host need not send any unasked.
    pub is_polled: bool,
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
