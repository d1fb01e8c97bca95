//! `forth65 run`

use clap::Args;

use super::console::Console;
use super::failure::{Failure, Outcome};
use super::keys::StandardInput;
use super::notices::Notices;
use super::program::ProgramOptions;
use super::render;
use crate::compiler::Detail;
use crate::workbench::{self, Ending, KeySource, Pause, Script, Session, backtrace};

const EXAMPLES: &str = "\
Examples:
  forth65 run                       the machine's own console; Ctrl-D leaves
  forth65 run lib.fs -e '7 fib .'   read a file, then a line
  forth65 run lib.fs -i             read a file, then stay at the prompt
  forth65 run app.fs --main go      compile standalone, and run that
  forth65 run --image other.bin     run any image";

/// Boot the board's Forth on the emulator
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    pub program: ProgramOptions,
    /// Print `cycles N` on standard error
    #[arg(long)]
    pub stats: bool,
    /// Run at the speed of the board's clock
    #[arg(long)]
    pub realtime: bool,
    /// Print each change of a 6522's outputs on standard error
    #[arg(long)]
    pub pins: bool,
    /// Put the board on a pseudo-terminal and print its name; FILEs go into the image
    #[arg(long, conflicts_with = "interactive")]
    pub pty: bool,
    /// Start in the board's monitor, ready for `forth65 upload`
    #[arg(long, requires = "pty", conflicts_with_all = ["files", "evaluate", "main", "image"])]
    pub monitor: bool,
}

pub fn run(arguments: &Arguments) -> Outcome {
    if arguments.pty {
        return super::pty::run(arguments);
    }
    let mut session = arguments.program.start(Detail::None, Script::piped())?;
    to_end(arguments, &mut session, Session::advance)
}

/// Runs a session on the standard streams.
pub fn to_end(
    arguments: &Arguments,
    session: &mut Session,
    advance: impl FnMut(&mut Session, &mut dyn KeySource, u64) -> Pause,
) -> Outcome {
    let program = &arguments.program;
    let mut console = Console::new(program.starts_at_console(), program.interactive)?;
    console.notices = Notices::new(arguments.pins);
    session.realtime = arguments.realtime;
    let keys = &mut StandardInput::default();
    keys.is_source = program.is_piped();
    let ending = workbench::drive(session, keys, &mut console, program.max_cycles, advance);
    let is_programs = !console.is_broken;
    console.close(ending.is_err() || arguments.stats);
    if arguments.stats {
        render::remark(&format!("cycles {}", session.machine.cycles()));
    }
    let explain = |error| {
        if is_programs {
            backtrace::explain(session, error)
        } else {
            error
        }
    };
    match ending.map_err(explain)? {
        Ending::Finished => Ok(()),
        Ending::Interrupted => Err(Failure::Interrupted),
    }
}
