//! An emulated board with nothing but a cable attached: it runs its program or, on a board that
//! has one, a stand-in for its monitor.

use super::monitor_baud;
use super::stand_in::{self, Ram, StandIn};
use crate::asm::Image;
use crate::board::Board;
use crate::emulator::{Console, Machine, Stop, misread};
use crate::source::Diagnostic;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum State {
    Working,
    WaitingForInput,
    /// A simulator's program has ended.
    Stopped,
}

enum Running {
    Monitor(Box<dyn StandIn>, Ram),
    Program(Machine),
}

pub struct Bench {
    board: Board,
    running: Running,
    /// Those of the programs that have ended.
    earlier_cycles: u64,
}

impl Bench {
    pub fn running(board: &Board, machine: Machine) -> Self {
        Self::new(board, Running::Program(machine))
    }

    /// `None` if the board has no monitor.
    pub fn at_monitor(board: &Board) -> Option<Self> {
        let monitor = stand_in::new(board.monitor?);
        Some(Self::new(board, Running::Monitor(monitor, Ram::new(board))))
    }

    fn new(board: &Board, running: Running) -> Self {
        Self {
            board: board.clone(),
            running,
            earlier_cycles: 0,
        }
    }

    /// The monitor takes none.
    pub fn cycles(&self) -> u64 {
        match &self.running {
            Running::Monitor(..) => self.earlier_cycles,
            Running::Program(machine) => self.earlier_cycles + machine.cycles(),
        }
    }

    /// Runs for at most about `cycles`.
    pub fn run(&mut self, console: &mut dyn Console, cycles: u64) -> Result<State, Diagnostic> {
        let machine = match &mut self.running {
            Running::Program(machine) => machine,
            Running::Monitor(monitor, ram) => {
                let Some(image) = converse(&self.board, monitor.as_mut(), ram, console) else {
                    return Ok(State::WaitingForInput);
                };
                self.running = Running::Program(Machine::new(&self.board, &image));
                return Ok(State::Working);
            }
        };
        match (
            machine.run(console, machine.cycles() + cycles),
            self.board.monitor,
        ) {
            (Stop::Exited, Some(monitor)) => {
                self.earlier_cycles += machine.cycles();
                let ram = Ram::left_by(&self.board, machine);
                self.running = Running::Monitor(stand_in::new(monitor), ram);
                Ok(State::Working)
            }
            (Stop::Exited, None) => Ok(State::Stopped),
            (Stop::WaitingForInput, _) => Ok(State::WaitingForInput),
            (Stop::Fault(fault), _) => Err(Diagnostic::new(fault.to_string())),
            _ => Ok(State::Working),
        }
    }
}

/// Feeds the monitor until the input runs out, or it starts a program.
fn converse(
    board: &Board,
    monitor: &mut dyn StandIn,
    ram: &mut Ram,
    console: &mut dyn Console,
) -> Option<Image> {
    let own = monitor_baud(board);
    let has_rate = board
        .console()
        .is_some_and(|device| device.baud().is_some());
    loop {
        let byte = console.read()?;
        let host = console
            .line()
            .filter(|_| has_rate)
            .map_or(own, |it| it.baud);
        let mut answer = Vec::new();
        let start = monitor.receive(misread(byte, host, own), ram, &mut answer);
        for byte in answer {
            console.write(misread(byte, own, host));
        }
        if let Some(start) = start {
            return Some(ram.image(start));
        }
    }
}
