//! The host's warnings of what a typed word leaves on the return stack.

use forth65::source::{Diagnostic, SourceFile};
use forth65::workbench::{NoKeys, Pause, Script, Session};

use crate::command::{Folder, assert_has};
use crate::support::Forth;

fn warnings(forth: &Forth, source: &str) -> String {
    let script = Script::of([SourceFile::new("test.fs", source)]);
    let mut session = Session::new(&forth.target(), script).unwrap();
    let pause = session.advance(&mut NoKeys, 100_000_000);
    assert!(matches!(pause, Pause::Finished), "{source}: {pause:?}");
    let first_line = |it: &Diagnostic| it.to_string().lines().next().unwrap().to_owned();
    Vec::from_iter(session.take_warnings().iter().map(first_line)).join("\n")
}

#[test]
fn a_cell_that_is_left_is_named_with_its_word() {
    for forth in Forth::machines().chain([Forth::on("davex")]) {
        for (source, place, fault) in [
            (": t 1 >r ;", "1:10", "ends with"),
            (
                ": T\n  1 2 2>R ( r>\n r> ) r> .\" r> \" ;",
                "3:18",
                "ends with",
            ),
            (": t >r if exit then r> drop ;", "1:11", "ends with"),
            (": t if 1 >r then ;", "1:18", "ends with"),
            (": a dup ; : t 3 0 do i a >r loop ;", "1:29", "ends a loop"),
            (": t create 1 >r does> ;", "1:17", "ends with"),
        ] {
            let expected = format!("test.fs:{place}: `t` {fault}");
            assert_has(
                &warnings(&forth, source).to_lowercase(),
                &[&expected, "`>r`"],
            );
        }
    }
}

#[test]
fn what_is_balanced_or_deliberate_raises_no_warning() {
    for forth in Forth::machines() {
        for source in [
            ": t >r 3 0 do i if unloop r> exit then loop r> ;",
            ": t dup if 1 >r then if r> drop then ;",
            ": t >r if r> exit then -1 throw ;",
            ": fail -1 throw ; : t >r if r> exit then fail ;",
            ": t begin >r r@ while r> 1- repeat r> ;",
            ": t 0 begin 1 >r 1+ dup 3 = until begin r> drop 1- dup 0= until ;",
            ": t ['] >r drop s\" >r\" [char] ; \\ >r\n ;",
            ": push r> swap >r >r ; : pop r> r> swap >r ; : t 1 >r pop ;",
            ": pull postpone r> ; immediate : t 1 >r pull ;",
            ": t 1 >r [ ' r> compile, ] ;",
            ": >r drop ; : t 1 >r ;",
            ": t 9 0 do exit loop ;",
        ] {
            assert_eq!(warnings(&forth, source), "", "{}: {source}", forth.board);
        }
    }
}

#[test]
fn davex_names_a_forgotten_unloop() {
    let davex = Forth::on("davex");
    let warning = warnings(&davex, ": t 9 0 do 9 0 do unloop exit loop loop ;");
    assert_has(&warning, &["test.fs:1:26: `t`", "`unloop`"]);
    for closing in ["unloop", "rdrop rdrop"] {
        let source = format!(": t 9 0 do {closing} exit loop ;");
        assert_eq!(warnings(&davex, &source), "");
    }
}

#[test]
fn run_and_test_show_the_warning_and_go_on() {
    let folder = Folder::with(&[("a.fs", ": t\n1 >r ;\nT{ 1 -> 1 }T")]);
    for outcome in [
        folder.call(&["test", "a.fs"]),
        folder.pipe(": t\n1 >r ;\n", &["run"]),
    ] {
        assert_has(&outcome.stderr, &["warning: `t`", "`>r`", ":2:6"]);
        outcome.printed();
    }
}
