//! Checks stack comments against the effects that the code has.
//!
//! ```text
//! : area ( w h -- n )  over * ;      `area` has the stack effect ( 2 -- 2 )
//! : sign ( n -- n )  0< if -1 then ;   its branches leave different depths
//! ```
//!
//! It warns only where it is sure: not where the comment or the code leaves the effect open.

use std::collections::HashSet;
use std::ops::RangeInclusive;

use super::effects::{Effect, Effects};
use crate::compiler::ir::{Op, Program, StackComment, Word, WordId};
use crate::source::Diagnostic;

/// The warnings for the user's words, in order of definition.
pub fn check(program: &Program) -> Vec<Diagnostic> {
    let is_own = |id: &WordId| program[*id].module.is_none();
    let own = || program.ids().filter(is_own);
    let effects = Effects::infer(program, own(), |id| {
        let word = &program[id];
        (!is_own(&id) || word.assembly.is_some()).then(|| believed(word))?
    });
    // A word that calls a wrong one may well be right itself.
    let mut doubtful = HashSet::new();
    let mut warnings = Vec::new();
    for id in own() {
        if callees(&program[id]).any(|callee| doubtful.contains(&callee)) {
            doubtful.insert(id);
        } else if let Some(warning) = check_word(program, id, &effects) {
            doubtful.insert(id);
            warnings.push(warning);
        }
    }
    warnings
}

/// The same for the library, each of whose words is checked against the others' comments.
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

fn callees(word: &Word) -> impl Iterator<Item = WordId> {
    let steps = word.steps().unwrap_or_default().iter();
    steps.filter_map(|step| match step.op {
        Op::Call(callee) => Some(callee),
        _ => None,
    })
}

fn check_word(program: &Program, id: WordId, effects: &Effects) -> Option<Diagnostic> {
    let word = &program[id];
    if word.steps().is_none() || word.flags.immediate || word.does_part {
        return None;
    }
    let claim = match &word.comment {
        Some(comment) => Some((Claim::of(comment)?, comment.text())),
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
            if !claim.allows(inputs, outputs) =>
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

/// The numbers of cells that a comment can be read to mean.
struct Claim {
    inputs: RangeInclusive<usize>,
    outputs: RangeInclusive<usize>,
}

impl Claim {
    /// `None` for a comment with alternatives or open counts, or one on another stack.
    fn of(comment: &StackComment) -> Option<Self> {
        let is_other_stack = |item: &&str| *item == ";" || item.len() == 2 && item.ends_with(':');
        let items = comment.text().split_whitespace();
        let items: Vec<&str> = items.take_while(|item| !is_other_stack(item)).collect();
        let sides: Vec<_> = items.split(|&item| item == "--").collect();
        let [before, after] = sides[..] else {
            return None;
        };
        Some(Self {
            inputs: count(before)?,
            outputs: count(after)?,
        })
    }

    /// A word need not touch the cells that it passes through.
    fn allows(&self, inputs: usize, outputs: usize) -> bool {
        let mut readings = self.inputs.clone().filter(|&stated| stated >= inputs);
        readings.any(|stated| self.outputs.contains(&(stated - inputs + outputs)))
    }
}

fn count(items: &[&str]) -> Option<RangeInclusive<usize>> {
    let (mut least, mut most, mut quoted) = (0, 0, false);
    for item in items {
        let was_quoted = quoted;
        quoted ^= item.matches('"').count() % 2 == 1;
        let item = item.to_lowercase();
        let (low, high) = match item.trim_end_matches(|c: char| c.is_ascii_digit() || c == '\'') {
            _ if was_quoted || item.starts_with('"') => (0, 0),
            "|" | "or" | "/" | "???" => return None,
            _ if item.ends_with("*x")
                || item.contains("..")
                || item.contains(['\u{2026}', '[', '{']) =>
            {
                return None;
            }
            // The standard leaves the size of control-flow items to the system.
            stem if matches!(stem, "orig" | "dest") || stem.ends_with("-sys") => return None,
            "ud" | "+d" | "xd" => (2, 2),
            // A double or a string, or just a name.
            "d" | "dn" | "double" | "s" | "str" | "string" | "$" => (1, 2),
            stem if stem.starts_with("d.") || stem.starts_with("d-") || stem.ends_with('$') => {
                (1, 2)
            }
            // Text that the word parses, by another convention.
            "name" | "ccc" | "text" => (0, 2),
            stem if stem.starts_with('<') && stem.ends_with('>') => (0, 1),
            _ => (1, 1),
        };
        (least, most) = (least + low, most + high);
    }
    Some(least..=most)
}
