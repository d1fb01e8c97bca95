//! Warns of a typed word that leaves something on the return stack, for which the board's own
//! compiler has no room.
//!
//! ```text
//! : t 1 >r ;          `t` ends with a cell of `>r` still on the return stack
//! ```
//!
//! It goes by the text of each definition, and is silent where that does not tell all.

mod paths;
mod words;

use std::sync::Arc;

use foldhash::HashSet;

use self::paths::Fault;
use self::words::Word;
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
        let findings = paths::follow(body).filter(|_| is_plain);
        let is_meta = |word: &Word| META_WORDS.contains(&word.name.as_str());
        let mut faults = findings.iter().flat_map(|findings| &findings.faults);
        let fault = faults.find(|(fault, _)| !(*fault == Fault::OpenLoop && self.closes_loops));
        if fault.is_some()
            || !findings.as_ref().is_some_and(|findings| findings.returns)
            || body.iter().chain(after.first()).any(is_meta)
            || FOLLOWED_WORDS.contains(&name.to_lowercase().as_str())
        {
            self.pass_over(name);
        }
        fault.map(|&(fault, word)| warning(name, fault).at(&word.position))
    }
}

fn warning(name: &str, fault: Fault) -> Diagnostic {
    let (message, note) = match fault {
        Fault::HeldAtExit => (
            "ends with a cell of `>r` still on the return stack",
            "it will return to that cell; unless that is meant, take it back with `r>`",
        ),
        Fault::HeldAtLoop => (
            "ends a loop with a cell of `>r` still on the return stack",
            "the loop keeps its own cells there; take this one back with `r>`",
        ),
        Fault::OpenLoop => (
            "exits from a counted loop without `unloop`",
            "this machine needs an `unloop` for each loop that is open",
        ),
    };
    Diagnostic::new(format!("`{name}` {message}")).note(note)
}
