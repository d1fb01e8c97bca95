//! `forth65 boards`

use clap::Args;

use super::failure::{Failure, Outcome};
use super::render;
use crate::board::Board;

const EXAMPLES: &str = "\
Examples:
  forth65 boards                       list them
  forth65 boards eater > mine.toml     start a port of your own";

/// List the bundled boards, or print the file of one
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// A bundled board to print, or a board file to check and print
    name: Option<String>,
}

pub fn run(arguments: &Arguments) -> Outcome {
    if let Some(name) = &arguments.name {
        let board = Board::load(name).map_err(Failure::Usage)?;
        return Ok(render::print(board.source.text())?);
    }
    let names = Board::bundled_names();
    let width = names.iter().map(String::len).max().unwrap_or_default();
    for name in names {
        let Board {
            cpu, description, ..
        } = Board::load(&name)?;
        render::print(format!("{name:width$}  {cpu:5}  {description}\n"))?;
    }
    Ok(())
}
