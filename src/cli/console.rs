//! Standard output as the machine's screen.

use std::io::{self, IsTerminal};

use super::notices::Notices;
use super::render;
use super::terminal::RawMode;
use crate::emulator::Notice;
use crate::source::Diagnostic;
use crate::workbench::Screen;

pub struct Console {
    raw_mode: Option<RawMode>,
    /// Whether the prompt is still to come after an error in the files.
    survives_errors: bool,
    at_terminal: bool,
    mid_line: bool,
    /// Whether a write has failed.
    pub is_broken: bool,
    pub notices: Notices,
}

impl Console {
    pub fn new(open: bool, survives_errors: bool) -> Result<Self, Diagnostic> {
        let mut console = Self {
            raw_mode: None,
            survives_errors: survives_errors && io::stdin().is_terminal(),
            at_terminal: io::stdout().is_terminal(),
            mid_line: false,
            is_broken: false,
            notices: Notices::new(false),
        };
        if open {
            console.open_console()?;
        }
        Ok(console)
    }

    /// Restores the terminal. With `more`, or after a dialogue, ends the line on it.
    pub fn close(mut self, more: bool) {
        if self.raw_mode.take().is_some() || more {
            self.end_line();
        }
    }

    fn end_line(&mut self) {
        if self.at_terminal && self.mid_line {
            // A failure to write has been reported, or will be.
            let _ = self.show(b"\n");
        }
    }
}

impl Screen for Console {
    fn show(&mut self, bytes: &[u8]) -> Result<(), Diagnostic> {
        let Some(&last) = bytes.last() else {
            return Ok(());
        };
        self.mid_line = last != b'\n';
        let written = match self.raw_mode.is_some() && self.at_terminal {
            true => {
                render::print(Vec::from_iter(bytes.split(|&byte| byte == b'\n')).join(&b"\r\n"[..]))
            }
            false => render::print(bytes),
        };
        written.inspect_err(|_| self.is_broken = true)
    }

    fn notice(&mut self, cycle: u64, notice: Notice) {
        self.notices.tell(cycle, notice);
    }

    fn warn(&mut self, warning: &Diagnostic) {
        self.end_line();
        render::warning(warning);
    }

    fn open_console(&mut self) -> Result<(), Diagnostic> {
        self.end_line();
        if io::stdin().is_terminal() {
            self.raw_mode = Some(RawMode::enter()?);
        }
        Ok(())
    }

    fn fail(&mut self, error: Diagnostic) -> Result<(), Diagnostic> {
        if !self.survives_errors {
            return Err(error);
        }
        self.end_line();
        render::error(&error);
        Ok(())
    }
}
