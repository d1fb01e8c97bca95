//! Standalone programs on the boards' own hardware.

use forth65::board::Board;
use forth65::workbench::Script;

use super::interrupts::{example, timed_boards};
use crate::support::Forth;

#[test]
fn every_bundled_board_reads_prints_and_ends() {
    let source = "create line 9 allot : go .\" Hi \" line dup 9 accept type cr key . ;";
    for board in Board::bundled_names() {
        let forth = Forth::on(&board).built_with(source).main("go");
        let run = forth.play(Script::default(), "abc\nZ");
        let error = run.error.map(|error| error.to_string());
        assert_eq!((&run.output[..], error), ("Hi abc\n90 ", None), "{board}");
    }
}

#[test]
fn every_bundled_board_catches_an_exception() {
    for board in Board::bundled_names() {
        let forth = Forth::on(&board).built_with(": go 7 ['] throw catch . drop ;");
        assert_eq!(forth.main("go").typed(""), "7 ", "{board}");
    }
}

#[test]
fn accept_echoes_at_a_terminal() {
    let source = "create line 9 allot : go line 9 accept . ;";
    let forth = Forth::py65mon().built_with(source).main("go");
    assert_eq!(forth.typed("abc\n"), "abc 3 ");
}

#[test]
fn the_example_clock_counts_seconds() {
    for forth in timed_boards() {
        let source = example("clock.fs") + ": go 1 show-time ;";
        let forth = forth.built_with(&source).main("go");
        assert_eq!(forth.typed(""), "00:00\n00:01\n", "{}", forth.board);
    }
}

#[test]
fn the_end_of_the_input_ends_a_wait_while_the_timer_runs() {
    for forth in timed_boards() {
        let forth = forth.built_with(": go ticks drop key . key . ;").main("go");
        assert_eq!(forth.typed("A"), "65 ", "{}", forth.board);
    }
}

#[test]
fn tasks_are_refused_by_name() {
    let forth = Forth::py65mon().with("tasks").built_with(": go ;");
    let error = forth.main("go").build().err().unwrap();
    assert!(error.message.contains("cannot have `tasks`"), "{error}");
}
