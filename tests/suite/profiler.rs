//! `forth65 profile`

use forth65::source::SourceFile;
use forth65::workbench::profile::{Profile, Profiler, Row};
use forth65::workbench::{self, NoKeys, Script, Session};

use crate::command::{Folder, assert_has};
use crate::support::Forth;

const PROGRAM: &str = "
: fib dup 2 < if exit then dup 1- recurse swap 2 - recurse + ;
: leaf 1 >r r> drop ;
: twice leaf leaf ;
: fails 1 0 / ;
: main 10 fib drop 5 0 do twice ['] leaf execute loop ['] fails catch drop ;
main";

fn profile(forth: &Forth, source: &str, plain: bool) -> Profile {
    let script = Script::of([SourceFile::new("test.fs", source)]);
    let mut session = Session::new(&forth.target(), script).unwrap();
    if plain {
        session.compile_plain_calls();
    }
    let mut profiler = Profiler::new(&session);
    profiler.count_lines(&mut session);
    workbench::drive(
        &mut session,
        &mut NoKeys,
        &mut Vec::new(),
        Some(1 << 28),
        |session, keys, limit| profiler.advance(session, keys, limit),
    )
    .unwrap();
    profiler.finish(&session)
}

fn row<'a>(profile: &'a Profile, name: &str) -> &'a Row {
    let row = profile.rows.iter().find(|row| row.name == name);
    row.unwrap_or_else(|| panic!("no `{name}` in {:#?}", profile.rows))
}

#[test]
fn calls_are_counted_exactly() {
    for forth in Forth::machines() {
        let profile = profile(&forth, PROGRAM, true);
        let calls = ["main", "fib", "twice", "leaf", "fails", "catch"]
            .map(|name| row(&profile, name).calls);
        assert_eq!(calls, [1, 177, 5, 15, 1, 1], "{}", forth.board);
        let parts = ["fib", "twice", "catch"].map(|name| row(&profile, name).inclusive);
        assert!(parts.iter().sum::<u64>() < row(&profile, "main").inclusive);
        assert!(row(&profile, "fails").inclusive < row(&profile, "catch").inclusive);
    }
}

#[test]
fn the_action_of_a_defining_word_counts_under_its_name() {
    let source = ": maker create , does> @ ; 5 maker five : main 4 0 do five drop loop ; main";
    for forth in Forth::machines() {
        assert_eq!(
            row(&profile(&forth, source, true), "maker").calls,
            1 + 4,
            "{}",
            forth.board
        );
    }
}

#[test]
fn own_cycles_add_up_to_those_of_a_plain_run() {
    for forth in Forth::machines() {
        let profile = profile(&forth, PROGRAM, false);
        assert_eq!(
            profile.total,
            forth.run(PROGRAM, "").session.machine.cycles()
        );
        assert_eq!(
            profile.rows.iter().map(|row| row.own).sum::<u64>(),
            profile.total
        );
        assert_eq!(
            profile.chains.iter().map(|chain| chain.1).sum::<u64>(),
            profile.total
        );
        let outside = row(&profile, "(interpreter)").own;
        assert_eq!(row(&profile, "main").inclusive + outside, profile.total);
        assert_eq!(row(&profile, "fib").calls, 177);
        let (costliest, cycles) = &profile.lines[0];
        assert_eq!(
            (costliest.line, *cycles),
            (2, row(&profile, "fib").inclusive)
        );
        assert_eq!(
            profile.lines.iter().map(|line| line.1).sum::<u64>() + outside,
            profile.total
        );
    }
}

#[test]
fn a_word_costs_what_its_instructions_do() {
    let forth = Forth::py65mon().built_with("asm pause\n nop\n nop\n rts\nend-asm");
    let profile = profile(&forth, "pause pause pause", true);
    assert_eq!(
        (row(&profile, "pause").calls, row(&profile, "pause").own),
        (3, 3 * (2 + 2 + 6))
    );
}

#[test]
fn the_command_prints_a_table_and_draws_names_as_text() {
    let folder = Folder::with(&[("a.fs", ": <a&b;> 3000 0 do i drop loop ; : go <a&b;> 7 . ;")]);
    let call = [
        "profile",
        "a.fs",
        "-e",
        "go",
        "--flamegraph",
        "a.svg",
        "--no-inline",
    ];
    let table = folder.call(&call).printed();
    assert_has(
        &table,
        &[
            "7 \n",
            "own",
            "inclusive",
            "calls",
            "<a&b;>",
            "a.fs:1",
            "total",
            "1 MHz",
        ],
    );
    let svg = folder.read("a.svg");
    assert_has(&svg, &["<svg", "&lt;a&amp;b\u{FF1B}&gt;"]);
}
