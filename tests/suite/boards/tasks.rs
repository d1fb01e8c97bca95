//! The `tasks` module.

use super::cable::Cable;
use super::interrupts::{example, timed_boards};
use super::term::send;
use crate::support::Forth;

fn machines() -> [Forth; 2] {
    ["py65mon", "w65c265sxb"].map(|board| Forth::on(board).with("tasks"))
}

fn check(source: &str, expected: &str) {
    let prelude = "task a  task b  : pauses 0 do pause loop ;\n";
    for forth in machines() {
        forth.check(&format!("{prelude}{source}"), expected);
    }
}

#[test]
fn tasks_take_turns_in_the_order_of_their_start() {
    let source = ": as 3 0 do [char] a emit loop ;  : bs 2 0 do [char] b emit loop ;
        ' as a start-task  ' bs b start-task  9 pauses  ' bs a start-task  9 pauses";
    check(source, "abababb");
}

#[test]
fn each_task_has_its_stacks_loops_base_and_catch_frames() {
    let source = "variable result
        : fail pause 7 throw ;
        : work  hex 1 2 3 4 >r  3 0 do 2 0 do pause i j * + loop loop
            ['] fail catch + + + r> + base @ + result ! ;
        : main  10 20  9 0 do 2 0 do pause i + loop loop  ['] fail catch ;
        ' work a start-task  main . . .  result @ .";
    check(source, "7 29 10 36");
}

#[test]
fn sleep_wake_stop_and_single_decide_who_runs() {
    let source = "variable n  0 n !  : counter begin 1 n +! pause again ;
        ' counter a start-task  2 pauses  a sleep  5 pauses  n @
        a wake  pause  single 5 pauses multi  n @  a stop  5 pauses  n @ . . .";
    check(source, "3 3 2");
}

#[test]
fn numbers_from_two_tasks_do_not_mix() {
    let source = ": ones 111 5 .r 111 5 .r ;  : twos 222 5 .r 222 5 .r ;
        ' ones a start-task  ' twos b start-task  9 pauses";
    check(source, "  111  222  111  222");
}

#[test]
fn an_error_or_too_deep_a_stack_ends_only_its_task() {
    for forth in machines() {
        for (work, message) in [
            ("1 0 /", "Division by zero"),
            ("20 0 do i loop pause", "Return stack overflow"),
        ] {
            let keys =
                format!("16 task: a\n: work {work} ;\n5 ' work a start-task pause pause .\n");
            let screen = forth.typed(&keys);
            assert!(screen.ends_with(&format!("{message}\n5  ok\n")), "{screen}");
        }
    }
}

#[test]
fn a_marker_ends_the_tasks() {
    let source = "marker gone  task c  : spin begin pause again ;
        ' spin a start-task  ' spin c start-task  pause  gone  here 300 0 fill  3 pauses 1 .";
    check(source, "1");
}

#[test]
fn a_task_runs_while_the_prompt_waits_and_control_c_ends_a_runaway() {
    let mut cable = Cable::to(&Forth::on("eater").with("tasks"));
    let source = "task a  variable n  : count-up begin 1 n +! 100 ms again ;  : spin begin again ;
        0 n !  ' count-up a start-task";
    assert_eq!(send(&mut cable, source).1, None);
    cable.settle();
    assert!(send(&mut cable, "n @ 9 > .").0.ends_with("-1  ok\n"));
    cable.paste("' spin a start-task\r");
    assert!(cable.paste("\x03").contains("Interrupted"));
    assert!(send(&mut cable, "6 7 * .").0.ends_with("42  ok\n"));
}

#[test]
fn tasks_change_safely_under_interrupts() {
    let source = "task a  variable n  variable sum  : tick n @ 3 * 1+ 7 / n ! ;
        : work 24 0 do i loop  200 0 do pause loop  23 0 do + loop ;
        : other work sum ! ;  ' tick 1511 every  ' other a start-task  work . pause sum @ .";
    for forth in timed_boards() {
        forth.with("tasks").check(source, "276 276");
    }
}

#[test]
fn the_example_interleaves_two_tasks() {
    let source = example("two-tasks.fs") + "main";
    for forth in machines()
        .into_iter()
        .chain([Forth::on("planck").with("tasks")])
    {
        forth.check(&source, "hop hop plod hop hop hop plod hop");
    }
}
