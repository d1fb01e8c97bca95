//! Runs Forth on an emulated board within the test process.
//!
//! ```text
//! for forth in Forth::machines() { forth.with("double").check("1. 2. d+ d.", "3"); }
//! ```

// Each test module uses a part of this.
#![allow(dead_code)]

use std::collections::HashMap;
use std::sync::{Arc, LazyLock, Mutex, OnceLock};

use forth65::board::Board;
use forth65::compiler::Optimize;
use forth65::compiler::Request;
use forth65::compiler::library::Choice;
use forth65::compiler::pipeline::Inspection;
use forth65::source::{Diagnostic, SourceFile};
use forth65::workbench::{self, NoKeys, Script, Session, Target};

/// One board for each resident Forth.
pub const MACHINES: &[&str] = &["py65mon", "w65c265sxb", "searle"];

pub const NMOS_WITH_TIMER: &str =
    concat!(env!("CARGO_MANIFEST_DIR"), "/tests/suite/boards/nmos.toml");

const MAX_CYCLES: u64 = 400_000_000;

/// A choice of board and modules. Each is built once for all tests.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Forth {
    pub board: String,
    with: Vec<String>,
    without: Vec<String>,
    minimal: bool,
    /// Source that is compiled ahead of time.
    built_in: String,
    main: Option<String>,
    optimize: Optimize,
    autostart: Option<String>,
    skipped: Option<&'static str>,
}

pub struct Run {
    pub output: String,
    pub error: Option<Diagnostic>,
    pub session: Session,
}

impl Forth {
    pub fn on(board: &str) -> Self {
        Self {
            board: board.into(),
            ..Self::default()
        }
    }

    pub fn py65mon() -> Self {
        Self::on("py65mon")
    }

    pub fn machines() -> impl Iterator<Item = Self> {
        MACHINES.iter().map(|board| Self::on(board))
    }

    /// Every bundled board that has the usual words; Davex has its own.
    pub fn boards() -> impl Iterator<Item = Self> {
        let names = Board::bundled_names().into_iter();
        let names = names.filter(|name| !name.starts_with("davex"));
        names.map(|name| Self::on(&name))
    }

    /// Takes a list as the command line does: `"file,block"`.
    pub fn with(mut self, modules: &str) -> Self {
        self.with.extend(modules.split(',').map(String::from));
        self
    }

    pub fn without(mut self, modules: &str) -> Self {
        self.without.extend(modules.split(',').map(String::from));
        self
    }

    pub fn minimal(mut self) -> Self {
        self.minimal = true;
        self
    }

    /// Compiles `source` into the image, as `build FILE` does.
    pub fn built_with(mut self, source: &str) -> Self {
        self.built_in = source.into();
        self
    }

    pub fn main(mut self, word: &str) -> Self {
        self.main = Some(word.into());
        self
    }

    pub fn optimized(mut self, goal: Optimize) -> Self {
        self.optimize = goal;
        self
    }

    pub fn autostart(mut self, word: &str) -> Self {
        self.autostart = Some(word.into());
        self
    }

    /// As `--skip-pass` does.
    pub fn skipping(mut self, pass: Option<&'static str>) -> Self {
        self.skipped = pass;
        self
    }

    pub fn build(&self) -> Result<Arc<Target>, Diagnostic> {
        let source = SourceFile::new("built.fs", &self.built_in);
        let mut inspection = Inspection::verifying();
        self.skipped.iter().try_for_each(|it| inspection.skip(it))?;
        Target::build(&Request {
            inspection: Arc::new(inspection),
            files: &[source],
            modules: Choice {
                with: self.with.clone(),
                without: self.without.clone(),
                minimal: self.minimal,
            },
            autostart: self.autostart.as_deref(),
            main: self.main.as_deref(),
            optimize: self.optimize,
            ..Request::new(&Board::load(&self.board)?)
        })
    }

