//! Warns of a typed word that does not balance the return stack, for which the board's own compiler
//! has no room.
//!
//! It goes by the text of each definition, and is silent where that does not tell all.

mod paths;
mod words;

use std::sync::Arc;

use foldhash::HashSet;

use self::words::Word;
use crate::compiler::stack::balance::Verdict;
use crate::source::{Diagnostic, Position};

/// Words by which a definition may compile or parse on behalf of its caller.
const META_WORDS: [&str; 9] = [
    "postpone",
    "[compile]",
    "compile,",
    ",",
    "evaluate",
    "parse",
    "parse-name",
    "word",
    "immediate",
];

/// A user's word with one of these names may mean anything.
const FOLLOWED_WORDS: [&str; 8] = [">r", "r>", "2>r", "2r>", "rdrop", "unloop", "exit", ";"];

#[derive(Clone)]
pub struct Balance {
    /// Whether this machine's `exit` discards the loops that are still open.
    closes_loops: bool,
    /// The user's words that may not return, or may change the return stack or the text that follows.
    obscure: Arc<HashSet<String>>,
}

impl Balance {
    pub fn new(closes_loops: bool) -> Self {
        Self {
            closes_loops,
            obscure: Arc::default(),
        }
    }

    /// Notes a word whose text is not known, such as one in machine code.
    pub fn pass_over(&mut self, name: &str) {
        Arc::make_mut(&mut self.obscure).insert(name.to_lowercase());
    }

    /// Checks a colon definition, given where its body starts and its further lines.
    pub fn check(&mut self, name: &str, lines: &[Position]) -> Option<Diagnostic> {
        let words = words::read(lines);
        let end = words.iter().position(|word| word.name == ";");
        let (body, after) = words.split_at(end.map_or(0, |end| end + 1));
        let is_plain = body.iter().all(|word| !self.obscure.contains(&word.name));
        let mut is_ordinary = is_plain && !body.is_empty();
        let mut warning = None;
        for part in body.split_inclusive(|word| word.name == "does>") {
            let Some(paths) = paths::of(part).filter(|_| is_plain) else {
                is_ordinary = false;
                break;
            };
            let verdict = Verdict::of(&paths.moves, self.closes_loops);
            warning = warning.or(verdict.warning(name, &paths.positions));
            is_ordinary &= verdict.returns && !verdict.is_obscure;
        }
        let is_meta = |word: &Word| META_WORDS.contains(&word.name.as_str());
        if warning.is_some()
            || !is_ordinary
            || body.iter().chain(after.first()).any(is_meta)
            || FOLLOWED_WORDS.contains(&name.to_lowercase().as_str())
        {
            self.pass_over(name);
        }
        warning.filter(|_| !lines.first().is_some_and(words::names_return_stack))
    }
}
