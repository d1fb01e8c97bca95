use std::fs;

use super::*;
use crate::asm::{self, Section, Symbol};
use crate::emulator::{Access, BufferedConsole, Fault};
use crate::isa::Cpu;
use crate::source::SourceFile;

struct Run {
    machine: Machine,
    stop: Stop,
    output: String,
}

/// `code` is a command's body, with `|` between its lines.
fn run_with(code: &str, input: &str, prepare: impl FnOnce(&mut Davex)) -> Run {
    let board = Board::load("davex").unwrap();
    let file = SourceFile::new("test", &code.replace('|', "\n"));
    let body = Section {
        lines: asm::parse(Cpu::Nmos6502, &file, 1..=999, "", &mut |_| None).unwrap(),
        ..Section::new(Symbol::new("entry"), "test")
    };
    let option = Parameter {
        option: b'n' | 0x80,
        kind: 1,
    };
    let header = davex::header(body.name.clone().into(), "", &[Parameter::PATH, option]);
    let linked = asm::link(board.cpu, &[header, body], &board.code_regions()).unwrap();
    let image = board.image(linked.segments, linked.symbols["entry"]);
    let mut machine = Machine::new(&board, &image);
    prepare(machine.system_as().unwrap());
    let mut console = BufferedConsole::new(input);
    let stop = machine.run(&mut console, 1_000_000);
    Run {
        machine,
        stop,
        output: console.text().replace('\r', "\n"),
    }
}

fn run(code: &str) -> Run {
    run_with(code, "", |_| {})
}

#[test]
fn davex_formats_as_the_real_one_does() {
    for (entry, ay, expected) in [
        (0xB009, 0xA000, "wp "),
        (0xB009, 0xF100, "$F1"),
        (0xB00C, 0xC300, "rwnd  "),
        (0xB00C, 0x2100, "r    B"),
        (0xB00F, 0xFFFF, "65535"),
        (0xB01E, 0xE000, ".62"),
        (0xB01E, 0x7B00, ".71"),
        (0xB036, 2, "s"),
        (0xB03C, 0x3065, " 5-Mar-24  "),
        (0xB03C, 0xC79F, "31-Dec-99  "),
        (0xB03C, 0x0A00, " 0-???-05  "),
        (0xB03C, 0, "<no date>  "),
        (0xB03F, 0x0905, " 9:05 AM"),
        (0xB03F, 0x0001, "12:01 AM"),
        (0xB03F, 0x0C00, "12:00 PM"),
        (0xB03F, 0x173B, "11:59 PM"),
        (0xB045, 0x4600, "\n*** ProDOS error: file not found\n"),
        (0xB045, 0x9B00, "\n*** error: out of memory\n"),
        (0xB045, 0x8600, "\n*** aborted\n"),
        (0xB045, 0x0200, "\n*** ProDOS error: $02\n"),
        (0xB060, 0xAB00, "v10.11"),
        (0xFDDA, 0x3C00, "3C"),
        (0xFDED, 0x4100, "\x1b[7mA\x1b[m"),
    ] {
        let run = run(&format!("lda #>{ay}|ldy #<{ay}|jmp {entry}"));
        assert_eq!((run.stop, &*run.output), (Stop::Exited, expected));
    }
    assert_eq!(run("jsr $B006|.byte \"hi\",0|rts").output, "hi");
}

#[test]
fn a_call_spoils_the_registers_that_it_may() {
    let kept = |entry: u16| {
        let call = format!("lda #$C1|tax|tay|jsr {entry}|sta $E0|stx $E1|sty $E2|rts");
        let machine = run(&call).machine;
        [0xE0, 0xE1, 0xE2].map(|address| machine.peek(address) == 0xC1)
    };
    assert_eq!(kept(0xB060), [false; 3]);
    assert_eq!(kept(0xFD8E), [false, true, true]);
    assert_eq!(kept(0xFDED), [true; 3]);
    assert_eq!(kept(0xB05D), [true; 3]);
}

#[test]
fn what_a_command_may_not_do_is_a_fault() {
    for (code, expected) in [
        ("sta $DF", "forbidden write at $00DF"),
        ("lda $90", "forbidden read at $0090"),
        ("sta $0200", "forbidden write at $0200"),
        ("sta $1400", "forbidden write at $1400"),
        ("sta $B000", "forbidden write at $B000"),
        ("lda #$20|ldy #0|jsr $B018", "forbidden read at $2000"),
        ("jsr $B07E", "$B07E is not an entry point"),
        ("jsr $FD0C", "$FD0C is not an entry point"),
        ("sed|jsr $B030", "decimal mode"),
        ("ldx #9|txs|jsr $B030", "too little of the CPU's stack"),
        ("jsr $B04E", "xpush_level"),
        ("inc $1980", "command line changed"),
        ("lda #$46|jmp $B042", "file not found"),
        (".byte $80, 0", "the 6502 has no opcode $80"),
    ] {
        let stop = run(&format!("{code}|rts")).stop.to_string();
        assert!(stop.contains(expected), "{code}: {stop}");
    }
}

#[test]
fn an_image_that_davex_would_not_load_is_refused() {
    let board = Board::load("davex").unwrap();
    let stop = |address, first_byte| {
        let mut file = [first_byte, 0xEE, 0xEE].to_vec();
        file.resize(0x101, 0);
        let segment = asm::Segment::new(address, &file).unwrap();
        let mut machine = Machine::new(&board, &Image::new(vec![segment], None));
        machine.run(&mut BufferedConsole::default(), 99).to_string()
    };
    assert!(stop(0x8800, 0x60).contains("$8800-$8900"));
    assert!(stop(0xAF00, 0x60).contains("$AF00-$B000"));
    assert!(stop(0x8900, 0x4C).contains("header"));
}

