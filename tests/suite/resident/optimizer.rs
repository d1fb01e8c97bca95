//! The resident optimizer must not change what a program means.

use super::words::settings;
use crate::support::Forth;

fn check(cases: &[(&str, &str)]) {
    for forth in Forth::machines().filter(|forth| forth.board != "davex") {
        for setting in settings(&forth) {
            for (source, expected) in cases {
                forth.check(&format!("{setting}\n{source}"), expected);
            }
        }
    }
}

#[test]
fn at_nc_limit_0_words_are_plain_calls() {
    let forth = Forth::py65mon();
    let source = "0 nc-limit ! : aaa 0 drop ;";
    forth.check(
        &format!("{source} latestnt wordsize . ' aaa c@ . ' aaa 4 + @ ' drop = ."),
        "6 32 -1",
    );
    let seen = forth.output(&format!("{source} see aaa")).to_lowercase();
    assert!(
        seen.contains("nt:") && seen.contains("xt:") && seen.contains("drop"),
        "{seen}"
    );
}

#[test]
fn shuffles_and_literals_cost_nothing() {
    let size = |source: &str| {
        Forth::py65mon().output(&format!(
            "true uf-strip ! : t {source} ; latestnt wordsize ."
        ))
    };
    assert_eq!(size("swap swap 2dup 2drop >r r> 5 drop"), "0 ");
    assert_eq!(size("3 4 * 2 - cells"), size("20"));
    assert_eq!(size("1+"), "6 ");
}

#[test]
fn uf_strip_takes_the_checks_out() {
    let source = ": a + ; latestnt wordsize true strip-underflow ! : b + ; latestnt wordsize - .";
    Forth::py65mon().check(source, "7");
}

#[test]
fn the_return_stack_means_the_same_inlined_or_called() {
    check(&[
        (": skip r> drop ; : a 1 . skip 2 . ; : b a 3 . ; b", "1 3"),
        (": skip r> drop ; : a skip ; : b a 3 . ; b", "3"),
        (
            ": skip2 r> drop r> drop ; : a skip2 ; : b a 1 . ; : c b 2 . ; c",
            "2",
        ),
        (": skip r> drop ; : a ['] skip execute ; : b a 3 . ; b", "3"),
        (
            ": yield r> r> swap >r >r ; : a 1 . yield 3 . ; : b a 2 . ; b",
            "1 2 3",
        ),
        (": a >r 1+ r> ; : b >r a r@ r> ; 1 2 3 b . . . .", "3 3 2 2"),
        (": a s\" in\" ; : b a type a type ; b", "inin"),
    ]);
}

#[test]
fn a_variable_is_read_when_the_source_says() {
    check(&[
        (
            "variable x variable y : t x @ y @ x ! y ! ; 1 x ! 2 y ! t x ? y ?",
            "2 1",
        ),
        ("variable x : t x @ >r 5 swap ! r> ; 1 x ! x t .", "1"),
        ("variable x : t x @ 8 lshift 1+ x ! ; 2 x ! t x ?", "513"),
        ("create b 1 c, 2 c, 3 c, : t b @ b 1+ ! ; t b 1+ ?", "513"),
        (
            "create b 1 c, 2 c, 3 c, : t b @ swap ! ; b 1+ t b 1+ ?",
            "513",
        ),
        (
            "variable x : t x @ swap if 9 x ! then ; 1 x ! 1 t . 0 t .",
            "1 9",
        ),
    ]);
}

#[test]
fn a_byte_is_tested_alone() {
    let source =
        "create b 0 c, 1 c, : t -256 over xor swap c@ if 1 else 2 then nip ; b t . b 1+ t .";
    check(&[(source, "2 1")]);
}

#[test]
fn nothing_is_below_0() {
    check(&[(
        ": t dup 2* 0 u< ; : u + 0 u< if 1 else 2 then ; 1 t . . 1 2 u .",
        "0 1 2",
    )]);
}

#[test]
fn loops_keep_their_indexes() {
    check(&[
        (": a 2 0 do loop ; : t 3 0 do a i . loop ; t", "0 1 2"),
        (
            ": t 3 1 do i 0 do 1 0 do loop j . i . loop loop ; t",
            "1 0 2 0 2 1",
        ),
        (": t 300 298 do 2 0 do j . loop loop ; t", "298 298 299 299"),
        (": t 20 1 do i . i +loop ; t", "1 2 4 8 16"),
        (
            ": a 9 0 do 9 0 do i . unloop unloop exit loop loop ; : t 3 1 do a i . loop ; t",
            "0 1 0 2",
        ),
        (": t 0 200 0 do i cells + loop ; t u.", "39800"),
        (": t 0 3 0 do .\" .\" i + loop ; t .", "...3"),
    ]);
}

#[test]
fn a_loop_is_closed_once_whatever_the_source_says() {
    let forth = Forth::py65mon();
    forth.check(
        ": a 9 0 do i . exit loop ; : t 3 1 do a i . loop ; t",
        "0 1 0 2",
    );
    for source in [
        ": t i ;",
        ": t 9 0 do j loop ;",
        ": t 9 0 do cr unloop loop ;",
    ] {
        assert!(forth.error(source).contains("counted loops"), "{source}");
    }
}

#[test]
fn choices_are_made_in_place() {
    check(&[
        (": t 7 swap ?dup if + then ; 0 t . 2 t .", "7 9"),
        (": t ?dup 0= if 5 then ; 0 t . 256 t .", "5 256"),
        (": t ?dup 0= ; 0 t . 3 t . .", "-1 0 3"),
        (": t 2dup min . 2dup max . - abs . ; -3 300 t", "-3 300 303"),
    ]);
}

#[test]
fn long_definitions_and_far_branches() {
    let far = format!(
        ": t if {} then ; 1 2 1 t . . 1 2 0 t . .",
        "over + 7 lshift swap ".repeat(2)
    );
    let long = format!(
        ": t 3 0 do dup if\n{}then loop ; 1 t . 0 t .",
        "1+ 3 + 2 - \n".repeat(60)
    );
    check(&[(&far, "384 -16256 2 1"), (&long, "361 0")]);
}

#[test]
fn machine_code_may_be_laid_down_in_a_definition() {
    let source = ": t 1 2 3 [ $E8 c, $E8 c, ] + ; : u t 1+ ; u .";
    Forth::py65mon().check(source, "4");
}
