//! A run that can go back in time.
//!
//! The emulator is deterministic, so any past moment is a snapshot away: restore the last one
//! before it, and run forward. What the user does to the machine is logged with its cycle count,
//! and happens again on the way. What the program does to the host's files must not, so each use
//! of them ends the past.

use std::ops::ControlFlow;

use super::cursor::{Cursor, Probe, Step};
use crate::board::Chip;
use crate::emulator::Registers;
use crate::workbench::run::mailbox;
use crate::workbench::{Pause, Session, Silence};

const SNAPSHOT_INTERVAL: u64 = 500_000;
/// About 60 MB. Past this, the older snapshots are thinned out.
const SNAPSHOT_LIMIT: usize = 96;
/// Bytes of the program's output that are kept for the screen.
const CONSOLE_LIMIT: usize = 1 << 14;

#[derive(Clone)]
pub enum Event {
    /// `None` ends the input.
    Keys(Option<Vec<u8>>),
    Store(u16, Vec<u8>),
    Registers(Registers),
}

#[derive(Clone)]
pub struct State {
    pub session: Session,
    pub cursor: Cursor,
    pub console: Vec<u8>,
    events_done: usize,
}

pub struct Timeline {
    pub now: State,
    /// Oldest first.
    snapshots: Vec<State>,
    events: Vec<(u64, Event)>,
    /// Whether the first snapshot is from later than the start of the run.
    is_cut: bool,
}

/// Sees each instruction once, and may stop before it.
pub trait Judge: FnMut(&Step) -> ControlFlow<()> {}
impl<F: FnMut(&Step) -> ControlFlow<()>> Judge for F {}

impl State {
    pub fn cycles(&self) -> u64 {
        self.session.machine.cycles()
    }

    fn apply_due(&mut self, events: &[(u64, Event)]) -> bool {
        let before = self.events_done;
        while let Some((_, event)) = events
            .get(self.events_done)
            .filter(|it| it.0 <= self.cycles())
        {
            let machine = &mut self.session.machine;
            match event {
                Event::Keys(keys) => self.session.receive(keys.clone()),
                Event::Store(at, bytes) => mailbox::store(machine, *at, bytes),
                Event::Registers(registers) => machine.set_registers(*registers),
            }
            self.events_done += 1;
        }
        self.events_done > before
    }

    /// Gives the pause and what was printed. It may pause at an event before `limit`.
    fn advance(
        &mut self,
        events: &[(u64, Event)],
        limit: u64,
        judge: &mut dyn Judge,
    ) -> (Pause, Vec<u8>) {
        self.apply_due(events);
        let next_event = events.get(self.events_done).map(|event| event.0);
        let limit = next_event.map_or(limit, |next| next.min(limit));
        let cursor = &mut self.cursor;
        let pause = self
            .session
            .advance_by(&mut Silence, |machine, console, scene| {
                machine.run_observed(
                    console,
                    limit,
                    &mut Probe {
                        cursor,
                        scene,
                        judge,
                    },
                )
            });
        let output = self.session.take_output();
        self.console.extend(&output);
        self.console
            .drain(..self.console.len().saturating_sub(CONSOLE_LIMIT));
        match pause {
            Pause::NeedsInput if next_event.is_some() => (Pause::CycleLimit, output),
            pause => (pause, output),
        }
    }

    /// Goes over old ground until `judge` stops it, or the run can go no further.
    fn replay(&mut self, events: &[(u64, Event)], judge: &mut dyn Judge) {
        loop {
            let before = (self.cycles(), self.events_done);
            match self.advance(events, u64::MAX, judge).0 {
                Pause::Breakpoint | Pause::Finished | Pause::Crashed(_) => return,
                _ if before == (self.cycles(), self.events_done) => return,
                _ => {}
            }
        }
    }
}

impl Timeline {
    pub fn new(mut session: Session) -> Self {
        let devices = session.target().board.devices.iter();
        let storage = devices.filter(|it| matches!(it.chip, Chip::HostFiles | Chip::C65Blocks));
        // A write to its first register sets such a device to work.
        for address in storage.map(|device| device.address).collect::<Vec<_>>() {
            session.machine.watch_writes(address);
        }
        let now = State {
            cursor: Cursor::new(&session),
            session,
            console: Vec::new(),
            events_done: 0,
        };
        Self {
            snapshots: vec![now.clone()],
            now,
            events: Vec::new(),
            is_cut: false,
        }
    }