#[test]
fn parameters_follow_the_table() {
    let code = "jsr $B018|lda #'n'+128|jsr $B000|bcs @none|txa|jmp $B00F|@none: rts";
    let given = |line: &str| run_with(code, "", |davex| davex.arguments = line.into());
    assert_eq!(given("'My File' -n $102").output, "My File258");
    assert_eq!(given("").output, "");
    assert_eq!(given("a b").stop, DavexFault::Aborted(0x81).into());
    assert_eq!(given("-n70000").stop, DavexFault::Aborted(0x8E).into());
}

#[test]
fn a_line_can_be_edited() {
    let line = |keys: &str| {
        let run = run_with("jsr $B02D|stx $E0|.byte 2", keys, |_| {});
        let length = run.machine.peek(0xE0).into();
        let character = |index: u16| char::from(run.machine.peek(0x1901 + index) ^ 0x80);
        String::from_iter((0..length).map(character))
    };
    assert_eq!(line("ac\x08b\x05d\r"), "abcd");
    assert_eq!(line("abc\x7f\x01\x04\n"), "b");
    assert_eq!(line("abc\x1b[D\x1b[D\x19\r"), "a");
    assert_eq!(line("abc\x18"), "");
    assert_eq!(line(&format!("{}\r", "x".repeat(300))).len(), 250);
    assert_eq!(
        run_with("jmp $B02D", "ab", |_| {}).stop,
        Stop::WaitingForInput
    );
}

/// Makes each call in turn and prints its result code. A call is its number and its list; the
/// list can name the strings `one` and `two`.
fn prodos(root: &Root, paths: [&str; 2], calls: &[(u8, &str)]) -> Run {
    let mut code = String::new();
    for (index, (number, _)) in calls.iter().enumerate() {
        code += &format!("jsr $BF00|.byte {number}|.word list{index}|jsr $FDDA|");
    }
    code += "rts|";
    for (index, (_, list)) in calls.iter().enumerate() {
        code += &format!("list{index}: .byte {list}|.res 16|");
    }
    for (label, path) in ["one", "two"].into_iter().zip(paths) {
        code += &format!("{label}: .byte {}, \"{path}\"|", path.len());
    }
    run_with(&code, "", |davex| davex.mount(root.clone()))
}

const CREATE: (u8, &str) = (0xC0, "7, <one, >one, $C3, 4, 0, 0, 1");
const DESTROY: (u8, &str) = (0xC1, "1, <one, >one");
const RENAME: (u8, &str) = (0xC2, "2, <one, >one, <two, >two");
const OPEN: (u8, &str) = (0xC8, "3, <one, >one, 0, 8");
const READ: (u8, &str) = (0xCA, "4, 1, 0, $10, 99, 0");
const WRITE: (u8, &str) = (0xCB, "4, 1, <two+1, >two+1, 5, 0");
const CLOSE: (u8, &str) = (0xCC, "1, 1");

#[test]
fn files_are_made_written_read_and_renamed() {
    let folder = tempfile::tempdir().unwrap();
    let root = Root::new(folder.path()).unwrap();
    let rewind = (0xCE, "2, 1, 1");
    let to_the_dot = (0xC9, "3, 1, $7F, '.'");
    let calls = [
        CREATE, CREATE, OPEN, OPEN, WRITE, READ, rewind, to_the_dot, READ, DESTROY, CLOSE, CLOSE,
        RENAME, DESTROY,
    ];
    let run = prodos(&root, ["/host/new", "abc.d"], &calls);
    assert_eq!(run.output, "00470050004C0000005000430046");
    assert_eq!(
        [0x1000, 0x1001, 0x1002].map(|at| run.machine.peek(at)),
        *b"bc."
    );
    assert_eq!(fs::read(folder.path().join("abc.d")).unwrap(), b"abc.d");

    let past_the_end = (0xCE, "2, 1, 6");
    let into_zero_page = (0xCA, "4, 1, $E0, 0, 1, 0");
    let calls = [
        OPEN,
        past_the_end,
        into_zero_page,
        (0xCC, "2, 1"),
        (0x99, "0"),
    ];
    assert_eq!(prodos(&root, ["ABC.D", "x"], &calls).output, "004D560401");

    let into_the_shell = (0xCA, "4, 1, 0, $30, 1, 0");
    let Stop::Fault(Fault::Forbidden {
        access, address, ..
    }) = prodos(&root, ["ABC.D", "x"], &[OPEN, into_the_shell]).stop
    else {
        panic!("the read was allowed");
    };
    assert_eq!((access, address), (Access::Write, 0x3000));
}

#[cfg(unix)]
#[test]
fn nothing_outside_the_root_is_seen_or_changed() {
    let folder = tempfile::tempdir().unwrap();
    let at = |name: &str| folder.path().join(name);
    fs::create_dir(at("root")).unwrap();
    fs::write(at("private"), "x").unwrap();
    for (target, link) in [("../private", "file"), ("..", "up"), ("../absent", "void")] {
        std::os::unix::fs::symlink(target, at("root").join(link)).unwrap();
    }
    let root = Root::new(&at("root")).unwrap();
    for (path, codes) in [
        ("../private", "404040"),
        ("/other/private", "454545"),
        ("up/private", "444444"),
        ("file", "46464E"),
        ("void", "46464E"),
    ] {
        let run = prodos(&root, [path, "x"], &[OPEN, DESTROY, CREATE]);
        assert_eq!(run.output, codes, "{path}");
    }
    assert_eq!(fs::read(at("private")).unwrap(), b"x");
    assert!(!at("absent").exists());
}
