//! Runs a file of `T{ ... -> ... }T` on a fresh machine. The Forth side is `tools/tester.fs`.

pub mod conformance;

use std::collections::VecDeque;
use std::sync::Arc;

use foldhash::HashSet;

use super::run::mailbox::{FIRST_MESSAGE, Mailbox};
use super::{NoKeys, Pause, Script, Session, Target, backtrace};
use crate::compiler::library;
use crate::emulator::Storage;
use crate::source::{Diagnostic, Position, SourceFile};

const TESTER: &str = "tools/tester.fs";
const START: u8 = FIRST_MESSAGE;
const CELL: u8 = START + 1;
const CAME: u8 = START + 2;
const EXPECTED: u8 = START + 3;
/// Each chain of calls takes a repeat of the run, so only the first few errors get one.
const EXPLAINED_ERRORS: usize = 5;

#[derive(Clone, Debug)]
pub struct Case {
    pub position: Option<Position>,
    pub cycles: u64,
    pub verdict: Verdict,
}

#[derive(Clone, Debug)]
pub enum Verdict {
    Passed,
    Failed(Diagnostic),
    /// Something went wrong outside any test, and the rest of the file was not run.
    Broken(Diagnostic),
}

pub struct FileReport {
    pub name: String,
    pub cases: Vec<Case>,
    pub output: Vec<u8>,
    pub warnings: Vec<Diagnostic>,
}

/// What one side of the arrow left: the cells from the bottom up, or how many it took from below.
#[derive(Clone, Default, PartialEq)]
struct Side {
    cells: Vec<i16>,
    deficit: u16,
}

struct OpenTest {
    position: Option<Position>,
    came: Option<Side>,
}

struct Runner {
    session: Session,
    /// Those of a standalone program that are still to start.
    compiled_tests: VecDeque<Position>,
    cases: Vec<Case>,
    open: Option<OpenTest>,
    cells: Vec<i16>,
    /// When the last test began or ended.
    last_progress: u64,
    errors: usize,
}

/// The word that runs a file's tests in a standalone program.
pub const STANDALONE_MAIN: &str = "(t-main)";

/// With the number of each tag in the place of its name.
fn tester() -> Result<Arc<SourceFile>, Diagnostic> {
    let file = library::file(TESTER)?;
    let tags = [
        ("<start>", START),
        ("<cell>", CELL),
        ("<came>", CAME),
        ("<expected>", EXPECTED),
    ];
    let numbered = |text: String, (name, tag): (&str, u8)| text.replace(name, &tag.to_string());
    let text = tags.into_iter().fold(file.text().into(), numbered);
    Ok(SourceFile::new(file.name(), &text))
}

/// What comes before a file of tests in a standalone program.
pub fn standalone_tester() -> Result<[Arc<SourceFile>; 2], Diagnostic> {
    Ok([tester()?, library::file("tools/standalone-tester.fs")?])
}

impl FileReport {
    /// For a file that could not be compiled.
    pub fn broken(file: &SourceFile, error: Diagnostic) -> Self {
        Self {
            name: file.name().into(),
            cases: vec![Case {
                position: error.position.clone(),
                cycles: 0,
                verdict: Verdict::Broken(error),
            }],
            output: Vec::new(),
            warnings: Vec::new(),
        }
    }
}

/// A standalone `target` has been compiled with the file. `max_cycles` bounds each line and each test.
pub fn run_file(
    target: &Arc<Target>,
    file: &Arc<SourceFile>,
    storage: &Storage,
    max_cycles: u64,
) -> Result<FileReport, Diagnostic> {
    let Mailbox { cells, request, .. } = Mailbox::of(target)?;
    let send = format!(": (t-send) swap {cells} ! {request} c! ;");
    let tester = tester()?;
    let files = [
        SourceFile::new(tester.name(), &send),
        tester,
        Arc::clone(file),
    ];
    let mut runner = Runner {
        session: Session::new(target, Script::of(files))?,
        compiled_tests: compiled_tests(target),
        cases: Vec::new(),
        open: None,
        cells: Vec::new(),
        last_progress: 0,
        errors: 0,
    };
    runner.session.machine.mount(storage);
    runner.run(max_cycles);
    Ok(FileReport {
        name: file.name().into(),
        output: runner.session.take_output(),
        warnings: runner.session.take_warnings(),
        cases: runner.cases,
    })
}

