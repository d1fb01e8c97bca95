//! The terminal proper: keys go to the board as they are typed, and a paste is paced like a file.

use std::time::Duration;

use super::Terminal;
use super::includes::{Piece, Scanner};
use super::link::{BACKSPACE, CTRL_C, GLANCE, Reply};
use crate::serial::port::QUIET;
use crate::source::{Diagnostic, SourceFile};

const DELETE: u8 = 0x7F;

impl Terminal<'_> {
    /// Runs until the keyboard ends. An `earlier` error, and those in what is typed, go to the
    /// screen's `fail`.
    pub fn converse(&mut self, earlier: Option<Diagnostic>) -> Result<(), Diagnostic> {
        earlier.map_or(Ok(()), |error| self.link.screen.fail(error))?;
        self.link.timeout = Duration::MAX;
        // What the line editor holds, unless a control key has made that unknown.
        let mut typed = Some(Vec::new());
        loop {
            if self.link.keys.take_interrupt() {
                self.link.backlog.clear();
                self.link.port.send(&[CTRL_C])?;
                typed = Some(Vec::new());
            }
            match self.link.keys.fetch(false) {
                Some(keys) => self.link.backlog.extend(keys),
                None if self.link.backlog.is_empty() => return self.link.flush(),
                None => {}
            }
            let backlog = &mut self.link.backlog;
            let line_end = backlog.iter().position(|key| b"\r\n".contains(key));
            match (line_end, &typed) {
                _ if backlog.is_empty() => drop(self.link.hear(GLANCE)?),
                (Some(end), Some(text))
                    if end == 0 || text.is_empty() && is_text(&backlog[..end]) =>
                {
                    let pasted: Vec<u8> = backlog.drain(..end).collect();
                    self.take_line_end();
                    self.finish_line(&typed.replace(Vec::new()).unwrap_or_default(), &pasted)?;
                }
                (Some(0), None) => {
                    self.take_line_end();
                    typed = Some(Vec::new());
                    self.link.enter("")?;
                }
                _ => {
                    let key = backlog.remove(0);
                    self.press(key, &mut typed)?;
                }
            }
        }
    }

    fn take_line_end(&mut self) {
        let length = 1 + usize::from(self.link.backlog.starts_with(b"\r\n"));
        self.link.backlog.drain(..length);
    }

    fn press(&mut self, key: u8, typed: &mut Option<Vec<u8>>) -> Result<(), Diagnostic> {
        match (key, &mut *typed) {
            (BACKSPACE | DELETE, Some(text)) => drop(text.pop()),
            (_, Some(text)) if is_text(&[key]) => text.push(key),
            _ => *typed = None,
        }
        self.link.port.send(&[key])?;
        // A rub-out is echoed as three characters.
        for _ in 0..if key == BACKSPACE || key == DELETE {
            3
        } else {
            1
        } {
            if self.link.hear(QUIET)?.is_none() {
                break;
            }
        }
        self.link.flush()
    }

    /// One of `typed`, which the board has, and `pasted`, which it has not, is the line.
    fn finish_line(&mut self, typed: &[u8], pasted: &[u8]) -> Result<(), Diagnostic> {
        let line = String::from_utf8_lossy(&[typed, pasted].concat()).into_owned();
        let is_include = |(_, piece): &(usize, Piece)| matches!(piece, Piece::Include { .. });
        let mut scanner: Scanner = self.scanner.clone();
        let accepted = if scanner.split(&line).iter().any(is_include) {
            for _ in typed {
                self.press(BACKSPACE, &mut None)?;
            }
            let sent = self.send_file(&SourceFile::new("(keyboard)", &line));
            let accepted = sent.is_ok();
            sent.or_else(|error| self.link.screen.fail(error))?;
            accepted
        } else {
            self.scanner = scanner;
            let reply = match pasted {
                [] => self.link.enter(&line),
                _ => self.link.send_line(&line),
            };
            match reply {
                Ok(reply) => matches!(reply, Reply::Accepted),
                Err(error) => self.link.screen.fail(error).map(|()| false)?,
            }
        };
        if !accepted {
            self.scanner = Scanner::default();
            if !std::mem::take(&mut self.link.backlog).is_empty() {
                let message = "the rest of the pasted text was not sent";
                self.link.screen.fail(Diagnostic::new(message))?;
            }
        }
        Ok(())
    }
}

fn is_text(keys: &[u8]) -> bool {
    (keys.iter()).all(|&key| key == b'\t' || !key.is_ascii_control())
}
