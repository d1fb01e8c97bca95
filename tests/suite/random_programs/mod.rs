//! The IR interpreter, each back end at each `--opt`, and the resident compilers must agree on
//! random programs.
//!
//! ```text
//! FORTH65_SEEDS=1000..9000 cargo test --release --test suite -- --ignored --nocapture long_run
//! ```

mod generate;
mod tree;

use std::ops::Range;
use std::panic::catch_unwind;

use forth65::board::Board;
use forth65::compiler::Optimize;
use forth65::compiler::{self, library::Choice};
use forth65::source::{Diagnostic, SourceFile};
use forth65::workbench::Script;

use crate::standalone::{BOARDS, GOALS};
use crate::support::Forth;
use generate::PRELUDE;
use tree::Node;

/// Programs in one image: reading the library takes longer than compiling one.
const BATCH: usize = 4;

#[derive(Clone, Copy, Debug)]
enum Way {
    Standalone(Optimize),
    BuiltIn(Optimize),
    Typed,
}

/// A board, and how a program gets there.
type Subject = (&'static str, Way);

fn source(programs: &[Node]) -> String {
    let chained = programs
        .iter()
        .map(|program| format!("{program}: main  main run ;\n"));
    let text = wrapped(&chained.collect::<String>());
    format!("{PRELUDE}: main ;\n{text}")
}

/// Breaks lines that would be too long for a resident system, after words that parse nothing.
fn wrapped(text: &str) -> String {
    let mut wrapped = String::new();
    for word in text.split_inclusive(' ') {
        wrapped += word;
        let column = wrapped.len() - wrapped.rfind('\n').unwrap_or(0);
        if column > 100 && ![": ", "['] ", "is ", "to "].contains(&word) {
            wrapped.push('\n');
        }
    }
    wrapped
}

/// An error for a program that shrinking has made invalid.
fn expected(source: &str) -> Result<String, Diagnostic> {
    let board = Board::load("py65mon").unwrap();
    let choice = Choice {
        minimal: true,
        with: vec!["double".into(), "exception".into()],
        ..Choice::default()
    };
    let mut front =
        compiler::load_system(&board, &compiler::modules(&board, &choice).unwrap()).unwrap();
    front.load_user(&SourceFile::new("random.fs", &format!("{source} main")))?;
    Ok(String::from_utf8_lossy(front.output()).into())
}

fn actual(source: &str, (board, way): Subject) -> String {
    let outcome = catch_unwind(|| {
        let small = Forth::on(board).minimal().with("core-ext,double,exception");
        let built = small.built_with(source);
        let run = match way {
            Way::Standalone(goal) => built
                .main("main")
                .optimized(goal)
                .run_once(Script::default(), ""),
            Way::BuiltIn(goal) => {
                let script = Script::of([SourceFile::new("test.fs", "main")]);
                built.with("optimizer").optimized(goal).run_once(script, "")
            }
            Way::Typed => Ok(Forth::on(board).run(&format!("{source} main"), "")),
        };
        run.map(|run| run.output + &run.error.map_or(String::new(), |error| error.to_string()))
    });
    outcome.map_or("a panic".into(), |run| {
        run.unwrap_or_else(|error| error.to_string())
    })
}

/// A report on the least program that still goes wrong.
fn shrunk(programs: &[Node], subject: Subject) -> String {
    // Shrinking can take an `unloop` out of its loop, and a refusal of that is another matter.
    let is_refusal = |outcome: &str| outcome.contains("cannot be part of");
    let refused = is_refusal(&actual(&source(programs), subject));
    let fails = |programs: &[Node]| {
        let source = source(programs);
        expected(&source).is_ok_and(|expected| {
            let actual = actual(&source, subject);
            expected != actual && is_refusal(&actual) == refused
        })
    };
    let mut programs = programs
        .iter()
        .find(|&program| fails(std::slice::from_ref(program)))
        .map_or(programs.to_vec(), |only| vec![only.clone()]);
    for index in 0..programs.len() {
        programs[index] = programs[index].clone().shrink(|smaller| {
            let mut all = programs.clone();
            all[index] = smaller.clone();
            fails(&all)
        });
    }
    let source = source(&programs);
    let (expected, actual) = (
        expected(&source).unwrap_or_default(),
        actual(&source, subject),
    );
    format!(
        "{subject:?}, after the prelude:\n{}\nexpected:\n{expected}actual:\n{actual}",
        &source[PRELUDE.len()..]
    )
}

fn compare(seeds: Range<u64>) {
    let standalone = BOARDS
        .into_iter()
        .flat_map(|board| GOALS.map(|goal| (board, Way::Standalone(goal))));
    let built_in =
        ["py65mon", "w65c265sxb-flash"].map(|board| (board, Way::BuiltIn(Optimize::Speed)));
    let typed = BOARDS.map(|board| (board, Way::Typed));
    let subjects: Vec<Subject> = standalone.chain(built_in).chain(typed).collect();
    for batch in Vec::from_iter(seeds).chunks(BATCH) {
        compare_batch(batch, &subjects);
    }
}

fn compare_batch(seeds: &[u64], subjects: &[Subject]) {
    let programs: Vec<_> = seeds.iter().map(|&seed| generate::program(seed)).collect();
    let source = source(&programs);
    let expected =
        expected(&source).unwrap_or_else(|error| panic!("seeds {seeds:?}: {error}\n{source}"));
    for &subject in subjects {
        let actual = actual(&source, subject);
        let is_full = ["does not fit", "dictionary full"]
            .iter()
            .any(|text| actual.contains(text));
        if is_full && seeds.len() > 1 {
            seeds
                .chunks(1)
                .for_each(|seed| compare_batch(seed, &[subject]));
        } else if actual != expected {
            panic!("seeds {seeds:?} on {}", shrunk(&programs, subject));
        }
    }
}

#[test]
fn all_compilers_agree() {
    compare(0..100);
}

#[test]
fn all_compilers_agree_on_more() {
    compare(100..200);
}

#[test]
#[ignore = "as long as FORTH65_SEEDS makes it"]
fn long_run() {
    let seeds = std::env::var("FORTH65_SEEDS").unwrap_or("200..5000".into());
    let (first, end) = seeds.split_once("..").expect("FORTH65_SEEDS is FIRST..END");
    let (first, end): (u64, u64) = (first.parse().unwrap(), end.parse().unwrap());
    for start in (first..end).step_by(100) {
        compare(start..end.min(start + 100));
        println!("seeds {first}..{} agree", end.min(start + 100));
    }
}
