//! `forth65 test`

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use annotate_snippets::Level;
use clap::Args;

use super::failure::{Failure, Outcome};
use super::storage::StorageOptions;
use super::system::{Contents, SystemOptions};
use super::{files, junit, render};
use crate::emulator::Storage;
use crate::source::{Diagnostic, SourceFile};
use crate::workbench::test::{self, FileReport, Verdict};

const EXTENSIONS: [&str; 6] = ["fs", "fth", "f", "fr", "4th", "forth"];
/// How much of a failed file's output is shown.
const SHOWN_LINES: usize = 20;

const EXAMPLES: &str = "\
A test reads  T{ 2 3 + -> 5 }T  and passes if both sides leave the same cells.

Examples:
  forth65 test tests/                           every Forth file in a folder
  forth65 test sort.fs --board w65c265sxb       one file, on the 65816
  forth65 test tests/ --standalone              compiled as standalone programs
  forth65 test tests/ --junit results.xml       with a report for CI";

/// Run files of T{ ... -> ... }T, each on a fresh machine
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Files, or folders to search for them
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<PathBuf>,
    /// Write a JUnit XML report
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
    /// Take a test for hung once it, or one line, has run for this many cycles
    #[arg(long, value_name = "N", default_value_t = 200_000_000)]
    max_cycles: u64,
    /// Cross-compile this file into the image, and test it there
    #[arg(long, value_name = "FILE")]
    built_in: Vec<PathBuf>,
    /// Compile each file as a standalone program, with each test as a definition
    #[arg(long)]
    standalone: bool,
    #[command(flatten)]
    system: SystemOptions,
    #[command(flatten)]
    storage: StorageOptions,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let mut sources = Vec::new();
    for path in &arguments.paths {
        match path.is_dir() {
            true => search(path, &mut sources).map_err(Failure::Usage)?,
            false => sources.push(SourceFile::read(path).map_err(Failure::Usage)?),
        }
    }
    let built_in = files::read_sources(&arguments.built_in)?;
    let inputs = || sources.iter().chain(&built_in).filter_map(|it| it.path());
    for output in arguments.junit.iter().chain(&arguments.storage.blocks) {
        files::protect(output, inputs().chain([Path::new(&arguments.system.board)]))?;
    }
    let board = arguments.system.board()?;
    let storage = arguments.storage.open(&board)?;
    let reports = match arguments.standalone {
        true => run_standalone(arguments, &built_in, &storage, &sources)?,
        false => run_resident(arguments, &built_in, &storage, &sources)?,
    };
    if let Some(path) = &arguments.junit {
        files::replace(path, junit::write(&reports, &board).as_bytes())?;
    }
    let cases = || reports.iter().flat_map(|report| &report.cases);
    let passed = cases().filter(|case| matches!(case.verdict, Verdict::Passed));
    let (passed, all) = (passed.count(), cases().count());
    let file_count = match reports.len() {
        1 => "1 file".into(),
        count => format!("{count} files"),
    };
    render::print(format!(
        "{passed} passed, {} failed, in {file_count}\n",
        all - passed
    ))?;
    match all {
        0 => Err(Diagnostic::new("no test ran").into()),
        _ if passed < all => Err(Failure::Reported),
        _ => Ok(()),
    }
}

fn run_resident(
    arguments: &Arguments,
    built_in: &[Arc<SourceFile>],
    storage: &Storage,
    sources: &[Arc<SourceFile>],
) -> Outcome<Vec<FileReport>> {
    let target = arguments.system.build(&Contents {
        files: built_in,
        ..Contents::default()
    })?;
    let run = |source| {
        shown(test::run_file(
            &target,
            source,
            storage,
            arguments.max_cycles,
        )?)
    };
    sources.iter().map(run).collect()
}

fn run_standalone(
    arguments: &Arguments,
    built_in: &[Arc<SourceFile>],
    storage: &Storage,
    sources: &[Arc<SourceFile>],
) -> Outcome<Vec<FileReport>> {
    let before = [built_in, &test::standalone_tester()?].concat();
    let run = |source: &Arc<SourceFile>| {
        let target = arguments.system.build(&Contents {
            files: &[&before[..], std::slice::from_ref(source)].concat(),
            main: Some(test::STANDALONE_MAIN),
            ..Contents::default()
        });
        shown(match target {
            Ok(target) => test::run_file(&target, source, storage, arguments.max_cycles)?,
            Err(Failure::Program(error)) => FileReport::broken(source, error),
            Err(failure) => return Err(failure),
        })
    };
    sources.iter().map(run).collect()
}

/// Adds the Forth files under `folder` that hold tests or include others, in order of name.
fn search(folder: &Path, found: &mut Vec<Arc<SourceFile>>) -> Result<(), Diagnostic> {
    let entries = folder
        .read_dir()
        .and_then(Iterator::collect::<io::Result<Vec<_>>>);
    let unreadable = |error| Diagnostic::new(format!("cannot read {}: {error}", folder.display()));
    let mut entries = entries.map_err(unreadable)?;
    entries.retain(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
    entries.sort_by_key(|entry| entry.file_name());
    for entry in entries {
        let path = entry.path();
        let extension = path.extension().unwrap_or_default();
        // A link to a folder is not followed, as it may lead in a circle.
        if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
            search(&path, found)?;
        } else if EXTENSIONS
            .iter()
            .any(|known| extension.eq_ignore_ascii_case(known))
        {
            let file = SourceFile::read(&path)?;
            let leads_to_tests = |word: &str| {
                let words = ["t{", "include", "included", "require", "required"];
                words.iter().any(|known| word.eq_ignore_ascii_case(known))
            };
            if file.text().split_whitespace().any(leads_to_tests) {
                found.push(file);
            }
        }
    }
    Ok(())
}

/// Prints its failures.
fn shown(report: FileReport) -> Outcome<FileReport> {
    report.warnings.iter().for_each(render::warning);
    let mut text = String::new();
    for case in &report.cases {
        if let Verdict::Failed(error) | Verdict::Broken(error) = &case.verdict {
            text += &render::format(Level::ERROR.with_name("failed"), error, &io::stdout());
            text += "\n\n";
        }
    }
    let output = String::from_utf8_lossy(&report.output);
    if !text.is_empty() && !output.trim().is_empty() {
        let lines: Vec<_> = output.lines().collect();
        let last = lines[lines.len().saturating_sub(SHOWN_LINES)..].join("\n");
        text += &format!("the last output of {}:\n{last}\n\n", report.name);
    }
    render::print(text)?;
    Ok(report)
}
