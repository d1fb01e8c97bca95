//! A pseudo-terminal as the cable to an emulated board.
//!
//! The baud rate and the flow control that a client sets on it count, as on a real port.

use std::collections::VecDeque;
use std::io::{self, ErrorKind, Read, Write};
use std::time::Duration;

use serialport::{FlowControl, SerialPort, TTYPort};

use super::{Bench, State, has_flow_control};
use crate::board::Board;
use crate::emulator::{Console, LineSettings, Notice};
use crate::source::Diagnostic;
use crate::workbench::Throttle;

/// Output that nobody reads is dropped beyond this, as a real port's would be.
const BACKLOG_LIMIT: usize = 1 << 16;
/// Small enough that a write to a pseudo-terminal that has any room does not block.
const WRITE_SIZE: usize = 256;
const IDLE_WAIT: Duration = Duration::from_millis(50);
/// Slices in a second of the board's time.
const SLICES: u32 = 500;

pub struct Pty {
    master: TTYPort,
    /// Held open, so that clients can come and go.
    slave: TTYPort,
    settings: LineSettings,
    incoming: VecDeque<u8>,
    outgoing: VecDeque<u8>,
    notices: Vec<(u64, Notice)>,
}

pub struct Options {
    pub realtime: bool,
    pub max_cycles: Option<u64>,
}

impl Pty {
    /// It starts out set up for the board, so that `cat` will do as a client.
    pub fn open(board: &Board, baud: u32) -> Result<Self, Diagnostic> {
        let flow_control = has_flow_control(board);
        let (master, mut slave) = TTYPort::pair().map_err(failed)?;
        slave.set_baud_rate(baud).map_err(failed)?;
        if flow_control {
            let set = slave.set_flow_control(FlowControl::Hardware);
            set.map_err(failed)?;
        }
        Ok(Self {
            master,
            slave,
            settings: LineSettings { baud, flow_control },
            incoming: VecDeque::new(),
            outgoing: VecDeque::new(),
            notices: Vec::new(),
        })
    }

    pub fn path(&self) -> String {
        self.slave.name().unwrap_or_default()
    }

    /// Runs until the program ends on a board with no monitor to return to.
    pub fn serve(
        &mut self,
        board: &Board,
        bench: &mut Bench,
        options: &Options,
        mut tell: impl FnMut(u64, Notice),
    ) -> Result<(), Diagnostic> {
        let mut throttle = Throttle::new(board.clock_hz, bench.cycles());
        let slice = u64::from(board.clock_hz / SLICES) + 1;
        loop {
            let state = bench.run(self, slice);
            (self.notices.drain(..)).for_each(|(cycle, notice)| tell(cycle, notice));
            let idle = matches!(state, Ok(State::WaitingForInput));
            let wait = if idle { IDLE_WAIT } else { Duration::ZERO };
            self.exchange(wait).map_err(failed)?;
            if state? == State::Stopped {
                // Closing would take the last output from a client that has yet to read it.
                std::thread::sleep(4 * IDLE_WAIT);
                return Ok(());
            }
            if let Some(limit) = options.max_cycles.filter(|&it| bench.cycles() >= it) {
                let message = format!("stopped at the limit of {limit} cycles");
                return Err(Diagnostic::new(message));
            }
            if idle {
                throttle.restart(bench.cycles());
            } else if options.realtime {
                throttle.keep_pace(bench.cycles());
            }
        }
    }

    /// Sends what the board has printed, and waits for at most `wait` for input.
    fn exchange(&mut self, wait: Duration) -> io::Result<()> {
        self.master.set_timeout(Duration::ZERO)?;
        while !self.outgoing.is_empty() {
            let (bytes, _) = self.outgoing.as_slices();
            match unless_late(self.master.write(&bytes[..bytes.len().min(WRITE_SIZE)]))? {
                0 => break,
                count => drop(self.outgoing.drain(..count)),
            }
        }
        let mut buffer = [0; 4096];
        if self.incoming.len() < buffer.len() {
            self.master.set_timeout(wait)?;
            let count = unless_late(self.master.read(&mut buffer))?;
            self.incoming.extend(&buffer[..count]);
        }
        self.settings = LineSettings {
            baud: self.slave.baud_rate()?,
            flow_control: self.slave.flow_control()? == FlowControl::Hardware,
        };
        Ok(())
    }
}

impl Console for Pty {
    fn write(&mut self, byte: u8) {
        if self.outgoing.len() < BACKLOG_LIMIT {
            self.outgoing.push_back(byte);
        }
    }

    fn read(&mut self) -> Option<u8> {
        self.incoming.pop_front()
    }

    fn line(&self) -> Option<LineSettings> {
        Some(self.settings)
    }

    fn notice(&mut self, cycle: u64, notice: Notice) {
        self.notices.push((cycle, notice));
    }
}

fn unless_late(result: io::Result<usize>) -> io::Result<usize> {
    result.or_else(|error| match error.kind() {
        ErrorKind::TimedOut | ErrorKind::Interrupted => Ok(0),
        _ => Err(error),
    })
}

fn failed(error: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::new(format!("the pseudo-terminal failed: {error}"))
}
