//! The user's words in an image, which go through the whole-program optimizer.

use forth65::compiler::Optimize;

use crate::support::Forth;

/// Each image with `source` in it, and with interrupts or without.
fn images(source: &str) -> impl Iterator<Item = Forth> {
    ["py65mon", "eater", "w65c265sxb"]
        .into_iter()
        .map(move |board| {
            Forth::on(board)
                .without("editor")
                .with("locals")
                .built_with(source)
        })
}

#[test]
fn they_work_with_the_system_and_with_typed_words() {
    let source = ": upto 1+ 1 ?do i loop ;  : sum depth 1 ?do + loop ;
        : fact {: k :} k 2 < if 1 exit then k 1- recurse k * ;
        : safe ['] / catch if 2drop -1 then ;
        : array create cells allot does> swap cells + ;  4 array row
        : squares 4 0 do i i * i row ! loop ;
        : each 4 0 do i row @ over execute loop drop ;
        variable n  : thrice 3 0 do s\" 2 n +!\" evaluate loop n @ ;";
    for forth in images(source) {
        forth.check(
            "5 upto sum .  7 fact .  7 2 safe .  7 0 safe .",
            "15 5040 3 -1",
        );
        forth.check(
            "squares  :noname fact . ; each  0 n ! thrice .",
            "1 1 24 -30336 6",
        );
        forth.check(
            "2 array two  9 1 two !  : t 3 0 do i fact 1 two @ + . loop ; t",
            "10 10 11",
        );
    }
}

#[test]
fn the_stacks_are_checked() {
    let source = ": under + 1+ ;  : deep 1+ recurse ;  : grow begin 1 2 + dup again ;
        : eat begin + 1+ again ;  : split 5 0 do 1+ dup 0 2 pick um/mod 2drop loop ;";
    for forth in images(source) {
        forth.check(
            "' under catch .  0 ' deep catch . drop  ' grow catch .",
            "-4 -5 -3",
        );
        forth.check("1 2 ' eat catch . 2drop  -3 ' split catch . drop", "-4 -10");
    }
}

#[test]
fn control_structures_keep_all_their_cells() {
    let source = ": opening ( n -- n orig ) 1+ 2* 1+ postpone if ;
        : closing ( n orig -- ) postpone then 1+ 2* 1+ postpone literal ;";
    for forth in images(source) {
        forth.check(": t [ 1 opening ] 7 . [ closing ] . ;  0 t 1 t", "13 7 13");
    }
}

#[test]
fn a_word_may_leave_its_caller_also_by_execute() {
    let source = ": ?exit if r> drop then ;  : small dup 2 > ?exit dup . 1+ ;
        : quit-caller r> drop ;  variable hook  ' quit-caller hook !
        : hooked 3 and 1+ dup hook @ execute . 1+ ;";
    for forth in images(source) {
        forth.check("1 small .  3 small .  5 hooked . .", "1 2 3 2 2");
    }
}

#[test]
fn a_loop_is_faster_than_it_is_as_plain_calls() {
    let source = ": total 0 1000 0 do i 3 and + loop ;";
    let [optimized, plain] = [Optimize::Speed, Optimize::None].map(|goal| {
        let forth = Forth::py65mon().built_with(source).optimized(goal);
        let run = forth.run("total .", "");
        assert_eq!(run.output, "1500 ");
        run.session.machine.cycles()
    });
    assert!(2 * optimized < plain, "{optimized} {plain}");
}
