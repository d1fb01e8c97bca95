use forth65::isa::{self, Mnemonic, Mode, Opcode, Widths};

use super::{assert_has, full_systems};
use crate::support::Forth;

/// Operands that assemble to a known length. `rep` and `sep` get one that changes no width.
fn operands(opcode: Opcode) -> &'static str {
    match opcode.mode {
        Mode::ZeroPageRelative => "3 here",
        Mode::BlockMove => "1 2",
        Mode::Long | Mode::LongX => "$123456.",
        _ if opcode.mode.operand_size() > 0 || opcode.mnemonic == Mnemonic::Brk => "3",
        _ => "",
    }
}

/// The disassembler names each opcode, and the assembler must make that opcode of the name.
#[test]
fn every_opcode_goes_through_the_disassembler_and_back() {
    for forth in full_systems() {
        let cpu = forth.target().board.cpu;
        let list = |opcode: Opcode| format!("pad 4 erase {} pad c! pad 1 disasm\n", opcode.code);
        let listing = forth.output(&isa::opcodes(cpu).map(list).collect::<String>());
        let rows = listing.lines().filter(|row| !row.is_empty());
        let names: Vec<_> = rows
            .map(|row| row[13..].split(' ').next().unwrap())
            .collect();
        assert_eq!(names.len(), isa::opcodes(cpu).count());

        let mut source = ": made dup c@ . here swap - . ;  assembler-wordlist >order\n".to_owned();
        let mut expected = String::new();
        for (opcode, name) in isa::opcodes(cpu).zip(names) {
            assert!(name.starts_with(&opcode.mnemonic.to_string()), "{name}");
            source += &format!("here {} {name} made\n", operands(opcode));
            let signature = u8::from(opcode.mnemonic == Mnemonic::Brk);
            expected += &format!(
                "{} {} ",
                opcode.code,
                opcode.size(Widths::usual(cpu)) + signature
            );
        }
        forth.check(&source, &expected);
    }
}

/// Code that reads alike on the 65c02 and the 65816.
const PORTABLE: &str = "
variable total
code triangle ( -- n )
  0 lda.#  total sta  5 lda.#
  begin, ne? while,  pha clc total adc total sta pla dec.a  repeat,
  total lda push-a
end-code
code pick-one ( -- n )  total lda eq? if, 1 lda.# else, 2 lda.# then, push-a end-code
code hops ( -- n )
  0 lda.#  1 label jmp  2 label: inc.a inc.a  3 label <b bra
  1 label: inc.a  2 label <b bne  3 label: push-a
end-code
code back ( -- n )  250 lda.# --> inc.a 253 cmp.# <b bne  begin, dec.a 7 cmp.# eq? until, push-a end-code
code star ( -- )  '*' lda.# push-a ' emit jmp end-code
assembler-wordlist >order
: twice, postpone asl.a postpone asl.a ; immediate
: inline ( -- n )  [ 3 lda.# twice, push-a ] 1+ ;
: tagged create ;code 8 lda.# push-a end-code
previous
tagged it
: go  0 total ! pick-one . triangle . pick-one . hops . back . inline . it . drop star ;
";

#[test]
fn code_means_the_same_typed_and_cross_compiled() {
    let expected = "1 15 2 3 7 13 8 *";
    for forth in full_systems() {
        forth.check(&format!("{PORTABLE} go"), expected);
        forth.built_with(PORTABLE).check("go", expected);
    }
}

#[test]
fn a_cross_compiled_word_needs_no_assembler_in_the_image() {
    let forth = Forth::py65mon()
        .minimal()
        .built_with("code nine 9 lda.# push-a end-code");
    forth.check("nine .", "9");
    assert_has(&forth.error("code x"), "`--with assembler`");
}

#[test]
fn mistakes_are_errors_typed_and_cross_compiled() {
    let nops = ": nops 200 0 do $EA c, loop ;";
    let mistakes = [
        ("code t 256 lda.z end-code", "out of range"),
        ("code t --> nops <b bne end-code", "out of range"),
        ("code t eq? if, nops then, end-code", "out of range"),
        (
            "code t 1 label <b bne nops 1 label: end-code",
            "out of range",
        ),
        ("code t 1 label jmp end-code", "label"),
        ("code t 1 label: 1 label: end-code", "label"),
        ("code t eq? if, end-code", "structure"),
        ("code t begin, then, end-code", "structure"),
        ("code t lda.# end-code", "underflow"),
        ("code t 1 stx.x end-code", "undefined word `stx.x`"),
    ];
    for (source, message) in mistakes {
        let source = format!("{nops} {source}");
        assert_has(&Forth::py65mon().error(&source), message);
        let built = Forth::py65mon()
            .minimal()
            .with("core-ext")
            .built_with(&source)
            .build();
        assert_has(&built.err().unwrap().to_string(), message);
    }
}

#[test]
fn an_error_in_code_restores_the_search_order() {
    let screen = Forth::py65mon().typed("code t frob\norder\n");
    assert_has(&screen, "\nForth   Forth");
}

#[test]
fn immediate_operands_follow_rep_and_sep() {
    let source = "code t $20 sep.# 1 lda.# 1 ldx.# $20 rep.# 1 lda.# end-code  see t";
    let shown = Forth::on("w65c265sxb-flash").output(source);
    assert_has(&shown, "E2 20 A9 01 A2 01 00 C2  20 A9 01 00 ");
    assert_has(&shown, "   01 lda.#\n");
    assert_has(&shown, " 0001 lda.#");
}
