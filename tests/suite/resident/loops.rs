//! Leaving a counted loop early, in typed code.

use super::words::settings;
use crate::support::Forth;

/// Each resident compiler.
fn systems() -> impl Iterator<Item = Forth> {
    let plain = ["py65mon", "w65c265sxb"].map(|board| Forth::on(board).without("optimizer"));
    Forth::machines().chain(plain).map(|it| it.with("locals"))
}

/// Each source defines `t`. It is called from a loop, whose index must survive.
fn check_on(systems: impl Iterator<Item = Forth>, cases: &[(&str, &str)]) {
    for forth in systems {
        for setting in settings(&forth) {
            for (source, expected) in cases {
                let caller = ": go 302 300 do t i . loop ; go depth .";
                let expected = format!("{expected} 300 {expected} 301 0");
                forth.check(&format!("{setting}\n{source}\n{caller}"), &expected);
            }
        }
    }
}

#[rustfmt::skip]
const STANDARD: &[(&str, &str)] = &[
    (": t 9 0 do i 3 = if unloop exit else i . then loop ;", "0 1 2"),
    (": t 9 0 do i 3 < if i . else unloop exit then loop ;", "0 1 2"),
    (": t 9 0 do i 2 = if unloop exit .\" never\" else i . then 1 +loop ;", "0 1"),
    (": t 9 0 do i 2 = if unloop abort else i . then i if leave then loop ;", "0 1"),
    (": t 9 0 do i case 2 of unloop exit endof 1 of 7 . endof i . endcase loop ;", "0 7"),
    (": t 9 0 do i case 0 of 5 . endof unloop drop exit endcase loop ;", "5"),
    (": t 9 0 do i . i case 0 of unloop endof abort endcase exit loop ;", "0"),
    (": t 9 0 do i . i 2 = dup if unloop then if exit then loop ;", "0 1 2"),
    (": t 9 0 do i . i 1 < if 0 else unloop -1 then if exit then i . loop ;", "0 0 1"),
    (": t 9 7 do 9 0 do i . i dup if unloop then if unloop exit then loop loop ;", "0 1"),
    (": t 9 4 do i . unloop 0 if 1 . exit else 2 . exit then loop ;", "4 2"),
    (": t 9 4 do i . 0 if unloop 1 else unloop 2 then . exit loop ;", "4 2"),
    (": t 9 4 do 9 0 do i . unloop i . unloop exit loop loop ;", "0 4"),
    (": t 9 4 do 9 2 do 9 0 do unloop j . i . unloop unloop exit loop loop loop ;", "4 2"),
    (": t 9 4 do 9 0 do unloop 1 0 do j . loop unloop exit loop loop ;", "4"),
    (": t 9 4 do 9 0 do i . unloop unloop exit i . j . loop i . loop ;", "0"),
    (": t 7 >r 9 0 do i . i if unloop r> . exit then loop r> drop ;", "0 1 7"),
    (": t 9 0 do i >r r@ . r@ if r> drop unloop exit else r> drop then loop ;", "0 1"),
    (": t 9 0 do 2 begin dup . dup while 1- i if drop unloop exit then repeat drop loop ;", "2 1 0 2"),
    (": t begin 1 while 9 0 do i . i if unloop exit else 5 . then loop repeat ;", "0 5 1"),
    (": s 9 0 do i . i if unloop r> drop exit then loop ; : t s 8 . ;", "0 1"),
    (": out postpone unloop postpone exit ; immediate : t 9 0 do i . i if out then loop ;", "0 1"),
    (": t 9 0 do i . i if [ ' unloop compile, ] exit then loop ;", "0 1"),
];

#[test]
fn unloop_may_stand_wherever_the_standard_allows() {
    check_on(
        systems().chain([Forth::on("davex-roomy").with("core-ext")]),
        STANDARD,
    );
}

#[test]
#[rustfmt::skip]
fn exit_discards_the_loops_that_are_still_open() {
    check_on(systems(), &[
        (": t 9 0 do i 5 = if exit then loop ; : t t 1 . ;", "1"),
        (": t 9 0 ?do i . i if exit else 7 . then 1 +loop ;", "0 7 1"),
        (": t 9 4 do 9 0 do i . i if exit then loop loop ;", "0 1"),
        (": t 9 4 do 9 0 do i . i if unloop i . exit then loop loop ;", "0 1 4"),
        (": t 9 0 do i 5 = if unloop exit then i . i if exit then loop ;", "0 1"),
        (": t 9 0 do 9 0 do leave loop i . i if exit then loop ;", "0 1"),
        (": t 9 0 do i case 5 of exit endof 1 of exit endof endcase i . loop ;", "0"),
        (": t 9 0 do i >r r@ . r@ if r> drop exit else r> drop then loop ;", "0 1"),
        (": t 1 0 do loop 2 . exit 3 . ;", "2"),
        (": s {: a b :} 9 0 do a . i if exit then loop ; : t 3 {: c :} 1 2 s c . ;", "1 1 3"),
        (": s {: a :} 9 0 do a . i if unloop exit then loop ; : t 3 {: c :} 1 s c . ;", "1 1 3"),
        (": out postpone exit ; immediate : t 9 0 do i . i if out then loop ;", "0 1"),
    ]);
}

/// Where a loop is two cells of the return stack, programs have dropped those.
#[test]
fn a_loop_that_was_dropped_by_hand_is_not_discarded_again() {
    let two_cells = systems().filter(|it| *it != Forth::py65mon().with("locals"));
    for forth in two_cells {
        for drop in ["r> drop r> drop", "2r> 2drop", "r> r> 2drop"] {
            let source = format!(": t 9 0 do i . i if {drop} exit then loop ; : u t 5 . ; u");
            forth.check(&source, "0 1 5");
        }
    }
}

#[test]
fn a_structure_is_still_checked_against_its_tag() {
    for forth in systems() {
        for body in [
            "else",
            "endof",
            "begin then",
            "1 if until",
            "case else",
            "1 0 do then",
        ] {
            let error = forth.error(&format!(": t {body} ;"));
            assert!(error.contains("control structure"), "{body}: {error}");
        }
    }
}
