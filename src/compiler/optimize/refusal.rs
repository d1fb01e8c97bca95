//! Refuses what is left in a program that a standalone image cannot do faithfully.

use std::collections::BTreeMap;

use super::{Optimized, Surroundings};
use crate::compiler::ir::{Known, Origin, Program, Reach, WordId};
use crate::compiler::ssa::{Function, Module, Op, Operand};
use crate::source::{Diagnostic, Kind, Position};

/// A note such as "`go` calls `setup`, which calls `evaluate`".
pub fn chain_of_calls(program: &Program, reach: &Reach, word: WordId) -> String {
    // It begins with the start-up word, which the user did not write.
    let names: Vec<_> = reach
        .chain(word)
        .iter()
        .skip(1)
        .filter(|&&word| program[word].name != Known::Main.name())
        .map(|&word| format!("`{}`", program[word].name))
        .collect();
    format!("chain of calls: {}", names.join(" -> "))
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Reason {
    Dictionary,
    ReturnAddress,
    LeavesExecutor,
    Name,
    StoredName,
}

impl Reason {
    fn text(self) -> &'static str {
        match self {
            Self::Dictionary => "needs the dictionary or the text interpreter",
            Self::ReturnAddress => "uses a return address as data",
            Self::LeavesExecutor => "reaches for its return address and is run by its token",
            Self::Name => "uses a name in the dictionary",
            Self::StoredName => "has its name token stored in data",
        }
    }
}

type Fault = (WordId, Reason, Option<Position>);

fn faults_in(
    program: &Program,
    surroundings: &Surroundings,
    owner: WordId,
    function: &Function,
) -> Vec<Fault> {
    let mut faults = Vec::new();
    for instruction in function.instructions() {
        let mut constants = instruction.arguments.iter().filter_map(|it| it.constant());
        let marked = constants.find_map(|cell| match cell.origin {
            Origin::Return(word) => Some(word),
            _ => None,
        });
        let (word, reason) = match (instruction.op, marked) {
            (Op::Refused(word), _) if program[word].steps().is_none() => (word, Reason::Dictionary),
            (Op::Refused(word), _) if surroundings.leaving_tokens.contains(&word) => {
                (word, Reason::LeavesExecutor)
            }
            (Op::Refused(word), _) | (_, Some(word)) => (word, Reason::ReturnAddress),
            (Op::Returned, _) => (owner, Reason::ReturnAddress),
            _ => continue,
        };
        faults.push((word, reason, instruction.position.clone()));
    }
    let operands = function.blocks.iter().flat_map(|block| block.operands());
    let mut constants = operands.filter_map(Operand::constant);
    let in_operand = constants.find_map(|cell| match cell.origin {
        Origin::Return(word) => Some((word, Reason::ReturnAddress)),
        Origin::Name(_) => Some((owner, Reason::Name)),
        _ => None,
    });
    faults.extend(in_operand.map(|(word, why)| (word, why, program[word].position.clone())));
    faults
}

/// `unbalanced` has the words whose `>r` has no `r>`, which is then the likely cause.
pub fn check(
    program: &Program,
    optimized: &Optimized,
    surroundings: &Surroundings,
    mut unbalanced: BTreeMap<WordId, Diagnostic>,
) -> Result<(), Diagnostic> {
    let (reach, functions) = (&surroundings.reach, optimized.module.functions.iter());
    let mut faults: Vec<Fault> = functions
        .flat_map(|(&owner, function)| faults_in(program, surroundings, owner, function))
        .collect();
    faults.extend(optimized.alive.iter().find_map(|origin| match *origin {
        Origin::Name(word) => Some((word, Reason::StoredName, None)),
        _ => None,
    }));
    // The start-up word is at fault only through the user's.
    let first = faults.into_iter().min_by_key(|&(word, reason, _)| {
        let is_start = word == surroundings.main;
        (
            reason != Reason::LeavesExecutor,
            is_start,
            reach.chain(word).len(),
        )
    });
    let Some((mut word, reason, mut position)) = first else {
        return Ok(());
    };
    // The word that starts it has been expanded in the one where it shows.
    let (reaching, is_of_address) = (&surroundings.reaching, reason == Reason::ReturnAddress);
    let suspects = reaching
        .iter()
        .filter(|_| is_of_address && !reaching.contains(&word));
    let suspects = Vec::from_iter(suspects.copied());
    if let Some(&suspect) = suspects.last() {
        (word, position) = (suspect, program[suspect].position.clone());
    }
    unbalanced.retain(|&word, _| reach.contains(word));
    let on_return_stack = matches!(reason, Reason::ReturnAddress | Reason::LeavesExecutor);
    let (word, error) = match unbalanced.pop_first().filter(|_| on_return_stack) {
        Some((word, error)) => {
            let notes = Vec::new();
            (word, Diagnostic { notes, ..error })
        }
        None => {
            let (name, reason) = (&program.shown(word).name, reason.text());
            let message =
                format!("`{name}` {reason}, so it cannot be part of a standalone program");
            let mut error = position
                .iter()
                .fold(Diagnostic::new(message), Diagnostic::at);
            if suspects.len() > 1 {
                let all = program.list(suspects);
                error = error.note(format!("any of these may be at fault: {all}"));
            }
            (word, error)
        }
    };
    Err(error
        .of(Kind::Refused)
        .note(chain_of_calls(program, reach, word)))
}

/// The warning of the places that throw, since they need the dictionary but may never run.
pub fn doubts(program: &Program, module: &Module) -> Option<Diagnostic> {
    let thrower = Op::Call(program.find(Known::LacksDictionary)?);
    let throws = module.functions.iter().filter_map(|(&word, function)| {
        let call = function.instructions().find(|it| it.op == thrower)?;
        Some((word, call.position.as_ref()))
    });
    let (words, positions): (Vec<_>, Vec<_>) = throws.unzip();
    let position = positions.into_iter().flatten().next()?;
    let message = format!(
        "a standalone program has no dictionary, so it throws -21 if an `execute` leads to this in {}",
        program.list(words)
    );
    Some(Diagnostic::new(message).at(position))
}

/// The warning of an `execute` of machine code that has been laid down as data.
pub fn executed_data(module: &Module) -> Option<Diagnostic> {
    let mut instructions = module.functions.values().flat_map(Function::instructions);
    let runs_data =
        |op| matches!(op, Op::Dispatch(site) if module.dispatch.data_sites.contains(&site));
    let position = instructions
        .find(|it| runs_data(it.op))?
        .position
        .as_ref()?;
    let message = "this runs data space as machine code, which does not find the data stack in a \
                   standalone program";
    let note = "a word made by `code` finds it, and its token can be executed";
    Some(Diagnostic::new(message).at(position).note(note))
}

/// `inputs` are the cells that the program is sure to need at its start.
pub fn check_main(program: &Program, main: WordId, inputs: usize) -> Result<(), Diagnostic> {
    if inputs == 0 {
        return Ok(());
    }
    let (name, cells) = (
        &program[main].name,
        if inputs == 1 { "cell" } else { "cells" },
    );
    let error = Diagnostic::new(format!(
        "`{name}` takes {inputs} {cells}, but a program starts with an empty stack"
    ));
    Err(program[main].position.iter().fold(error, Diagnostic::at))
}
