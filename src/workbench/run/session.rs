//! A program on the emulator, with its keyboard, its screen and its host.

use std::sync::Arc;

use super::Script;
use super::resident::Resident;
use super::standalone::Standalone;
use super::streams::{KeySource, Streams, Wiring};
use crate::compiler::ir::Known;
use crate::emulator::{Console, Fault, Machine, Notice, Stop};
use crate::source::{Diagnostic, Position, SourceFile};
use crate::workbench::Target;
use crate::workbench::code_map::CodeMap;

/// Why `Session::advance` returned.
#[derive(Clone, Debug)]
pub enum Pause {
    Finished,
    /// The program waits for a key, and the input has ended.
    InputEnded,
    /// An uncaught exception. A resident Forth can go on with its next line.
    Failed(Diagnostic),
    /// An uncaught exception at the prompt, which the console has shown.
    Reported(Diagnostic),
    /// Something that no program can go on from.
    Crashed(Diagnostic),
    NeedsInput,
    /// The program waits for a key, and has a timer or tasks to run meanwhile.
    Idling,
    /// The files are done, and the machine's own prompt takes over.
    ConsoleOpens,
    CycleLimit,
    Breakpoint,
    /// From Forth code that a tool has loaded.
    Message {
        tag: u8,
        cell: u16,
    },
    Watch {
        address: u16,
    },
}

/// What the host knows while the machine runs.
#[derive(Clone, Copy)]
pub struct Scene<'a> {
    pub code: &'a CodeMap,
    /// The line that the interpreter has.
    pub line: Option<&'a Position>,
    /// Grows with each line that starts outside a definition.
    pub lines_begun: u64,
}

impl<'a> Scene<'a> {
    fn new(target: &'a Target, resident: Option<&'a Resident>) -> Self {
        Self {
            code: resident.map_or(target.code(), |it| &it.code),
            line: resident.and_then(|it| it.script().place()),
            lines_begun: resident.map_or(0, |it| it.lines_begun),
        }
    }
}

/// A clone is a complete snapshot.
#[derive(Clone)]
pub struct Session {
    pub machine: Machine,
    /// Whether `drive` holds the machine to its board's clock.
    pub realtime: bool,
    target: Arc<Target>,
    /// As it was at the start.
    script: Script,
    resident: Option<Resident>,
    standalone: Option<Standalone>,
    streams: Streams,
    /// Whether the program is waiting for an answer.
    request_open: bool,
}

impl Session {
    /// Only a resident Forth reads the files of `script`.
    pub fn new(target: &Arc<Target>, script: Script) -> Result<Self, Diagnostic> {
        target.board.check_emulated()?;
        let mut machine = Machine::new(&target.board, target.image());
        let mut streams = Streams::new(target.board.newline);
        let (mut resident, mut standalone) = (None, None);
        if target.built().is_some() {
            // On the bench, `bye` in ROM can only start afresh.
            machine.set_brk_exits(true);
            machine.expect_polling();
        }
        if target.is_resident() {
            streams.ration = script.is_piped().then_some(0);
            resident = Some(Resident::attach(target, &mut machine, script.clone())?);
        } else if target.built().is_some() {
            let user_types = script.ends_in_console();
            standalone = Some(Standalone::attach(target, &mut machine, user_types));
        }
        Ok(Self {
            machine,
            realtime: false,
            target: Arc::clone(target),
            script,
            resident,
            standalone,
            streams,
            request_open: false,
        })
    }

    pub fn target(&self) -> &Arc<Target> {
        &self.target
    }

    /// The same run from its start, on this or a rebuilt target, with the keys that it has had.
    pub fn rerun(&self, target: &Arc<Target>) -> Option<Self> {
        let mut again = Self::new(target, self.script.clone()).ok()?;
        again.receive(Some(self.streams.history.clone()?));
        Some(again)
    }

    /// Makes the resident Forth compile each word as a call, so that none is inlined.
    pub fn compile_plain_calls(&mut self) {
        self.resident
            .iter_mut()
            .for_each(Resident::compile_plain_calls);
    }

    /// Makes the code map tell the source of each word within a definition, at some cost in time.
    pub fn map_source(&mut self) {
        if let Some(resident) = &mut self.resident {
            resident.map_source(&mut self.machine);
        }
    }

    /// The files that it was started with.
    pub fn sources(&self) -> impl Iterator<Item = &Arc<SourceFile>> {
        self.script.files()
    }

