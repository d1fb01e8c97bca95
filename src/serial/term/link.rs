//! One line to the Forth, and its reply.
//!
//! A key is sent once the last has been echoed, unless the board has a buffer. The next line goes
//! once the Forth asks for it. forth65 signals that; of any other Forth, such as Tali, it is known
//! by the ` ok`, or else by the echo of a tab that is typed ahead and then rubbed out.

use std::time::Duration;

use super::display::{Decoder, Heard};
use super::includes;
use crate::serial::Port;
use crate::serial::port::{LONGEST_ANSWER, PATIENCE, QUIET};
use crate::source::Diagnostic;
use crate::workbench::{KeySource, Screen};

const WHO: &str = "the Forth";
pub(super) const CTRL_C: u8 = 3;
const ENQ: u8 = 5;
pub(super) const BACKSPACE: u8 = 8;
const PROBE: u8 = b'\t';
/// Keys that may be on their way to a board that has a buffer.
const WINDOW: usize = 64;
/// Tali starts on a line as soon as its buffer is full.
const LONGEST_PLAIN_LINE: usize = 254;
const GREETING_TIME: Duration = Duration::from_millis(500);
/// Between two looks at the keyboard.
pub(super) const GLANCE: Duration = Duration::from_millis(10);
const BANNER_END: &[u8] = b"Type 'bye' to exit\n";
/// Of a reply, only the end matters.
const REPLY_KEPT: usize = 400;

pub enum Reply {
    Accepted,
    Failed(String),
}

pub struct Link<'a> {
    pub(super) port: &'a mut dyn Port,
    pub(super) keys: &'a mut dyn KeySource,
    pub(super) screen: &'a mut dyn Screen,
    /// How long a line may run without printing.
    pub timeout: Duration,
    /// The Apple 1 drops the top bit, which would turn UTF-8 into control keys.
    pub ascii_only: bool,
    /// Keys that wait for their turn.
    pub(super) backlog: Vec<u8>,
    pub(super) keyboard_ended: bool,
    decoder: Decoder,
    unshown: Vec<u8>,
    signals: bool,
    window: usize,
}

impl<'a> Link<'a> {
    pub fn new(
        port: &'a mut dyn Port,
        keys: &'a mut dyn KeySource,
        screen: &'a mut dyn Screen,
    ) -> Self {
        Self {
            port,
            keys,
            screen,
            timeout: Duration::MAX,
            ascii_only: false,
            backlog: Vec::new(),
            keyboard_ended: false,
            decoder: Decoder::default(),
            unshown: Vec::new(),
            signals: false,
            window: 1,
        }
    }

    /// Finds the Forth at the first of `rates` that it answers at, and gives it an empty line.
    pub fn connect(&mut self, rates: &[u32]) -> Result<(), Diagnostic> {
        let mut complaint = None;
        for &baud in rates {
            self.port.set_baud(baud)?;
            let waiting = self.port.gather(GLANCE)?;
            let Some(heard) = self.greet()? else {
                if waiting.is_ascii() {
                    for byte in waiting {
                        self.decode(byte);
                    }
                }
                return self.clear_line();
            };
            complaint.get_or_insert_with(|| self.port.no_answer(WHO, &heard));
        }
        self.port.set_baud(rates[0])?;
        let error = complaint.expect("there is a rate to try");
        Err(match rates {
            [_] => error,
            _ => error.note(format!("the rates tried were {rates:?}")),
        })
    }

    /// Gives what was heard, unless a line editor answered.
    fn greet(&mut self) -> Result<Option<Vec<u8>>, Diagnostic> {
        let mut all = Vec::new();
        (self.signals, self.window) = (false, 1);
        for key in [ENQ, PROBE] {
            self.port.send(&[key])?;
            let heard = self.port.gather(GREETING_TIME)?;
            let mut decoder = Decoder::default();
            let decode = |&byte: &u8| decoder.decode(byte, &mut Vec::new());
            let decoded: Vec<_> = heard.iter().map(decode).collect();
            if decoded.contains(&Heard::Ready) {
                self.signals = true;
                self.window += usize::from(decoded.contains(&Heard::Buffered)) * (WINDOW - 1);
                return Ok(None);
            } else if heard.last() == Some(&key) && heard.is_ascii() {
                return self.rub_out().map(|()| None);
            }
            all.extend(heard);
        }
        Ok(Some(all))
    }

