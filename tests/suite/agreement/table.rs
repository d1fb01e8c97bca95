//! The rows of `programs.tsv`, in every mode.
//!
//! `input` defines `go`, with ⏎ for a line break. `boards` narrows the boards, and `with` adds modules.
//! Where `refusal` is filled in, an error at a line of the source will do instead, if it has that text.

use super::{BOARDS, MODES, outcome};
use crate::support::Forth;

const TABLE: &str = include_str!("programs.tsv");

fn faults(row: &str) -> Vec<String> {
    let columns = Vec::from_iter(row.split('\t'));
    let [kind, boards, with, input, output, refusal] = columns[..] else {
        panic!("a row has six columns: {row}");
    };
    let boards = match boards {
        "" => BOARDS.to_vec(),
        some => some.split(' ').collect(),
    };
    let mut faults = Vec::new();
    for (board, mode) in boards.iter().flat_map(|it| MODES.map(|mode| (it, mode))) {
        let forth = match with {
            "" => Forth::on(board),
            modules => Forth::on(board).with(modules),
        };
        match outcome(&forth, &input.replace('⏎', "\n"), mode) {
            Ok(printed) if printed == output => {}
            Err(error)
                if !refusal.is_empty()
                    && error.message.contains(refusal)
                    && error.position.iter().any(|at| at.file.name() == "built.fs") => {}
            wrong => faults.push(format!("{kind}, {board}, {mode:?}: {input}\n  {wrong:?}")),
        }
    }
    faults
}

fn check_every_other_row(first: usize) {
    let rows = TABLE.lines().skip(1 + first).step_by(2);
    let faults = Vec::from_iter(rows.flat_map(faults));
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn the_odd_rows_agree() {
    check_every_other_row(0);
}

#[test]
fn the_even_rows_agree() {
    check_every_other_row(1);
}
