//! Runs a session to its end.

use super::{KeySource, Pause, Session};
use crate::source::Diagnostic;

/// Cycles between two looks at the screen and the keyboard: a few milliseconds of the host's.
const SLICE: u64 = 2_000_000;

/// Where a run's output goes.
pub trait Screen {
    fn show(&mut self, bytes: &[u8]) -> Result<(), Diagnostic>;

    /// The machine's own prompt takes over.
    fn open_console(&mut self) -> Result<(), Diagnostic> {
        Ok(())
    }

    /// Gives an uncaught exception back to end the run, or tells of it and lets the run go on.
    fn fail(&mut self, error: Diagnostic) -> Result<(), Diagnostic> {
        Err(error)
    }
}

impl Screen for Vec<u8> {
    fn show(&mut self, bytes: &[u8]) -> Result<(), Diagnostic> {
        self.extend(bytes);
        Ok(())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Finished,
    Interrupted,
}

/// `advance` is `Session::advance`, or something that watches the program as well.
pub fn drive(
    session: &mut Session,
    keys: &mut dyn KeySource,
    screen: &mut dyn Screen,
    max_cycles: Option<u64>,
    mut advance: impl FnMut(&mut Session, &mut dyn KeySource, u64) -> Pause,
) -> Result<Ending, Diagnostic> {
    let limit = max_cycles.unwrap_or(u64::MAX);
    loop {
        let pause = advance(session, keys, limit.min(session.machine.cycles() + SLICE));
        screen.show(&session.take_output())?;
        match pause {
            Pause::Finished | Pause::InputEnded => return Ok(Ending::Finished),
            Pause::Failed(error) => screen.fail(error)?,
            Pause::Crashed(error) => return Err(error),
            Pause::NeedsInput => session.receive(keys.fetch(true)),
            Pause::ConsoleOpens => screen.open_console()?,
            Pause::CycleLimit if session.machine.cycles() >= limit => {
                let message = format!("stopped at the limit of {limit} cycles");
                return Err(session.error(message, None));
            }
            Pause::CycleLimit | Pause::Breakpoint | Pause::Watch { .. } | Pause::Message { .. } => {
            }
        }
        if keys.take_interrupt() {
            return Ok(Ending::Interrupted);
        }
    }
}
