//! The one reader of source and board files.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::Diagnostic;
use super::encoding::decode;
use super::tidy::{tidy, without_shebang};

/// The largest file accepted, in bytes.
const SIZE_LIMIT: u64 = 16 << 20;

/// A file's text, with LF line ends.
#[derive(Debug)]
pub struct SourceFile {
    name: String,
    path: Option<PathBuf>,
    text: String,
    line_starts: Vec<usize>,
    /// Lines that came before the text, and are not kept.
    skipped_lines: u32,
}

impl SourceFile {
    pub const STANDARD_INPUT: &str = "<stdin>";

    /// Text that is not on disk: an embedded file, or the code of `-e`.
    pub fn new(name: impl Into<String>, text: &str) -> Arc<Self> {
        Arc::new(Self::build(name.into(), None, text))
    }

    pub fn read(path: &Path) -> Result<Arc<Self>, Diagnostic> {
        Self::read_from(File::open(path), path.display().to_string(), Some(path))
    }

    pub fn read_standard_input() -> Result<Arc<Self>, Diagnostic> {
        Self::read_from(Ok(io::stdin()), Self::STANDARD_INPUT.into(), None)
    }

    fn read_from(
        reader: io::Result<impl Read>,
        name: String,
        path: Option<&Path>,
    ) -> Result<Arc<Self>, Diagnostic> {
        let mut bytes = Vec::new();
        reader
            .and_then(|reader| reader.take(SIZE_LIMIT + 1).read_to_end(&mut bytes))
            .map_err(|error| Diagnostic::new(format!("cannot read {name}: {error}")))?;
        if bytes.len() as u64 > SIZE_LIMIT {
            let limit = SIZE_LIMIT >> 20;
            return Err(Diagnostic::new(format!("{name} is over {limit} MiB")));
        }
        let file = Self::build(name, path.map(Into::into), &decode(&bytes));
        Ok(Arc::new(file))
    }

    /// One line of a stream, under its number there.
    pub fn excerpt(name: &str, line: u32, bytes: &[u8]) -> Arc<Self> {
        Arc::new(Self {
            skipped_lines: line - 1,
            ..Self::build(name.into(), None, &(decode(bytes) + "\n"))
        })
    }

    fn build(name: String, path: Option<PathBuf>, text: &str) -> Self {
        let text = without_shebang(&tidy(text)).to_owned();
        let after_breaks = text.match_indices('\n').map(|(at, _)| at + 1);
        let starts = std::iter::once(0).chain(after_breaks);
        let line_starts = starts.filter(|&start| start < text.len()).collect();
        Self {
            name,
            path,
            text,
            line_starts,
            skipped_lines: 0,
        }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// The same for every name of one file.
    pub fn identity(&self) -> PathBuf {
        let on_disk = self.path().and_then(|path| path.canonicalize().ok());
        on_disk.unwrap_or_else(|| self.name().into())
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// The line with this number, counted from 1, without its line end.
    pub fn line(&self, number: u32) -> Option<&str> {
        let index = number.checked_sub(self.skipped_lines + 1)?;
        let start = *self.line_starts.get(index as usize)?;
        self.text[start..].split('\n').next()
    }
}
