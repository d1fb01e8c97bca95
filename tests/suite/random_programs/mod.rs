//! The IR interpreter, each back end at each `--opt`, and the resident compilers must agree on
//! random programs.
//!
//! ```text
//! FORTH65_SEEDS=1000..9000 cargo test --release --test suite -- --ignored --nocapture random_programs::long_run
//! ```

mod campaign;
mod generate;
mod program;
mod reference;
mod report;
mod subject;
mod tree;

use std::ops::Range;
use std::sync::Mutex;
use std::thread;
use std::time::Duration;

use forth65::compiler::pipeline::skippable_passes;

use crate::support::Forth;
use campaign::{BATCH, Campaign, Plan, in_rotation, without_a_pass};
use report::passes_to_blame;

fn number_from(variable: &str) -> Option<u64> {
    let text = std::env::var(variable).ok()?;
    Some(text.parse().expect("a number"))
}

/// Runs all the batches, whatever fails, and then asserts that nothing has.
fn check(plan: Plan, batches: Range<u64>, threads: u64) {
    let patience = number_from("FORTH65_SHRINK_SECONDS").unwrap_or(20);
    let campaign = Campaign::new(Duration::from_secs(patience));
    let batches = Mutex::new(batches);
    let next = || batches.lock().unwrap().next();
    thread::scope(|scope| {
        for _ in 0..threads {
            scope.spawn(|| {
                while let Some(number) = next() {
                    campaign.run(plan, number);
                    if number % 250 == 249 {
                        println!("at seed {}", (number + 1) * BATCH);
                    }
                }
            });
        }
    });
    let score = campaign.score.into_inner().unwrap();
    println!("{score}");
    assert_eq!(score.failures, 0);
    assert!(score.too_large.len() * 100 < score.agreed());
}

#[test]
fn all_compilers_agree() {
    check(in_rotation, 0..50, 1);
}

#[test]
fn all_compilers_agree_on_more() {
    check(in_rotation, 50..100, 1);
}

#[test]
fn any_pass_can_be_left_out() {
    check(without_a_pass, 0..skippable_passes().count() as u64, 1);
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

/// The "fault" here is that a program has a `pick`.
#[test]
fn shrinking_keeps_a_program_valid_and_drops_most_of_it() {
    let has_fault = |program: &program::Program| program.text().contains(" pick");
    let (mut before, mut after) = (0, 0);
    for program in (0..).map(generate::program).filter(has_fault).take(3) {
        before += program.text().len();
        let least = program.shrink(|smaller| {
            let outputs = reference::outputs(std::slice::from_ref(smaller));
            assert!(outputs.is_ok(), "{}", smaller.text());
            has_fault(smaller)
        });
        assert!(has_fault(&least));
        after += least.text().len();
    }
    assert!(after * 4 < before, "{before} bytes became {after}");
}

#[test]
#[ignore = "as long as FORTH65_SEEDS makes it"]
fn long_run() {
    let seeds = std::env::var("FORTH65_SEEDS").unwrap_or("200..5000".into());
    let (first, end) = seeds.split_once("..").expect("FORTH65_SEEDS is FIRST..END");
    let (first, end): (u64, u64) = (first.parse().unwrap(), end.parse().unwrap());
    let cores = thread::available_parallelism().map_or(1, |cores| cores.get() as u64);
    let threads = number_from("FORTH65_THREADS").unwrap_or(cores);
    let plan: Plan = |campaign, batch, turn| {
        in_rotation(campaign, batch, turn);
        if turn % 16 == 0 {
            without_a_pass(campaign, batch, turn / 16);
        }
    };
    check(plan, first / BATCH..end.div_ceil(BATCH), threads);
}
