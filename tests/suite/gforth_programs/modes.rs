//! Runs a program in every mode on each CPU, and compares what it prints with what gforth does.

use forth65::compiler::Optimize;
use forth65::source::{Kind, SourceFile};
use forth65::workbench::Script;

use super::shipped;
use crate::support::Forth;

/// One for each CPU, with the system in ROM and all the RAM free.
const BOARDS: [(&str, &str); 3] = [
    ("py65mon", "65c02"),
    ("w65c265sxb-flash", "65816"),
    ("searle", "6502"),
];
const ROOMY_BOARDS: &str = concat!(
    env!("CARGO_MANIFEST_DIR"),
    "/tests/suite/gforth_programs/boards"
);

const GFORTH_WORDS: &str = include_str!("forth/gforth-words.fs");

/// Sets what `go` prints apart from what loading does, such as notes of redefinitions.
const ENTRY: &str = "marked-go";
const ENTRY_SOURCE: &str = "\n: marked-go ( -- )  2 emit go 3 emit ;\n";

/// Left out, to make room in the ROM.
const UNUSED_MODULES: &str = "assembler,block,editor,tali";

#[derive(Clone, Copy, Debug)]
enum Mode {
    Typed,
    BuiltIn(Optimize),
    /// The program is built in, and its driver is typed.
    Mixed(Optimize),
    Standalone(Optimize),
}

/// Building in is slow, so the two ways of doing it share out the goals that optimize.
const MODES: [Mode; 6] = [
    Mode::Typed,
    Mode::BuiltIn(Optimize::Speed),
    Mode::Mixed(Optimize::Size),
    Mode::Standalone(Optimize::Speed),
    Mode::Standalone(Optimize::Size),
    Mode::Standalone(Optimize::None),
];

#[derive(Default)]
pub struct Program {
    /// What gforth has from the start, and only we read.
    pub prelude: String,
    pub source: String,
    /// Our own Forth, which defines `go`.
    pub driver: &'static str,
    pub modules: &'static [&'static str],
    pub keys: &'static str,
    /// Whether it needs more ROM, when built in, than the usual system leaves.
    pub is_large: bool,
}

impl Program {
    /// Asserts that every mode prints what gforth does, and gives that text.
    #[track_caller]
    pub fn agreed_output(&self) -> String {
        let source = [&self.source, self.driver, ENTRY_SOURCE].concat();
        let screen = shipped::output(&source, ENTRY, self.keys);
        let expected = marked_part(&screen).unwrap();
        let mut faults = Vec::new();
        for (board, _) in BOARDS {
            for mode in MODES {
                let outcome = self.output(board, mode);
                if let Err(fault) = outcome.and_then(|output| compare(&output, &expected)) {
                    faults.push(format!("{board}, {mode:?}: {fault}"));
                }
            }
        }
        assert!(faults.is_empty(), "{}", faults.join("\n"));
        expected
    }

    fn output(&self, board: &str, mode: Mode) -> Result<String, String> {
        let program = [GFORTH_WORDS, &self.prelude, &self.source].concat();
        let driver = self.driver.to_owned() + ENTRY_SOURCE;
        let source = program.clone() + &driver;
        let script = |text: &str| Script::of([SourceFile::new("program.fs", text)]);
        let (forth, script) = match mode {
            Mode::Typed => (self.system(board), script(&(source + ENTRY))),
            Mode::BuiltIn(goal) => {
                let forth = self.system_with_room(board).built_with(&source);
                (forth.optimized(goal), script(ENTRY))
            }
            Mode::Mixed(goal) => {
                let forth = self.system_with_room(board).built_with(&program);
                (forth.optimized(goal), script(&(driver + ENTRY)))
            }
            Mode::Standalone(goal) => {
                let forth = self.system(board).built_with(&source).main(ENTRY);
                (forth.optimized(goal), Script::default().then_console())
            }
        };
        let target = forth.build().map_err(|error| error.to_string())?;
        let warnings = &target.built().unwrap().warnings;
        if let Some(warning) = warnings.iter().find(|it| it.kind == Kind::FallBack) {
            return Err(warning.to_string());
        }
        let run = Forth::play_on(&target, script, self.keys);
        match run.error {
            Some(error) => Err(error.to_string()),
            None => marked_part(&run.output),
        }
    }

    fn system(&self, board: &str) -> Forth {
        let forth = Forth::on(board).without(UNUSED_MODULES);
        let modules = self.modules.iter();
        modules.fold(forth, |forth, module| forth.with(module))
    }

    /// A large program gets 52 KiB of ROM.
    fn system_with_room(&self, board: &str) -> Forth {
        if !self.is_large {
            return self.system(board);
        }
        let (_, cpu) = BOARDS.iter().find(|(name, _)| *name == board).unwrap();
        self.system(&format!("{ROOMY_BOARDS}/roomy-{cpu}.toml"))
    }
}

fn marked_part(screen: &str) -> Result<String, String> {
    let part = screen
        .split_once('\u{2}')
        .and_then(|(_, rest)| rest.split_once('\u{3}'));
    let (text, _) = part.ok_or_else(|| format!("`go` did not finish: {screen:?}"))?;
    Ok(text.replace("\r\n", "\n"))
}

/// A game prints too much to show, so the fault has only the place where the texts part.
fn compare(output: &str, expected: &str) -> Result<(), String> {
    const SHOWN: usize = 100;
    if output == expected {
        return Ok(());
    }
    let pairs = output.chars().zip(expected.chars());
    let same = pairs.take_while(|(one, other)| one == other).count();
    let start = same.saturating_sub(SHOWN / 2);
    let [ours, gforths] =
        [output, expected].map(|text| text.chars().skip(start).take(SHOWN).collect::<String>());
    Err(format!(
        "after {start} characters, {ours:?}, but gforth has {gforths:?}"
    ))
}
