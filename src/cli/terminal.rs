//! The terminal's raw mode, which is undone however the process ends.

use std::io;
use std::sync::Once;
use std::sync::atomic::{AtomicBool, Ordering};

use crossterm::terminal::{self, EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{cursor, execute};

use crate::source::Diagnostic;

static FULL_SCREEN: AtomicBool = AtomicBool::new(false);

/// Keeps the terminal raw while it lives.
pub struct RawMode(());

impl RawMode {
    pub fn enter() -> Result<Self, Diagnostic> {
        static GUARDS: Once = Once::new();
        GUARDS.call_once(|| {
            restore_on_panic();
            #[cfg(unix)]
            restore_on_signal();
        });
        terminal::enable_raw_mode().map(Self).map_err(failed)
    }

    /// Also switches to the alternate screen.
    pub fn full_screen() -> Result<Self, Diagnostic> {
        let raw_mode = Self::enter()?;
        FULL_SCREEN.store(true, Ordering::SeqCst);
        execute!(io::stdout(), EnterAlternateScreen).map_err(failed)?;
        Ok(raw_mode)
    }
}

impl Drop for RawMode {
    fn drop(&mut self) {
        restore();
    }
}

fn failed(error: io::Error) -> Diagnostic {
    Diagnostic::new(format!("cannot set up the terminal: {error}"))
}

/// A terminal that cannot be restored has gone, so errors do not matter.
fn restore() {
    let _ = terminal::disable_raw_mode();
    if FULL_SCREEN.swap(false, Ordering::SeqCst) {
        let _ = execute!(io::stdout(), LeaveAlternateScreen, cursor::Show);
    }
}

/// Unwinding would restore it too, but only after the message has been garbled.
fn restore_on_panic() {
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        restore();
        report(panic);
    }));
}

#[cfg(unix)]
fn restore_on_signal() {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};

    let Ok(mut signals) = signal_hook::iterator::Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM])
    else {
        return;
    };
    std::thread::spawn(move || {
        for signal in signals.forever() {
            restore();
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    });
}
