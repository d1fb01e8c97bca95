use super::*;
use crate::isa::{Disassembler, opcodes};
use Cpu::*;

fn bytes(cpu: Cpu, text: &str) -> Vec<u8> {
    let linked = assemble(cpu, 0x8000, text).unwrap_or_else(|error| panic!("{text}: {error}"));
    linked.segments[0].bytes.clone()
}

fn error(cpu: Cpu, text: &str) -> String {
    assemble(cpu, 0x8000, text).unwrap_err().to_string()
}

#[test]
fn every_instruction_survives_disassembly_and_assembly() {
    for cpu in Cpu::ALL {
        for opcode in opcodes(cpu) {
            for operand in [[0x12, 0x34, 0x56], [0xF0, 0, 0], [0, 0x80, 0]] {
                let code = [&[opcode.code][..], &operand].concat();
                let decoded = Disassembler::new(cpu, &code, 0x8000).next().unwrap();
                assert_eq!(
                    bytes(cpu, &decoded.to_string()),
                    decoded.bytes,
                    "{cpu}: {decoded}"
                );
            }
        }
    }
}

#[test]
fn numbers_and_operators() {
    assert_eq!(
        bytes(
            W65c02,
            ".byte $1f, %101, 'a', ';', ''', -1, 2+3*4, (2+3)*4, 1<<4|1, 7&~2^1, 9/2, 8-2-1, 64>>2"
        ),
        [0x1F, 5, 97, 59, 39, 255, 14, 20, 17, 4, 4, 5, 16]
    );
    assert_eq!(
        bytes(W65c02, "s: .byte <s+$1ff, >s+$1ff, ^$123456"),
        [0xFF, 0x81, 0x12]
    );
    assert_eq!(
        bytes(W65c02, "nop\n.word *, *-$8000*1"),
        [0xEA, 1, 0x80, 3, 0]
    );
    assert_eq!(
        bytes(W65c02, ".byte \"a;b\", 1 ; text\n.res 2"),
        b"a;b\x01\0\0"
    );
}

#[test]
fn the_shortest_mode_is_chosen() {
    for (text, code) in [
        ("LDA 255", &[0xA5, 0xFF][..]),
        ("lda 256", &[0xAD, 0, 1]),
        ("lda 1,Y", &[0xB9, 1, 0]),
        ("lda a:1", &[0xAD, 1, 0]),
        ("sta -2,x", &[0x95, 0xFE]),
        ("lda -1", &[0xAD, 0xFF, 0xFF]),
        ("l: lda l", &[0xAD, 0, 0x80]),
        ("l: lda <l", &[0xA5, 0]),
        ("l: stx l-$7fff,y", &[0x96, 1]),
        ("lda (1+2)*3,x", &[0xB5, 9]),
        ("lda ((1+2)*3),y", &[0xB1, 9]),
        ("jmp (2)", &[0x6C, 2, 0]),
        ("asl", &[0x0A]),
        ("Asl A", &[0x0A]),
        ("a: lda a", &[0xAD, 0, 0x80]),
    ] {
        assert_eq!(bytes(W65c02, text), code, "{text}");
    }
}

#[test]
fn register_widths_are_tracked() {
    assert_eq!(
        bytes(
            W65816,
            "lda #1\nsep #$20\nlda #1\nldx #1\n.i8\nldy #1\nrep #$30\ncpx #-1\npea #1"
        ),
        [
            0xA9, 1, 0, 0xE2, 0x20, 0xA9, 1, 0xA2, 1, 0, 0xA0, 1, 0xC2, 0x30, 0xE0, 255, 255, 0xF4,
            1, 0
        ]
    );
}

#[test]
fn jumps_are_branches_where_they_reach() {
    assert_eq!(
        bytes(W65c02, "@l: jne @l\njra @l\njcs 0"),
        [0xD0, 0xFE, 0x80, 0xFC, 0x90, 3, 0x4C, 0, 0]
    );
    assert_eq!(bytes(Nmos6502, "jra *"), [0x4C, 0, 0x80]);
}

