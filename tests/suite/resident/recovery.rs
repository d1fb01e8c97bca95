//! Mistakes at the prompt: each throws its code, says what is wrong, and leaves a working system.

use crate::support::Forth;

/// The source, its code, and how Tali-like systems word it.
const MISTAKES: &[(&str, i16, &str)] = &[
    ("drop", -4, ">drop< Data stack underflow"),
    (": t 1 + + ; 1 t", -4, ">t< Data stack underflow"),
    (": t begin drop again ; t", -4, ">t< Data stack underflow"),
    (": t begin 1 again ; t", -3, ">t< Data stack overflow"),
    (": t begin here again ; t", -3, ">t< Data stack overflow"),
    (": t 1000 0 do i loop ; t", -3, ">t< Data stack overflow"),
    (": t recurse ; t", -5, ">t< Return stack overflow"),
    (
        ": t 9 0 do recurse loop ; t",
        -5,
        ">t< Return stack overflow",
    ),
    (
        "defer d : t d ; ' t is d t",
        -5,
        ">t< Return stack overflow",
    ),
    ("1 0 /", -10, ">/< Division by zero"),
    (": t 1 0 0 um/mod ; t", -10, ">t< Division by zero"),
    (": t begin 99 allot again ; t", -8, ">t< Dictionary full"),
    ("-9999 allot", -8, ">allot< Dictionary full"),
    (": t if ;", -22, ">;< Unbalanced control structure"),
    (": t then ;", -22, ">then< Unbalanced control structure"),
    (
        ": t begin loop ;",
        -22,
        ">loop< Unbalanced control structure",
    ),
    (": t leave ;", -22, ">leave< Unbalanced control structure"),
    (": t frob ;", -13, ">frob< Undefined word or invalid number"),
    ("if", -14, ">if< Interpreting a compile-only word"),
    (": t [ : u", -29, "Already in compile mode"),
    ("5 constant c 6 to c", -32, ">c< Wrong kind of word"),
];

fn subroutine_machines() -> impl Iterator<Item = Forth> {
    Forth::machines().filter(|forth| forth.board != "davex")
}

#[test]
fn each_mistake_throws_its_standard_code() {
    for forth in Forth::machines().map(|forth| forth.with("core-ext,exception")) {
        for (source, code, _) in MISTAKES {
            let test = format!(": try s\" {source}\" evaluate ; ' try catch .");
            forth.check(&test, &code.to_string());
        }
    }
}

#[test]
fn each_mistake_names_its_word_and_leaves_a_prompt() {
    for forth in subroutine_machines() {
        for setting in ["", "0 nc-limit !"] {
            for (source, _, message) in MISTAKES {
                let screen = forth.typed(&format!("{setting}\n{source}\ndepth . 6 7 * .\n"));
                assert!(screen.contains(message), "{}: {screen}", forth.board);
                assert!(
                    screen.trim_end().ends_with("0 42  ok"),
                    "{}: {screen}",
                    forth.board
                );
            }
        }
    }
}

#[test]
fn an_unfinished_definition_is_discarded() {
    for forth in subroutine_machines() {
        let keys = "variable h here h ! unused\n: t 1 if 9 0 do frob\nh @ here = . t\n";
        let screen = forth.typed(keys);
        assert!(screen.contains("t -1 >t< Undefined"), "{screen}");
        let screen = forth.typed("variable u unused u !\n: t 1 if 9 0 do frob\nu @ unused - .\n");
        assert!(screen.trim_end().ends_with(". 0  ok"), "{screen}");
    }
}

#[test]
fn the_stack_holds_36_cells() {
    for forth in Forth::machines() {
        forth.check(&format!("{} depth .", "1 ".repeat(36)), "36");
        forth.check(": t 36 0 do i loop 35 0 do + loop ; t .", "630");
    }
}

#[test]
fn a_definition_that_fills_the_dictionary_is_discarded() {
    let keys = format!(
        "unused 40 - allot\n: t {} ;\nt\n2 3 + .\n",
        "dup . ".repeat(20)
    );
    let screen = Forth::py65mon().typed(&keys);
    assert!(screen.contains("Dictionary full"), "{screen}");
    assert!(screen.contains(">t< Undefined"), "{screen}");
    assert!(screen.trim_end().ends_with("5  ok"), "{screen}");
}

#[test]
fn an_overlong_line_is_refused_whole() {
    for forth in subroutine_machines() {
        let screen = forth.typed(&format!("{:>256}\n{:<257}\n", "1 .", "2 ."));
        assert!(screen.contains("1 . 1  ok"), "{screen}");
        assert!(
            screen.trim_end().ends_with("  Line or string too long"),
            "{screen}"
        );
    }
}

#[test]
fn the_users_zero_page_is_left_alone() {
    let mistakes: String = MISTAKES
        .iter()
        .map(|(source, ..)| format!("{source}\n"))
        .collect();
    let keys = format!(": n 0 256 128 do i c@ 90 = - loop ; 128 128 90 fill\n{mistakes}n .\n");
    assert!(
        Forth::py65mon()
            .typed(&keys)
            .trim_end()
            .ends_with("128  ok")
    );
}
