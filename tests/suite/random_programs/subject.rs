//! The boards, the ways in which a program gets there, and what it does there.

use std::fmt;
use std::panic::catch_unwind;

use forth65::compiler::Optimize;
use forth65::source::{Diagnostic, Kind, SourceFile};
use forth65::workbench::{DICTIONARY_FULL, Script};

use super::program::Source;
use crate::support::{Forth, NMOS_WITH_TIMER};

const LOADED: &str = concat!(
    env!("CARGO_MANIFEST_DIR"),
    "/tests/suite/boards/loaded.toml"
);
const FLASH: &str = "w65c265sxb-flash";

/// The modules that programs use, each with the words that call for it. Those with none are in
/// every image.
pub const MODULES: &[(&str, &[&str])] = &[
    ("core-ext", &[]),
    ("double", &[]),
    ("exception", &[]),
    ("facility", &["begin-structure"]),
    ("locals", &["{:", "locals|"]),
    ("memory", &["allocate"]),
    ("string", STRING_WORDS),
    ("tools", &[".s"]),
];

const STRING_WORDS: &[&str] = &[
    "-trailing",
    "/string",
    "blank",
    "cmove",
    "cmove>",
    "compare",
    "search",
    "sliteral",
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Way {
    Standalone(Optimize),
    BuiltIn(Optimize),
    /// The first definitions of each program are built in, and the rest is typed.
    Mixed(Optimize),
    Typed,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Subject {
    pub board: &'static str,
    pub way: Way,
    /// As `--skip-pass` has it.
    pub skipped: Option<&'static str>,
}

const fn on(board: &'static str, way: Way) -> Subject {
    Subject {
        board,
        way,
        skipped: None,
    }
}

pub const FOR_SPEED: &[Subject] = &[
    on("py65mon", Way::Standalone(Optimize::Speed)),
    on("searle", Way::Standalone(Optimize::Speed)),
    on("w65c265sxb", Way::Standalone(Optimize::Speed)),
];

pub const OTHER_STANDALONE: &[Subject] = &[
    on("py65mon", Way::Standalone(Optimize::Size)),
    on("searle", Way::Standalone(Optimize::None)),
    on(FLASH, Way::Standalone(Optimize::Size)),
    on(LOADED, Way::Standalone(Optimize::Speed)),
    on("py65mon", Way::Standalone(Optimize::None)),
    on("searle", Way::Standalone(Optimize::Size)),
    on(FLASH, Way::Standalone(Optimize::None)),
];

pub const IN_AN_IMAGE: &[Subject] = &[
    on("py65mon", Way::BuiltIn(Optimize::Speed)),
    on(FLASH, Way::Mixed(Optimize::Speed)),
    on(NMOS_WITH_TIMER, Way::BuiltIn(Optimize::Speed)),
    on(FLASH, Way::BuiltIn(Optimize::Speed)),
    on("py65mon", Way::Mixed(Optimize::Speed)),
    on(NMOS_WITH_TIMER, Way::Mixed(Optimize::Speed)),
    on("py65mon", Way::BuiltIn(Optimize::Size)),
    on(FLASH, Way::BuiltIn(Optimize::Size)),
    on("py65mon", Way::Mixed(Optimize::None)),
    on("py65mon", Way::BuiltIn(Optimize::Speed)),
    on(FLASH, Way::BuiltIn(Optimize::Speed)),
];

pub const TYPED: &[Subject] = &[
    on("py65mon", Way::Typed),
    on(FLASH, Way::Typed),
    on(NMOS_WITH_TIMER, Way::Typed),
];

/// Those whose programs go through every pass that they can have.
pub const OPTIMIZING: &[Subject] = &[
    FOR_SPEED[0],
    FOR_SPEED[1],
    FOR_SPEED[2],
    on("py65mon", Way::BuiltIn(Optimize::Speed)),
    on(FLASH, Way::BuiltIn(Optimize::Speed)),
];

impl fmt::Display for Subject {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let board = self.board.rsplit('/').next().unwrap_or_default();
        write!(out, "{:?} on {board}", self.way)
    }
}

/// What a subject prints, and the error or the fall-back of its build or its run.
pub struct Outcome {
    pub output: String,
    pub error: Option<Diagnostic>,
}

impl Outcome {
    pub fn is(&self, expected: &str) -> bool {
        self.error.is_none() && self.output == expected
    }

    pub fn kind(&self) -> Option<&Kind> {
        self.error.as_ref().map(|error| &error.kind)
    }

    pub fn is_refusal(&self, reason: &str) -> bool {
        (self.error.as_ref())
            .is_some_and(|it| it.kind == Kind::Refused && it.message.contains(reason))
    }

    /// Whether room was short. A program that has given up speed to fit must still be right.
    pub fn is_full(&self, expected: &str) -> bool {
        self.error.as_ref().is_some_and(|error| match error.kind {
            Kind::DoesNotFit { .. } | Kind::RamFull | Kind::Throw(DICTIONARY_FULL) => true,
            Kind::FallBack => error.message.contains("does not fit") && self.output == expected,
            _ => false,
        })
    }
}

impl Subject {
    /// The board with the modules that are `wanted`, by their words.
    fn library(self, wanted: impl Fn(&[&str]) -> bool) -> Forth {
        let modules = MODULES.iter();
        let modules = modules.filter(|(_, words)| words.is_empty() || wanted(words));
        let names = modules.map(|(name, _)| *name);
        names.fold(Forth::on(self.board).minimal(), Forth::with)
    }

    fn system(self, wanted: impl Fn(&[&str]) -> bool) -> Forth {
        match self.board {
            NMOS_WITH_TIMER => self.library(wanted),
            _ => self.library(wanted).with("optimizer"),
        }
    }

    fn try_run(self, source: &Source) -> Result<Outcome, Diagnostic> {
        let whole = source.whole();
        let is_used = |words: &[&str]| whole.split_whitespace().any(|it| words.contains(&it));
        let typing =
            |text: &str| Script::of([SourceFile::new("typed.fs", &format!("{text} main"))]);
        let (forth, goal, script) = match self.way {
            Way::Typed => {
                let run = self.system(|_| true).play(typing(&whole), "");
                let (output, error) = (run.output, run.error);
                return Ok(Outcome { output, error });
            }
            Way::Standalone(goal) => {
                let forth = self.library(is_used).built_with(&whole);
                (forth.main("main"), goal, Script::default())
            }
            Way::BuiltIn(goal) => (self.system(is_used).built_with(&whole), goal, typing("")),
            Way::Mixed(goal) => {
                let forth = self.system(is_used).built_with(&source.early);
                (forth, goal, typing(&source.late))
            }
        };
        let target = forth.optimized(goal).skipping(self.skipped).build()?;
        let run = Forth::play_on(&target, script, "");
        let mut warnings = target.built().into_iter().flat_map(|it| &it.warnings);
        let fall_back = warnings.find(|it| it.kind == Kind::FallBack).cloned();
        Ok(Outcome {
            output: run.output,
            error: run.error.or(fall_back),
        })
    }

    pub fn run(self, source: &Source) -> Outcome {
        let panic = || Err(Diagnostic::new("a panic").of(Kind::Internal));
        let outcome = catch_unwind(|| self.try_run(source)).unwrap_or_else(|_| panic());
        outcome.unwrap_or_else(|error| Outcome {
            output: String::new(),
            error: Some(error),
        })
    }
}
