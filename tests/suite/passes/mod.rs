//! The compiler's passes, its text forms and its verifiers.

mod examples;
mod options;
mod text;
mod verifier;

use std::sync::{Arc, LazyLock};

use forth65::board::Board;
use forth65::compiler::ir::text::Names;
use forth65::compiler::ir::{Program, Word};
use forth65::compiler::library::{self, Choice};
use forth65::compiler::pipeline::Inspection;
use forth65::compiler::ssa::{self, Module};
use forth65::compiler::{self, Built, Request};
use forth65::source::{Diagnostic, SourceFile};

static BOARD: LazyLock<Board> = LazyLock::new(|| Board::load("py65mon").unwrap());

/// The program that the front end makes of `source`, with a word for each of `functions`.
fn program(source: &str, functions: &[&str]) -> Program {
    let choice = Choice {
        minimal: true,
        with: vec!["core-ext".into()],
        ..Choice::default()
    };
    let modules = compiler::modules(&BOARD, &choice).unwrap();
    let mut front = compiler::load_system(&BOARD, &modules).unwrap();
    let tables = library::file("standalone/arithmetic.fs").unwrap();
    front.load_library(&tables, "tables").unwrap();
    let file = SourceFile::new("example.fs", source);
    front.load_user(&file).unwrap();
    let mut program = front.finish().unwrap();
    for &name in functions {
        program.add(Word::new(name, None));
    }
    program
}

fn parse(program: &Program, text: &str) -> Result<Module, Diagnostic> {
    ssa::text::parse(&Names::of(program), &SourceFile::new("ssa", text))
}

fn print(program: &Program, module: &Module) -> String {
    let names = Names::of(program);
    let functions = module.functions.iter();
    let functions = functions.map(|(&word, function)| ssa::text::function(&names, word, function));
    ssa::text::heading(&names, module) + &functions.collect::<String>()
}

/// Builds `source`, standalone if there is a `main`. Gives the dump after `pass` too.
fn dumped(source: &str, main: Option<&str>, pass: &str, skipped: &[&str]) -> (Built, String) {
    let mut inspection = Inspection::default();
    inspection.dump_after(pass).unwrap();
    skipped.iter().for_each(|it| inspection.skip(it).unwrap());
    let inspection = Arc::new(inspection);
    let built = compiler::build(&Request {
        files: &[SourceFile::new("example.fs", source)],
        main,
        inspection: Arc::clone(&inspection),
        ..Request::new(&BOARD)
    });
    let built = built.unwrap_or_else(|error| panic!("{pass}: {error}"));
    (built, inspection.take_dumps())
}
