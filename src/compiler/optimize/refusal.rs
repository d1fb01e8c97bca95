//! Refuses what is left in a program that a standalone image cannot do faithfully.

use std::collections::BTreeSet;

use crate::compiler::ir::{Origin, Program, Reach, WordId};
use crate::compiler::ssa::{Module, Op, Operand};
use crate::source::{Diagnostic, Kind};

/// A note such as "`go` calls `setup`, which calls `evaluate`".
pub fn chain_of_calls(program: &Program, reach: &Reach, word: WordId) -> String {
    // The first is the start-up word, which the user did not write.
    let names: Vec<_> = reach
        .chain(word)
        .iter()
        .skip(1)
        .map(|&word| format!("`{}`", program[word].name))
        .collect();
    format!("chain of calls: {}", names.join(" -> "))
}

pub fn check(
    program: &Program,
    module: &Module,
    alive: &BTreeSet<Origin>,
    reach: &Reach,
) -> Result<(), Diagnostic> {
    let mut faults = Vec::new();
    for (&owner, function) in &module.functions {
        for instruction in function.instructions() {
            let marked =
                instruction
                    .arguments
                    .iter()
                    .find_map(|operand| match operand.constant()?.origin {
                        Origin::Return(word) => Some(word),
                        _ => None,
                    });
            let (word, reason) = match (instruction.op, marked) {
                (Op::Refused(word), _) if program[word].steps().is_none() => {
                    (word, "needs the dictionary or the text interpreter")
                }
                (Op::Refused(word), _) | (_, Some(word)) => (word, "uses a return address as data"),
                (Op::Returned, _) => (owner, "uses a return address as data"),
                _ => continue,
            };
            faults.push((word, reason, instruction.position.clone()));
        }
        let operands = function.blocks.iter().flat_map(|block| block.operands());
        faults.extend(
            operands
                .filter_map(Operand::constant)
                .find_map(|cell| match cell.origin {
                    Origin::Return(word) => Some((
                        word,
                        "uses a return address as data",
                        program[word].position.clone(),
                    )),
                    Origin::Name(_) => Some((
                        owner,
                        "uses a name in the dictionary",
                        program[owner].position.clone(),
                    )),
                    _ => None,
                }),
        );
    }
    faults.extend(alive.iter().find_map(|origin| match *origin {
        Origin::Name(word) => Some((word, "has its name token stored in data", None)),
        _ => None,
    }));
    let Some((word, reason, position)) = faults
        .into_iter()
        .min_by_key(|&(word, ..)| reach.chain(word).len())
    else {
        return Ok(());
    };
    let error = Diagnostic::new(format!(
        "`{}` {reason}, so it cannot be part of a standalone program",
        program[word].name
    ));
    let error = error
        .of(Kind::Refused)
        .note(chain_of_calls(program, reach, word));
    Err(position.iter().fold(error, Diagnostic::at))
}
