//! `--dump-after` and `--skip-pass` on the command line.

use forth65::compiler::pipeline::{pass_named, pass_names};

use crate::command::{Folder, assert_has};

const SOURCE: &str = ": scaled ( n -- n' )  10 * ;\n: go ( -- )  3 0 do key scaled . loop ;\n";

fn folder() -> Folder {
    Folder::with(&[("a.fs", SOURCE)])
}

fn build(folder: &Folder, options: &str) -> crate::command::Outcome {
    let line = format!("build a.fs -o a.bin {options}");
    folder.call(&Vec::from_iter(line.split_whitespace()))
}

#[test]
fn all_shows_each_form_in_order_and_leaves_the_image_alone() {
    let folder = folder();
    for mode in ["--main go", "", "--main go --board w65c265sxb"] {
        assert_eq!(build(&folder, mode).printed(), "");
        let plain = std::fs::read(folder.path("a.bin")).unwrap();
        let dump = build(&folder, &format!("{mode} --dump-after all")).printed();
        assert_eq!(std::fs::read(folder.path("a.bin")).unwrap(), plain);
        let forms = [
            "; after front\nword scaled\n  10 * exit\n",
            "; after inline\n",
            "; after ssa\n",
            "\nfunction ",
            "; after select\ncode ",
            "; after slots\n",
        ];
        assert_has(&dump, &forms);
    }
}

#[test]
fn a_build_that_takes_several_attempts_dumps_the_last() {
    let dump = build(&folder(), "--board apple1 --main go --dump-after front,ssa").printed();
    let headings = Vec::from_iter(dump.lines().filter(|line| line.starts_with(';')));
    assert_eq!(headings, ["; after front", "; after ssa"]);
}

#[test]
fn a_build_that_fails_dumps_what_it_has() {
    let folder = Folder::with(&[("a.fs", ": go  s\" 1\" evaluate ;")]);
    let outcome = build(&folder, "--main go --dump-after ssa");
    assert_has(&outcome.stdout, &["; after ssa", "refused evaluate"]);
    assert_has(
        &outcome.failed(1),
        &["cannot be part of a standalone program"],
    );
}

#[test]
fn a_skipped_pass_changes_the_code_but_not_the_result() {
    let folder = folder();
    let code = |options: &str| build(&folder, &format!("--main go {options}")).printed();
    assert!(!code("--dump-after select").contains("multiply"));
    assert!(code("--dump-after select --skip-pass constant-arithmetic").contains("multiply"));
    let line = "run a.fs --main go --skip-pass constant-arithmetic,inline";
    let run = folder.pipe("abc", &Vec::from_iter(line.split(' ')));
    assert_eq!(run.printed(), "970 980 990 ");
}

#[test]
fn a_wrong_name_is_a_usage_error() {
    let folder = folder();
    let error = build(&folder, "--dump-after hoits").failed(2);
    assert_has(
        &error,
        &[
            "no pass is named `hoits`",
            "did you mean `hoist`?",
            "peephole",
        ],
    );
    let error = build(&folder, "--skip-pass select").failed(2);
    assert_has(
        &error,
        &["no build can do without the pass `select`", "hoist"],
    );
    assert_has(&build(&folder, "--skip-pass all").failed(2), &["`all`"]);
    assert!(!folder.path("a.bin").exists());
}

#[test]
fn a_pass_that_does_not_run_gets_a_warning() {
    let outcome = build(&folder(), "--main go --opt size --dump-after unroll");
    assert_has(
        &outcome.stderr,
        &["warning", "this build does not run `unroll`"],
    );
    assert_eq!(outcome.printed(), "");
}

#[test]
fn a_dump_of_nothing_gets_a_warning() {
    let line = ["build", "-o", "a.bin", "--dump-after", "all"];
    assert_has(&folder().pipe("", &line).stderr, &["no code for a pass"]);
    let outcome = build(&folder(), "--main go --dump-after all");
    assert!(!outcome.stderr.contains("warning"), "{}", outcome.stderr);
}

#[test]
fn the_manual_lists_each_pass_in_order() {
    let page = include_str!("../../../docs/passes.md");
    // A topic of the random programs may have the name of a pass.
    let (page, _) = page.split_once("## Random programs").unwrap();
    let rows = page
        .lines()
        .filter_map(|line| line.strip_prefix("| `")?.split_once('`'));
    let rows = rows.filter(|(name, _)| pass_named(name).is_ok());
    let listed = rows.map(|(name, rest)| (name, !rest.contains("equired")));
    let passes = pass_names().map(|name| (name, pass_named(name).unwrap().can_be_skipped()));
    assert_eq!(Vec::from_iter(listed), Vec::from_iter(passes));
}
