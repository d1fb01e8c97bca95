//! Handlers in Forth, the clock, and Ctrl-C.

use forth65::emulator::Notice;
use forth65::workbench::{NoKeys, Pause, Script, Session};

use super::cable::Cable;
use crate::support::{Forth, NMOS_WITH_TIMER};

pub fn timed_boards() -> [Forth; 4] {
    let boards = ["eater", "w65c02sxb", "w65c265sxb", "w65c265sxb-flash"];
    boards.map(|board| Forth::on(board).with("interrupts"))
}

/// Uses the scratch cells, both loop registers, the bytecode, deep stacks and exceptions.
pub const WORK: &str = "
    create table 200 allot
    : fib ( n -- n' ) dup 2 < if exit then  dup 1- recurse swap 2 - recurse + ;
    : mix ( x -- x' ) 12 0 do 9 0 do i j * + 31 * 7 /mod xor loop loop ;
    : shuffle ( x -- x' ) table 200 2 pick fill  table dup 1+ 150 move  table 90 + @ + ;
    : deep ( x -- x' ) 28 0 do dup 3 * loop  mix  28 0 do - loop ;
    : nest ( x n -- x' ) dup if 1- recurse 1+ else drop mix then ;
    : fail ( x -- ) 1 or throw ;
    : work ( -- x ) 12 fib mix shuffle deep 60 nest ['] fail catch nip
        0 <# #s #> 0 swap 0 do over i + c@ + 3 * loop nip ;";

/// Turns the optimizer off on the machines that have one.
const PLAIN_CALLS: &str =
    ": plain bl word find if execute 0 swap ! else drop then ; plain nc-limit";

/// The first is light enough to go without its scratch cells saved. Each keeps `wrong` at 0.
const HANDLERS: [&str; 2] = [
    ": handler 1 calls +! ;",
    ": handler 1 calls +!  0 3 0 do 2 0 do i j 1000 * + + loop loop
        7 / 857 xor 5 7 max 7 xor or wrong +! ;",
];

#[test]
fn handlers_change_no_result_of_words_in_the_image() {
    for board in ["eater", "w65c265sxb-flash"] {
        let forth = Forth::on(board)
            .without("editor,assembler")
            .with("interrupts");
        let expected = forth.output(&format!("{WORK} work ."));
        let source = format!("variable calls  variable wrong {} {WORK}", HANDLERS[1]);
        forth.built_with(&source).check(
            "' handler 2003 every  work .  0 on-tick  wrong @ .  calls @ 100 u> .",
            &format!("{expected}0 -1"),
        );
    }
}

#[test]
fn handlers_at_any_instruction_change_no_result() {
    for forth in timed_boards() {
        for (plain_calls, shortest) in [("", 397), (PLAIN_CALLS, 599)] {
            let expected = forth.output(&format!("{plain_calls} {WORK} work ."));
            for (handler, period) in HANDLERS.into_iter().zip([shortest, 5003]) {
                let source = format!(
                    "variable calls  variable wrong  0 calls !  0 wrong ! {plain_calls}
                    {handler}  ' handler {period} every {WORK}
                    work .  0 on-tick  wrong @ .  calls @ 100 u> ."
                );
                forth.check(&source, &format!("{expected}0 -1"));
            }
        }
    }
}

#[test]
fn handlers_change_no_result_of_threaded_or_standalone_code() {
    let nmos = Forth::on(NMOS_WITH_TIMER).with("interrupts");
    let expected = nmos.output(&format!("{WORK} work ."));
    let source = |period: u32| {
        format!(
            "variable calls  variable wrong {} {WORK}
            : go  0 calls !  0 wrong !  ['] handler {period} every
              work .  0 on-tick  wrong @ .  calls @ 20 u> . ;",
            HANDLERS[1]
        )
    };
    nmos.check(&(source(15_013) + " go"), &format!("{expected}0 -1"));
    for board in [NMOS_WITH_TIMER, "eater", "w65c265sxb"] {
        let forth = Forth::on(board)
            .with("interrupts")
            .built_with(&source(2503));
        let output = forth.main("go").typed("");
        assert_eq!(output, format!("{expected}0 -1 "), "{board}");
    }
}

#[test]
fn a_handler_that_overruns_its_period_leaves_the_program_time() {
    for forth in timed_boards() {
        let source = ": slow 200 0 do loop ;  ' slow 300 every  6 7 * .";
        forth.check(source, "42");
    }
}

#[test]
fn the_clock_keeps_time_at_any_period() {
    for forth in timed_boards() {
        for (prefix, slack) in [("ticks drop", 3), ("0 777 every", 3), ("0 20000 every", 41)] {
            let cycles = |ms: u32| {
                let source = format!(": go {prefix} {ms} ms ; go");
                forth.run(&source, "").session.machine.cycles()
            };
            let per_ms = u64::from(forth.target().board.clock_hz / 1000);
            let elapsed = (cycles(700) - cycles(200)) / per_ms;
            assert!(elapsed.abs_diff(500) < slack, "{}: {elapsed}", forth.board);
        }
        let source =
            ": go ticks interrupts-off 20 ms interrupts-on ticks swap - 20 24 within . ; go";
        forth.check(source, "-1");
    }
}

#[test]
fn a_handler_can_drive_a_device_of_its_own() {
    let source = "variable calls  0 calls !
        : serve  $600D c@ $20 and if  $6008 c@ drop  1 calls +!  then ;
        ' serve on-interrupt  $A0 $600E c!  $1000 $6008 !
        : await begin calls @ until ;  await calls @ .";
    Forth::on("eater").check(source, "1");
}

#[test]
fn a_handler_that_throws_or_is_forgotten_is_dropped() {
    for forth in timed_boards() {
        let keys = ": bad 1 0 / ;\n: spin ['] bad on-tick begin again ;\nspin\n5 ms 42 .\n\
            marker gone\n: good ;\n' good on-tick gone\nhere 99 0 fill 5 ms 43 .\n";
        let screen = forth.typed(keys);
        assert_eq!(screen.matches("Division by zero").count(), 1, "{screen}");
        assert!(screen.contains("42  ok") && screen.ends_with("43  ok\n"));
    }
}

#[test]
fn keys_reach_a_program_while_the_timer_runs() {
    for forth in timed_boards() {
        let run = forth.play(Script::piped(), "ticks drop key . key .\nAB1 .\nkey 2 .\n");
        assert_eq!(
            (run.output.as_str(), run.error.is_none()),
            ("65 66 1 ", true)
        );
    }
}

#[test]
fn no_interrupt_takes_input_that_accept_is_to_read() {
    for forth in timed_boards() {
        let run = forth.run("99 ms  pad dup 9 accept type", "whole\n");
        assert_eq!(run.output, "whole");
    }
}

#[test]
fn control_c_breaks_a_loop_where_input_is_interrupt_driven() {
    for board in ["eater", "w65c265sxb-flash"] {
        let mut cable = Cable::to(&Forth::on(board));
        cable.paste(": spin begin ['] cr drop again ; : guard begin ['] spin catch again ;\r");
        cable.paste("1 2 guard\rtyped ahead");
        assert_eq!(cable.paste("\x03"), "Interrupted\n");
        assert_eq!(cable.paste("depth .\r"), "depth . 0  ok\n");
    }
}

#[test]
fn control_c_breaks_a_loop_on_every_emulated_machine() {
    for forth in ["py65mon", "eater", "searle", "w65c265sxb"].map(Forth::on) {
        let mut session = Session::new(&forth.target(), Script::default().then_console()).unwrap();
        let mut keys = b": spin 5 begin dup * again ;\nspin\n".to_vec();
        for extra in 0..20 {
            session.receive(Some(std::mem::replace(&mut keys, b"depth . spin\n".into())));
            let limit = session.machine.cycles() + 1_000_000 + extra;
            assert!(matches!(
                session.advance(&mut NoKeys, limit),
                Pause::CycleLimit
            ));
            assert!(session.break_in());
        }
        let screen = String::from_utf8(session.take_output()).unwrap();
        assert_eq!(screen.matches("Interrupted\ndepth . spin 0 ").count(), 19);
    }
}

pub fn example(name: &str) -> String {
    let path = format!("{}/examples/boards/{name}", env!("CARGO_MANIFEST_DIR"));
    std::fs::read_to_string(path).unwrap()
}

#[test]
fn the_example_blinks_five_times_at_two_hertz() {
    let mut cable = Cable::to(&Forth::on("eater").built_with(&example("blink.fs")));
    cable.paste("main\r");
    cable.settle();
    cable.settle();
    let notices = cable.console.notices.iter();
    let changes: Vec<_> = notices
        .filter_map(|&(cycle, notice)| match notice {
            Notice::Pins {
                port: 'B', levels, ..
            } => Some((cycle, levels)),
            _ => None,
        })
        .collect();
    assert!(changes.iter().map(|change| change.1).eq([1, 0].repeat(5)));
    assert!((changes.windows(2)).all(|pair| (250_000..260_000).contains(&(pair[1].0 - pair[0].0))));
}

#[test]
fn the_example_clock_counts_seconds() {
    for forth in timed_boards() {
        let run = forth.run(&(example("clock.fs") + "main"), "");
        assert_eq!(run.output, "00:00\n00:01\n00:02\n00:03\n");
        let seconds = run.session.machine.cycles() / u64::from(forth.target().board.clock_hz);
        assert!((3..6).contains(&seconds), "{}: {seconds}", forth.board);
    }
}
