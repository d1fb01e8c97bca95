//! A serial port with an emulated board at its other end. Waiting on it passes the board's time.

use std::time::Duration;

use forth65::board::Board;
use forth65::emulator::{BufferedConsole, LineSettings, Machine, Notice};
use forth65::serial::{self, Bench, Port, State};
use forth65::source::Diagnostic;

use crate::support::Forth;

pub struct Cable {
    pub board: Board,
    pub bench: Bench,
    pub console: BufferedConsole,
    /// How much of the console's output has been received.
    received: usize,
    /// The board falls silent once it has sent this many bytes.
    pub cut_after: usize,
}

impl Cable {
    /// The board has booted, and its banner has been read.
    pub fn to(forth: &Forth) -> Self {
        let target = forth.target();
        let machine = Machine::new(&target.board, target.image());
        let bench = Bench::running(&target.board, machine);
        let mut cable = Self::new(&target.board, bench, serial::console_baud(&target.board));
        cable.settle();
        cable
    }

    pub fn to_monitor(board: &Board) -> Self {
        let bench = Bench::at_monitor(board).unwrap();
        Self::new(board, bench, serial::monitor_baud(board))
    }

    pub fn new(board: &Board, bench: Bench, baud: u32) -> Self {
        let flow_control = false;
        Self {
            board: board.clone(),
            bench,
            console: BufferedConsole {
                line: Some(LineSettings { baud, flow_control }),
                ..BufferedConsole::default()
            },
            received: 0,
            cut_after: usize::MAX,
        }
    }

    pub fn use_flow_control(&mut self) {
        self.console.line.as_mut().unwrap().flow_control = true;
    }

    /// What comes until the board has been quiet for a second.
    pub fn settle(&mut self) -> String {
        let bytes = std::iter::from_fn(|| self.receive(Duration::from_secs(1)).unwrap());
        String::from_utf8_lossy(&bytes.collect::<Vec<_>>()).replace("\r\n", "\n")
    }

    /// Sends it all at the speed of the line.
    pub fn paste(&mut self, text: &str) -> String {
        self.send(text.as_bytes()).unwrap();
        self.settle()
    }

    pub fn faults(&self) -> usize {
        let notices = self.console.notices.iter();
        let faults = notices.filter(|(_, notice)| !matches!(notice, Notice::Pins { .. }));
        faults.count()
    }
}

impl Port for Cable {
    fn send(&mut self, bytes: &[u8]) -> Result<(), Diagnostic> {
        self.console.input.extend(bytes);
        Ok(())
    }

    fn receive(&mut self, timeout: Duration) -> Result<Option<u8>, Diagnostic> {
        /// A host that answers sooner than any real one leaves the board the least time.
        const REACTION_CYCLES: u64 = 100;
        let cycles = timeout.as_secs_f64() * f64::from(self.board.clock_hz);
        let deadline = self.bench.cycles() + cycles as u64;
        let mut slice = REACTION_CYCLES;
        while self.received == self.console.output.len() && self.bench.cycles() <= deadline {
            if self.bench.run(&mut self.console, slice)? != State::Working {
                break;
            }
            slice *= 2;
        }
        let byte = self.console.output.get(self.received).copied();
        self.received += usize::from(byte.is_some());
        Ok(byte.filter(|_| self.received <= self.cut_after))
    }

    fn name(&self) -> &str {
        "the cable"
    }

    fn baud(&self) -> u32 {
        self.console.line.unwrap().baud
    }

    fn set_baud(&mut self, baud: u32) -> Result<(), Diagnostic> {
        self.console.line.as_mut().unwrap().baud = baud;
        Ok(())
    }
}

pub fn has_serial_link(board: &str) -> bool {
    let board = Board::load(board).unwrap();
    board.console().unwrap().baud().is_some() || board.monitor.is_some()
}

/// At least `size` bytes of definitions, and the line that ends it prints a sum that every line adds to.
pub fn long_source(size: usize) -> (String, u16) {
    let mut random = fastrand::Rng::with_seed(7);
    let mut source = String::from("variable sum  0 sum !\n");
    let mut sum = 0u16;
    while source.len() < size {
        let [a, b, c] = [(); 3].map(|()| random.u16(..));
        source += &format!(
            "marker forget-it\n: step-{a} ( -- )  {a} {b} xor  3 0 do {c} + loop\n\
             \tdup 0< if 1+ then  sum +! ;  \\ and a comment\nstep-{a}  forget-it\n"
        );
        let step = (a ^ b).wrapping_add(c.wrapping_mul(3));
        sum = sum.wrapping_add(step).wrapping_add(step >> 15);
    }
    (source + ".( sum ) sum @ u.\n", sum)
}
