use super::{assert_has, full_systems};
use crate::support::Forth;

#[test]
fn every_word_outside_the_standard_is_in_the_default_image() {
    let words = "nc-limit strip-underflow always-native never-native allow-native compile-only
        find-name name>int int>name latestnt latestxt wordsize >order editor-wordlist
        assembler-wordlist root-wordlist 0 1 2 -rot bounds ud. ud.r number digit? -leading cleave
        hexstore execute-parsing input>r r>input input output havekey useraddr bell cold disasm ed:
        block-read block-write block-read-vector block-write-vector blkbuffer buffblocknum
        buffstatus block-ramdrive-init block-c65-init at-xy key? page";
    let ask = |word| format!("[undefined] {word} [if] .( {word} ) [then]\n");
    let source: String = words
        .split_whitespace()
        .chain(["absent"])
        .map(ask)
        .collect();
    full_systems().for_each(|forth| forth.check(&source, "absent"));
}

#[test]
fn text_words_have_talis_effects() {
    let cases = [
        (r#"s" $10" number . s" 1." number d."#, "16 1"),
        ("'7' digit? . . 'a' digit? . .", "-1 7 0 97"),
        (r#"s"  ab  cd e" cleave type '|' emit type"#, "ab|cd e"),
        (r#"s" 65 no 66" pad hexstore pad swap type"#, "AB"),
        (r#"s" v" ' variable execute-parsing  3 v ! v ?"#, "3"),
        (": t input>r 0 >in ! parse-name type r>input ;\n5 t .", "55"),
        ("-1. ud. 7. 3 ud.r", "4294967295   7"),
        ("hex 9 A at-xy page", "\x1b[11;10H\x1b[2J\x1b[1;1H"),
        (
            ": x ; latestnt name>int ' x = . ' x int>name latestnt = . latestxt ' x = .",
            "-1 -1 -1",
        ),
    ];
    for forth in full_systems() {
        cases
            .iter()
            .for_each(|(source, expected)| forth.check(source, expected));
        assert_has(&forth.error(r#"s" 1x" number"#), "`1x`");
    }
}

#[test]
fn a_string_goes_on_in_the_next_line() {
    let long = "x".repeat(200);
    let source = format!(": t s\" {long}\n{long}\n\" nip . .\" a\nb\" ;  t");
    for forth in full_systems() {
        forth.check(&format!("{source} s\\\" \\tc\nd\" type"), "400 ab\tcd");
    }
    Forth::py65mon().built_with(&source).check("t", "400 ab");
}

#[test]
fn emit_and_key_go_through_their_vectors() {
    let source = "assembler-wordlist >order  variable caught
        here caught sta rts constant keep   here 'k' lda.# rts constant give  previous
        : through ( xt code vector -- ) dup @ >r dup >r ! execute r> r> swap ! ;
        'e' ' emit keep output through  caught c@ emit
        ' key give input through emit   ' key? give havekey through .";
    full_systems().for_each(|forth| forth.check(source, "ek-1"));
}

#[test]
fn a_routine_can_pass_a_character_on_to_the_first_vector() {
    let source = "assembler-wordlist >order  here inc.a output @ jmp output !  .( HAL)";
    full_systems().for_each(|forth| forth.check(source, "IBM"));
}
