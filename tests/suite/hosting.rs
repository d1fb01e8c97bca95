//! The resident Forth under its host: lines, includes and errors, on each machine.

use forth65::source::SourceFile;
use forth65::workbench::Script;

use crate::command::{Folder, assert_has};
use crate::support::{Forth, Run};

fn run_files(forth: &Forth, files: &[(&str, &str)]) -> Run {
    let folder = Folder::with(files);
    let first = SourceFile::read(&folder.path(files[0].0)).unwrap();
    forth.play(Script::of([first]), "")
}

#[test]
fn only_the_programs_output_comes_with_lf_line_ends() {
    for forth in Forth::machines() {
        assert_eq!(
            forth.output(": a 1 . ; : a a cr ; ( two\nlines ) a"),
            "1 \n"
        );
    }
}

#[test]
fn accept_takes_a_line_without_echo() {
    for forth in Forth::machines() {
        let source = ": ask here 4 accept here swap type [char] | emit ; ask ask ask ask";
        assert_eq!(
            forth.run(source, "ab\r\ntoo long\nend").output,
            "ab|too |end||"
        );
    }
}

#[test]
fn includes_nest_and_are_relative_to_their_file() {
    let files = [
        (
            "a.fs",
            "1 . include sub/b.fs 5 .\nrequire sub/c.fs s\" sub/c.fs\" included",
        ),
        ("sub/b.fs", "2 . require c.fs 4 ."),
        ("sub/c.fs", "3 ."),
    ];
    for forth in Forth::machines() {
        assert_eq!(run_files(&forth, &files).output, "1 2 3 4 5 3 ");
    }
}

#[test]
fn an_error_in_an_included_file_is_placed_there_and_can_be_caught() {
    for forth in Forth::machines() {
        let files = [("a.fs", "\ninclude b.fs"), ("b.fs", "\n\n1 oops")];
        let error = run_files(&forth, &files).error.unwrap().to_string();
        assert_has(&error, &["b.fs:3:3", "`oops`", "included from", "a.fs:2:9"]);
    }
    let catching = "s\" b.fs\" ' included catch . 2drop later";
    let run = run_files(&Forth::py65mon(), &[("a.fs", catching), ("b.fs", "oops")]);
    assert_eq!(run.output, "-13 ");
    assert_has(&run.error.unwrap().to_string(), &["a.fs:1:35", "`later`"]);
}

#[test]
fn a_cycle_of_includes_and_a_missing_file_are_named() {
    let forth = Forth::py65mon();
    let cycle = run_files(
        &forth,
        &[("a.fs", "include b.fs"), ("b.fs", "include a.fs")],
    );
    let error = cycle.error.unwrap().message;
    assert_has(&error, &["cycle", "a.fs -> ", "b.fs -> ", "a.fs"]);
    assert_has(
        &forth.error("include absent.fs"),
        &["test.fs:1:9", "cannot read absent.fs"],
    );
}

#[test]
fn bad_source_is_refused_with_its_place() {
    for forth in Forth::machines() {
        let long = format!("1 .\n{}2 .", " ".repeat(300));
        assert_has(&forth.error(&long), &["test.fs:2:1", "too long", "303"]);
        assert_has(
            &forth.error("\n: open 1\n2"),
            &["test.fs:2:3", "`open` has no `;`"],
        );
        assert_has(
            &forth.error(": no 1 abort\" Refused\" ; no"),
            &["test.fs:1:26", "Refused"],
        );
        assert_has(
            &forth.error(": e s\" 1 oops\" evaluate ;  e 2"),
            &["test.fs:1:28", "`oops`"],
        );
    }
}

#[test]
fn a_wild_jump_does_not_pass_for_bye() {
    for forth in Forth::machines() {
        assert_has(&forth.error("here 0 , execute"), &["test.fs:1:10", "`brk`"]);
        forth.check("1 . bye 2 .", "1");
    }
}

#[test]
fn ctrl_c_has_a_way_into_every_resident_system() {
    for forth in Forth::machines().chain([Forth::on("davex")]) {
        assert!(forth.run("", "").session.break_in(), "{}", forth.board);
    }
}

#[test]
fn a_word_of_an_absent_module_names_it() {
    let minimal = Forth::py65mon().minimal();
    assert_has(&minimal.error("1. 2. d+"), &["`--with double` adds `d+`"]);
    assert_has(&minimal.typed("d+\n"), &["--with double"]);
}

#[test]
fn the_console_can_include_a_file() {
    let folder = Folder::with(&[("a.fs", ": n 7 ;\nn .\noops")]);
    let keys = format!("include {}\nn .\n", folder.path("a.fs").display());
    let screen = Forth::py65mon().typed(&keys);
    assert_has(&screen, &["7 ", "a.fs:3:1", "`oops`", "n . 7  ok"]);
}
