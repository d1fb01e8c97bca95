//! Small drivers, good and bad, against the chips of the bundled boards.

use crate::asm;
use crate::board::Board;
use crate::emulator::{BufferedConsole, LineSettings, Machine, Notice, Stop};
use crate::isa::Cpu;

const SET_UP_6551: &str = "lda #$1F\n sta $5003\n lda #$0B\n sta $5002\n";
const SET_UP_6850: &str = "lda #$03\n sta $A000\n lda #$15\n sta $A000\n";
/// About 1,300 cycles.
const DAWDLE: &str = "ldy #0\n dawdle: dey\n bne dawdle\n";

fn machine(board: &Board, code: &str) -> Machine {
    let origin = *board.code_regions()[0].start();
    let linked = asm::assemble(Cpu::W65c02, origin, code).unwrap();
    Machine::new(board, &board.image(linked.segments, origin))
}

fn run(board: &str, code: &str, mut console: BufferedConsole) -> (BufferedConsole, Machine) {
    let mut machine = machine(&Board::load(board).unwrap(), code);
    let stop = machine.run(&mut console, 2_000_000);
    assert!(!matches!(stop, Stop::Fault(_)), "{stop}");
    (console, machine)
}

fn pasted(text: &str, baud: u32) -> BufferedConsole {
    let flow_control = true;
    BufferedConsole {
        line: Some(LineSettings { baud, flow_control }),
        ..BufferedConsole::new(text)
    }
}

fn count(console: &BufferedConsole, wanted: Notice) -> usize {
    let notices = console.notices.iter();
    notices.filter(|&&(_, notice)| notice == wanted).count()
}

fn print_abc_by_polling() -> String {
    format!(
        "{SET_UP_6551} ldx #'a'
         wait: lda $5001\n and #$10\n beq wait
         stx $5000\n inx\n cpx #'d'\n bne wait\n stp"
    )
}

#[test]
fn a_w65c51n_garbles_what_a_polling_driver_sends() {
    let (console, _) = run("eater", &print_abc_by_polling(), BufferedConsole::default());
    assert_eq!(console.output[0], b'a');
    assert!(console.output[1..].iter().all(|byte| !byte.is_ascii()));
    assert_eq!(count(&console, Notice::WrittenTooEarly), 2);
}

#[test]
fn the_same_driver_suits_a_6551_which_holds_it_to_the_baud_rate() {
    let mut board = Board::load("eater").unwrap();
    board.devices[0].chip = crate::board::Chip::Acia6551;
    let mut machine = machine(&board, &print_abc_by_polling());
    let mut console = BufferedConsole::default();
    assert_eq!(machine.run(&mut console, 10_000), Stop::Exited);
    assert_eq!(console.text(), "abc");
    assert!((521..600).contains(&machine.cycles()));
}

fn slow_echo_6551() -> String {
    format!(
        "{SET_UP_6551} wait: lda $5001\n and #8\n beq wait
         lda $5000\n sta $5000\n {DAWDLE} bra wait"
    )
}

#[test]
fn a_slow_reader_loses_pasted_bytes_but_not_those_of_a_patient_host() {
    let (console, _) = run("eater", &slow_echo_6551(), pasted("abcdefgh", 19_200));
    assert_eq!(console.text(), "abdg");
    assert_eq!(count(&console, Notice::Overrun), 4);
    let (console, _) = run("eater", &slow_echo_6551(), BufferedConsole::new("abcdefgh"));
    assert_eq!(console.text(), "abcdefgh");
}

#[test]
fn the_wrong_baud_rate_garbles() {
    let (console, _) = run("eater", &slow_echo_6551(), pasted("a", 9_600));
    assert!(console.output.len() == 1 && console.text() != "a");
}

#[test]
fn a_raised_via_pin_stops_the_host_after_a_few_more_bytes() {
    let code = format!(
        "{SET_UP_6551} ldx #0\n lda #1\n sta $6003
         wait: lda $5001\n and #8\n beq wait
         lda #1\n sta $6001\n lda $5000\n inx\n bra wait"
    );
    let (_, machine) = run("eater", &code, pasted("0123456789", 19_200));
    assert_eq!(machine.registers().x, 5);
}

