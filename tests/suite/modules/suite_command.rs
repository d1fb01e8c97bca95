//! `forth65 suite`, on a small stand-in for the Forth 2012 test suite.

use crate::command::{Folder, assert_has};

const TESTER: &str = "hex  variable #errors  variable total-errors  variable got  false drop
: t{ ;  : -> got ! ;
: }t got @ = 0= if  1 #errors +! cr .\" INCORRECT RESULT: \" source type cr  then ;";

fn checkout(double_tests: &str) -> Folder {
    Folder::with(&[
        ("src/tester.fr", TESTER),
        ("src/core.fr", "t{ 1 1 + -> 2 }t  t{ 3 -> 3 }t"),
        ("src/utilities.fth", ""),
        ("src/errorreport.fth", ""),
        ("src/doubletest.fth", double_tests),
    ])
}

#[test]
fn it_counts_tests_and_errors_with_the_modules_that_a_file_needs() {
    let call = ["suite", ".", "core.fr", "doubletest.fth", "--minimal"];
    let table = checkout("t{ 1. 2. d< -> -1 }t").call(&call).printed();
    let cells: Vec<&str> = table.split_whitespace().skip(3).collect();
    assert_eq!(cells, ["core.fr", "2", "0", "doubletest.fth", "1", "0"]);

    let wrong = checkout("t{ 1. 2. d< -> 0 }t").call(&call);
    assert!(wrong.stdout.ends_with("1       1\n"), "{wrong:?}");
    assert_has(&wrong.failed(1), &["INCORRECT RESULT: t{ 1. 2. d<"]);
}

#[test]
fn an_image_in_ram_gives_up_its_optimizer_for_room() {
    let call = ["suite", ".", "doubletest.fth", "--board=w65c265sxb"];
    let table = checkout("#14000 allot  t{ 1 -> 1 }t").call(&call).printed();
    assert_has(&table, &["doubletest.fth", "without the optimizer"]);
}
