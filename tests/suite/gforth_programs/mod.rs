//! Programs that come with Debian's gforth: Forth that was not written for this compiler.
//! They are read from where it installs them. `forth/` has the words that drive them.

mod modes;
pub mod shipped;

use modes::Program;
use shipped::{adapted, file};

use crate::command::assert_has;

/// One piece to a line. With the seed of `steady-game.fs`, they fill three rows. A dot does nothing.
const TETRIS_KEYS: &str = concat!(
    "x",
    "lkk ",
    "lllllkkk .",
    "llkkk .",
    "jkk ",
    "jjjkk .",
    "jjjkk .",
    "....kkklllll .",
    "jjj ...",
    "jkk ...",
    // Pause, go on, redraw, quit, and decline another game.
    "px\x0Cqn",
);

const SOKOBAN_KEYS: &str = concat!(
    // In the game's own first level: a step, an arrow key, a step, a wall, help, and quit.
    "k\x1B[Dhj?q",
    "ljkl",
    "llhjlljlk",
);

/// The benchmarks' random numbers are compared as signed ones. With 15 bits they are the same at
/// any width of cell.
const NARROW_RANDOM: (&str, &str) = ("65535", "32767");

fn numbers(text: &str) -> Vec<i32> {
    let words = text.split_whitespace();
    words.map(|word| word.parse().unwrap()).collect()
}

#[test]
#[ignore = "needs gforth"]
fn outside_tetris_clears_three_lines() {
    let program = Program {
        prelude: file("compat/vocabulary.fs"),
        source: include_str!("forth/steady-game.fs").to_owned() + &file("tt.fs"),
        driver: include_str!("forth/tetris.fs"),
        modules: &["double", "facility", "search", "string"],
        keys: TETRIS_KEYS,
        is_large: true,
    };
    assert_has(&program.agreed_output(), &["lines 3 pieces 10 "]);
}

#[test]
#[ignore = "needs gforth"]
fn outside_sokoban_is_solved() {
    // All 85 levels would not fit in the RAM.
    let game = file("sokoban.fs");
    let (two_levels, _) = game.split_once("003 new-maze").unwrap();
    let program = Program {
        source: two_levels.into(),
        driver: include_str!("forth/sokoban.fs"),
        modules: &["facility"],
        keys: SOKOBAN_KEYS,
        ..Program::default()
    };
    let output = program.agreed_output();
    assert_has(
        &output,
        &[
            "Level:  1 Score:    0 Moves:      3 Rocks:  6",
            "Level:  5 Score:    3 Moves:     17 Rocks:  0",
        ],
    );
}

#[test]
#[ignore = "needs gforth"]
fn outside_gray_makes_a_calculator() {
    // On a system that it does not know, Gray allots less for a node than it then uses.
    let as_on_gforth = ("s\" gforth\" environment?", "0 0 -1");
    let program = Program {
        source: adapted("gray.fs", &[as_on_gforth]),
        driver: include_str!("forth/gray.fs"),
        is_large: true,
        ..Program::default()
    };
    let output = program.agreed_output();
    assert_has(
        &output,
        &[
            "((((12))))*(3+(4-(5+6*7))) = -480",
            "4*(5+)-1 = error, with 3 left",
        ],
    );
}

#[test]
#[ignore = "needs gforth"]
fn outside_mini_oof_measures_shapes() {
    let program = Program {
        source: file("mini-oof.fs"),
        driver: include_str!("forth/mini-oof.fs"),
        modules: &["string"],
        ..Program::default()
    };
    let output = program.agreed_output();
    assert_has(
        &output,
        &["[ half box area 15 box area 12 ] area 27", "total 372"],
    );
}

#[test]
#[ignore = "needs gforth"]
fn outside_objects_keeps_accounts() {
    let structures = file("compat/struct.fs");
    let lines = structures.split_inclusive('\n');
    let program = Program {
        prelude: lines.filter(|line| !line.contains("float%")).collect(),
        source: file("objects.fs"),
        driver: include_str!("forth/objects.fs"),
        modules: &["memory", "search"],
        is_large: true,
        ..Program::default()
    };
    let output = program.agreed_output();
    assert_has(
        &output,
        &["refused 77 account 1 has 100", "account 3 has 417 at 25"],
    );
}

#[test]
#[ignore = "needs gforth"]
fn outside_dynamic_strings_are_edited() {
    let compatibility = ["compat/anslocal.fs", "compat/assert.fs", "compat/loops.fs"];
    let program = Program {
        prelude: compatibility.map(file).concat(),
        source: file("string.fs"),
        driver: include_str!("forth/strings.fs"),
        modules: &["locals", "memory", "string"],
        ..Program::default()
    };
    let output = program.agreed_output();
    assert_has(&output, &["<97531/saucers/and/plates/stack/tall/>"]);
}

#[test]
#[ignore = "needs gforth"]
fn outside_sieve_benchmark_counts_primes() {
    let program = Program {
        source: adapted("siev.fs", &[("1000 0", "2 0"), ("( . ) drop", ".")]),
        driver: ": go  main ;",
        ..Program::default()
    };
    assert_eq!(numbers(&program.agreed_output()), [1899]);
}

#[test]
#[ignore = "needs gforth"]
fn outside_bubble_benchmark_sorts() {
    // Each sort leaves a 1 on the stack.
    let go = ": go  main drop dump-list  bubble-sort-with-flag drop dump-list ;";
    let program = Program {
        source: adapted("bubble.fs", &[("6000", "60"), NARROW_RANDOM]),
        driver: go,
        ..Program::default()
    };
    let lists = numbers(&program.agreed_output());
    let (plain, with_flag) = lists.split_at(60);
    assert!(plain.is_sorted_by(|one, next| one > next), "{plain:?}");
    assert_eq!(plain, with_flag);
}

#[test]
#[ignore = "needs gforth"]
fn outside_matrix_benchmark_multiplies() {
    const ORDER: usize = 7;
    let go = ": show  mat-byte-size mybounds do i ? cell +loop ;
        : go  main  ima show imb show imr show ;";
    let order = format!("{ORDER} constant");
    let program = Program {
        source: adapted("matrix.fs", &[("200 constant", &order), NARROW_RANDOM]),
        driver: go,
        ..Program::default()
    };
    let cells = numbers(&program.agreed_output());
    let at =
        |matrix: usize, row: usize, column: usize| cells[(matrix * ORDER + row) * ORDER + column];
    for (row, column) in (0..ORDER * ORDER).map(|it| (it / ORDER, it % ORDER)) {
        let terms = (0..ORDER).map(|it| at(0, row, it) * at(1, it, column));
        assert_eq!(at(2, row, column), terms.sum::<i32>());
    }
    assert!(cells.iter().any(|&cell| cell < -1000), "{cells:?}");
}

#[test]
#[ignore = "needs gforth"]
fn outside_fibonacci_benchmark_recurses() {
    let program = Program {
        source: file("fib.fs"),
        driver: ": go  18 fib . ;",
        ..Program::default()
    };
    assert_eq!(numbers(&program.agreed_output()), [4181]);
}