#[test]
fn a_patient_host_feeds_a_program_that_only_takes_interrupts() {
    let code = "lda #$1F\n sta $5003\n lda #$09\n sta $5002\n cli\n idle: bra idle
                lda $5001\n lda $5000\n sta $5000\n rti";
    let mut machine = machine(&Board::load("eater").unwrap(), code);
    machine.poke_word(0xFFFE, 0x800D);
    let mut console = BufferedConsole::new("abc");
    assert_eq!(machine.run(&mut console, 2_000_000), Stop::WaitingForInput);
    assert_eq!(console.text(), "abc");
}

#[test]
fn a_6850_needs_its_master_reset() {
    let print = "lda #$15\n sta $A000\n lda #'a'\n sta $A001\n end: jmp end";
    let (console, _) = run("searle", print, BufferedConsole::default());
    assert_eq!(console.text(), "");
    let code = format!("{SET_UP_6850}{print}");
    let (console, _) = run("searle", &code, BufferedConsole::default());
    assert_eq!(console.text(), "a");
}

#[test]
fn a_6850_shows_an_overrun_after_the_last_good_byte() {
    let look = |at: u8| format!("lda $A000\n sta {at}\n lda $A001\n sta {at} + 1\n");
    let looks = [look(0), look(2), look(4)].concat();
    let code = format!("{SET_UP_6850}{DAWDLE}{looks} end: jmp end");
    let (_, machine) = run("searle", &code, pasted("ab", 115_200));
    let seen = [0, 1, 2, 4].map(|at| machine.peek(at));
    assert_eq!(seen, [0x03, b'a', 0x23, 0x02]);
}

#[test]
fn a_free_running_timer_has_a_period_of_its_count_plus_two() {
    let code = "lda #$C0\n sta $600B\n lda #<9998\n sta $6004\n lda #>9998\n sta $6005
                end: bra end";
    let (console, _) = run("eater", code, BufferedConsole::default());
    let cycles: Vec<u64> = console.notices.iter().map(|&(cycle, _)| cycle).collect();
    // Each is noticed at the end of an instruction.
    assert!((cycles[101] - cycles[1]).abs_diff(1_000_000) < 3);
}

#[test]
fn a_one_shot_timer_sets_its_flag_once() {
    let code = format!(
        "lda #100\n sta $6004\n stz $6005\n wait: inx\n bit $600D\n bvc wait
         lda $6004\n {DAWDLE} lda $600D\n stp"
    );
    let (_, machine) = run(
        "eater",
        &format!("ldx #0\n{code}"),
        BufferedConsole::default(),
    );
    assert_eq!((machine.registers().x, machine.registers().a), (12, 0));
}

#[test]
fn the_apple_1_keeps_the_newest_key_and_returns_to_its_monitor() {
    let code = format!("{DAWDLE} lda $D010\n jsr $FFEF\n jmp $FF1F");
    let mut machine = machine(&Board::load("apple1").unwrap(), &code);
    let mut console = pasted("AB", 115_200);
    assert_eq!(machine.run(&mut console, 10_000), Stop::Exited);
    assert_eq!(console.text(), "B");
}

#[test]
fn the_neo6502_kernel_reads_and_prints() {
    let code = "echo: jsr $FFEE\n jsr $FFF1\n bra echo";
    let (console, _) = run("neo6502", code, BufferedConsole::new("abc"));
    assert_eq!(console.text(), "abc");
}

#[test]
fn the_sxb_fifo_moves_a_byte_for_each_strobe() {
    let code = "lda #$0C\n sta $7FE0\n sta $7FE2
        wait: lda $7FE0\n and #2\n bne wait
        lda #$04\n sta $7FE0\n ldx $7FE1\n lda #$0C\n sta $7FE0
        stx $7FE1\n dec $7FE3\n lda #$08\n sta $7FE0\n stz $7FE3\n lda #$0C\n sta $7FE0\n bra wait";
    let (console, _) = run("w65c02sxb", code, BufferedConsole::new("abc"));
    assert_eq!(console.text(), "abc");
}

#[test]
fn c65_counts_cycles() {
    let code = "lda $F006\n nop\n lda $F007\n lda $F00A\n ldx $F008\n brk";
    let (_, machine) = run("c65", code, BufferedConsole::default());
    assert_eq!((machine.registers().a, machine.registers().x), (6, 0));
}
