//! `forth65 test`

use crate::command::{Folder, assert_has, project};
use crate::support::{Forth, MACHINES};

const MIXED: &str = "\
: boom 1 0 / ;
T{ 1 2 + -> 3 }T
T{ 1 2 + -> 4 }T  t{ -> 1 -2 }t
T{ boom -> }T
T{ 1 2
   < -> -1 }T
: hang begin again ;
T{ hang -> }T
T{ -> }T";

#[test]
fn the_projects_own_tests_pass_on_every_board() {
    let (folder, tests) = (Folder::with(&[]), project().join("tests/forth"));
    let call = ["test", tests.to_str().unwrap(), "--board"];
    for Forth { board, .. } in Forth::boards() {
        folder.call(&[&call[..], &[&board]].concat()).printed();
    }
    for board in MACHINES {
        let options = [board, "--standalone"];
        folder.call(&[&call[..], &options].concat()).printed();
    }
}

#[test]
fn each_failure_has_its_place_on_each_machine() {
    let folder = Folder::with(&[("a.fs", MIXED)]);
    for board in MACHINES {
        let outcome = folder.call(&["test", "a.fs", "--board", board, "--max-cycles", "2000000"]);
        let report = [
            "expected 4, but got 3",
            "a.fs:3:1",
            "expected 1 -2, but got nothing",
            "a.fs:3:19",
            "division by zero",
            "a.fs:4:4",
            "`boom` at a.fs:1:12",
            "hung",
            "a.fs:8:4",
            "not run",
            "2 passed, 4 failed, in 1 file\n",
        ];
        assert_has(&outcome.stdout, &report);
        outcome.failed(1);
    }
}

#[test]
fn a_folder_is_searched_and_each_file_gets_a_fresh_machine() {
    let folder = Folder::with(&[
        ("t/a.fs", ": dup 9 ; hex T{ 1 dup -> 1 9 }T"),
        (
            "t/deep/b.fth",
            "include ../lib.fs T{ 1 dup ten -> 1 1 10 }T",
        ),
        ("t/lib.fs", "5 5 + constant ten"),
        ("t/notes.txt", "T{ 1 -> 2 }T"),
    ]);
    assert_eq!(
        folder.call(&["test", "t"]).printed(),
        "2 passed, 0 failed, in 2 files\n"
    );
}

#[test]
fn nothing_passes_by_default() {
    for (source, complaint) in [
        (": idle ;", "no test ran"),
        ("T{ -> }T T{ 1 -> 1", "has no `}T`"),
        ("T{ 1 }T", "has no `->`"),
        ("T{ -> }T 1 -> 2 }T", "has no `T{`"),
        ("T{ -> }T oops T{ -> }T", "undefined word `oops`"),
        ("T{ -> }T key", "waits for a key"),
        ("T{ bye -> }T", "has no `}T`"),
        ("1 2 T{ 2drop -> 5 }T", "2 lower"),
    ] {
        let outcome = Folder::with(&[("a.fs", source)]).call(&["test", "a.fs"]);
        assert_has(
            &format!("{}{}", outcome.stdout, outcome.stderr),
            &[complaint],
        );
        outcome.failed(1);
    }
}

#[test]
fn words_can_be_tested_as_the_cross_compiler_builds_them() {
    let folder = Folder::with(&[("lib.fs", ": twice 2* ;"), ("a.fs", "T{ 4 twice -> 8 }T")]);
    let report = folder
        .call(&["test", "a.fs", "--built-in", "lib.fs"])
        .printed();
    assert_has(&report, &["1 passed"]);
}

#[test]
fn the_junit_report_escapes_forth() {
    let folder = Folder::with(&[("a.fs", "T{ 1 2 < -> -1 }T\n7 emit T{ s\" &\" nip -> 2 }T")]);
    folder
        .call(&["test", "a.fs", "--junit", "out.xml"])
        .failed(1);
    let xml = folder.read("out.xml");
    let parts = [
        "<testsuite name=\"a.fs\" tests=\"2\" failures=\"1\" errors=\"0\"",
        "1 2 &lt; -&gt; -1",
        "s&quot; &amp;&quot;",
        "<failure message=\"expected 2, but got 1\">",
        "</testsuites>",
    ];
    assert_has(&xml, &parts);
    assert!(!xml.contains('\u{7}'));
}
