//! What a standalone program tells a shell of itself.

use crate::asm::format::{Argument, Command};
use crate::compiler::ir::{Known, Program, Reach, WordId};

/// It takes the strings that `parameter` can ask for, and the switches that `switch:` has declared.
pub fn of(program: &Program, main: WordId, reach: &Reach) -> Command {
    let takes_strings = program
        .find(Known::Parameter)
        .is_some_and(|word| reach.contains(word));
    let count = program
        .value(Known::ParameterCount)
        .filter(|_| takes_strings)
        .map_or(0, |count| count.value);
    let strings = (0..count).map(|_| Argument::Text);
    let letter = |index: u16| {
        let letters = program.value(Known::SwitchLetters)?;
        Some(program.memory.byte(letters.plus(index))?.value())
    };
    let switches = (1..=letter(0).unwrap_or(0).into()).filter_map(letter);
    Command {
        entry: Known::Reset.symbol(),
        title: program[main].name.clone(),
        arguments: strings.chain(switches.map(Argument::Switch)).collect(),
    }
}