    /// Ends whatever a wrong rate or another program left in the line editor.
    fn clear_line(&mut self) -> Result<(), Diagnostic> {
        self.port.send(b"\r")?;
        for byte in self.port.gather(PATIENCE)? {
            self.decoder.decode(byte, &mut Vec::new());
        }
        self.flush()
    }

    fn rub_out(&mut self) -> Result<(), Diagnostic> {
        self.port.send(&[BACKSPACE])?;
        self.port.gather(GREETING_TIME).map(drop)
    }

    fn decode(&mut self, byte: u8) -> Heard {
        self.decoder.decode(byte, &mut self.unshown)
    }

    /// Waits for a byte, and shows it.
    pub(super) fn hear(&mut self, timeout: Duration) -> Result<Option<Heard>, Diagnostic> {
        let heard = self.port.receive(timeout)?.map(|byte| self.decode(byte));
        if matches!(heard, None | Some(Heard::Text(b'\n'))) || self.unshown.len() > REPLY_KEPT {
            self.flush()?;
        }
        Ok(heard)
    }

    pub(super) fn flush(&mut self) -> Result<(), Diagnostic> {
        self.screen.show(&std::mem::take(&mut self.unshown))
    }

    pub(super) fn send_line(&mut self, line: &str) -> Result<Reply, Diagnostic> {
        let reply = self.type_text(line).and_then(|()| self.enter(line));
        self.flush()?;
        reply
    }

    fn type_text(&mut self, line: &str) -> Result<(), Diagnostic> {
        let typeable = |byte: u8| match byte {
            b'\t' => byte,
            _ if byte.is_ascii_control() => b' ',
            _ if self.ascii_only && !byte.is_ascii() => b'?',
            _ => byte,
        };
        let keys: Vec<u8> = line.bytes().map(typeable).collect();
        if !self.signals && keys.len() > LONGEST_PLAIN_LINE {
            let message = format!("the line has more than {LONGEST_PLAIN_LINE} characters");
            return Err(Diagnostic::new(message));
        }
        let mut sent = 0;
        for (echoed, &key) in keys.iter().enumerate() {
            if sent - echoed <= self.window / 2 {
                let end = keys.len().min(echoed + self.window);
                self.port.send(&keys[sent..end])?;
                sent = end;
            }
            self.await_echo(key)?;
        }
        Ok(())
    }

    /// Passes over what a task or an interrupt handler prints meanwhile.
    fn await_echo(&mut self, key: u8) -> Result<(), Diagnostic> {
        let mut others = Vec::new();
        while others.len() < LONGEST_ANSWER {
            match self.hear(PATIENCE)? {
                Some(Heard::Text(byte)) if byte.eq_ignore_ascii_case(&key) => return Ok(()),
                Some(Heard::Text(byte)) => others.push(byte),
                Some(_) => {}
                None => break,
            }
        }
        Err(self.port.no_answer(WHO, &others))
    }

