//! A stand-in for the Davex shell and the Apple II's Monitor, on the one for ProDOS.
//! All are served from the host.
//!
//! It is stricter than they are: each call spoils all that it may, and memory or an entry point
//! that is not promised to a command is a fault.

mod directories;
mod input;
mod memory_map;
mod parameters;
mod paths;
mod printing;
mod screen;
mod services;
#[cfg(test)]
mod tests;
mod texts;

use thiserror::Error;

use super::call::{self, Outcome, State};
use super::prodos::{self, FILE_LEVEL, HasProdos, MLI, Prodos};
use super::{OperatingSystem, SystemFault};
use crate::asm::Image;
use crate::asm::format::davex::{self, Parameter};
use crate::board::Board;
use crate::emulator::{Console, Machine, Root, Stop, flag};
use memory_map::{LINE_PAGE, OWN_PATH};

type Call<'a> = call::Call<'a, Davex>;

/// In the shell's own code: where it calls the command, and where that call returns to.
const LAUNCH: u16 = 0x2000;
const RETURN: u16 = LAUNCH + 3;
const COMMAND_NAME: &str = "forth";
const COMMAND_LEVEL: u8 = 20;
/// The lower of the values seen on the real shell.
const ENTRY_STACK: u16 = 0x01F4;

/// What a command did that Davex does not allow, or does not come back from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Error)]
pub enum DavexFault {
    #[error("not a Davex command: the header is missing")]
    NoHeader,
    #[error("the command takes ${first:04X}-${last:04X}, which Davex does not leave free")]
    Misplaced { first: u16, last: u16 },
    #[error("${address:04X} is not an entry point that a Davex command may use")]
    NoEntryPoint { address: u16 },
    #[error("the command returned with {0}")]
    BadReturn(&'static str),
    #[error("Davex ended the command: {}", texts::error(*.0))]
    Aborted(u8),
    #[error("the command ended with an error")]
    Failed,
}

impl From<DavexFault> for Stop {
    fn from(fault: DavexFault) -> Self {
        SystemFault::Davex(fault).into()
    }
}

/// Its public fields are read when the command starts, at the machine's first run.
#[derive(Clone, Default)]
pub struct Davex {
    /// What follows the command's name on the shell's line.
    arguments: String,
    /// As under `exec`: Davex echoes no input, and tells the command so.
    pub input_redirected: bool,
    /// As under `como`.
    pub output_redirected: bool,
    /// Whether the command asked for the configuration to be saved.
    pub dirty: bool,
    prodos: Prodos,
    declared: Vec<Parameter>,
    parameters: Vec<parameters::Value>,
    entry: u16,
    load_page: u8,
    /// The pages that `xmmgr` has yet to hand out.
    free_pages: std::ops::Range<u8>,
    shell_line: Vec<u8>,
    suspensions: u8,
    levels: directories::Levels,
    screen: screen::Screen,
    input: input::Input,
    noise: u32,
}

impl Davex {
    /// Has the shell call the command again without loading it anew, as `rep` does.
    pub fn repeat(machine: &mut Machine) {
        let mut registers = machine.registers();
        registers.pc = LAUNCH;
        machine.set_registers(registers);
    }

