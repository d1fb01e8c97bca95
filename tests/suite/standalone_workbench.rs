//! Errors, the profiler, the debugger and the tester, on standalone programs.

use crate::command::{Folder, assert_has};
use crate::support::MACHINES;

const PROGRAM: &str = "\
variable total
: share ( sum count -- n )  / ;
: report ( sum count -- )
  share
  total +! ;
: go ( -- )
  10 2 report
  100 key 65 - report  total ? ;
: spoil ( -- )  1 $F800 c! ;
: wreck ( -- )  spoil ;
: spin ( -- )  begin 1 total +! again ;
: hang ( -- )  spin ;
";

fn standalone<'a>(command: &'a str, board: &'a str, main: &'a str) -> Vec<&'a str> {
    vec![command, "a.fs", "--board", board, "--main", main]
}

#[test]
fn an_error_has_its_place_and_the_words_that_were_inlined() {
    let folder = Folder::with(&[("a.fs", PROGRAM)]);
    for board in MACHINES {
        let error = folder.pipe("A", &standalone("run", board, "go")).failed(1);
        let parts = [
            "error: division by zero\n --> a.fs:2:29",
            "`share` at a.fs:2:29",
            "`report` at a.fs:4:3",
            "`go` at a.fs:8:16\n",
        ];
        assert_has(&error, &parts);
        assert!(!error.contains("(main)"), "{error}");
    }
    let error = folder
        .call(&standalone("run", "py65mon", "wreck"))
        .failed(1);
    assert_has(
        &error,
        &["ROM", "in `spoil`", "a.fs:9:", "`wreck` at a.fs:10:"],
    );
    let call = [
        standalone("run", "py65mon", "hang"),
        vec!["--max-cycles", "9000"],
    ];
    let error = folder.call(&call.concat()).failed(1);
    assert_has(&error, &["in `spin`", "a.fs:11:", "inlined in `hang`"]);
}

#[test]
fn a_runaway_recursion_is_named_as_the_cause() {
    let source = ": dive 1+ dup . dup if recurse then dup . ;\n: go 0 dive drop ;";
    let folder = Folder::with(&[("a.fs", source)]);
    for limit in ["400000", "400300", "400600"] {
        let call = [
            standalone("run", "py65mon", "go"),
            vec!["--max-cycles", limit],
        ];
        let parts = [
            "--> a.fs:1:",
            "return stack overflow",
            "`dive`",
            "times",
            "`go`",
        ];
        assert_has(&folder.call(&call.concat()).failed(1), &parts);
    }
}

#[test]
fn the_debugger_stops_at_words_and_lines_and_shows_the_stack() {
    let script = "break share\nc\nstack\nwhere\nbreak 5\nc\nstack\ndelete\n\
                  watch total\nc\nc\nback\nc\nc";
    let folder = Folder::with(&[("a.fs", PROGRAM), ("script", script)]);
    for board in MACHINES {
        let call = [standalone("debug", board, "go"), vec!["--script", "script"]];
        let transcript = [
            "breakpoint 1, `share`",
            "<2> 10 2",
            "`report` at a.fs:4:3\ncalled by `go` at a.fs:7:8\n(debug)",
            "breakpoint 2, a.fs:5",
            "<1> 5",
            "total: 0 -> 5",
            "error: division by zero\nat a.fs:2:29, in `share`",
        ];
        assert_has(&folder.pipe("A", &call.concat()).stdout, &transcript);
    }
}

#[test]
fn the_debugger_finds_a_variable_that_the_optimizer_has_moved() {
    let folder = Folder::with(&[("a.fs", PROGRAM), ("script", "continue\nprint total")]);
    let options = vec!["--script", "script", "--optimized"];
    let call = [standalone("debug", "py65mon", "go"), options].concat();
    assert_has(&folder.pipe("B", &call).printed(), &["105", "total = 105"]);
}

#[test]
fn the_profile_counts_each_word_on_request() {
    let folder = Folder::with(&[("a.fs", PROGRAM)]);
    for board in MACHINES {
        let call = [standalone("profile", board, "go"), vec!["--no-inline"]];
        let table = folder.pipe("B", &call.concat()).printed();
        for row in [" 2  share ", " 2  report ", " 1  go ", "a.fs:4  share"] {
            assert_has(&table, &[row]);
        }
        assert!(!table.contains("(main)"), "{table}");
    }
}

#[test]
fn tests_can_be_compiled_standalone() {
    let tests = "variable x\nT{ 1 2 + -> 3 }T  T{ 5 x !\n x @ -> 6 }T\nT{ 1 key? / -> }T\nT{ -> }T";
    let folder = Folder::with(&[("a.fs", tests), ("b.fs", "T{ s\" 1\" evaluate -> 1 }T")]);
    for board in MACHINES {
        let outcome = folder.call(&["test", ".", "--standalone", "--board", board]);
        let report = [
            "expected 6, but got 5",
            "a.fs:2:19",
            "division by zero",
            "a.fs:4:11",
            "not run",
            "`evaluate` needs",
            "1 passed, 3 failed, in 2 files",
        ];
        assert_has(&outcome.stdout, &report);
        outcome.failed(1);
    }
}
