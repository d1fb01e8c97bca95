//! Tells a program that waits for a key from one that works between polls.
//!
//! The test is exact: if registers and memory come back to an earlier state, and meanwhile the
//! program only found the keyboard empty, it will go round that loop until a key comes. Copying
//! and comparing memory takes time, so probes grow rarer while they keep finding work.

use super::Registers;
use super::bus::Bus;
use super::devices::NEVER;

/// Cycles between probes.
const SHORTEST_REST: u64 = 500;
const LONGEST_REST: u64 = 1 << 20;
/// Polls that one turn of an idle loop may make. Too few for a counter in memory to wrap.
const POLL_SAMPLES: u32 = 16;
/// Instructions in one turn of an idle loop that leaves the keyboard to an interrupt handler.
const STEP_SAMPLES: u32 = 250;
/// Bounds the cost of a probe into a loop that changes memory but not registers.
const COMPARISONS: u32 = 2;

#[derive(Clone, Default)]
pub(super) struct IdleDetector {
    next_probe: u64,
    rest: u64,
    probe: Option<Probe>,
    snapshot: [Vec<u8>; 2],
}

#[derive(Clone)]
struct Probe {
    registers: Registers,
    /// Samples after each instruction rather than after each poll.
    stepping: bool,
    samples_left: u32,
    comparisons_left: u32,
}

impl IdleDetector {
    /// Forgets all, since the host may have changed the machine or brought input.
    pub fn restart(&mut self, now: u64) {
        self.probe = None;
        self.rest = SHORTEST_REST;
        self.next_probe = now;
    }

    /// Arranges for the coming slice to end at the next sample.
    pub fn prepare(&self, bus: &mut Bus, now: u64) {
        let resting = now < self.next_probe;
        bus.sampling_polls = !resting;
        if resting {
            bus.deadline = bus.deadline.min(self.next_probe);
        } else if self.probe.as_ref().is_some_and(|probe| probe.stepping) {
            bus.deadline = now + 1;
        }
    }

    /// Called after each slice.
    pub fn is_idle(&mut self, bus: &mut Bus, registers: &Registers, now: u64) -> bool {
        let activity = std::mem::take(&mut bus.activity);
        if !bus.sampling_polls {
            return false;
        }
        let busy = activity.progressed || bus.signals.next_event != NEVER;
        let listening = bus.signals.next_listen != NEVER;
        let Some(probe) = &mut self.probe else {
            if activity.polled_in_vain && bus.signals.next_event != NEVER {
                self.give_up(now);
            } else if activity.polled_in_vain {
                self.begin(bus, registers, listening);
            }
            return false;
        };
        if busy {
            self.give_up(now);
            return false;
        }
        if !(activity.polled_in_vain || probe.stepping && listening) {
            return false;
        }
        if probe.registers == *registers {
            if self.snapshot == bus.memory.contents() {
                return true;
            }
            probe.comparisons_left -= 1;
        }
        probe.samples_left -= 1;
        if probe.samples_left == 0 || probe.comparisons_left == 0 {
            self.give_up(now);
        }
        false
    }

    fn begin(&mut self, bus: &Bus, registers: &Registers, stepping: bool) {
        for (copy, part) in self.snapshot.iter_mut().zip(bus.memory.contents()) {
            part.clone_into(copy);
        }
        self.probe = Some(Probe {
            registers: *registers,
            stepping,
            samples_left: if stepping { STEP_SAMPLES } else { POLL_SAMPLES },
            comparisons_left: COMPARISONS,
        });
    }

    fn give_up(&mut self, now: u64) {
        self.probe = None;
        self.next_probe = now + self.rest;
        self.rest = (self.rest * 2).min(LONGEST_REST);
    }
}
