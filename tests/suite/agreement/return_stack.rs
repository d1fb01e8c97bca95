//! A slip on the return stack gets the same warning at the prompt and from the cross-compiler.

use forth65::compiler::Optimize;
use forth65::source::{Diagnostic, Kind, SourceFile};
use forth65::workbench::{NoKeys, Pause, Script, Session};

use super::{BOARDS, MODES, Mode, outcome};
use crate::command::{Folder, assert_has};
use crate::support::Forth;

fn first_lines<'a>(warnings: impl Iterator<Item = &'a Diagnostic>) -> String {
    let first_line = |it: &Diagnostic| it.to_string().lines().next().unwrap().to_lowercase();
    Vec::from_iter(warnings.map(first_line)).join("\n")
}

fn typed_warnings(forth: &Forth, source: &str) -> String {
    let script = Script::of([SourceFile::new("built.fs", source)]);
    let mut session = Session::new(&forth.target(), script).unwrap();
    let pause = session.advance(&mut NoKeys, 100_000_000);
    assert!(matches!(pause, Pause::Finished), "{source}: {pause:?}");
    first_lines(session.take_warnings().iter())
}

fn built_warnings(source: &str) -> String {
    let target = Forth::on("searle").built_with(source).target();
    let warnings = target.built().unwrap().warnings.iter();
    first_lines(warnings.filter(|it| it.kind != Kind::StackComment))
}

#[test]
fn a_slip_is_named_with_its_word_and_place() {
    let (never, sometimes) = (
        "has a `>r` with no `r>`, so",
        "has a `>r` with no `r>` on one",
    );
    let in_loop = "has a `>r` with no `r>` before its loop";
    let (takes, stays) = ("takes a cell of its loop", "stays in its loop");
    for (source, place, slip) in [
        (": t 1 >r ;", "1:7", never),
        (": T\n  1 2 2>R ( r>\n) r> .\" r> \" ;", "2:7", never),
        (": t begin 1 >r key until ;", "1:13", never),
        (": t create 1 >r does> ;", "1:14", never),
        (": t >r if exit then r> drop ;", "1:5", sometimes),
        (": t if 1 >r then ;", "1:10", sometimes),
        (": t dup >r if r> drop then ;", "1:9", sometimes),
        (": t >r case 1 of r> endof endcase ;", "1:5", sometimes),
        (": a dup ; : t 3 0 do i a >r loop ;", "1:26", in_loop),
        (": t 3 0 do >r i if leave then r> loop ;", "1:12", in_loop),
        (": t >r 3 0 do i if r> exit then loop r> ;", "1:20", takes),
        (": t 2>r 0 ?do if 2r> exit then loop 2r> ;", "1:18", takes),
        (
            ": t >r 3 0 do r@ . loop r> ;",
            "1:15",
            "reads a cell that its loop",
        ),
        (": t 9 0 do r> 1+ >r loop ;", "1:12", takes),
        (
            ": t 9 0 do i if r> r> 2drop exit then loop ;",
            "1:17",
            takes,
        ),
        (": t 3 0 do i if unloop leave then loop ;", "1:17", stays),
        (": t 3 0 do i if unloop then loop ;", "1:17", stays),
    ] {
        let expected = format!("built.fs:{place}: `t` {slip}");
        for forth in Forth::machines() {
            assert_has(&typed_warnings(&forth, source), &[&expected]);
        }
        assert_has(&built_warnings(source), &[&expected]);
    }
}

