//! Holds an emulated board to its own clock.

use std::time::{Duration, Instant};

/// After a longer hold-up the board goes on from where it is, rather than race to catch up.
const LONGEST_LAG: Duration = Duration::from_millis(250);

pub struct Throttle {
    clock_hz: u32,
    since: Instant,
    cycles_then: u64,
}

impl Throttle {
    pub fn new(clock_hz: u32, cycles: u64) -> Self {
        Self {
            clock_hz,
            since: Instant::now(),
            cycles_then: cycles,
        }
    }

    /// Forgets the time that has passed while the board stood still or ran free.
    pub fn restart(&mut self, cycles: u64) {
        *self = Self::new(self.clock_hz, cycles);
    }

    /// Sleeps until the board is due to have run `cycles`.
    pub fn keep_pace(&mut self, cycles: u64) {
        let seconds = (cycles - self.cycles_then) as f64 / f64::from(self.clock_hz);
        let (due, elapsed) = (Duration::from_secs_f64(seconds), self.since.elapsed());
        std::thread::sleep(due.saturating_sub(elapsed));
        if elapsed > due + LONGEST_LAG {
            self.restart(cycles);
        }
    }
}
