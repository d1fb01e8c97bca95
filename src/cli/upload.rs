//! `forth65 upload`

use std::path::{Path, PathBuf};

use clap::Args;
use indicatif::{ProgressBar, ProgressStyle};

use super::failure::{Failure, Outcome};
use super::system::{Contents, SystemOptions};
use super::{files, render};
use crate::asm::{Format, Image};
use crate::board::{Board, Monitor};
use crate::serial::upload::{Stage, upload};
use crate::serial::{self, SerialPort};
use crate::source::Diagnostic;

const EXAMPLES: &str = "\
Examples:
  forth65 upload --board apple1 --port /dev/ttyUSB0                    the resident Forth
  forth65 upload --board w65c02sxb --port COM3 app.fs --main go        a standalone program
  forth65 upload --board w65c265sxb --port /dev/ttyUSB0 ready.s28      a ready image
  forth65 upload --board eater                                         the programmer's command";

/// Load and start an image through the board's monitor
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Forth source to compile into the image, or one ready image
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The serial port
    #[arg(short, long, value_name = "DEV")]
    port: Option<String>,
    /// Its speed, if not that of the board's monitor
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    baud: Option<u32>,
    /// A ready image, whatever its extension
    #[arg(long, value_name = "FILE")]
    #[arg(conflicts_with_all = ["files", "main", "autostart", "with", "without", "minimal"])]
    image: Option<PathBuf>,
    /// Make a standalone program of what this word reaches
    #[arg(long, value_name = "WORD", allow_hyphen_values = true)]
    main: Option<String>,
    /// Run this word before the prompt
    #[arg(long, value_name = "WORD", conflicts_with = "main")]
    autostart: Option<String>,
    #[command(flatten)]
    system: SystemOptions,
}

impl Arguments {
    fn ready_image(&self) -> Option<&Path> {
        let is_image = |path: &Path| {
            let extension = path.extension().and_then(|it| it.to_str());
            extension.and_then(Format::from_extension).is_some()
        };
        match &self.files[..] {
            [only] if is_image(only) => Some(only),
            _ => self.image.as_deref(),
        }
    }

    fn image(&self, board: &Board) -> Outcome<Image> {
        if let Some(path) = self.ready_image() {
            return files::read_image(path, board);
        }
        let target = self.system.build(&Contents {
            files: &files::read_sources(&self.files)?,
            main: self.main.as_deref(),
            autostart: self.autostart.as_deref(),
            leaves_host: true,
            ..Contents::default()
        })?;
        Ok(target.image().clone())
    }
}

pub fn run(arguments: &Arguments) -> Outcome {
    let board = arguments.system.board()?;
    match (board.monitor, &board.programmer, &arguments.port) {
        (Some(_), _, Some(port)) => load(arguments, &board, port),
        (Some(_), _, None) => Err(Failure::usage("name the board's serial port with --port")),
        (None, Some(command), _) => print_command(arguments, &board, command),
        (None, None, _) => {
            let name = &board.name;
            let message = format!("the board {name} has no monitor and no programmer to upload by");
            let hint = "name another with --board, or write its image with `forth65 build`";
            Err(Failure::Usage(Diagnostic::new(message).note(hint)))
        }
    }
}

fn load(arguments: &Arguments, board: &Board, port: &str) -> Outcome {
    let image = arguments.image(board)?;
    let baud = arguments.baud.unwrap_or(serial::monitor_baud(board));
    let mut port = SerialPort::open(port, baud)?;
    let size: usize = image.segments.iter().map(|it| it.bytes.len()).sum();
    let style = ProgressStyle::with_template("{msg:9} {wide_bar} {pos}/{len} bytes, {eta} left");
    let bar = ProgressBar::new(size as u64).with_style(style.expect("the template is sound"));
    let mut last_stage = None;
    let outcome = upload(&mut port, board, &image, &mut |stage, bytes| {
        if last_stage.replace(stage) != Some(stage) {
            bar.reset();
            bar.set_message(match stage {
                Stage::Loading => "loading",
                Stage::Verifying => "verifying",
            });
        }
        bar.inc(bytes as u64);
    });
    bar.finish_and_clear();
    outcome?;
    let start = image.start;
    render::print(format!(
        "loaded and verified {size} bytes; started at ${start:04X}\n"
    ))?;
    if board.monitor == Some(Monitor::Mensch) {
        let baud = serial::console_baud(board);
        render::remark(&format!(
            "forth65 talks on UART 0 (header J5), at {baud} baud"
        ));
    }
    Ok(())
}

/// An image that is not yet a file for the programmer goes into a new one, which is kept.
fn print_command(arguments: &Arguments, board: &Board, command: &str) -> Outcome {
    let image = arguments.image(board)?;
    let path = match arguments.ready_image() {
        Some(path) if files::format_of(path, board) == board.format => path.into(),
        _ => {
            let suffix = format!("-{}.{}", board.name, board.format.extensions()[0]);
            let file = tempfile::Builder::new()
                .prefix("forth65-")
                .suffix(&suffix)
                .tempfile();
            let kept = file.and_then(|file| file.keep().map_err(|failed| failed.error));
            let failed =
                |error| Diagnostic::new(format!("cannot make a file for the image: {error}"));
            let (_, path) = kept.map_err(failed)?;
            let span = board.image(Vec::new(), 0).span;
            files::replace(&path, &board.format.write(&Image { span, ..image }))?;
            path
        }
    };
    let mut path = path.display().to_string();
    if path.contains(' ') {
        path = format!("\"{path}\"");
    }
    render::remark("this board starts from a ROM chip: put that in your programmer, and run");
    Ok(render::print(command.replace("{image}", &path) + "\n")?)
}
