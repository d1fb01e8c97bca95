//! `forth65 build`

use std::path::{Path, PathBuf};

use clap::Args;

use super::failure::Outcome;
use super::files;
use super::system::{Contents, SystemOptions};
use crate::host::Target;

const EXAMPLES: &str = "\
Examples:
  forth65 build -o forth.bin                           the resident Forth
  forth65 build mine.fs --autostart hello -o rom.hex   the same, with your words in ROM
  forth65 build app.fs --main go -o app.bin            only what `go` reaches";

/// Write an image, with FILEs compiled into it ahead of time
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Forth source
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Where the image goes; the format follows the extension, else the board
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// Make a standalone program of what this word reaches
    #[arg(long, value_name = "WORD", allow_hyphen_values = true)]
    main: Option<String>,
    /// Run this word before the prompt
    #[arg(
        long,
        value_name = "WORD",
        conflicts_with = "main",
        allow_hyphen_values = true
    )]
    autostart: Option<String>,
    /// Add the signature that makes the board start the image at reset; a bad one locks it
    #[arg(long)]
    sign: bool,
    #[command(flatten)]
    system: SystemOptions,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let output = &arguments.output;
    let named = arguments.files.iter().map(PathBuf::as_path);
    files::protect(output, named)?;
    let target = arguments.system.build(&Contents {
        files: &files::read_sources(&arguments.files)?,
        main: arguments.main.as_deref(),
        autostart: arguments.autostart.as_deref(),
    })?;
    files::protect(output, inputs(&target))?;
    let format = files::format_of(output, &target.board);
    let mut image = target.image().clone();
    if arguments.sign {
        target.board.sign(&mut image)?;
    }
    Ok(files::replace(output, &format.write(&image))?)
}

/// The board file, and the files that the source has included.
fn inputs(target: &Target) -> impl Iterator<Item = &Path> {
    let sources = target
        .built()
        .into_iter()
        .flat_map(|built| &built.program.files);
    let sources = sources.map(PathBuf::as_path);
    sources.chain(target.board.source.path())
}