    /// Changes the present. Of the future that was, only the keys stay, and they come at once.
    pub fn happen(&mut self, event: Event) {
        let now = self.now.cycles();
        let future = self.events.split_off(self.now.events_done).into_iter();
        let keys = future
            .map(|(_, event)| event)
            .filter(|event| matches!(event, Event::Keys(_)));
        self.events
            .extend(keys.chain([event]).map(|event| (now, event)));
        self.now.apply_due(&self.events);
    }

    /// Runs for a short while, and gives the pause and what was printed.
    pub fn advance(&mut self, limit: u64, judge: &mut dyn Judge) -> (Pause, Vec<u8>) {
        let mut due = self.snapshots.last().map_or(0, State::cycles) + SNAPSHOT_INTERVAL;
        if self.now.cycles() >= due {
            self.take_snapshot();
            due = self.now.cycles() + SNAPSHOT_INTERVAL;
        }
        let mut after_storage = None;
        let (mut pause, output) = self.now.advance(&self.events, limit.min(due), &mut |step| {
            let verdict = judge(step);
            if verdict.is_continue() && !step.after_storage {
                return verdict;
            }
            after_storage = step.after_storage.then_some(verdict);
            ControlFlow::Break(())
        });
        if after_storage.is_some() || matches!(pause, Pause::Watch { .. }) {
            self.snapshots = vec![self.now.clone()];
            self.is_cut = true;
        }
        if after_storage == Some(ControlFlow::Continue(())) {
            pause = Pause::CycleLimit;
        }
        (pause, output)
    }

    /// Goes as far back as is possible, and says how far that is.
    pub fn go_to_start(&mut self) -> &'static str {
        self.go_back_to(0);
        match self.is_cut {
            true => "back at the last use of a file or block, which cannot be undone",
            false => "back at the start",
        }
    }

    /// Drops the snapshot whose loss leaves the shortest gap for its age.
    fn take_snapshot(&mut self) {
        let now = self.now.cycles();
        if self.snapshots.len() == SNAPSHOT_LIMIT {
            let loss = |three: &[State]| {
                let gap = three[2].cycles() - three[0].cycles();
                gap as f64 / (now - three[0].cycles()) as f64
            };
            let losses = self.snapshots.windows(3).map(loss).enumerate();
            if let Some((index, _)) = losses.min_by(|left, right| left.1.total_cmp(&right.1)) {
                self.snapshots.remove(index + 1);
            }
        }
        self.snapshots.push(self.now.clone());
    }

    /// Goes to just before the instruction that began at `cycles`.
    pub fn go_back_to(&mut self, cycles: u64) {
        let earlier = self
            .snapshots
            .partition_point(|state| state.cycles() < cycles);
        self.snapshots.truncate(earlier.max(1));
        self.now = self.snapshots[self.snapshots.len() - 1].clone();
        if earlier > 0 {
            self.now
                .replay(&self.events, &mut |step| stop_if(step.cycles >= cycles));
        }
    }

    /// The last past instruction for which a test finds something. `make_test` is called for
    /// each stretch of time that is searched, with the state at its start.
    pub fn search_back<T, Test: FnMut(&Step) -> Option<T>>(
        &self,
        mut make_test: impl FnMut(&State) -> Test,
    ) -> Option<(u64, T)> {
        let mut end = self.now.cycles();
        for snapshot in self.snapshots.iter().rev() {
            if snapshot.cycles() >= end {
                continue;
            }
            let (mut test, mut found) = (make_test(snapshot), None);
            snapshot.clone().replay(&self.events, &mut |step| {
                if step.cycles < end
                    && let Some(finding) = test(step)
                {
                    found = Some((step.cycles, finding));
                }
                stop_if(step.cycles >= end)
            });
            if found.is_some() {
                return found;
            }
            // The snapshot may have been taken after its own instruction was seen.
            end = snapshot.cycles() + 1;
        }
        None
    }
}

pub fn stop_if(condition: bool) -> ControlFlow<()> {
    match condition {
        true => ControlFlow::Break(()),
        false => ControlFlow::Continue(()),
    }
}
