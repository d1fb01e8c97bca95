//! A program on the emulator, with its keyboard, its screen and its host.

use std::sync::Arc;

use super::resident::Resident;
use super::streams::{KeySource, Streams, Wiring};
use super::{Script, Target};
use crate::emulator::{Console, Fault, Machine, Stop};
use crate::source::Diagnostic;

/// Why `Session::advance` returned.
#[derive(Clone, Debug)]
pub enum Pause {
    Finished,
    /// After an uncaught exception, the session can go on with the next line.
    Failed(Diagnostic),
    /// Something that no program can go on from.
    Crashed(Diagnostic),
    NeedsInput,
    /// The files are done, and the machine's own prompt takes over.
    ConsoleOpens,
    CycleLimit,
    Breakpoint,
    Watch {
        address: u16,
    },
}

/// A clone is a complete snapshot.
#[derive(Clone)]
pub struct Session {
    pub machine: Machine,
    target: Arc<Target>,
    resident: Option<Resident>,
    streams: Streams,
    /// Whether the resident Forth is waiting for an answer.
    request_open: bool,
}

impl Session {
    /// Only a resident Forth reads `script`.
    pub fn new(target: &Arc<Target>, script: Script) -> Result<Self, Diagnostic> {
        let mut machine = Machine::new(&target.board, target.image());
        let mut streams = Streams::new(target.board.newline);
        let mut resident = None;
        if target.is_resident() {
            streams.ration = script.is_piped().then_some(0);
            resident = Some(Resident::attach(target, &mut machine, script)?);
        }
        Ok(Self {
            machine,
            target: Arc::clone(target),
            resident,
            streams,
            request_open: false,
        })
    }

    pub fn target(&self) -> &Arc<Target> {
        &self.target
    }

    /// Adds keys, or with `None` marks the end of the input.
    pub fn receive(&mut self, keys: Option<Vec<u8>>) {
        self.streams.receive(keys);
    }

    /// What the program has printed since the last call, with LF line ends.
    pub fn take_output(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.streams.output)
    }

    /// Runs until there is something to tell, at the latest once `cycle_limit` is reached.
    pub fn advance(&mut self, keys: &mut dyn KeySource, cycle_limit: u64) -> Pause {
        self.advance_by(keys, |machine, console| machine.run(console, cycle_limit))
    }

    /// As `advance`, with `run` to move the machine on between the host's turns.
    pub fn advance_by(
        &mut self,
        source: &mut dyn KeySource,
        mut run: impl FnMut(&mut Machine, &mut dyn Console) -> Stop,
    ) -> Pause {
        loop {
            let pause = if self.request_open {
                self.serve()
            } else {
                let streams = &mut self.streams;
                let stop = run(&mut self.machine, &mut Wiring { streams, source });
                self.handle(stop)
            };
            if let Some(pause) = pause {
                if !matches!(pause, Pause::CycleLimit | Pause::Breakpoint) {
                    self.streams.flush();
                }
                return pause;
            }
        }
    }

    fn serve(&mut self) -> Option<Pause> {
        let resident = self.resident.as_mut()?;
        let pause = resident.serve(&mut self.machine, &mut self.streams);
        self.request_open = matches!(pause, Some(Pause::NeedsInput | Pause::Finished));
        pause
    }

    fn handle(&mut self, stop: Stop) -> Option<Pause> {
        match stop {
            Stop::Exited => Some(Pause::Finished),
            Stop::CycleLimit => Some(Pause::CycleLimit),
            Stop::Breakpoint => Some(Pause::Breakpoint),
            Stop::Watch { address } => {
                if let Some(resident) = &mut self.resident {
                    self.request_open = resident.is_request(address);
                    if self.request_open || resident.notice_write(address, &self.machine) {
                        return None;
                    }
                }
                Some(Pause::Watch { address })
            }
            Stop::WaitingForInput if self.streams.has_key() => {
                self.streams.ration = self.streams.ration.map(|_| 1);
                None
            }
            Stop::WaitingForInput if self.streams.ended => Some(Pause::Finished),
            Stop::WaitingForInput => Some(Pause::NeedsInput),
            Stop::Trap { .. } => Some(Pause::Crashed(self.error(stop.to_string(), None))),
            Stop::Fault(fault) => {
                let error = self.error(fault.to_string(), Some(faulting_instruction(fault)));
                Some(Pause::Crashed(error))
            }
        }
    }

    /// The word or routine that holds `address`.
    pub fn routine_at(&self, address: u16) -> Option<&str> {
        let defined = self
            .resident
            .as_ref()
            .and_then(|it| it.definitions.at(address));
        let defined = defined.map(|word| word.name.as_str());
        defined.or_else(|| self.target.routine_at(address))
    }

    /// An error that names the routine at `pc`, or the one that runs now, and the source line.
    pub fn error(&self, message: String, pc: Option<u16>) -> Diagnostic {
        let routine = self.routine_at(pc.unwrap_or(self.machine.registers().pc));
        let mut error = Diagnostic::new(match routine {
            Some(routine) => format!("{message}, in `{routine}`"),
            None => message,
        });
        error.position = self
            .resident
            .as_ref()
            .and_then(|it| it.position(&self.machine));
        error
    }
}

fn faulting_instruction(fault: Fault) -> u16 {
    match fault {
        Fault::RomWrite { pc, .. }
        | Fault::Forbidden { pc, .. }
        | Fault::NoMemory { pc, .. }
        | Fault::UnknownOpcode { pc, .. }
        | Fault::EndlessWait { pc } => pc,
    }
}