    /// Ends the line that has been typed, and waits until the Forth wants another.
    pub(super) fn enter(&mut self, line: &str) -> Result<Reply, Diagnostic> {
        self.port.send(b"\r")?;
        let last_word = line.split_whitespace().last().unwrap_or_default();
        let leaves = last_word.eq_ignore_ascii_case("bye");
        let (mut reply, mut failed, mut probing) = (Vec::new(), false, false);
        let mut silence = Duration::ZERO;
        loop {
            let heard = match self.hear(GLANCE) {
                Err(_) if leaves => return Ok(Reply::Accepted),
                heard => heard?,
            };
            silence = heard.map_or(silence + GLANCE, |_| Duration::ZERO);
            match heard {
                Some(Heard::Ready) if failed => return Ok(failure(&reply)),
                Some(Heard::Ready) => return Ok(Reply::Accepted),
                Some(Heard::Failed) => (reply, failed) = (Vec::new(), true),
                Some(Heard::Text(PROBE)) if probing => {
                    self.unshown.pop();
                    self.rub_out()?;
                    let erred = reply.ends_with(b"\n") && !is_prompt(&reply);
                    return Ok(if erred {
                        failure(&reply)
                    } else {
                        Reply::Accepted
                    });
                }
                Some(Heard::Text(byte)) => {
                    reply.drain(..reply.len().saturating_sub(REPLY_KEPT));
                    reply.push(byte);
                    if reply.ends_with(BANNER_END) {
                        return self.greet().map(|_| Reply::Accepted);
                    } else if !self.signals && !probing && is_prompt(&reply) {
                        return Ok(Reply::Accepted);
                    }
                }
                Some(_) => {}
                // The line's own `key` has taken the probe.
                None if probing && is_prompt(&reply) && silence > QUIET => {
                    return Ok(Reply::Accepted);
                }
                None if leaves && silence > GREETING_TIME => return Ok(Reply::Accepted),
                None if reply.is_empty() && !failed && silence > PATIENCE => {
                    return Err(self.port.no_answer(WHO, &[]));
                }
                None if silence > self.timeout => return Err(self.timed_out()),
                None if !self.signals && !probing && silence > 2 * QUIET => {
                    self.port.send(&[PROBE])?;
                    probing = true;
                }
                None => {}
            }
            if !self.attend_keyboard(&mut silence)? {
                return Ok(Reply::Failed("interrupted".into()));
            }
        }
    }

    /// While a line runs, a key is for the program, but a paste is for the lines after it.
    /// Gives false if the user has had enough.
    fn attend_keyboard(&mut self, silence: &mut Duration) -> Result<bool, Diagnostic> {
        /// A function key sends this many bytes at once.
        const LONGEST_KEY: usize = 6;
        if self.keys.take_interrupt() {
            self.backlog.clear();
            return self.port.send(&[CTRL_C]).map(|()| false);
        }
        let was_ended = self.keyboard_ended;
        match self.keys.fetch(false) {
            Some(keys) if keys.is_empty() => {}
            Some(keys) if self.backlog.is_empty() && keys.len() <= LONGEST_KEY => {
                *silence = Duration::ZERO;
                self.port.send(&keys)?;
            }
            Some(keys) => self.backlog.extend(keys),
            None => self.keyboard_ended = true,
        }
        // Someone who presses Ctrl-D at a line that has no limit of time wants out.
        Ok(was_ended || !self.keyboard_ended || self.timeout != Duration::MAX)
    }

    fn timed_out(&self) -> Diagnostic {
        let seconds = self.timeout.as_secs();
        Diagnostic::new(format!("the board has been silent for {seconds} s"))
            .note("it has crashed, or this line needs a longer --timeout")
    }
}

fn is_prompt(reply: &[u8]) -> bool {
    reply.ends_with(b" ok\n") || reply.ends_with(b" compiled\n")
}

/// Tali follows its message for an underflow with a line about the return stack.
fn failure(reply: &[u8]) -> Reply {
    let text = String::from_utf8_lossy(reply);
    let mut lines = text.lines().map(str::trim).rev();
    let message = lines.find(|line| !line.is_empty() && !line.starts_with("Return stack:"));
    let message = message.unwrap_or("aborted");
    // What the line printed before it failed may come first.
    let start = includes::words(message).find(|(_, word)| culprit(word).is_some());
    Reply::Failed(message[start.map_or(0, |(offset, _)| offset)..].into())
}

/// Messages give the word at fault as `>word<`.
pub(super) fn culprit(word: &str) -> Option<&str> {
    word.strip_prefix('>')?.strip_suffix('<')
}
