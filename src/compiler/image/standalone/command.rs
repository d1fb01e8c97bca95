//! The header that makes a program a command of the Davex shell.

use crate::asm::format::davex::{self, Parameter};
use crate::asm::{Section, Symbol};
use crate::compiler::ir::{Program, WordId};
use crate::compiler::stack::calls::Reach;

/// Davex's types of parameter.
const SWITCH: u8 = 0;
const STRING: u8 = 5;

/// It has the strings that `parameter` can ask for, and the options that `switch:` has declared.
pub fn header(program: &Program, main: WordId, reach: &Reach) -> Section {
    let takes_strings = program
        .library_word("parameter")
        .is_some_and(|word| reach.contains(word));
    let count = program
        .runtime_value("#parameters")
        .filter(|_| takes_strings)
        .map_or(0, |count| count.value);
    let strings = (0..count).map(|_| Parameter {
        option: 0,
        kind: STRING,
    });
    let letter = |index: u16| {
        Some(
            program
                .memory
                .byte(program.runtime_value("switch-letters")?.plus(index))?
                .value(),
        )
    };
    let switches = (1..=letter(0).unwrap_or(0).into())
        .filter_map(letter)
        .map(|option| Parameter {
            option,
            kind: SWITCH,
        });
    davex::header(
        Symbol::new("reset").into(),
        &program[main].name,
        &Vec::from_iter(strings.chain(switches)),
    )
}