    pub fn target(&self) -> Arc<Target> {
        type Cache = HashMap<Forth, Arc<OnceLock<Arc<Target>>>>;
        static BUILT: LazyLock<Mutex<Cache>> = LazyLock::new(Mutex::default);
        let slot = Arc::clone(BUILT.lock().unwrap().entry(self.clone()).or_default());
        let build = || {
            self.build()
                .unwrap_or_else(|error| panic!("{}: {error}", self.board))
        };
        Arc::clone(slot.get_or_init(build))
    }

    pub fn play(&self, script: Script, keys: &str) -> Run {
        Self::play_on(&self.target(), script, keys)
    }

    /// As `play`, for an image that no other test wants.
    pub fn run_once(&self, script: Script, keys: &str) -> Result<Run, Diagnostic> {
        Ok(Self::play_on(&self.build()?, script, keys))
    }

    pub fn play_on(target: &Arc<Target>, script: Script, keys: &str) -> Run {
        let mut session = Session::new(target, script).unwrap();
        session.receive(Some(keys.into()));
        let mut screen = Vec::new();
        let limit = Some(MAX_CYCLES);
        let ending = workbench::drive(
            &mut session,
            &mut NoKeys,
            &mut screen,
            limit,
            Session::advance,
        );
        Run {
            output: String::from_utf8_lossy(&screen).into_owned(),
            error: ending.err(),
            session,
        }
    }

    /// As `forth65 run test.fs`, with `keys` on standard input.
    pub fn run(&self, source: &str, keys: &str) -> Run {
        self.play(Script::of([SourceFile::new("test.fs", source)]), keys)
    }

    /// What `source` prints. It must not fail.
    #[track_caller]
    pub fn output(&self, source: &str) -> String {
        self.succeeded(self.run(source, ""), source)
    }

    /// Asserts what `source` prints, apart from white space at the end.
    #[track_caller]
    pub fn check(&self, source: &str, expected: &str) {
        let output = self.output(source);
        assert_eq!(
            output.trim_end(),
            expected.trim_end(),
            "{}: {source}",
            self.board
        );
    }

    /// The error that ends `source`, as `test.fs:1:5: message` and its notes.
    #[track_caller]
    pub fn error(&self, source: &str) -> String {
        let Run { output, error, .. } = self.run(source, "");
        let Some(error) = error else {
            panic!(
                "{}: `{source}` gave no error, but printed `{output}`",
                self.board
            );
        };
        error.to_string()
    }

    /// The screen after `keys` at the machine's own console, with banner, echo and prompts.
    /// For a standalone program, what it prints.
    #[track_caller]
    pub fn typed(&self, keys: &str) -> String {
        self.succeeded(self.play(Script::default().then_console(), keys), keys)
    }

    #[track_caller]
    fn succeeded(&self, run: Run, input: &str) -> String {
        if let Some(error) = run.error {
            panic!(
                "{}: {error}\nin: {input}\nafter: {}",
                self.board, run.output
            );
        }
        run.output
    }
}

/// Asserts that a file of the project holds `text`. With `FORTH65_RENEW` set, makes it so.
#[track_caller]
pub fn check_file(path: &str, text: &str) {
    let file = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join(path);
    if std::env::var_os("FORTH65_RENEW").is_some() {
        return std::fs::write(file, text).unwrap();
    }
    let kept = std::fs::read_to_string(file).unwrap().replace("\r\n", "\n");
    let only_in = |one: &str, other: &str, mark: char| -> String {
        let lines = one
            .lines()
            .filter(|line| !other.lines().any(|it| it == *line));
        lines.map(|line| format!("{mark} {line}\n")).collect()
    };
    assert!(
        kept == text,
        "{path} is out of date:\n{}{}If that is meant, run the test again with FORTH65_RENEW=1.",
        only_in(&kept, text, '-'),
        only_in(text, &kept, '+'),
    );
}
