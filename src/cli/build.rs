//! `forth65 build`

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use clap::Args;

use super::failure::{Failure, Outcome};
use super::system::{Contents, SystemOptions};
use super::{files, render};
use crate::asm::format::{labels, prodos};
use crate::asm::{Format, Image};
use crate::board::{Board, Platform};
use crate::source::Diagnostic;
use crate::workbench::Target;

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
    /// Put this file on the `.po` volume too, as ProDOS text
    #[arg(long, value_name = "FILE")]
    add: Vec<PathBuf>,
    /// Add the signature that makes the board start the image at reset; a bad one locks it
    #[arg(long)]
    sign: bool,
    /// Write each source line with its instructions, bytes and cycles
    #[arg(long, value_name = "FILE")]
    listing: Option<PathBuf>,
    /// Write the labels, in VICE's format
    #[arg(long, value_name = "FILE")]
    labels: Option<PathBuf>,
    /// Print the program after passes of the compiler, or with `all` after each that changes it
    #[arg(long, value_name = "PASS", value_delimiter = ',')]
    dump_after: Vec<String>,
    #[command(flatten)]
    system: SystemOptions,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let output = &arguments.output;
    let outputs = || {
        [output]
            .into_iter()
            .chain(&arguments.listing)
            .chain(&arguments.labels)
    };
    for (index, path) in outputs().enumerate() {
        let named = arguments.files.iter().chain(&arguments.add);
        files::protect(path, named.map(PathBuf::as_path))?;
        if outputs().take(index).any(|other| other == path) {
            return Err(Failure::usage(format!(
                "{} is named for two outputs",
                path.display()
            )));
        }
    }
    let board = arguments.system.board()?;
    let format = files::format_of(output, &board);
    check_format(format, &board)?;
    if format != Format::Po && !arguments.add.is_empty() {
        let message = "`--add` needs a ProDOS volume: name an output that ends in `.po`";
        return Err(Failure::Usage(Diagnostic::new(message)));
    }
    let target = arguments.system.build(&Contents {
        files: &files::read_sources(&arguments.files)?,
        main: arguments.main.as_deref(),
        autostart: arguments.autostart.as_deref(),
        leaves_host: true,
        dump_after: &arguments.dump_after,
        ..Contents::default()
    })?;
    outputs().try_for_each(|path| files::protect(path, inputs(&target)))?;
    let mut image = target.image().clone();
    if arguments.sign {
        target.board.sign(&mut image)?;
    }
    let bytes = match format {
        Format::Po => volume(arguments, &image)?,
        _ => format.write(&image),
    };
    files::replace(output, &bytes)?;
    if let Some(built) = target.built() {
        if let Some(path) = &arguments.listing {
            files::replace(path, built.listing(board.cpu).as_bytes())?;
        }
        if let Some(path) = &arguments.labels {
            files::replace(path, labels::write(&built.labels()).as_bytes())?;
        }
        render::remark(&built.usage(&board));
    }
    Ok(())
}

/// A platform's own formats hold a header that only its images have.
fn check_format(format: Format, board: &Board) -> Outcome {
    let owner = Platform::all().find(|platform| platform.formats.contains(&format));
    match owner.filter(|_| !board.platform.formats.contains(&format)) {
        Some(Platform { name, title, .. }) => Err(Failure::usage(format!(
            "a `.{}` file is for {title}, and needs a board such as `--board {name}`",
            format.extensions()[0]
        ))),
        None => Ok(()),
    }
}

/// The volume is named after the output file, and so is a standalone command.
fn volume(arguments: &Arguments, image: &Image) -> Outcome<Vec<u8>> {
    let text = |name: Option<&OsStr>| name.unwrap_or_default().to_string_lossy().into_owned();
    let sources = files::read_sources(&arguments.add)?;
    let named = arguments.add.iter().zip(sources);
    let texts: Vec<_> = named
        .map(|(path, source)| (text(path.file_name()), source.text().into()))
        .collect();
    let stem = text(arguments.output.file_stem());
    let command = arguments.main.as_ref().map_or("forth", |_| &stem);
    Ok(prodos::command_volume(&stem, command, image, &texts)?)
}

/// The board file, its drivers, and the files that the source has included.
fn inputs(target: &Target) -> impl Iterator<Item = &Path> {
    let sources = target
        .built()
        .into_iter()
        .flat_map(|built| &built.program.files);
    let sources = sources.map(PathBuf::as_path);
    let drivers = target.board.own_drivers.iter().map(|driver| &driver.file);
    let board = drivers.chain([&target.board.source]);
    sources.chain(board.filter_map(|file| file.path()))
}
