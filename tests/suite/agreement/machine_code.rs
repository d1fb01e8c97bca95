//! Machine code that runs tokens, or is run by one, means the same in every mode.

use forth65::compiler::Optimize;

use super::{MODES, Mode, outcome};
use crate::support::Forth;

fn check(board: &str, source: &str, expected: &str) {
    let forth = Forth::on(board).with("assembler");
    for mode in MODES {
        let printed = outcome(&forth, source, mode).map_err(|error| error.to_string());
        assert_eq!(
            printed.as_deref(),
            Ok(expected),
            "{board}, {mode:?}: {source}"
        );
    }
}

#[test]
fn machine_code_calls_forth() {
    for board in ["py65mon", "w65c265sxb-flash"] {
        for (source, expected) in [
            (
                "code star 42 lda.# push-a ' emit jsr end-code : go star star ;",
                "**",
            ),
            // The caller's values outlast the slots of what is called.
            (
                "variable v : mix v @ 3 * + dup v ! 7 / ; code twice ' mix jsr ' mix jsr end-code
                : go 1 v ! 3 0 do i 100 * dup twice + . loop v @ . ;",
                "1 157 827 4390",
            ),
            (
                "variable n defer d code down ' d jsr end-code
                :noname dup if dup 1- down + then ; is d : go 9 down . ;",
                "45",
            ),
            (
                "code fail ' throw jmp end-code : t 7 fail 1 . ; : go 5 ['] t catch . . ;",
                "7 5",
            ),
            // One table has tokens that machine code calls, and the other has none.
            (
                ": a 1+ ; : b 2* ; : c 3 + ; code ca ' a jsr end-code
                create t ' a , ' b , create u ' c , ' negate ,
                : go 2 0 do 5 t i cells + @ execute ca u i cells + @ execute . loop ;",
                "10 -11",
            ),
            (
                "assembler-wordlist >order : go 65 [ ' emit jsr ] 1 . ;",
                "A1",
            ),
        ] {
            check(board, source, expected);
        }
    }
}

#[test]
fn a_code_word_calls_another_with_its_registers() {
    let source = "code give push-a end-code code seven 7 lda.# ' give jsr end-code : go seven . ;";
    check("py65mon", source, "7");
    check("w65c265sxb-flash", source, "7");
    let source = "code one 1 lda.# push-a end-code code two 2 lda.# ' one 2 + jmp end-code
        : go one . two . ;";
    check("py65mon", source, "1 2");
}

#[test]
fn machine_code_jumps_to_a_token() {
    let callers = ": sq dup * ; create t ' sq , ' 1+ , : go 2 0 do 5 t i cells + @ ex . loop ;";
    for (board, code) in [
        (
            "py65mon",
            "0 lda.zx v sta 1 lda.zx v 1+ sta inx inx v jmp.i",
        ),
        ("py65mon", "' 1- jsr 1 lda.zx pha 0 lda.zx pha inx inx"),
        ("w65c265sxb-flash", "v sty 0 ldy.zx inx inx v jmp.i"),
        ("w65c265sxb-flash", "dey phy 0 ldy.zx inx inx rts"),
    ] {
        let source = format!("variable v code ex {code} end-code\n{callers}");
        check(board, &source, "25 6");
    }
}

#[test]
fn the_token_of_a_code_word_is_its_code() {
    let source = "code nine 9 lda.# push-a end-code variable v
        : go ['] nine v ! v @ c@ . v @ execute . v @ catch . . ;";
    check("py65mon", source, "169 9 0 9");
    check("w65c265sxb-flash", source, "169 9 0 9");
    let source = "code bump lows inc.x end-code code twice ' bump jsr ' bump jsr end-code
        create t ' bump , ' twice , : go 2 0 do 5 t i cells + @ execute . loop ;";
    let printed = outcome(
        &Forth::on("searle"),
        source,
        Mode::Standalone(Optimize::Speed),
    );
    assert_eq!(printed.unwrap(), "6 7");
}

#[test]
fn data_that_is_executed_gets_a_warning() {
    let source = ": hi 1+ ; create m $4c c, ' hi ,\n: go 0 m execute . ;";
    let forth = Forth::py65mon().built_with(source).main("go");
    let warning = forth.target().built().unwrap().warnings[0].to_string();
    assert!(
        warning.starts_with("built.fs:2:10: this runs data space"),
        "{warning}"
    );
    assert_eq!(forth.typed(""), "1 ");
}