#[test]
fn what_is_balanced_or_deliberate_raises_no_warning() {
    for source in [
        ": t >r 3 0 do i if unloop r> exit then loop r> ;",
        ": t dup if 1 >r then if r> drop then ;",
        ": t 3 0 do dup if 1 >r then dup if r> drop then loop ;",
        ": t 9 0 do i >r r@ . r> drop loop ;",
        ": t >r if r> exit then -1 throw ;",
        ": fail -5 throw ; : t dup >r 0< if fail else r> . then ;",
        ": t dup >r 0< if true abort\" no\" else r> . then ;",
        ": t 3 0 do i dup if unloop then if exit then loop ;",
        ": fail -1 throw ; : t >r if r> exit then fail ;",
        ": t begin >r r@ while r> 1- repeat r> ;",
        ": t 0 begin 1 >r 1+ dup 3 = until begin r> drop 1- dup 0= until ;",
        ": t ['] >r drop s\" >r\" [char] ; \\ >r\n ;",
        ": push r> swap >r >r ; : pop r> r> swap >r ; : t 1 >r pop ;",
        ": pull postpone r> ; immediate : t 1 >r pull ;",
        ": t 1 >r [ ' r> compile, ] ;",
        ": >r drop ; : t 1 >r ;",
        ": t 9 0 do exit loop ;",
        ": resume ( addr -- ; R: -- addr ) >r ;",
    ] {
        for forth in Forth::machines() {
            assert_eq!(typed_warnings(&forth, source), "", "{source}");
        }
        assert_eq!(built_warnings(source), "", "{source}");
    }
}

#[test]
fn a_loop_that_a_called_word_has_dropped_is_not_discarded_again() {
    for (dropper, calls) in [("drop", "pop pop"), ("drop r> drop", "pop")] {
        let source = format!(
            ": pop r> r> {dropper} >r ; : t 5 0 do i 2 = if {calls} exit then i . loop ; : go t 9 . ;"
        );
        // The 65c02's optimizer keeps its loops elsewhere.
        let ways = BOARDS
            .iter()
            .flat_map(|&board| MODES.map(|mode| (board, mode)));
        for (board, mode) in ways.filter(|&way| way != ("py65mon", Mode::Typed)) {
            let printed = outcome(&Forth::on(board), &source, mode);
            assert_eq!(printed.unwrap(), "0 1 9", "{board}, {mode:?}: {source}");
        }
    }
}

#[test]
fn davex_names_a_forgotten_unloop() {
    let davex = Forth::on("davex");
    let warning = typed_warnings(&davex, ": t 9 0 do 9 0 do unloop exit loop loop ;");
    assert_has(&warning, &["built.fs:1:26: `t`", "`unloop`"]);
    assert_eq!(typed_warnings(&davex, ": t 9 0 do unloop exit loop ;"), "");
}

#[test]
fn run_and_test_show_the_warning_and_go_on() {
    let folder = Folder::with(&[("a.fs", ": t\n1 >r ;\nT{ 1 -> 1 }T")]);
    for outcome in [
        folder.call(&["test", "a.fs"]),
        folder.pipe(": t\n1 >r ;\n", &["run"]),
    ] {
        assert_has(&outcome.stderr, &["warning: `t`", "`>r`", ":2:3"]);
        outcome.printed();
    }
}

#[test]
fn a_standalone_program_is_refused_at_the_slip() {
    for (slip, message) in [
        (
            "1 >r",
            "1:10: `keep` has a `>r` with no `r>`, so it cannot return",
        ),
        (
            "1 >r 3 0 do key if r> exit then loop r>",
            "1:27: `keep` takes a cell of its loop",
        ),
    ] {
        let source = format!(": keep {slip} ;\n: middle keep ;\n: go middle 2 . ;");
        for board in BOARDS {
            let program = Forth::on(board).built_with(&source).main("go");
            assert_has(&program.build().err().unwrap().to_string(), &[message]);
        }
    }
}

#[test]
fn a_main_word_that_leaves_its_caller_ends_the_program() {
    for leaving in ["r> drop", "r> r> 2drop", "v @ if r> drop exit then 2 ."] {
        let source = format!("variable v 1 v ! : go 1 . {leaving} ;");
        for board in BOARDS {
            for goal in [Optimize::Speed, Optimize::None] {
                let printed = outcome(&Forth::on(board), &source, Mode::Standalone(goal));
                assert_eq!(printed.unwrap(), "1", "{source}");
            }
        }
    }
}
