//! The same source means the same typed, built in and standalone, on every CPU.

mod fall_backs;
mod machine_code;
mod recursion;
mod return_stack;
mod table;

use forth65::compiler::Optimize;
use forth65::source::{Diagnostic, SourceFile};
use forth65::workbench::Script;

use crate::support::Forth;

const BOARDS: [&str; 3] = ["py65mon", "w65c265sxb-flash", "searle"];

#[derive(Clone, Copy, Debug, PartialEq)]
enum Mode {
    Typed,
    BuiltIn,
    Standalone(Optimize),
}

const MODES: [Mode; 5] = [
    Mode::Typed,
    Mode::BuiltIn,
    Mode::Standalone(Optimize::Speed),
    Mode::Standalone(Optimize::Size),
    Mode::Standalone(Optimize::None),
];

/// What the word `go` of `source` prints, with single spaces, or the error that ends it.
fn outcome(forth: &Forth, source: &str, mode: Mode) -> Result<String, Diagnostic> {
    let built = forth.clone().built_with(source);
    let run = match mode {
        Mode::Typed => forth.run(&format!("{source}\ngo"), ""),
        Mode::BuiltIn => built.run_once(Script::of([SourceFile::new("test.fs", "go")]), "")?,
        Mode::Standalone(goal) => {
            let program = built.main("go").optimized(goal);
            program.run_once(Script::default(), "")?
        }
    };
    let words = Vec::from_iter(run.output.split_whitespace());
    run.error.map_or(Ok(words.join(" ")), Err)
}