    pub(super) fn load(
        machine: &mut Machine,
        board: &Board,
        image: &Image,
    ) -> Outcome<Box<dyn OperatingSystem>> {
        let extent = image.extent();
        let (first, last) = (extent.start as u16, extent.end.saturating_sub(1) as u16);
        let file: Vec<u8> = (first..=last).map(|at| machine.peek(at)).collect();
        if !davex::is_command(&file) {
            return Err(DavexFault::NoHeader.into());
        }
        // The image that `forth65 run` builds names a place of its own.
        let place = image.span.clone().or(board.load.clone());
        let platform = board.platform;
        let usual = platform.program_space.clone();
        let usual = usual.expect("the platform says where a command lies");
        let space = place.unwrap_or(usual.clone());
        if first <= RETURN.max(space.start().saturating_sub(1))
            || last > *space.end().min(usual.end())
        {
            return Err(DavexFault::Misplaced { first, last }.into());
        }
        let mut own = vec![space, usual, board.data_space()];
        own.extend(platform.zero_page.clone());
        memory_map::guard(machine, &own);
        Self::repeat(machine);
        Ok(Box::new(Self {
            declared: davex::parameters(&file),
            entry: image.start,
            load_page: first.to_be_bytes()[0],
            ..Self::default()
        }))
    }
}

impl OperatingSystem for Davex {
    fn serve(
        &mut self,
        machine: &mut Machine,
        console: &mut dyn Console,
        address: u16,
    ) -> Result<(), Stop> {
        let mut call = Call::new(self, machine, console, address);
        match address {
            LAUNCH => call.launch(),
            RETURN => Err(call.end_command()),
            _ => {
                let routine = services::routine_at(address);
                call.serve(routine.ok_or(DavexFault::NoEntryPoint { address })?)
            }
        }
    }

    /// It becomes the volume `/HOST`. Without one, no volume is on line.
    fn mount(&mut self, root: Root) {
        self.prodos.volume.mount(root);
    }

    fn set_arguments(&mut self, arguments: &str) {
        self.arguments = arguments.into();
    }

    fn error_text(&self, exception: i16) -> Option<String> {
        let code = prodos::error_of(exception)?;
        Some(format!("{} (ProDOS error ${code:02X})", texts::error(code)))
    }

    fn storage_entry(&self) -> Option<u16> {
        Some(MLI)
    }

    fn boxed(&self) -> Box<dyn OperatingSystem> {
        Box::new(self.clone())
    }
}

impl State for Davex {
    fn noise_seed(&mut self) -> &mut u32 {
        &mut self.noise
    }
}

impl HasProdos for Davex {
    fn prodos(&self) -> &Prodos {
        &self.prodos
    }

    fn prodos_mut(&mut self) -> &mut Prodos {
        &mut self.prodos
    }
}

impl Call<'_> {
    fn launch(&mut self) -> Result<(), Stop> {
        let line = format!("{COMMAND_NAME} {}", self.state.arguments);
        let text: Vec<u8> = line.trim_end().bytes().map(|byte| byte | 0x80).collect();
        let mut page = [&[text.len() as u8], &text[..], &[0]].concat();
        // Davex leaves the remains of earlier lines.
        page.resize_with(LINE_PAGE.len(), || self.noise() | 0x80);
        self.put(*LINE_PAGE.start(), &page);
        self.state.shell_line = page;
        self.put_counted(OWN_PATH, format!("/HOST/{COMMAND_NAME}").as_bytes());
        self.machine.poke(FILE_LEVEL, COMMAND_LEVEL);
        self.state.free_pages = memory_map::FIRST_FREE_PAGE..self.state.load_page;
        self.state.levels = directories::Levels::default();
        self.place_cursor();
        self.parse_parameters()?;
        self.give_parameter(0);
        self.machine.poke_word(ENTRY_STACK + 1, RETURN - 1);
        (self.out.s, self.out.pc) = (ENTRY_STACK, self.state.entry);
        self.machine.set_registers(self.out);
        Ok(())
    }

    fn end_command(&mut self) -> Stop {
        self.close_all(COMMAND_LEVEL);
        let line = LINE_PAGE.map(|address| self.machine.peek(address));
        let mistake = if self.given.s != ENTRY_STACK + 2 {
            "a changed stack pointer"
        } else if self.given.p & flag::DECIMAL != 0 {
            "decimal mode on"
        } else if !line.eq(self.state.shell_line.iter().copied()) {
            "the shell's command line changed"
        } else {
            return Stop::Exited;
        };
        DavexFault::BadReturn(mistake).into()
    }
}
