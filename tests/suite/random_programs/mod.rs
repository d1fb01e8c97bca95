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
use forth65::compiler::pipeline::skippable_passes;
use forth65::compiler::{self, library::Choice};
use forth65::source::{Diagnostic, Kind, SourceFile};
use forth65::workbench::{DICTIONARY_FULL, Script};

use crate::standalone::{BOARDS, GOALS};
use crate::support::Forth;
use generate::PRELUDE;
use tree::Node;

/// Programs in one image: reading the library takes longer than compiling one.
const BATCH: usize = 4;
const LOADED: &str = concat!(
    env!("CARGO_MANIFEST_DIR"),
    "/tests/suite/boards/loaded.toml"
);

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

/// What a subject prints, and the error that ends its build or its run.
struct Outcome {
    text: String,
    error: Option<Kind>,
}

fn actual(source: &str, (board, way): Subject, skipped: Option<&'static str>) -> Outcome {
    let outcome = catch_unwind(|| {
        let small = Forth::on(board).minimal().with("core-ext,double,exception");
        let built = small.built_with(source).skipping(skipped);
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
        run.map_or_else(
            |error| (String::new(), Some(error)),
            |it| (it.output, it.error),
        )
    });
    let panic = Diagnostic::new("a panic").of(Kind::Internal);
    let (output, error) = outcome.unwrap_or((String::new(), Some(panic)));
    Outcome {
        text: output + &error.as_ref().map_or(String::new(), ToString::to_string),
        error: error.map(|error| error.kind),
    }
}

/// The passes without any one of which a fault is gone, earliest first. One of them makes it; the
/// others only lead up to it, or bring it out.
fn passes_to_blame(fails_without: impl Fn(&'static str) -> bool) -> Vec<&'static str> {
    skippable_passes()
        .filter(|pass| !fails_without(pass))
        .collect()
}

/// A report on the least program that still goes wrong, and on the passes that it needs for that.
fn shrunk(programs: &[Node], subject: Subject, skipped: Option<&'static str>) -> String {
    // Shrinking can take an `unloop` out of its loop, and a refusal of that is another matter.
    let is_refusal = |outcome: &Outcome| outcome.error == Some(Kind::Refused);
    let refused = is_refusal(&actual(&source(programs), subject, skipped));
    let fails = |programs: &[Node]| {
        let source = source(programs);
        expected(&source).is_ok_and(|expected| {
            let actual = actual(&source, subject, skipped);
            expected != actual.text && is_refusal(&actual) == refused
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
    let expected = expected(&source).unwrap_or_default();
    let fails_without = |pass| actual(&source, subject, Some(pass)).text != expected;
    let blame = match (skipped, subject.1) {
        (Some(pass), _) => format!("this is with --skip-pass {pass}"),
        (None, Way::Typed) => "typed code goes through no pass".into(),
        (None, _) => match &passes_to_blame(fails_without)[..] {
            [] => "no --skip-pass mends it".into(),
            passes => format!("--skip-pass mends it with any of: {}", passes.join(" ")),
        },
    };
    format!(
        "{subject:?}, after the prelude:\n{}\nexpected:\n{expected}actual:\n{}\n{blame}",
        &source[PRELUDE.len()..],
        actual(&source, subject, skipped).text
    )
}

fn optimizing_subjects(goals: &[Optimize]) -> Vec<Subject> {
    let standalone = |board| goals.iter().map(move |&it| (board, Way::Standalone(it)));
    let built_in =
        ["py65mon", "w65c265sxb-flash"].map(|board| (board, Way::BuiltIn(Optimize::Speed)));
    BOARDS
        .into_iter()
        .flat_map(standalone)
        .chain(built_in)
        .collect()
}

fn compare(seeds: Range<u64>) {
    let mut subjects = optimizing_subjects(&GOALS);
    subjects.extend(BOARDS.map(|board| (board, Way::Typed)));
    subjects.push((LOADED, Way::Standalone(Optimize::Speed)));
    for batch in Vec::from_iter(seeds).chunks(BATCH) {
        compare_batch(batch, &subjects, None);
    }
}

/// Each pass in turn is left out for a batch of the programs.
fn compare_skipping(seeds: Range<u64>) {
    let (passes, subjects) = (
        Vec::from_iter(skippable_passes()),
        optimizing_subjects(&[Optimize::Speed]),
    );
    for batch in Vec::from_iter(seeds).chunks(BATCH) {
        let turn = batch[0] as usize / BATCH;
        let subject = subjects[(turn + turn / passes.len()) % subjects.len()];
        compare_batch(batch, &[subject], Some(passes[turn % passes.len()]));
    }
}

fn compare_batch(seeds: &[u64], subjects: &[Subject], skipped: Option<&'static str>) {
    let programs: Vec<_> = seeds.iter().map(|&seed| generate::program(seed)).collect();
    let source = source(&programs);
    let expected =
        expected(&source).unwrap_or_else(|error| panic!("seeds {seeds:?}: {error}\n{source}"));
    for &subject in subjects {
        let actual = actual(&source, subject, skipped);
        let is_full = matches!(
            actual.error,
            Some(Kind::DoesNotFit | Kind::Throw(DICTIONARY_FULL))
        );
        // Without its passes, the compiler may be unable to prove that a program can stand alone.
        let is_excused = skipped.is_some() && actual.error == Some(Kind::Refused);
        if (is_full || is_excused) && seeds.len() > 1 {
            seeds
                .chunks(1)
                .for_each(|seed| compare_batch(seed, &[subject], skipped));
        } else if actual.text != expected && !is_excused {
            panic!("seeds {seeds:?} on {}", shrunk(&programs, subject, skipped));
        }
    }
}

#[test]
fn any_pass_can_be_left_out() {
    compare_skipping(0..(2 * BATCH * skippable_passes().count()) as u64);
}

/// No pass is known to be wrong, so the "fault" here is that a product has lost its routine.
#[test]
fn the_pass_that_makes_a_fault_is_named() {
    let program = Forth::py65mon()
        .built_with(": main  key 10 * emit ;")
        .main("main");
    let blamed = passes_to_blame(|pass| {
        let target = program.clone().skipping(Some(pass)).build().unwrap();
        let mut symbols = target.built().unwrap().linked.symbols.keys();
        !symbols.any(|symbol| symbol.as_str().contains("multiply"))
    });
    assert_eq!(blamed, ["constant-arithmetic"]);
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
        compare_skipping(start..end.min(start + 100));
        println!("seeds {first}..{} agree", end.min(start + 100));
    }
}
