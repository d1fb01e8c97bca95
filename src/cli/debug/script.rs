//! The debugger without its screen. Each command is echoed, then answered.

use std::path::Path;
use std::sync::Arc;

use crate::cli::failure::{Failure, Outcome};
use crate::cli::keys::StandardInput;
use crate::cli::render;
use crate::source::{Diagnostic, Position, SourceFile};
use crate::workbench::KeySource;
use crate::workbench::debug::{Debugger, Progress, Reply};

pub fn read(path: &Path) -> Outcome<Arc<SourceFile>> {
    let script = match path == Path::new("-") {
        true => SourceFile::read_standard_input(),
        false => SourceFile::read(path),
    };
    script.map_err(Failure::Usage)
}

pub fn run(debugger: &mut Debugger, script: &Arc<SourceFile>) -> Outcome {
    let mut keys = StandardInput::default();
    for (number, line) in (1..).zip(script.text().lines()) {
        if line.trim().is_empty() {
            continue;
        }
        render::print(format!("(debug) {line}\n"))?;
        let wrong = |message| Diagnostic::new(message).at(&Position::new(script, number, 1));
        let lines = match debugger.execute(line).map_err(wrong)? {
            Reply::Lines(lines) => lines,
            Reply::Running => run_to_stop(debugger, &mut keys)?,
            Reply::Quit => break,
        };
        render::print(
            lines
                .into_iter()
                .map(|line| line + "\n")
                .collect::<String>(),
        )?;
    }
    Ok(())
}

fn run_to_stop(debugger: &mut Debugger, keys: &mut StandardInput) -> Outcome<Vec<String>> {
    let mut last_printed = b'\n';
    loop {
        let progress = debugger.advance();
        let output = debugger.take_output();
        last_printed = output.last().copied().unwrap_or(last_printed);
        render::print(output)?;
        match progress {
            Progress::Running => {}
            Progress::NeedsInput => debugger.receive(keys.fetch(true)),
            Progress::Idling => debugger.receive(keys.fetch(false)),
            Progress::Stopped(lines) => {
                render::print(if last_printed == b'\n' { "" } else { "\n" })?;
                return Ok(lines);
            }
        }
    }
}
