//! The text that the host feeds to the interpreter, line by line.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use foldhash::HashSet;

use super::streams::{LineRead, Streams};
use crate::emulator::Root;
use crate::source::{Diagnostic, Position, SourceFile};

/// Files in order, then perhaps the keyboard.
#[derive(Clone, Default)]
pub struct Script {
    waiting: VecDeque<Arc<SourceFile>>,
    /// The file being read comes last, after those that include it.
    open: Vec<Reader>,
    seen: HashSet<PathBuf>,
    sequel: Sequel,
    /// The line that was given last.
    place: Option<Position>,
    piped_lines: u32,
    root: Option<Root>,
}

/// What follows the files.
#[derive(Clone, Copy, Default, PartialEq)]
enum Sequel {
    #[default]
    Nothing,
    PipedProgram,
    Console,
}

#[derive(Clone)]
struct Reader {
    file: Arc<SourceFile>,
    /// The number of the line that was given last.
    line: u32,
    identity: Option<PathBuf>,
}

pub enum Next {
    Line(Position),
    /// Given once at the end of each file.
    EndOfFile,
    NeedsInput,
    /// The user types from here on.
    Console,
    Finished,
}

impl Script {
    /// The run ends after the files.
    pub fn of(files: impl IntoIterator<Item = Arc<SourceFile>>) -> Self {
        Self {
            waiting: files.into_iter().collect(),
            ..Self::default()
        }
    }

    /// The keys are the program, read as a file is.
    pub fn piped() -> Self {
        Self {
            sequel: Sequel::PipedProgram,
            ..Self::default()
        }
    }

    /// The machine's own prompt follows the files.
    #[must_use]
    pub fn then_console(self) -> Self {
        let sequel = Sequel::Console;
        Self { sequel, ..self }
    }

    /// `include` then also looks in `root`, and reads nothing outside it and the folder of the
    /// outermost file.
    #[must_use]
    pub fn within(self, root: Option<Root>) -> Self {
        Self { root, ..self }
    }

    /// Those that have not been started on.
    pub(super) fn files(&self) -> impl Iterator<Item = &Arc<SourceFile>> {
        self.waiting.iter()
    }

    pub(super) fn is_piped(&self) -> bool {
        self.sequel == Sequel::PipedProgram
    }

    pub(super) fn is_only_console(&self) -> bool {
        self.ends_in_console() && self.waiting.is_empty()
    }

    pub(super) fn ends_in_console(&self) -> bool {
        self.sequel == Sequel::Console
    }

    /// Skips what is left of the files.
    pub(super) fn abandon(&mut self) {
        self.waiting.clear();
        self.open.clear();
    }

    pub(super) fn place(&self) -> Option<&Position> {
        self.place.as_ref()
    }

    /// Whether the present line is from a file on disk.
    pub(super) fn in_file(&self) -> bool {
        self.open.last().is_some_and(|top| top.identity.is_some())
    }

    /// `included` tells that the innermost file stays open at its end, until `close`.
    pub(super) fn next(&mut self, included: bool, streams: &mut Streams) -> Next {
        if self.open.is_empty()
            && let Some(file) = self.waiting.pop_front()
        {
            self.push(file);
        }
        let next = match (self.open.last_mut(), self.sequel) {
            (Some(top), _) if top.file.line(top.line + 1).is_some() => {
                top.line += 1;
                Next::Line(Position::new(&top.file, top.line, 1))
            }
            (Some(_), _) => {
                self.open.truncate(self.open.len() - usize::from(!included));
                Next::EndOfFile
            }
            (None, Sequel::PipedProgram) => self.next_piped(streams),
            (None, Sequel::Console) => Next::Console,
            (None, Sequel::Nothing) => Next::Finished,
        };
        match &next {
            Next::Line(position) => self.place = Some(position.clone()),
            Next::Console => self.place = None,
            _ => {}
        }
        next
    }

    fn next_piped(&mut self, streams: &mut Streams) -> Next {
        match streams.take_line() {
            LineRead::Line(bytes) => {
                self.piped_lines += 1;
                let file =
                    SourceFile::excerpt(SourceFile::STANDARD_INPUT, self.piped_lines, &bytes);
                Next::Line(Position::new(&file, self.piped_lines, 1))
            }
            LineRead::NotYet => Next::NeedsInput,
            LineRead::Ended => {
                self.sequel = Sequel::Nothing;
                Next::EndOfFile
            }
        }
    }

    fn push(&mut self, file: Arc<SourceFile>) {
        let identity = file.path().map(identity);
        self.seen.extend(identity.clone());
        let line = 0;
        self.open.push(Reader {
            file,
            line,
            identity,
        });
    }

    /// Starts on a file that the present one names. With `once`, gives false for one seen before.
    pub(super) fn include(&mut self, name: &str, once: bool) -> Result<bool, Diagnostic> {
        let path = self.locate(name)?;
        let wanted = identity(&path);
        if once && self.seen.contains(&wanted) {
            return Ok(false);
        }
        let is_wanted = |reader: &Reader| reader.identity.as_ref() == Some(&wanted);
        if let Some(first) = self.open.iter().position(is_wanted) {
            let cycle = self.open[first..].iter().chain([&self.open[first]]);
            let names: Vec<_> = cycle.map(|reader| reader.file.name()).collect();
            let message = format!("a cycle of includes: {}", names.join(" -> "));
            return Err(Diagnostic::new(message));
        }
        self.push(SourceFile::read(&path)?);
        Ok(true)
    }

    fn locate(&self, name: &str) -> Result<PathBuf, Diagnostic> {
        let including = self.open.last().and_then(|top| top.file.path());
        let beside = including.map(|file| file.with_file_name(name));
        let Some(root) = &self.root else {
            return Ok(beside.unwrap_or(name.into()));
        };
        let path = beside.filter(|path| path.exists());
        let path = path.unwrap_or(root.folder().join(name));
        let outermost = self
            .open
            .first()
            .and_then(|it| it.identity.as_ref()?.parent());
        let mut allowed = outermost.into_iter().chain([root.folder()]);
        let real = path.ancestors().find_map(|part| part.canonicalize().ok());
        match allowed.any(|folder| real.as_ref().is_some_and(|it| it.starts_with(folder))) {
            true => Ok(path),
            false => Err(Diagnostic::new(format!(
                "`{name}` leads out of the root folder"
            ))),
        }
    }

    /// Ends an included file, and goes back to `place`.
    pub(super) fn close(&mut self, place: Option<Position>) {
        self.open.pop();
        self.place = place;
    }

    /// Makes this line of the present file the next.
    pub(super) fn seek(&mut self, line: u16) {
        if let Some(top) = self.open.last_mut() {
            top.line = u32::from(line).saturating_sub(1);
        }
    }
}

/// The same for every name of one file.
fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.into())
}