#[test]
fn names_are_offered_to_the_caller_first() {
    let file = SourceFile::new(
        "f",
        "code x\n@top: lda tmp ; `\n jmp `s\";`\n jsr `(throw)`\nend-code",
    );
    let mut resolve = |name: &str| match name {
        "tmp" => Some(Expr::Number(4)),
        "s\";" => Some(Symbol::new("string").into()),
        _ => None,
    };
    let lines = parse(W65c02, &file, 2..=4, "x", &mut resolve).unwrap();
    assert_eq!(lines[1].position.as_ref().unwrap().to_string(), "f:2:7");
    assert!(matches!(&lines[1].item, Item::Instruction(load) if load.size() == 2));
    let section = Section {
        lines,
        ..Section::new("x".into(), "")
    };
    assert_eq!(
        section.labels().map(Symbol::as_str).collect::<Vec<_>>(),
        ["x", "x@top"]
    );
    assert_eq!(
        section.references().map(Symbol::as_str).collect::<Vec<_>>(),
        ["string", "(throw)"]
    );
}

#[test]
fn errors_point_at_the_fault() {
    for (cpu, text, expected) in [
        (W65c02, "nop\n  foo 1", "2:3: unknown instruction `foo`"),
        (W65c02, "lda 1 2", "1:7: expected the end of the line"),
        (W65c02, "lda #", "1:6: expected a value"),
        (W65c02, "lda (1", "1:7: expected `)`"),
        (W65c02, "lda (1),x", "1:8: expected the end of the line"),
        (W65c02, "lda (1,y)", "1:1: there is no such addressing mode"),
        (
            W65c02,
            "lda $1g",
            "1:5: `1g` is not a 31-bit number in base 16",
        ),
        (W65c02, "jmp `a", "1:5: no closing `"),
        (W65c02, "bne @x", "1:5: unknown label `@x`"),
        (W65c02, "@x:\n@x:", "2:1: `@x` is defined twice"),
        (W65c02, "jsr nowhere", "1:1: unknown symbol `nowhere`"),
        (
            W65c02,
            "lda #256",
            "1:1: operand too large: $100 is over $FF",
        ),
        (
            W65c02,
            "lda (256),y",
            "1:1: operand too large: $100 is over $FF",
        ),
        (
            W65c02,
            "lda $10000",
            "1:1: operand too large: $10000 is over $FFFF",
        ),
        (
            W65c02,
            ".byte -129",
            "1:1: operand too small: -129 is under -128",
        ),
        (W65c02, ".byte 1/0", "1:1: division by zero"),
        (W65c02, "bne *+130", "1:1: branch out of range by 1 byte"),
        (
            W65c02,
            "bbr0 1,*-128",
            "1:1: branch out of range by 3 bytes",
        ),
        (W65c02, "sta #1", "1:1: the 65c02 has no `sta #value`"),
        (W65c02, ".a16", "1:1: the 65c02 has no 16-bit registers"),
        (Nmos6502, "lda (1)", "1:1: the 6502 has no `lda (byte)`"),
        (Nmos6502, "inc", "1:1: the 6502 has no `inc a`"),
        (Nmos6502, "phx", "1:1: the 6502 has no `phx`"),
        (W65816, "lda -2,x", "1:1: operand too small: -2 is under 0"),
    ] {
        assert_eq!(error(cpu, text), format!("assembly:{expected}"));
    }
}

#[test]
fn huge_expressions_are_refused() {
    for piece in ["(", "-", "< ", "x*"] {
        let text = format!(".word {}1", piece.repeat(100_000));
        assert!(error(W65c02, &text).ends_with("the expression is too long"));
    }
}

#[test]
fn random_text_assembles_or_gives_a_position() {
    let pieces: Vec<_> = "lda |jmp |mvn |bbs1 |jeq |.byte |.res |x|y|s|a|@l|:|,|(|)|[|]|#|$|7|99999|'|\"|`|é|<|*|-|/|<<|;|\n"
        .split('|')
        .collect();
    let mut random = fastrand::Rng::with_seed(1);
    for round in 0..20_000 {
        let mut text = pieces[random.usize(..7)].to_owned();
        text.extend((0..random.usize(..7)).map(|_| pieces[random.usize(..pieces.len())]));
        if let Err(error) = assemble(Cpu::ALL[round % 3], 0x200, &text) {
            assert!(error.position.is_some(), "{text}: {error}");
        }
    }
}
