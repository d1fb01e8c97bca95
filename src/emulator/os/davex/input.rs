//! Keys and lines. A routine that runs out of keys stops the machine, and is called again.

use super::DavexFault;
use super::memory_map::LINE_PAGE;
use super::texts::code;
use super::{Call, Outcome};
use crate::emulator::devices::apple_keyboard::key_code;
use crate::emulator::{Stop, flag};

const LINE_LIMIT: usize = 250;

const fn control(letter: u8) -> u8 {
    letter & 0x1F
}

const RETURN: u8 = b'\r';
const ESCAPE: u8 = 0x1B;
const DELETE: u8 = 0x7F;
const LEFT: u8 = control(b'H');
const RIGHT: u8 = control(b'U');
const UP: u8 = control(b'K');
const TO_START: u8 = control(b'A');
const BREAK: u8 = control(b'C');
const DELETE_FORWARD: u8 = control(b'D');
const TO_END: u8 = control(b'E');
const QUOTE: u8 = control(b'O');
const CANCEL: u8 = control(b'X');
const CUT: u8 = control(b'Y');

#[derive(Clone, Default)]
pub struct Input {
    line: Vec<u8>,
    cursor: usize,
    /// The routine has done its first step: printed its question, or taken a Space or a Ctrl-O.
    begun: bool,
    after_return: bool,
}

impl Call<'_> {
    pub fn reads_exec_file(&self) -> bool {
        self.state.input_redirected && self.state.suspensions == 0
    }

    /// The key that waits, with bit 7 clear. The LF of a host's CR LF is no key.
    fn waiting_key(&mut self) -> Option<u8> {
        let keyboard = self.machine.keyboard();
        let byte = keyboard.peek(self.console)?;
        if std::mem::take(&mut self.state.input.after_return) && byte == b'\n' {
            keyboard.discard();
            return self.waiting_key();
        }
        Some(key_code(byte))
    }

    fn take_key(&mut self) -> Outcome<u8> {
        let key = self.waiting_key().ok_or(Stop::WaitingForInput)?;
        self.state.input.after_return = self.machine.keyboard().discard() == Some(RETURN);
        Ok(key)
    }

    /// Turns a terminal's arrow keys into the Apple's.
    fn take_editing_key(&mut self) -> Outcome<u8> {
        let key = self.take_key()?;
        if key != ESCAPE || self.waiting_key() != Some(b'[') {
            return Ok(key);
        }
        self.take_key()?;
        Ok(match self.take_key() {
            Ok(b'C') => RIGHT,
            Ok(b'D') => LEFT,
            _ => UP,
        })
    }

    pub fn read_key(&mut self) -> Outcome {
        if self.a() < 0x80 {
            return Err(self.mistake("needs bit 7 set in the character under the cursor"));
        }
        let mut key = self.take_key()?;
        if key == QUOTE && !self.state.input.begun {
            self.state.input.begun = true;
            key = self.take_key()?;
        }
        let quoted = std::mem::take(&mut self.state.input.begun) && key < b' ';
        self.set_a(if quoted { key } else { key | 0x80 });
        Ok(())
    }

    pub fn read_line(&mut self) -> Outcome {
        let cancelled = loop {
            if self.reads_exec_file() {
                match self.take_key()? {
                    RETURN => break false,
                    _ if self.state.input.line.len() == LINE_LIMIT => {}
                    key => self.state.input.line.push(key),
                }
                continue;
            }
            match self.take_editing_key()? {
                RETURN => {
                    self.print("\r")?;
                    break false;
                }
                CANCEL | ESCAPE | BREAK => {
                    self.replace(0..self.state.input.line.len(), &[]);
                    break true;
                }
                key => self.edit(key),
            }
        };
        let line = std::mem::take(&mut self.state.input.line);
        self.state.input.cursor = 0;
        let text: Vec<u8> = line.iter().map(|byte| byte | 0x80).chain([0]).collect();
        self.put(LINE_PAGE.start() + 1, &text);
        self.out.x = line.len() as u16;
        self.set_flag(flag::CARRY, cancelled);
        Ok(())
    }

    fn edit(&mut self, key: u8) {
        let (cursor, length) = (self.state.input.cursor, self.state.input.line.len());
        let (before, after) = (cursor.saturating_sub(1), length.min(cursor + 1));
        match key {
            LEFT => self.move_cursor(before),
            RIGHT => self.move_cursor(after),
            TO_START => self.move_cursor(0),
            TO_END => self.move_cursor(length),
            DELETE => self.replace(before..cursor, &[]),
            DELETE_FORWARD => self.replace(cursor..after, &[]),
            CUT => self.replace(cursor..length, &[]),
            b'\t' => self.edit(b' '),
            b' '.. if length < LINE_LIMIT => self.replace(cursor..cursor, &[key]),
            _ => {}
        }
    }

    /// Changes the line, on the screen too, and leaves the cursor after the new text.
    fn replace(&mut self, range: std::ops::Range<usize>, text: &[u8]) {
        self.move_cursor(range.start);
        let line = &mut self.state.input.line;
        let old_length = line.len();
        line.splice(range.clone(), text.iter().copied());
        let length = line.len();
        self.move_cursor(length);
        for filler in [b' ', LEFT] {
            (length..old_length).for_each(|_| self.show(filler | 0x80));
        }
        self.move_cursor(range.start + text.len());
    }

    fn move_cursor(&mut self, target: usize) {
        let cursor = std::mem::replace(&mut self.state.input.cursor, target);
        (target..cursor).for_each(|_| self.show(LEFT | 0x80));
        (cursor..target).for_each(|index| self.show(self.state.input.line[index] | 0x80));
    }

    /// `default` is the answer that Space and Return stand for.
    pub fn ask_yes_or_no(&mut self, default: Option<u8>) -> Outcome {
        if !matches!(default, None | Some(b'y' | b'n')) {
            return Err(self.mistake("needs a lower-case y or n in A"));
        }
        if !std::mem::replace(&mut self.state.input.begun, true) {
            self.print("? (y/n) ")?;
        }
        let answer = loop {
            match (self.take_key()?.to_ascii_lowercase(), default) {
                (answer @ (b'y' | b'n'), _) | (b' ' | RETURN, Some(answer)) => break answer,
                (ESCAPE | BREAK | b'q', _) => return Err(DavexFault::Aborted(code::ABORTED).into()),
                _ => self.print("\x07")?,
            }
        };
        self.state.input.begun = false;
        self.load_a(if answer == b'y' { 0x80 } else { 0 });
        self.print(&format!("{}\r", char::from(answer)))
    }

    /// Input that stands for an exec file is not the keyboard's, and is left alone.
    pub fn check_wait(&mut self) -> Outcome {
        let key = self.waiting_key().filter(|_| !self.state.input_redirected);
        if key == Some(b' ') && !self.state.input.begun {
            self.take_key()?;
            self.state.input.begun = true;
        }
        let is_paused = self.state.input.begun;
        let key = match key {
            _ if is_paused => self.take_key()?,
            Some(ESCAPE | BREAK) => self.take_key()?,
            _ => 0,
        };
        self.state.input.begun = false;
        self.set_flag(flag::CARRY, key == ESCAPE);
        match key {
            BREAK => Err(DavexFault::Aborted(code::ABORTED).into()),
            ESCAPE => self.print("\r"),
            _ => Ok(()),
        }
    }
}
