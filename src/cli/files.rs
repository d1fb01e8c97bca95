//! The files that a command line names.

use std::fs;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::failure::{Failure, Outcome};
use crate::asm::{Format, Image, Segment};
use crate::board::Board;
use crate::source::{Diagnostic, SourceFile};

/// Far more than 64 KiB takes in the wordiest format.
const IMAGE_SIZE_LIMIT: u64 = 16 << 20;

pub fn read_sources(paths: &[PathBuf]) -> Outcome<Vec<Arc<SourceFile>>> {
    let read = |path: &PathBuf| SourceFile::read(path).map_err(Failure::Usage);
    paths.iter().map(read).collect()
}

/// The extension decides, or else the board.
pub fn format_of(path: &Path, board: &Board) -> Format {
    let extension = path.extension().and_then(|extension| extension.to_str());
    extension
        .and_then(Format::from_extension)
        .unwrap_or(board.format)
}

/// Reads an image or a label file, and hands its bytes to `parse`.
pub fn read_with<T>(path: &Path, parse: impl FnOnce(&[u8]) -> Result<T, Diagnostic>) -> Outcome<T> {
    let name = path.display();
    let mut bytes = Vec::new();
    fs::File::open(path)
        .and_then(|file| file.take(IMAGE_SIZE_LIMIT).read_to_end(&mut bytes))
        .map_err(|error| Failure::usage(format!("cannot read {name}: {error}")))?;
    parse(&bytes).map_err(|error| {
        let message = format!("{name}: {}", error.message);
        Failure::Program(Diagnostic { message, ..error })
    })
}

pub fn read_image(path: &Path, board: &Board) -> Outcome<Image> {
    let format = format_of(path, board);
    // A raw file has no addresses: it belongs where this board's images start.
    let load = (board.load.as_ref()).filter(|_| format == Format::Raw && !board.shares_ram);
    let first_region = board.code_regions().into_iter().next();
    let load = (load.zip(first_region)).map(|(load, first)| *first.start()..=*load.end());
    read_with(path, |bytes| match load {
        Some(load) if (1..=load.len()).contains(&bytes.len()) => {
            let segment = Segment::new((*load.start()).into(), bytes)?;
            Ok(Image::new(vec![segment], None))
        }
        _ => format.read(bytes),
    })
}

/// Refuses an output that is one of `inputs` under any name.
pub fn protect<'a>(output: &Path, inputs: impl IntoIterator<Item = &'a Path>) -> Outcome {
    let Ok(target) = output.canonicalize() else {
        return Ok(());
    };
    let is_target = |input: &&Path| input.canonicalize().is_ok_and(|input| input == target);
    match inputs.into_iter().find(is_target) {
        Some(input) => Err(Failure::usage(format!(
            "the output would overwrite the input {}",
            input.display()
        ))),
        None => Ok(()),
    }
}

/// Replaces a file whole or not at all.
pub fn replace(path: &Path, bytes: &[u8]) -> Result<(), Diagnostic> {
    write_and_rename(path, bytes)
        .map_err(|error| Diagnostic::new(format!("cannot write {}: {error}", path.display())))
}

fn write_and_rename(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    // A device or a pipe must stay what it is.
    if existing.as_ref().is_some_and(|file| !file.is_file()) {
        return fs::write(path, bytes);
    }
    // Write through a symbolic link rather than over it.
    let path = path.canonicalize().or_else(|_| std::path::absolute(path))?;
    let folder = path.parent().unwrap_or(&path);
    // `tempfile` would keep a file of its own making from other users.
    let create = |path: &Path| fs::File::create_new(path);
    let mut file = tempfile::Builder::new().make_in(folder, create)?;
    file.write_all(bytes)?;
    if let Some(existing) = existing {
        file.as_file().set_permissions(existing.permissions())?;
    }
    file.as_file().sync_all()?;
    file.persist(&path).map(drop).map_err(|failed| failed.error)
}
