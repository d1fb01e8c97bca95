//! Runs a session to its end.

use super::{KeySource, Pause, Session, Throttle};
use crate::emulator::Notice;
use crate::source::Diagnostic;

/// Cycles between two looks at the screen and the keyboard: a few milliseconds on the PC.
const SLICE: u64 = 2_000_000;
/// The same for a run at the board's own speed, as a part of a second.
const REALTIME_SLICES: u32 = 200;

/// Where a run's output goes.
pub trait Screen {
    fn show(&mut self, bytes: &[u8]) -> Result<(), Diagnostic>;

    /// The machine's own prompt takes over.
    fn open_console(&mut self) -> Result<(), Diagnostic> {
        Ok(())
    }

    fn notice(&mut self, _cycle: u64, _notice: Notice) {}

    fn warn(&mut self, _warning: &Diagnostic) {}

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
    let clock_hz = session.target().board.clock_hz;
    let realtime_slice = u64::from(clock_hz / REALTIME_SLICES) + 1;
    let slice = if session.realtime {
        realtime_slice
    } else {
        SLICE
    };
    let mut throttle = Throttle::new(clock_hz, session.machine.cycles());
    loop {
        let before = session.machine.cycles();
        let pause = advance(session, keys, limit.min(before + slice));
        let now = session.machine.cycles();
        // A wait for the user passes at the board's speed, which spares the PC's CPU.
        let waits = matches!(pause, Pause::Idling) && now - before < u64::from(clock_hz / 10);
        match session.realtime || waits {
            true => throttle.keep_pace(now),
            false => throttle.restart(now),
        }
        for (cycle, notice) in session.take_notices() {
            screen.notice(cycle, notice);
        }
        for warning in session.take_warnings() {
            screen.warn(&warning);
        }
        screen.show(&session.take_output())?;
        match pause {
            Pause::Finished | Pause::InputEnded => return Ok(Ending::Finished),
            Pause::Failed(error) => screen.fail(error)?,
            Pause::Crashed(error) => return Err(error),
            Pause::NeedsInput => {
                session.receive(keys.fetch(true));
                throttle.restart(now);
            }
            Pause::Idling if now < limit => session.receive(keys.fetch(false)),
            Pause::ConsoleOpens => screen.open_console()?,
            Pause::CycleLimit | Pause::Idling if now >= limit => {
                let message = format!("stopped at the limit of {limit} cycles");
                return Err(session.error(message, None));
            }
            _ => {}
        }
        if keys.take_interrupt() && !session.break_in() {
            return Ok(Ending::Interrupted);
        }
    }
}
