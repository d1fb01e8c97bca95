//! Other Forths' tests. Gforth's come with its Debian package; Tali's need a checkout.

use std::fs;
use std::path::{Path, PathBuf};

use forth65::emulator::Storage;
use forth65::source::SourceFile;
use forth65::workbench::test::{self, Verdict};

use super::extended_systems;
use crate::gforth_programs::shipped;
use crate::support::Forth;

/// Gforth's own tester needs floating point, so its files run on ours, with its few extra words.
const FOR_GFORTH: &str = ": { t{ ;  : } }t ;  : str= compare 0= ;  : -rot rot rot ;
    -1 constant max-u  $7FFF constant max-n  hex\n";
/// What marks the lines that use words outside the standard, or floating point.
const GFORTH_ONLY: [&str; 8] = [
    "require ",
    "environment-wordlist",
    " d<> ",
    " d> ",
    " d>= ",
    " d<= ",
    "5e",
    "root ",
];

fn without_lines(path: &Path, unwanted: &[&str]) -> String {
    let text = String::from_utf8_lossy(&fs::read(path).unwrap()).into_owned();
    let wanted = |line: &&str| !unwanted.iter().any(|part| line.contains(part));
    text.lines()
        .filter(wanted)
        .flat_map(|line| [line, "\n"])
        .collect()
}

#[test]
#[ignore = "needs gforth"]
fn outside_gforths_tests_of_standard_words_pass() {
    let runs: [&[&str]; 3] = [
        &["coretest.fs", "dbltest.fs", "coreext.fs", "coremore.fs"],
        &["coretest.fs", "postpone.fs"],
        &["deferred.fs", "search.fs", "string.fs"],
    ];
    let mut failures = Vec::new();
    let threaded = ["searle", "davex-roomy"]
        .map(|board| Forth::on(board).with("core-ext,double,search,string,tools"));
    for forth in extended_systems().chain(threaded) {
        // `string.fs` holds three interpreted strings at once, and Davex's system has two.
        let has_room =
            |names: &&[&str]| forth.board != "davex-roomy" || !names.contains(&"string.fs");
        for names in runs.into_iter().filter(has_room) {
            let read =
                |name| without_lines(&shipped::folder().join("test").join(name), &GFORTH_ONLY);
            let text = FOR_GFORTH.to_owned() + &names.iter().map(read).collect::<String>();
            let file = SourceFile::new(names.join("+"), &text);
            let report =
                test::run_file(&forth.target(), &file, &Storage::default(), 200_000_000).unwrap();
            assert!(!report.cases.is_empty(), "{names:?}");
            println!("{} {names:?}: {} tests", forth.board, report.cases.len());
            for case in report.cases {
                if let Verdict::Failed(error) | Verdict::Broken(error) = case.verdict {
                    failures.push(format!("{}: {error}", forth.board));
                }
            }
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

const TALI_FILES: [&str; 13] = [
    "tester", "core_a", "core_b", "core_c", "string", "double", "facility", "ed", "asm", "tali",
    "tools", "block", "search",
];

/// Lines that would crash any other system: `words` into a buffer of 2 KiB, and a block read to $400.
const TALI_UNSAFE: [&str; 3] = [
    "capture-output words",
    "$400 1 block-read",
    "$c000 $400 $400 $400",
];

/// What marks the checks of Tali's internals. `docs/moving-from-tali.md` lists these differences.
const TALI_PRIVATE: [&str; 10] = [
    "wordsize",
    "int>name =",
    "pad here -",
    "here unused +",
    "/HOLD",
    "/PAD",
    "\" STACK-CELLS",
    "-output compare-glob",
    "-output  compare-glob",
    "capture-output order",
];

#[test]
#[ignore = "needs the tests folder of SamCoVT/TaliForth2 in TALI_TESTS"]
fn talis_tests_pass_apart_from_its_internals() {
    let folder = PathBuf::from(std::env::var_os("TALI_TESTS").unwrap());
    let read = |name| without_lines(&folder.join(name).with_extension("fs"), &TALI_UNSAFE);
    // Tali takes an over-long line as several.
    let fold = |line: &str| {
        let pieces = line.as_bytes().chunks(250).map(String::from_utf8_lossy);
        pieces.collect::<Vec<_>>().join("\n")
    };
    // The checks of `dump` expect Tali's address for the block buffer.
    let moves = [
        ("blkbuffer ", "$6400 "),
        ("\n0400  ", "\n6400  "),
        ("\n0410  ", "\n6410  "),
    ];
    let text = TALI_FILES.map(read).concat();
    let text = moves
        .iter()
        .fold(text, |text, (from, to)| text.replace(from, to));
    let keys: String = text.lines().map(|line| fold(line) + "\n").collect();
    let screen = Forth::py65mon().typed(&keys);

    let failed = |line: &&str| line.contains("ACTUAL RESULT: {") && !line.contains("s\"  ACTUAL");
    let threw = |line: &&str| {
        !line.ends_with(" ok")
            && line
                .split(' ')
                .any(|word| word.len() > 2 && word.starts_with('>') && word.ends_with('<'))
    };
    let failures = screen.lines().filter(|line| failed(line) || threw(line));
    let (private, others): (Vec<&str>, Vec<&str>) =
        failures.partition(|line| TALI_PRIVATE.iter().any(|part| line.contains(part)));
    let tests = screen
        .lines()
        .filter(|line| line.trim_start().starts_with("T{"))
        .count();
    println!(
        "{tests} tests, of which {} check Tali's internals and differ",
        private.len()
    );
    assert!(others.is_empty(), "{}", others.join("\n"));
    assert!(
        screen.trim_end().ends_with("search_tests  ok"),
        "the run ended early"
    );
}
