//! `forth65 completions`

use clap::{Args, CommandFactory};
use clap_complete::Shell;

use super::failure::Outcome;
use super::{Cli, render};

const EXAMPLES: &str = "\
Examples:
  forth65 completions bash > ~/.local/share/bash-completion/completions/forth65
  forth65 completions fish > ~/.config/fish/completions/forth65.fish";

/// Write a shell's completion script to standard output
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    shell: Shell,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut Cli::command(), "forth65", &mut script);
    Ok(render::print(script)?)
}