    pub fn scene(&self) -> Scene<'_> {
        Scene::new(&self.target, self.resident.as_ref())
    }

    pub fn code(&self) -> &CodeMap {
        self.scene().code
    }

    /// Where the word that the interpreter is at stands in the source.
    pub fn position(&self) -> Option<Position> {
        self.resident.as_ref()?.position(&self.machine)
    }

    /// Adds keys, or with `None` marks the end of the input.
    pub fn receive(&mut self, keys: Option<Vec<u8>>) {
        self.streams.receive(keys);
    }

    /// What the program has printed since the last call, with LF line ends.
    pub fn take_output(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.streams.output)
    }

    pub fn take_notices(&mut self) -> Vec<(u64, Notice)> {
        std::mem::take(&mut self.streams.notices)
    }

    /// The warnings for the words that have been typed since the last call.
    pub fn take_warnings(&mut self) -> Vec<Diagnostic> {
        let resident = self.resident.as_mut();
        resident.map(Resident::take_warnings).unwrap_or_default()
    }

    /// Ctrl-C: sends a resident Forth back to its prompt. Gives false if there is none.
    pub fn break_in(&mut self) -> bool {
        let built = self.target.built().filter(|_| self.resident.is_some());
        let Some(&address) = built.and_then(|built| built.linked.symbols.get(Known::Break.name()))
        else {
            return false;
        };
        let mut registers = self.machine.registers();
        (registers.program_bank, registers.pc) = (0, address);
        self.machine.set_registers(registers);
        self.request_open = false;
        true
    }

    /// Runs until there is something to tell, at the latest once `cycle_limit` is reached.
    pub fn advance(&mut self, keys: &mut dyn KeySource, cycle_limit: u64) -> Pause {
        self.advance_by(keys, |machine, console, _| {
            machine.run(console, cycle_limit)
        })
    }

    /// As `advance`, with `run` to move the machine on between the host's turns.
    pub fn advance_by(
        &mut self,
        source: &mut dyn KeySource,
        mut run: impl FnMut(&mut Machine, &mut dyn Console, Scene) -> Stop,
    ) -> Pause {
        loop {
            let pause = if self.request_open {
                self.serve()
            } else {
                let streams = &mut self.streams;
                let scene = Scene::new(&self.target, self.resident.as_ref());
                let stop = run(&mut self.machine, &mut Wiring { streams, source }, scene);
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
        let (machine, streams) = (&mut self.machine, &mut self.streams);
        let pause = match &mut self.resident {
            Some(resident) => resident.serve(machine, streams),
            None => self.standalone.as_ref()?.serve(machine, streams),
        };
        self.request_open = matches!(pause, Some(Pause::NeedsInput | Pause::Finished));
        pause
    }

    fn handle(&mut self, stop: Stop) -> Option<Pause> {
        match stop {
            Stop::Exited if self.has_strayed() => {
                let pc = self.machine.registers().pc;
                let message =
                    format!("the program ran into a `brk` at ${pc:04X}, where there is no code");
                Some(Pause::Crashed(self.error(message, None)))
            }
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
                if let Some(program) = &self.standalone {
                    self.request_open = program.is_request(address);
                    let exception = program.exception(&self.machine, address);
                    if self.request_open || exception.is_some() {
                        return exception.map(Pause::Failed);
                    }
                }
                Some(Pause::Watch { address })
            }
            Stop::WaitingForInput if self.streams.has_key() => {
                self.streams.ration = self.streams.ration.map(|_| 1);
                None
            }
            Stop::WaitingForInput if self.streams.ended => Some(Pause::InputEnded),
            Stop::WaitingForInput => Some(Pause::NeedsInput),
            Stop::Trap { .. } => Some(Pause::Crashed(self.error(stop.to_string(), None))),
            Stop::Fault(fault) => {
                let error = self.error(fault.to_string(), faulting_instruction(fault));
                Some(Pause::Crashed(error))
            }
        }
    }

    /// On a simulator `brk` ends the run, but a wild jump into zeros must not pass for `bye`.
    fn has_strayed(&self) -> bool {
        let (board, pc) = (&self.target.board, self.machine.registers().pc);
        let is_ours =
            board.ram.contains(&pc) || board.code_regions().iter().any(|it| it.contains(&pc));
        let is_known = self.target.built().is_none() || self.code().routine_at(pc).is_some();
        is_ours && !is_known && self.machine.system().is_none() && self.machine.peek(pc) == 0
    }

    /// An error that names the routine at `pc`, or the one that runs now, and the source line.
    pub fn error(&self, message: String, pc: Option<u16>) -> Diagnostic {
        let pc = pc.unwrap_or(self.machine.registers().pc);
        let routine = self.code().routine_at(pc).map(|it| it.name.as_str());
        let mut error = Diagnostic::new(match self.code().inlined_at(pc).or(routine) {
            Some(name) => format!("{message}, in `{name}`"),
            None => message,
        });
        error.position = match &self.resident {
            Some(_) => self.position(),
            None => self.code().position_at(pc).cloned(),
        };
        error
    }
}

fn faulting_instruction(fault: Fault) -> Option<u16> {
    match fault {
        Fault::RomWrite { pc, .. }
        | Fault::Forbidden { pc, .. }
        | Fault::NoMemory { pc, .. }
        | Fault::UnknownOpcode { pc, .. }
        | Fault::EndlessWait { pc } => Some(pc),
        Fault::System(_) => None,
    }
}
