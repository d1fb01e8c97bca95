//! Checks stack comments against the effects that the code has.
//!
//! ```text
//! : area ( w h -- n )  over * ;        it takes 2 cells and leaves 2 cells
//! : sign ( n -- n )  0< if -1 then ;   its branches leave different depths
//! ```
//!
//! It warns only where it is sure: not where the comment or the code leaves the effect open.

use foldhash::HashSet;

use super::balance;
use super::calls::callees;
use super::effects::{Effect, Effects};
use crate::compiler::ir::{Program, Word, WordId};
use crate::source::{Diagnostic, Kind};

/// The warnings for the user's words, in order of definition.
pub fn check(program: &Program) -> Vec<Diagnostic> {
    let is_own = |id: &WordId| program[*id].module.is_none();
    let own = || program.ids().filter(is_own);
    let effects = by_the_librarys_comments(program, own());
    // A word that calls a wrong one may well be right itself.
    let mut doubtful = HashSet::default();
    let mut warnings = Vec::new();
    for id in own() {
        if callees(program, id)
            .iter()
            .any(|callee| doubtful.contains(callee))
        {
            doubtful.insert(id);
        } else if let Some(warning) = check_word(program, id, &effects) {
            doubtful.insert(id);
            warnings.push(warning.of(Kind::StackComment));
        }
    }
    warnings.extend(balance::slips(program).into_values());
    warnings
}

fn by_the_librarys_comments(program: &Program, roots: impl Iterator<Item = WordId>) -> Effects {
    Effects::infer(program, roots, |id| {
        let word = &program[id];
        (word.module.is_some() || word.assembly.is_some()).then(|| believed(word))?
    })
}

/// The cells that a word is sure to need, whatever the library's words may throw.
pub fn inputs_needed(program: &Program, word: WordId) -> usize {
    let effects = by_the_librarys_comments(program, [word].into_iter());
    effects.needs(word).least()
}

/// As [`check`], for the library, each of whose words is checked against the others' comments.
pub fn check_library(program: &Program) -> Vec<Diagnostic> {
    let check = |id: WordId| {
        let others = |other| (other != id).then(|| believed(&program[other]))?;
        check_word(program, id, &Effects::infer(program, [id], others))
    };
    let in_library = |id: &WordId| program[*id].module.is_some();
    program.ids().filter(in_library).filter_map(check).collect()
}

fn believed(word: &Word) -> Option<Effect> {
    let stated = word.comment.as_ref().and_then(Effect::stated);
    match word.properties.never_returns {
        true => Some(Effect::Halts { inputs: 0 }),
        // The comment of an immediate word may tell of the code that it compiles.
        false if word.flags.immediate => Some(Effect::Unknown),
        false => stated,
    }
}

fn check_word(program: &Program, id: WordId, effects: &Effects) -> Option<Diagnostic> {
    let word = &program[id];
    if word.steps().is_none() || word.flags.immediate || word.does_part {
        return None;
    }
    let claim = match &word.comment {
        Some(comment) => Some((comment.readings()?, comment.text())),
        None => None,
    };
    let name = &word.name;
    match (effects.of(id), claim) {
        (Effect::Unbalanced, _) => {
            let message = format!("the branches of `{name}` leave different depths");
            let hint = "if that is meant, say so in a stack comment, as in ( n -- 0 | x true )";
            Some(
                Diagnostic::new(message)
                    .at(effects.imbalance(id)?)
                    .note(hint),
            )
        }
        (Effect::Fixed { inputs, outputs }, Some((claim, text)))
            if !claim.allow(inputs, outputs) =>
        {
            let message = format!(
                "the stack comment of `{name}` is ( {text} ), but it takes {} and leaves {}",
                cells(inputs),
                cells(outputs),
            );
            Some(Diagnostic::new(message).at(word.position.as_ref()?))
        }
        _ => None,
    }
}

fn cells(count: usize) -> String {
    format!("{count} cell{}", if count == 1 { "" } else { "s" })
}
