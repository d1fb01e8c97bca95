//! The W65C265S's UARTs, timers and vectors.

use forth65::asm::{Format, Image, assemble};
use forth65::board::Board;
use forth65::emulator::{BufferedConsole, Fault, LineSettings, Machine, Stop};
use forth65::isa::Cpu;

use super::published_suites::path_in;
use crate::support::Forth;

const LIMIT: u64 = 20_000_000;
const CHARACTER_TIME: u64 = 1_920;

const UART_0_AT_19200: &str = "
    sei
    sep #$20
    stz $df49
    lda #$10
    trb $df42
    lda #11
    sta $df66
    stz $df67
    lda #$08
    tsb $df43
    lda #$25
    sta $df70";

const ECHO: &str = "
get: lda $df48
    lsr
    bcc get
    ldx $df71
put: lda $df48
    and #2
    beq put
    txa
    sta $df71
    bra get";

fn image(origin: u16, parts: &[&str]) -> Image {
    let linked = assemble(Cpu::W65816, origin, &parts.join("\n")).unwrap();
    Image::new(linked.segments, Some(origin))
}

fn run(image: &Image, keys: &str) -> (Stop, String, Machine) {
    let mut machine = Machine::new(&Board::load("w65c265sxb").unwrap(), image);
    let mut console = BufferedConsole::new(keys);
    (machine.run(&mut console, LIMIT), console.text(), machine)
}

#[test]
fn a_uart_keeps_its_baud_rate() {
    let (stop, text, machine) = run(&image(0x5000, &[UART_0_AT_19200, ECHO]), "0123456789");
    assert_eq!((stop, text.as_str()), (Stop::WaitingForInput, "0123456789"));
    // A patient host sends each key once the echo of the last is out.
    assert!((20..24).contains(&(machine.cycles() / CHARACTER_TIME)));
}

#[test]
fn a_byte_sent_without_waiting_is_lost() {
    let send = "lda #'a'\n sta $df71\n inc\n sta $df71\n inc\n sta $df71\n stp";
    assert_eq!(run(&image(0x5000, &[UART_0_AT_19200, send]), "").1, "ab");
}

#[test]
fn a_timer_interrupts_through_the_monitors_slot() {
    let program = "
        lda #tick
        sta $0121
        sep #$20
        lda #229
        sta $df64
        stz $df65
        lda #4
        tsb $df43
        sta $df46
        ldx #100
    wait: wai
        txy
        bne wait
        brk
    tick: sta $df44
        dex
        rti";
    let (stop, _, machine) = run(&image(0x5000, &["rep #$30", program]), "");
    assert_eq!((stop, machine.cycles() / (230 * 16)), (Stop::Exited, 100));
}

#[test]
fn flash_must_switch_the_ram_on_and_the_monitor_off() {
    let (stop, ..) = run(&image(0x8004, &["sta $0200"]), "");
    assert!(matches!(
        stop,
        Stop::Fault(Fault::Forbidden {
            address: 0x0200,
            ..
        })
    ));

    for (first, x) in [("lda #$00", 0), ("lda #$80", 0x1234)] {
        let start = format!("sep #$20\n {first}\n tsb $df40\n jmp $e002\n");
        let mut both = image(0x8004, &[&start]);
        both.segments
            .extend(image(0xE002, &["ldx #$1234\n stp"]).segments);
        let (stop, _, machine) = run(&both, "");
        assert_eq!((stop, machine.registers().x), (Stop::Exited, x));
    }
}

#[test]
#[ignore = "needs the Mensch Monitor's IROM2500.AD in MENSCH_MONITOR"]
fn the_real_monitor_loads_the_forth_and_takes_over_again() {
    let monitor = Format::S28.read(&std::fs::read(path_in("MENSCH_MONITOR")).unwrap());
    let monitor = Image::new(monitor.unwrap().segments, None);
    let forth = Forth::on("w65c265sxb").target();
    let (upload, go) = (
        Format::S28.write(forth.image()),
        format!("G{:06X}", forth.image().start),
    );
    let mut machine = Machine::new(&Board::load("w65c265sxb").unwrap(), &monitor);
    let mut console = BufferedConsole::default();
    // The upload comes at the line's full speed; the rest is typed.
    let full_speed = Some(LineSettings {
        baud: 9_600,
        flow_control: false,
    });
    for (keys, line, answer) in [
        (&b""[..], None, "MENSCH"),
        (&upload, full_speed, "."),
        (go.as_bytes(), None, "forth65"),
        (b"6 7 * .\r", None, "42  ok"),
        (b"bye\r", None, "MENSCH"),
    ] {
        console.input.extend(keys);
        console.line = line;
        let cycles = LIMIT + 3 * CHARACTER_TIME * keys.len() as u64;
        let stop = machine.run(&mut console, machine.cycles() + cycles);
        let (text, registers) = (console.text(), machine.registers());
        assert!(text.contains(answer), "{text:?}: {stop}, {registers:x?}");
        console.output.clear();
    }
}
