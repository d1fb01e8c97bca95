//! `forth65 term`

use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::time::Duration;

use clap::Args;

use super::console::Console;
use super::failure::{Failure, Outcome};
use super::keys::StandardInput;
use super::{files, render};
use crate::board::{Board, Chip};
use crate::serial::term::{Link, Terminal};
use crate::serial::{self, SerialPort};
use crate::source::SourceFile;
use crate::workbench::{KeySource, NoKeys};

const USUAL_RATES: [u32; 4] = [19_200, 115_200, 9_600, 2_400];

const EXAMPLES: &str = "\
Examples:
  forth65 term --port /dev/ttyUSB0              a terminal; Ctrl-D leaves
  forth65 term --port /dev/ttyUSB0 app.fs       send a file, and stop at its first error
  forth65 term --port /dev/ttyUSB0 app.fs -i    the same, then stay";

/// Talk to a board's Forth, and send it files
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Forth source, sent in order
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Send this after the FILEs
    #[arg(short, long, value_name = "CODE", allow_hyphen_values = true)]
    evaluate: Vec<String>,
    /// Stay at the terminal after the FILEs
    #[arg(short, long)]
    interactive: bool,
    /// The serial port
    #[arg(short, long, value_name = "DEV")]
    port: String,
    /// Its speed; the default is the board's, or else the usual ones are tried
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    baud: Option<u32>,
    /// A bundled board, or a board file
    #[arg(long, value_name = "NAME|FILE.toml")]
    board: Option<String>,
    /// Give up on a line of a file that runs this long without printing
    #[arg(long, value_name = "SECONDS", default_value_t = 10)]
    timeout: u64,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let board = arguments.board.as_deref().map(Board::load).transpose();
    let board = board.map_err(Failure::Usage)?;
    let mut sources = files::read_sources(&arguments.files)?;
    sources.extend(
        arguments
            .evaluate
            .iter()
            .map(|code| SourceFile::new("-e", code)),
    );
    let at_terminal = io::stdin().is_terminal();
    let stays = sources.is_empty() || arguments.interactive;
    if stays && !at_terminal {
        sources.push(SourceFile::read_standard_input()?);
    }
    let converses = stays && at_terminal;

    let known = arguments.baud.or(board.as_ref().map(serial::console_baud));
    let rates = known.map_or(USUAL_RATES.to_vec(), |baud| vec![baud]);
    let mut port = SerialPort::open(&arguments.port, rates[0])?;
    if converses {
        render::remark(&format!("on {}; Ctrl-D leaves", arguments.port));
    }
    let mut console = Console::new(true, converses)?;
    let keys: &mut dyn KeySource = match at_terminal {
        true => &mut StandardInput::default(),
        false => &mut NoKeys,
    };
    let mut link = Link::new(&mut port, keys, &mut console);
    link.timeout = Duration::from_secs(arguments.timeout);
    link.ascii_only =
        (board.as_ref().and_then(Board::console)).is_some_and(|it| it.chip == Chip::Apple1Pia);

    let connected = link.connect(&rates);
    let mut terminal = Terminal::new(link);
    let mut outcome =
        connected.and_then(|()| sources.iter().try_for_each(|file| terminal.send_file(file)));
    if converses {
        outcome = terminal.converse(outcome.err());
    }
    console.close(outcome.is_err());
    Ok(outcome?)
}
