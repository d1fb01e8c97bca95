//! Standard output as the machine's screen, and the terminal's raw mode.

use std::io::{self, IsTerminal};
use std::sync::Once;

use crossterm::terminal;

use super::notices::Notices;
use super::render;
use crate::emulator::Notice;
use crate::host::Screen;
use crate::source::Diagnostic;

/// Keeps the terminal raw while it lives. A panic restores it before its message is printed.
pub struct RawMode(());

impl RawMode {
    pub fn enter() -> Result<Self, Diagnostic> {
        static PANIC_HOOK: Once = Once::new();
        PANIC_HOOK.call_once(|| {
            let report = std::panic::take_hook();
            std::panic::set_hook(Box::new(move |panic| {
                let _ = terminal::disable_raw_mode();
                report(panic);
            }));
        });
        let failed = |error| Diagnostic::new(format!("cannot set up the terminal: {error}"));
        terminal::enable_raw_mode().map(Self).map_err(failed)
    }
}

impl Drop for RawMode {
    fn drop(&mut self) {
        let _ = terminal::disable_raw_mode();
    }
}

pub struct Console {
    raw_mode: Option<RawMode>,
    /// Whether the prompt is still to come after an error in the files.
    survives_errors: bool,
    at_terminal: bool,
    mid_line: bool,
    pub notices: Notices,
}

impl Console {
    pub fn new(open: bool, survives_errors: bool) -> Result<Self, Diagnostic> {
        let mut console = Self {
            raw_mode: None,
            survives_errors: survives_errors && io::stdin().is_terminal(),
            at_terminal: io::stdout().is_terminal(),
            mid_line: false,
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
        if self.raw_mode.is_some() && self.at_terminal {
            let lines: Vec<_> = bytes.split(|&byte| byte == b'\n').collect();
            return render::print(lines.join(&b"\r\n"[..]));
        }
        render::print(bytes)
    }

    fn notice(&mut self, cycle: u64, notice: Notice) {
        self.notices.tell(cycle, notice);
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
