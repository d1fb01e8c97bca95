//! The command line: the only code that prints or exits.

mod boards;
mod build;
mod completions;
mod console;
mod debug;
mod doc;
mod failure;
mod files;
mod junit;
mod keys;
mod notices;
mod profile;
mod program;
mod pty;
mod render;
mod run;
mod storage;
mod suite;
mod system;
mod term;
mod terminal;
mod test;
mod upload;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use crate::compiler::ir::blame;
use crate::source::{Diagnostic, nearest_name};
use failure::Outcome;

const EXAMPLES: &str = "\
Examples:
  forth65                                     a Forth prompt on an emulated 65c02
  forth65 run -e '2 3 + .'                    run a line
  forth65 build -o forth.bin                  write the ROM
  forth65 build app.fs --main go -o app.bin   write a standalone program

Exit status: 0, 1 for an error in the program, 2 for a wrong call.";

/// A bare-metal Forth for the 65xx family, with its cross-compiler and emulator.
#[derive(Parser)]
#[command(name = "forth65", version, after_help = EXAMPLES)]
#[command(args_conflicts_with_subcommands = true)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten, next_help_heading = "Options of `run`, the default command")]
    run: run::Arguments,
}

#[derive(Subcommand)]
enum Command {
    Run(run::Arguments),
    Build(build::Arguments),
    Test(test::Arguments),
    Profile(profile::Arguments),
    Upload(upload::Arguments),
    Term(term::Arguments),
    Boards(boards::Arguments),
    Debug(debug::Arguments),
    Doc(doc::Arguments),
    Suite(suite::Arguments),
    Completions(completions::Arguments),
}

pub fn main() -> ExitCode {
    // A build reports its own panics, as errors that name the user's word.
    let usual_hook = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        if !blame::is_catching() {
            usual_hook(panic);
        }
    }));
    let cli = Cli::parse();
    if let Some(error) = misspelt_command(&cli) {
        return failure::Failure::Usage(error).report();
    }
    let outcome: Outcome = match cli.command.unwrap_or(Command::Run(cli.run)) {
        Command::Run(arguments) => run::run(&arguments),
        Command::Build(arguments) => build::run(&arguments),
        Command::Test(arguments) => test::run(&arguments),
        Command::Profile(arguments) => profile::run(&arguments),
        Command::Upload(arguments) => upload::run(&arguments),
        Command::Term(arguments) => term::run(&arguments),
        Command::Boards(arguments) => boards::run(&arguments),
        Command::Debug(arguments) => debug::run(&arguments),
        Command::Doc(arguments) => doc::run(&arguments),
        Command::Suite(arguments) => suite::run(&arguments),
        Command::Completions(arguments) => completions::run(&arguments),
    };
    outcome.map_or_else(failure::Failure::report, |()| ExitCode::SUCCESS)
}

/// `run` is the default command, so a slip in a command's name looks like a file to it.
fn misspelt_command(cli: &Cli) -> Option<Diagnostic> {
    let word = cli
        .run
        .program
        .files
        .first()
        .filter(|file| !file.exists())?
        .to_str()?;
    let command = Cli::command();
    let near = nearest_name(word, command.get_subcommands().map(clap::Command::get_name))?;
    let error = Diagnostic::new(format!("`{word}` is neither a command nor a file"));
    Some(error.note(format!("did you mean `{near}`?")))
}