/// Where the definitions that `T{` has begun stand, in order.
fn compiled_tests(target: &Target) -> VecDeque<Position> {
    let starts_test = |at: &Position| {
        let line = at.file.line(at.line).unwrap_or_default();
        let rest = line.get(at.column as usize - 1..).unwrap_or_default();
        let word = rest.split_whitespace().next();
        word.is_some_and(|word| word.eq_ignore_ascii_case("t{"))
    };
    let programs = target.built().map(|built| &built.program).into_iter();
    let words = programs.flat_map(|program| program.ids().map(move |id| &program[id]));
    let nameless = words.filter(|word| word.name == ":noname");
    let places = nameless.filter_map(|word| word.position.clone());
    // The entries that the compiler adds for execution tokens repeat the places.
    let mut seen = HashSet::default();
    let is_new = |at: &Position| seen.insert(at.to_string());
    places.filter(starts_test).filter(is_new).collect()
}

impl Runner {
    fn run(&mut self, max_cycles: u64) {
        self.session.receive(None);
        let (mut line, mut limit) = (None, max_cycles);
        let goes_on = self.session.target().is_resident();
        let fatal = loop {
            let pause = self
                .session
                .advance_by(&mut NoKeys, |machine, console, scene| {
                    let present = scene.line.map(|at| (Arc::as_ptr(&at.file), at.line));
                    if std::mem::replace(&mut line, present) != present {
                        limit = machine.cycles().saturating_add(max_cycles);
                    }
                    machine.run(console, limit)
                });
            match pause {
                Pause::Message { tag, cell } => {
                    if tag == START {
                        limit = self.session.machine.cycles().saturating_add(max_cycles);
                    }
                    self.hear(tag, cell as i16);
                }
                Pause::Failed(error) if self.open.is_some() && goes_on => self.fail_with(error),
                Pause::Failed(error) | Pause::Crashed(error) => break error,
                Pause::CycleLimit => {
                    let message = format!("hung: stopped at the limit of {max_cycles} cycles");
                    break self.session.error(message, None);
                }
                Pause::InputEnded => {
                    break self.session.error("it waits for a key".into(), None);
                }
                Pause::Finished => return self.give_up_test(),
                _ => {}
            }
        };
        self.fail_with(fatal.note("the rest of the file was not run"));
    }

    fn hear(&mut self, tag: u8, cell: i16) {
        if tag == CELL {
            return self.cells.insert(0, cell);
        }
        let side = Side {
            cells: std::mem::take(&mut self.cells),
            deficit: cell.min(0).unsigned_abs(),
        };
        match (tag, &mut self.open) {
            (START, _) => {
                self.give_up_test();
                self.last_progress = self.session.machine.cycles();
                self.open = Some(OpenTest {
                    position: (self.compiled_tests.pop_front()).or(self.session.position()),
                    came: None,
                });
            }
            (CAME, Some(test)) => test.came = Some(side),
            (EXPECTED, Some(test)) => {
                let verdict = match &test.came {
                    Some(came) if *came == side => Verdict::Passed,
                    Some(came) => Verdict::Failed(mismatch(&side, came)),
                    None => Verdict::Failed(Diagnostic::new("the test has no `->`")),
                };
                self.conclude(verdict);
            }
            // What is left of a test that an exception has ended.
            _ if self.errors > 0 => {}
            (EXPECTED, None) => {
                self.open = Some(OpenTest {
                    position: self.session.position(),
                    came: None,
                });
                self.conclude(Verdict::Failed(Diagnostic::new("the test has no `T{`")));
            }
            _ => {}
        }
    }

    fn give_up_test(&mut self) {
        if self.open.is_some() {
            self.conclude(Verdict::Failed(Diagnostic::new("the test has no `}T`")));
        }
    }

    fn fail_with(&mut self, mut error: Diagnostic) {
        self.errors += 1;
        if self.errors <= EXPLAINED_ERRORS {
            error = backtrace::explain(&self.session, error);
        }
        self.conclude(match self.open {
            Some(_) => Verdict::Failed(error),
            None => Verdict::Broken(error),
        });
    }

    fn conclude(&mut self, mut verdict: Verdict) {
        let mut position = self.open.take().and_then(|test| test.position);
        if let Verdict::Failed(error) | Verdict::Broken(error) = &mut verdict {
            error.position = error.position.take().or(position.clone());
            position = position.or(error.position.clone());
        }
        let now = self.session.machine.cycles();
        self.cases.push(Case {
            position,
            cycles: now - std::mem::replace(&mut self.last_progress, now),
            verdict,
        });
    }
}

fn mismatch(expected: &Side, came: &Side) -> Diagnostic {
    let list = |side: &Side| match (side.deficit, &side.cells[..]) {
        (0, []) => "nothing".into(),
        (0, cells) => cells
            .iter()
            .map(i16::to_string)
            .collect::<Vec<_>>()
            .join(" "),
        (deficit, _) => format!("a stack {deficit} lower than at `T{{`"),
    };
    Diagnostic::new(format!(
        "expected {}, but got {}",
        list(expected),
        list(came)
    ))
}
