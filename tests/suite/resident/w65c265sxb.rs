//! What the 65816 system has of its own: Liara's words and layout, other banks, and the board.

use forth65::asm::Format;
use forth65::board::Board;
use forth65::compiler::{self, Request};
use forth65::emulator::{Access, BufferedConsole, Machine, Stop};
use forth65::source::SourceFile;

use crate::support::Forth;

const RAM: &str = "w65c265sxb";
const FLASH: &str = "w65c265sxb-flash";

const LIARA_WORDS: &str = r#"! # #> #s ' ( * */ */mod + +! +loop , - . ." / /mod 0< 0= 1+ 1- 2*
    2drop 2dup 2over 2swap : ; < <# = > >body >in >number >r ?dup @ abort abort" abs accept align
    aligned allot and base begin bl c! c, c@ cell+ cells char char+ chars constant count cr create
    decimal depth do does> drop dup else emit evaluate execute exit fill find fm/mod here hold i if
    immediate invert j key leave literal loop lshift m* max min mod move negate or over postpone
    quit r> r@ recurse repeat rot rshift s" s>d sign sm/rem source space spaces state swap then type
    u. um* um/mod unloop until variable while word xor [ ['] [char] ] .( .r 0<> 0> 2>r 2r> 2r@ <>
    ?do action-of again compile, defer defer! defer@ erase false hex is marker nip pad parse
    parse-name pick refill source-id to true tuck u.r unused value within \ 2variable d+ d- d. d.r
    d>s dabs dnegate -trailing /string cmove cmove> sliteral at-xy key? page .s ? bye dump
    name>string see words 0 1 2 -rot bounds ud/mod ud. ud.r digit? number find-name name>int
    int>name latestnt latestxt wordsize words&sizes compile-only never-compile nc-limit input output
    bell cold branch 0branch (do) (?do) (+loop)"#;

fn boot(board: &Board) -> Machine {
    Machine::new(board, &compiler::build(&Request::new(board)).unwrap().image)
}

fn type_in(machine: &mut Machine, keys: &str) -> (Stop, String) {
    let mut console = BufferedConsole::new(keys);
    (
        machine.run(&mut console, machine.cycles() + 50_000_000),
        console.text(),
    )
}

fn edited_board(old: &str, new: &str) -> Board {
    let text = Board::load(RAM).unwrap().source.text().replace(old, new);
    Board::parse(&SourceFile::new("mine.toml", &text)).unwrap()
}

#[test]
fn it_has_every_word_of_liara() {
    let names = LIARA_WORDS.split_whitespace();
    assert_eq!(names.clone().count(), 215);
    for board in [RAM, FLASH] {
        let listed = Forth::on(board).output("words");
        let missing = names
            .clone()
            .filter(|&name| !listed.split_whitespace().any(|word| word == name));
        assert_eq!(missing.collect::<Vec<_>>(), [""; 0], "{board}");
    }
}

#[test]
fn liaras_own_words_work() {
    let forth = Forth::on(RAM);
    forth.check("100000. 7 ud/mod ud. .", "14285 5");
    forth.check(": t 7 0 (do) i . 3 (+loop) 1 1 (?do) 9 . loop ; t", "0 3 6");
    forth.check(": t 1 [ here ] 1+ dup 5 = 0branch [ , ] . ; t", "5");
    forth.check(": t 1 branch [ here 0 , ] 2 + [ here swap ! ] . ; t", "1");
    forth.check(
        ": a 1+ ; never-compile : b a ; ' b c@ . ' b 1+ @ ' a = .",
        "76 -1",
    );
}

#[test]
fn the_ram_image_leaves_12_kib() {
    let unused: u16 = Forth::on(RAM).output("unused u.").trim().parse().unwrap();
    assert!(unused >= 12 << 10, "{unused}");
}

#[test]
fn names_are_found_and_forgotten_with_and_without_an_index() {
    for board in [RAM, FLASH] {
        let source = ": a 1 ; here marker m : A 2 ; a . m a . here = .  here : b ; forget b here = .
            s\" b\" find-name .  wordlist dup set-current : a 3 ; s\" a\" rot search-wordlist . execute .";
        Forth::on(board)
            .with("tools,search")
            .check(source, "2 1 -1 -1 0 -1 3");
    }
}

#[test]
fn the_registers_and_stacks_are_where_liaras_notes_put_them() {
    // txa; tdc; tsc; tya. Each is followed by dex, dex, sty 0,x and tay.
    let source = ": push $CA c, $CA c, $94 c, 0 c, $A8 c, ;
        : x [ $8A c, push ] ;  : d [ $7B c, push ] ;  : s [ $3B c, push ] ;  : y [ $98 c, push ] ;
        hex x d + .  s FF00 and .  5 y . .";
    Forth::on(RAM).check(source, "2F0 7F00 5 5");
    Forth::on(RAM).check(": t 63 0 do i loop ; t depth .", "63");
}

#[test]
fn the_monitors_memory_is_left_alone_and_bye_goes_back_to_it() {
    let mut machine = boot(&Board::load(RAM).unwrap());
    machine.forbid(0x0000..=0x01FF, Access::Write);
    let (stop, screen) = type_in(&mut machine, ": t 3 0 do i . loop ; t 1 0 /\rbye\r");
    assert!(screen.contains("0 1 2"), "{screen}");
    let registers = machine.registers();
    let restart = machine.peek_word(0xFFFC);
    assert_eq!(
        (stop, registers.pc, registers.emulation),
        (Stop::Exited, restart, true)
    );
}

#[test]
fn bytes_are_read_and_written_alone() {
    let mut machine = boot(&Board::load(RAM).unwrap());
    machine.forbid(0x00C1..=0x00C1, Access::Read);
    machine.forbid(0x00C1..=0x00C1, Access::Write);
    let source = ": a $C0 c! $C0 c@ ; : b tuck c! c@ ; 1 a . 2 $C0 b . 3 $C0 c! $C0 c@ . \
                  $C0 1 4 fill $C0 0 farc@ .\r";
    let (_, screen) = type_in(&mut machine, source);
    assert!(screen.ends_with("1 2 3 4  ok\r\n"), "{screen}");
}

#[test]
fn other_banks_can_be_read_and_written() {
    let mut machine = boot(&edited_board(
        "shares_ram",
        "far_ram = \"$010000-$02FFFF\"\nshares_ram",
    ));
    let source = "1234 $FFFF 1 far! $FFFF 1 far@ . 0 2 farc@ . 9 0 2 farc! $FFFF 1 far@ . \
                  s\" far\" drop 0 16 2 3 far-cmove 16 2 pad 0 3 far-cmove pad 3 type\r";
    let (_, screen) = type_in(&mut machine, source);
    assert!(screen.ends_with("1234 4 2514 far ok\r\n"), "{screen}");
}

#[test]
fn the_flash_is_signed_only_on_request() {
    let board = Board::load(FLASH).unwrap();
    let mut image = Forth::on(FLASH).target().image().clone();
    let unsigned = Format::Raw.write(&image);
    assert_eq!(
        (unsigned.len(), &unsigned[..4], image.start),
        (0x8000, &[0xFF; 4][..], 0x8004)
    );
    board.sign(&mut image).unwrap();
    assert_eq!(Format::Raw.write(&image), [b"WDC", &unsigned[3..]].concat());
    assert!(Board::load(RAM).unwrap().sign(&mut image).is_err());

    let (stop, screen) = type_in(&mut Machine::new(&board, &image), "2 3 + .\rbye\r");
    assert!(
        stop == Stop::Exited && screen.contains("5  ok"),
        "{stop}: {screen}"
    );
}

#[test]
fn another_65816_machine_is_a_board_file() {
    let text = "cpu = '65816'\nclock_hz = 4000000\nram = '$0000-$6FFF'\nrom = '$8000-$FFFF'
        [[devices]]\nchip = 'w65c51n'\naddress = 0x7F80";
    let board = Board::parse(&SourceFile::new("mine.toml", text)).unwrap();
    let (_, screen) = type_in(&mut boot(&board), ": t 6 * ; 7 t .\r");
    assert!(screen.ends_with("42  ok\r\n"), "{screen}");
}

#[test]
fn see_follows_the_register_widths() {
    let seen =
        Forth::on(RAM).output(": t [ $20E2 , $12A9 , $20C2 , $A9 c, $3456 , ] dup . ; see t");
    let lines: Vec<String> = seen
        .lines()
        .map(|line| line.split_whitespace().skip(1).collect())
        .collect();
    for expected in ["20sep.#", "12lda.#", "3456lda.#"] {
        assert!(lines.iter().any(|line| line == expected), "{seen}");
    }
    assert!(lines.iter().any(|line| line.ends_with("jmp.")), "{seen}");
}
