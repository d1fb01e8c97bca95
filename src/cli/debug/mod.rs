//! `forth65 debug`

mod interact;
mod panes;
mod script;

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use clap::Args;

use super::failure::{Failure, Outcome};
use super::program::ProgramOptions;
use crate::compiler::Detail;
use crate::workbench::Script;
use crate::workbench::debug::{self, Debugger};

const EXAMPLES: &str = "\
Examples:
  forth65 debug sort.fs -e 'demo'                   the resident Forth
  forth65 debug app.fs --main go                    a standalone program
  forth65 debug --image rom.bin --labels rom.lbl    any 65xx image
  forth65 debug sort.fs -e 'demo' --script steps    without the screen";

/// Step through a program, forwards and backwards
#[derive(Args)]
#[command(after_help = format!("{EXAMPLES}\n\nCommands:\n  {}", debug::help().join("\n  ")))]
pub struct Arguments {
    #[command(flatten)]
    program: ProgramOptions,
    /// Take the commands from this file, or with `-` from standard input, and use no screen
    #[arg(long, value_name = "FILE")]
    script: Option<PathBuf>,
    /// Leave the optimizer on, though it hides words and keeps the stack in registers
    #[arg(long, conflicts_with = "image")]
    optimized: bool,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let script = arguments.script.as_deref().map(script::read).transpose()?;
    if script.is_none() && !(io::stdin().is_terminal() && io::stdout().is_terminal()) {
        return Err(Failure::usage(
            "the debugger's screen needs a terminal; `--script FILE` does not",
        ));
    }
    let detail = match arguments.optimized {
        true => Detail::None,
        false => Detail::Stack,
    };
    let console = Script::default().then_console();
    let session = arguments.program.start(detail, console)?;
    let mut debugger = Debugger::new(session, arguments.program.max_cycles);
    match script {
        Some(script) => script::run(&mut debugger, &script),
        None => interact::run(&mut debugger),
    }
}
