//! Text on the standard streams: diagnostics with their source line marked, and plain lines.

use std::io::{self, IsTerminal, Write};

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use crate::source::{Diagnostic, Position};

pub fn error(diagnostic: &Diagnostic) {
    remark(&format(Level::ERROR, diagnostic, &io::stderr()));
}

pub fn warning(diagnostic: &Diagnostic) {
    remark(&format(Level::WARNING, diagnostic, &io::stderr()));
}

/// A line on standard error. There is nowhere to tell of a failure to write it.
pub fn remark(line: &str) {
    let raw = crossterm::terminal::is_raw_mode_enabled().unwrap_or(false);
    let end = if raw && io::stderr().is_terminal() {
        "\r\n"
    } else {
        "\n"
    };
    let _ = write!(io::stderr(), "{}{end}", line.replace('\n', end));
}

/// Writes to standard output, which may be a closed pipe or a full disk.
pub fn print(text: impl AsRef<[u8]>) -> Result<(), Diagnostic> {
    let mut out = io::stdout().lock();
    let written = out.write_all(text.as_ref()).and_then(|()| out.flush());
    written.map_err(|error| Diagnostic::new(format!("cannot write to standard output: {error}")))
}

pub fn colour_suits(stream: &impl IsTerminal) -> bool {
    let refused = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    let dumb = std::env::var_os("TERM").is_some_and(|name| name == "dumb");
    stream.is_terminal() && !refused && !dumb
}

/// The text for `stream`, without a final line end.
pub fn format(level: Level, diagnostic: &Diagnostic, stream: &impl IsTerminal) -> String {
    let mut group = Group::with_title(level.primary_title(&diagnostic.message));
    if let Some(position) = &diagnostic.position {
        group = group.element(snippet(position));
    }
    for note in diagnostic.shown_notes() {
        group = group.element(Level::NOTE.message(note));
    }
    let renderer = match colour_suits(stream) {
        true => Renderer::styled(),
        false => Renderer::plain(),
    };
    renderer.render(&[group])
}

/// The line, with a mark under the word at the position.
fn snippet(position: &Position) -> Snippet<'_, annotate_snippets::Annotation<'_>> {
    let line = position.file.line(position.line).unwrap_or_default();
    let column = (position.column as usize).saturating_sub(1).min(line.len());
    let start = (0..=column)
        .rfind(|&at| line.is_char_boundary(at))
        .unwrap_or(0);
    let word = line[start..].split([' ', '\t']).next().unwrap_or_default();
    Snippet::source(line)
        .path(position.file.name())
        .line_start(position.line as usize)
        .annotation(AnnotationKind::Primary.span(start..start + word.len()))
}
