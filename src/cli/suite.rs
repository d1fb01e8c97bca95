//! `forth65 suite`

use std::path::PathBuf;

use clap::Args;

use super::failure::{Failure, Outcome};
use super::render;
use super::system::SystemOptions;
use crate::source::{Diagnostic, Kind};
use crate::workbench::DICTIONARY_FULL;
use crate::workbench::test::conformance::{self, FILES};

const EXAMPLES: &str = "\
Examples:
  forth65 suite forth2012-test-suite                      on the 65c02
  forth65 suite forth2012-test-suite --board w65c265sxb   on the 65816
  forth65 suite forth2012-test-suite core.fr              one file
  forth65 suite forth2012-test-suite -e '0 nc-limit !'    with plain calls";

/// Run the Forth 2012 test suite, and print a table
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// A checkout of gerryjackson/forth2012-test-suite
    #[arg(value_name = "DIR")]
    checkout: PathBuf,
    /// Run only these files of the suite
    #[arg(value_name = "FILE", value_parser = FILES.map(|file| file.name))]
    files: Vec<String>,
    /// Interpret this before the tests
    #[arg(short, long, value_name = "CODE", allow_hyphen_values = true)]
    evaluate: Option<String>,
    #[command(flatten)]
    system: SystemOptions,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let checkout = &arguments.checkout;
    let mut folders = [checkout.join("src"), checkout.clone()].into_iter();
    let folder = folders.find(|folder| folder.join("tester.fr").is_file());
    let missing = || Failure::usage(format!("{} has no src/tester.fr", checkout.display()));
    let folder = folder.ok_or_else(missing)?;
    let board = arguments.system.board()?;
    let choice = arguments.system.choice(&board)?;
    let first = arguments.evaluate.as_deref().unwrap_or_default();

    render::print(row("File", "Tests", "Errors"))?;
    let mut all_passed = true;
    let is_wanted =
        |name| arguments.files.is_empty() || arguments.files.iter().any(|it| it == name);
    for file in FILES.iter().filter(|file| is_wanted(file.name)) {
        let mut result = conformance::run(&folder, file, &board, &choice, first);
        let mut remark = "";
        if board.shares_ram && result.as_ref().is_err_and(is_out_of_room) {
            let mut smaller = choice.clone();
            smaller.without.push("optimizer".into());
            result = conformance::run(&folder, file, &board, &smaller, first);
            remark = "  without the optimizer, for room";
        }
        match result {
            Ok(tally) => {
                let tests = Some(tally.tests).filter(|&tests| tests > 0);
                let tests = tests.map_or("-".into(), |tests| tests.to_string());
                render::print(row(
                    file.name,
                    tests,
                    format!("{:>7}{remark}", tally.errors),
                ))?;
                tally
                    .complaints
                    .iter()
                    .for_each(|line| render::remark(line));
                all_passed &= tally.errors == 0;
            }
            Err(error) => {
                render::print(row(file.name, "-", "stopped"))?;
                render::error(&error);
                all_passed = false;
            }
        }
    }
    all_passed.then_some(()).ok_or(Failure::Reported)
}

fn is_out_of_room(error: &Diagnostic) -> bool {
    error.kind == Kind::Throw(DICTIONARY_FULL)
}

fn row(file: &str, tests: impl std::fmt::Display, errors: impl std::fmt::Display) -> String {
    format!("{file:<20} {tests:>6} {errors:>7}\n")
}
