//! A 16-bit down-counter that reloads from its latch.

pub const TIME_OF_DAY: usize = 1;
const PRESCALED: usize = 2;
const SLOW_CLOCK_HZ: u64 = 32_768;

#[derive(Clone)]
pub struct Timer {
    pub latch: u16,
    pub counter: u16,
    /// It ticks `ticks` times in `cycles` cycles of the CPU.
    ticks: u64,
    cycles: u64,
}

impl Timer {
    pub fn new(number: usize, clock_hz: u32) -> Self {
        let (ticks, cycles) = match number {
            TIME_OF_DAY => (SLOW_CLOCK_HZ, clock_hz.into()),
            PRESCALED => (1, 16),
            _ => (1, 1),
        };
        Self {
            latch: u16::MAX,
            counter: u16::MAX,
            ticks,
            cycles,
        }
    }

    /// In ticks.
    pub fn period(&self) -> u64 {
        u64::from(self.latch) + 1
    }

    /// Every write goes to the latch. One to the counter's high byte also loads the counter.
    pub fn write(&mut self, half: usize, byte: u8, to_counter: bool) {
        let mut bytes = self.latch.to_le_bytes();
        bytes[half] = byte;
        self.latch = u16::from_le_bytes(bytes);
        if to_counter && half == 1 {
            self.counter = self.latch;
        }
    }

    /// Counts the ticks between two cycles, and returns whether it passed zero.
    pub fn count(&mut self, from: u64, to: u64) -> bool {
        let elapsed = self.ticks_until(to) - self.ticks_until(from);
        let since_reload = elapsed.checked_sub(u64::from(self.counter) + 1);
        self.counter = match since_reload {
            Some(ticks) => self.latch - (ticks % self.period()) as u16,
            None => self.counter - elapsed as u16,
        };
        since_reload.is_some()
    }

    /// The cycle at which it next passes zero.
    pub fn next_underflow(&self, now: u64) -> u64 {
        let tick = self.ticks_until(now) + u64::from(self.counter) + 1;
        (tick * self.cycles).div_ceil(self.ticks)
    }

    fn ticks_until(&self, cycle: u64) -> u64 {
        cycle * self.ticks / self.cycles
    }
}
