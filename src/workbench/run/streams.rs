//! The keyboard and the screen of a session, as queues.

use std::collections::VecDeque;

use super::Pause;
use crate::board::Newline;
use crate::emulator::{Console, Notice};

/// No target has a buffer this long, so a line that never ends cannot fill the PC's memory.
const LINE_LIMIT: usize = 1 << 16;
/// Bounds the notices of a run whose tool does not collect them.
const NOTICE_LIMIT: usize = 1 << 18;
const HISTORY_LIMIT: usize = 4 << 20;
/// `accept` gets this many empty lines after the end of the input; then the run ends, as for `key`.
const PAST_END_LIMIT: u32 = 64;

/// Where keys come from.
pub trait KeySource {
    /// The keys that have come since the last call, or `None` at the end of the input.
    /// With `wait` it blocks until there is some news.
    fn fetch(&mut self, wait: bool) -> Option<Vec<u8>>;

    /// Whether the user has asked, since the last call, to stop the program.
    fn take_interrupt(&mut self) -> bool {
        false
    }
}

/// An input whose keys come by `Session::receive` alone.
pub struct Silence;

impl KeySource for Silence {
    fn fetch(&mut self, _wait: bool) -> Option<Vec<u8>> {
        Some(Vec::new())
    }
}

/// An input that has ended.
pub struct NoKeys;

impl KeySource for NoKeys {
    fn fetch(&mut self, _wait: bool) -> Option<Vec<u8>> {
        None
    }
}

#[derive(Clone)]
pub struct Streams {
    keys: VecDeque<u8>,
    pub ended: bool,
    /// All keys so far, unless they are too many to keep.
    pub history: Option<Vec<u8>>,
    /// How many keys the emulated keyboard may take, or `None` for any number. While the keys are
    /// the program's text, a driver that reads ahead must not get at them.
    pub ration: Option<usize>,
    /// Whether the last line ended in CR, so that an LF next belongs to it.
    after_cr: bool,
    /// With LF line ends.
    pub output: Vec<u8>,
    newline: Newline,
    /// Whether a CR has been printed that may be the start of a line end.
    held_cr: bool,
    /// Whether the emulated keyboard has found no key since it last took one.
    asked_in_vain: bool,
    /// Calls of `want_key` with nothing to give, since the last key.
    vain_waits: u32,
    lines_past_end: u32,
    pub notices: Vec<(u64, Notice)>,
}

pub enum LineRead {
    Line(Vec<u8>),
    NotYet,
    Ended,
}

impl Streams {
    pub fn new(newline: Newline) -> Self {
        Self {
            keys: VecDeque::new(),
            ended: false,
            history: Some(Vec::new()),
            ration: None,
            after_cr: false,
            output: Vec::new(),
            newline,
            held_cr: false,
            asked_in_vain: false,
            vain_waits: 0,
            lines_past_end: 0,
            notices: Vec::new(),
        }
    }

    pub fn receive(&mut self, keys: Option<Vec<u8>>) {
        let Some(keys) = keys else {
            self.ended = true;
            return;
        };
        self.history
            .take_if(|history| history.len() > HISTORY_LIMIT);
        if let Some(history) = &mut self.history {
            history.extend(&keys);
        }
        self.keys.extend(keys);
    }

    pub fn has_key(&mut self) -> bool {
        if !self.keys.is_empty() && std::mem::take(&mut self.after_cr) {
            self.keys.drain(..usize::from(self.keys[0] == b'\n'));
        }
        !self.keys.is_empty()
    }

    /// For a program that says that it waits for a key. The last one may still be in the cable.
    pub fn want_key(&mut self) -> Option<Pause> {
        if !std::mem::take(&mut self.asked_in_vain) {
            return None;
        }
        if self.has_key() {
            self.ration = self.ration.map(|_| 1);
            return None;
        }
        self.vain_waits = self.vain_waits.saturating_add(1);
        Some(match self.ended && self.vain_waits > 1 {
            true => Pause::InputEnded,
            false => Pause::Idling,
        })
    }

    /// Takes a line without its end, which is CR, LF, both, or the end of the input.
    pub fn take_line(&mut self) -> LineRead {
        if !self.has_key() && self.ended {
            return LineRead::Ended;
        }
        let length = match self.keys.iter().position(|key| b"\r\n".contains(key)) {
            Some(length) => length,
            None if self.ended || self.keys.len() > LINE_LIMIT => self.keys.len(),
            None => return LineRead::NotYet,
        };
        let line = self.keys.drain(..length).collect();
        self.after_cr = self.keys.pop_front() == Some(b'\r');
        LineRead::Line(line)
    }

    pub fn line_for_accept(&mut self) -> Result<Vec<u8>, Pause> {
        match self.take_line() {
            LineRead::Line(line) => Ok(line),
            LineRead::Ended if self.lines_past_end == PAST_END_LIMIT => Err(Pause::InputEnded),
            LineRead::Ended => {
                self.lines_past_end += 1;
                Ok(Vec::new())
            }
            LineRead::NotYet => Err(Pause::NeedsInput),
        }
    }

    fn print(&mut self, byte: u8) {
        if std::mem::take(&mut self.held_cr) && byte != b'\n' {
            self.output.push(b'\r');
        }
        match (byte, self.newline) {
            (b'\r', Newline::CrLf) => self.held_cr = true,
            (b'\r', Newline::Cr) => self.output.push(b'\n'),
            _ => self.output.push(byte),
        }
    }

    /// Gives up a CR that no LF has followed.
    pub fn flush(&mut self) {
        if std::mem::take(&mut self.held_cr) {
            self.output.push(b'\r');
        }
    }
}

/// What the emulator sees.
pub struct Wiring<'a> {
    pub streams: &'a mut Streams,
    pub source: &'a mut dyn KeySource,
}

impl Console for Wiring<'_> {
    fn write(&mut self, byte: u8) {
        self.streams.print(byte);
    }

    fn notice(&mut self, cycle: u64, notice: Notice) {
        if self.streams.notices.len() < NOTICE_LIMIT {
            self.streams.notices.push((cycle, notice));
        }
    }

    fn read(&mut self) -> Option<u8> {
        let streams = &mut *self.streams;
        streams.asked_in_vain = true;
        if streams.ration == Some(0) {
            return None;
        }
        if !streams.has_key() && !streams.ended {
            streams.receive(self.source.fetch(false));
        }
        streams.has_key().then(|| {
            (streams.asked_in_vain, streams.vain_waits) = (false, 0);
            streams.ration = streams.ration.map(|left| left - 1);
            streams.keys.pop_front()
        })?
    }
}
