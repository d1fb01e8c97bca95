//! Runs the files of the Forth 2012 test suite, gerryjackson/forth2012-test-suite.

use std::path::Path;

use crate::board::Board;
use crate::compiler::Request;
use crate::compiler::library::Choice;
use crate::emulator::{Root, Storage};
use crate::source::{Diagnostic, SourceFile};
use crate::workbench::{NoKeys, Script, Session, Target, drive};

pub struct SuiteFile {
    pub name: &'static str,
    /// The modules that it tests or relies on.
    pub modules: &'static [&'static str],
    /// A file that defines words for it.
    after: Option<&'static str>,
}

const fn file(name: &'static str, modules: &'static [&'static str]) -> SuiteFile {
    let after = None;
    SuiteFile {
        name,
        modules,
        after,
    }
}

/// All but those for floating point.
pub const FILES: [SuiteFile; 14] = [
    file(PRELIMINARY, &[]),
    file(CORE, &[]),
    file("coreplustest.fth", &[]),
    file("coreexttest.fth", &["core-ext"]),
    file("blocktest.fth", &["block"]),
    file("doubletest.fth", &["double"]),
    file("exceptiontest.fth", &["exception"]),
    file("facilitytest.fth", &["facility"]),
    SuiteFile {
        after: Some("coreexttest.fth"),
        ..file("filetest.fth", &["file", "core-ext", "double", "string"])
    },
    file("localstest.fth", &["locals", "search"]),
    file("memorytest.fth", &["memory"]),
    file("searchordertest.fth", &["search"]),
    file("stringtest.fth", &["string", "double"]),
    file("toolstest.fth", &["tools", "search"]),
];

const PRELIMINARY: &str = "prelimtest.fth";
const CORE: &str = "core.fr";
const MAX_CYCLES: u64 = 4_000_000_000;
const COUNT_TESTS: &str = "variable tests-run  : t{ 1 tests-run +! t{ ;";

pub struct Tally {
    /// How often `T{` ran.
    pub tests: u16,
    pub errors: u16,
    /// What the suite said of each error.
    pub complaints: Vec<String>,
}

/// `folder` holds `tester.fr`. `first` is interpreted before it.
pub fn run(
    folder: &Path,
    file: &SuiteFile,
    board: &Board,
    choice: &Choice,
    first: &str,
) -> Result<Tally, Diagnostic> {
    let mut modules = choice.clone();
    modules
        .with
        .extend(file.modules.iter().map(|&name| name.into()));
    if modules.minimal {
        // The tester itself uses `hex` and `false`.
        modules.with.push("core-ext".into());
    }
    let target = Target::build(&Request {
        modules,
        ..Request::new(board)
    })?;
    let failed = |error: std::io::Error| Diagnostic::new(format!("no scratch folder: {error}"));
    let scratch = tempfile::tempdir().map_err(failed)?;
    let mut session = Session::new(&target, script(folder, file, first)?)?;
    session.machine.mount(&Storage {
        blocks: Some(Storage::open_blocks(&scratch.path().join("blocks")).map_err(failed)?),
        root: Some(Root::new(scratch.path()).map_err(failed)?),
    });
    session.receive(Some(b"a line for accept\n".into()));
    let mut screen = Vec::new();
    drive(
        &mut session,
        &mut NoKeys,
        &mut screen,
        Some(MAX_CYCLES),
        Session::advance,
    )?;
    tally(&String::from_utf8_lossy(&screen)).ok_or_else(|| Diagnostic::new("the run ended early"))
}

fn script(folder: &Path, file: &SuiteFile, first: &str) -> Result<Script, Diagnostic> {
    let read = |name: &str| SourceFile::read(&folder.join(name));
    let line = |text: &str| Ok(SourceFile::new("-e", text));
    let mut sources = vec![
        line(first),
        read("tester.fr"),
        line(COUNT_TESTS),
        read(CORE),
    ];
    sources.extend(
        ["utilities.fth", "errorreport.fth"]
            .into_iter()
            .chain(file.after)
            .map(read),
    );
    if file.name != CORE {
        sources.extend([line("0 tests-run !"), read(file.name)]);
    }
    // The preliminary tests do without `t{`, and count their own errors.
    sources.push(line(match file.name {
        PRELIMINARY => "decimal cr .( tally ) 0 . #errs @ .",
        _ => "decimal cr .( tally ) tests-run @ . total-errors @ #errors @ + .",
    }));
    Ok(Script::of(
        sources.into_iter().collect::<Result<Vec<_>, _>>()?,
    ))
}

fn tally(screen: &str) -> Option<Tally> {
    let (_, counts) = screen.rsplit_once("tally ")?;
    let (tests, errors) = counts.trim().split_once(' ')?;
    let starts = ["INCORRECT RESULT", "WRONG NUMBER", "Error #"];
    let complains = |line: &&str| starts.iter().any(|start| line.starts_with(start));
    Some(Tally {
        tests: tests.parse().ok()?,
        errors: errors.parse().ok()?,
        complaints: screen.lines().filter(complains).map(String::from).collect(),
    })
}
