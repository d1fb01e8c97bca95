//! A terminal that sends source no faster than the Forth takes it.

mod display;
mod includes;
mod keyboard;
mod link;

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::source::{Diagnostic, Position, SourceFile};
use includes::{Piece, Scanner};
pub use link::Link;
use link::Reply;

pub struct Terminal<'a> {
    link: Link<'a>,
    scanner: Scanner,
    /// The files that are being sent, outermost first.
    open: Vec<PathBuf>,
    sent: HashSet<PathBuf>,
}

impl<'a> Terminal<'a> {
    pub fn new(link: Link<'a>) -> Self {
        Self {
            link,
            scanner: Scanner::default(),
            open: Vec::new(),
            sent: HashSet::new(),
        }
    }

    /// Stops at the first line that the Forth does not accept.
    pub fn send_file(&mut self, file: &Arc<SourceFile>) -> Result<(), Diagnostic> {
        let identity = file.path().map(identity);
        self.sent.extend(identity.clone());
        let depth = self.open.len();
        self.open.extend(identity);
        let mut lines = (1..).map_while(|number| Some((number, file.line(number)?)));
        let outcome = lines.try_for_each(|(number, text)| self.send_line(file, number, text));
        self.open.truncate(depth);
        if outcome.is_err() {
            self.scanner = Scanner::default();
        }
        outcome
    }

    fn send_line(
        &mut self,
        file: &Arc<SourceFile>,
        number: u32,
        text: &str,
    ) -> Result<(), Diagnostic> {
        let at = |offset: usize| Position::new(file, number, offset as u32 + 1);
        for (offset, piece) in self.scanner.split(text) {
            match piece {
                Piece::Text(code) => match self.link.send_line(code) {
                    Ok(Reply::Accepted) => {}
                    Ok(Reply::Failed(message)) => {
                        let column = offset + culprit_offset(&message, code).unwrap_or(0);
                        return Err(Diagnostic::new(message).at(&at(column)));
                    }
                    Err(error) => return Err(error.at(&at(offset))),
                },
                Piece::Include { name, once } => {
                    let folder = file.path().and_then(Path::parent);
                    let path = folder.unwrap_or(Path::new("")).join(name);
                    let included = self.include(&path, once);
                    included.map_err(|error| error.at(&at(offset)))?;
                }
            }
        }
        Ok(())
    }

    fn include(&mut self, path: &Path, once: bool) -> Result<(), Diagnostic> {
        let identity = identity(path);
        if once && self.sent.contains(&identity) {
            return Ok(());
        }
        if let Some(first) = self.open.iter().position(|open| *open == identity) {
            let cycle = self.open[first..].iter().chain([&identity]);
            let names: Vec<_> = cycle.map(|path| path.display().to_string()).collect();
            let message = format!("the files include each other: {}", names.join(" -> "));
            return Err(Diagnostic::new(message));
        }
        self.send_file(&SourceFile::read(path)?)
    }
}

fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.into())
}

/// Where the word that a message blames stands in a line.
fn culprit_offset(message: &str, line: &str) -> Option<usize> {
    let culprit = link::culprit(message.split(' ').next()?)?;
    let mut words = includes::words(line);
    let (offset, _) = words.find(|(_, word)| word.eq_ignore_ascii_case(culprit))?;
    Some(offset)
}
