//! Prepares the user's words in a resident image for the optimizer.
//!
//! The prompt may call any of them, so each keeps its own place as an *entry*, which takes its cells
//! from the system's stack and calls a copy of the word. The copies call one another as the
//! functions of a standalone program do. Small words of the library are expanded; all other words
//! are called through the system's stack.
//!
//! ```example entries
//! : cube           │ word cube#2
//!   dup dup * * ;  │   dup dup * * exit
//!                  │ word cube
//!                  │   cube#2 exit
//! ```

use std::collections::{BTreeMap, BTreeSet};

use foldhash::HashMap;

use super::calls::{called_by, callees, components, tokens_in};
use super::effects::{Effect, Effects};
use super::flow::has_loop;
use super::frames::Frames;
use super::idioms;
use super::return_stack::ReturnStackUse;
use crate::compiler::ir::{self, Definition, Known, Primitive, Program, Step, Word, WordId};

/// The most steps in a word of the library that is expanded.
const EXPANDED_LIMIT: usize = 14;

fn is_users_definition(word: &Word) -> bool {
    word.module.is_none() && word.assembly.is_none() && word.steps().is_some()
}

/// The words that can be optimized, and gain by it.
pub fn candidates(program: &Program) -> BTreeSet<WordId> {
    let users = Vec::from_iter(
        program
            .ids()
            .filter(|&word| is_users_definition(&program[word])),
    );
    let bodies: BTreeMap<_, _> = (users.iter())
        .filter_map(|&word| Some((word, idioms::steps_of(program, word)?)))
        .collect();
    let needing = Frames::of(program).involved;
    let mut library = Library::new(program);
    let mut chosen = BTreeSet::new();
    for (&word, steps) in bodies.iter().filter(|(word, _)| !needing.contains(word)) {
        let called = Vec::from_iter(called_by(steps));
        let in_line = |callee: &&WordId| chosen.contains(*callee) || library.is_in_line(**callee);
        let in_line = called.iter().filter(in_line).count();
        // A list of calls is no faster for being optimized, and may be larger.
        let gains = has_loop(steps) || called.contains(&word) || 2 * in_line > called.len();
        let balanced = ReturnStackUse::of(program, steps) == ReturnStackUse::Balanced;
        if gains && balanced && !program[word].flags.immediate {
            chosen.insert(word);
        }
    }
    chosen
}

struct Library<'a> {
    program: &'a Program,
    in_line: HashMap<WordId, bool>,
}

impl<'a> Library<'a> {
    fn new(program: &'a Program) -> Self {
        let in_line = HashMap::default();
        Self { program, in_line }
    }

    /// Whether it is a primitive, or a short word of the library that is made of such words.
    fn is_in_line(&mut self, word: WordId) -> bool {
        if let Some(&known) = self.in_line.get(&word) {
            return known;
        }
        self.in_line.insert(word, false);
        let program = self.program;
        let answer = match idioms::steps_of(program, word) {
            None => matches!(program[word].definition, Definition::Primitive(_)),
            Some(steps) => {
                let is_plain = |step: &Step| match step.op {
                    ir::Op::Literal(cell) => cell.known().is_some(),
                    ir::Op::Call(callee) => {
                        let divides = matches!(
                            program[callee].definition,
                            Definition::Primitive(Primitive::UmSlashMod)
                        );
                        !divides && self.is_in_line(callee)
                    }
                    _ => true,
                };
                program[word].module.is_some()
                    && !program[word].flags.never_inlined
                    && steps.len() <= EXPANDED_LIMIT
                    && !has_loop(&steps)
                    && ReturnStackUse::of(program, &steps) == ReturnStackUse::Balanced
                    && steps.iter().all(is_plain)
            }
        };
        self.in_line.insert(word, answer);
        answer
    }
}

/// Makes each word of `copies` an entry, and its copy the body. `program` starts as a copy of
/// `original`. Gives the effects of the words that are left for the system to run.
pub fn add_entries(
    program: &mut Program,
    original: &Program,
    copies: &BTreeMap<WordId, WordId>,
) -> Effects {
    for (&word, &copy) in copies {
        let (entry, body) = entry_and_body(original, word, copies);
        program[word].definition = Definition::Colon(entry.into());
        program[copy].definition = Definition::Colon(body.into());
    }
    leave_to_system(program, original, copies)
}

fn entry_and_body(
    program: &Program,
    word: WordId,
    copies: &BTreeMap<WordId, WordId>,
) -> (Vec<Step>, Vec<Step>) {
    let steps = idioms::steps_of(program, word).unwrap_or_default();
    let position = program[word]
        .position
        .clone()
        .unwrap_or(steps[0].position.clone());
    let step = |op| Step {
        op,
        position: position.clone(),
    };
    let (mut body, mut nesting_checked) = (Vec::new(), false);
    for mut next in steps {
        match &mut next.op {
            ir::Op::Label(_) => nesting_checked = false,
            ir::Op::Call(callee) => {
                if *callee == word && !std::mem::replace(&mut nesting_checked, true) {
                    body.extend(
                        program
                            .find(Known::CheckNesting)
                            .map(ir::Op::Call)
                            .map(step),
                    );
                }
                *callee = *copies.get(callee).unwrap_or(callee);
            }
            _ => {}
        }
        body.push(next);
    }
    let entry = [ir::Op::Call(copies[&word]), ir::Op::Exit].map(step);
    (entry.into(), body)
}

/// Takes the definitions from the words that the system has to run, and gives their effects.
fn leave_to_system(
    program: &mut Program,
    original: &Program,
    copies: &BTreeMap<WordId, WordId>,
) -> Effects {
    let mut library = Library::new(original);
    let (mut outside, mut seen) = (BTreeSet::new(), BTreeSet::new());
    let mut pending = Vec::from_iter(copies.values().copied());
    let is_copy: BTreeSet<_> = copies.values().collect();
    while let Some(word) = pending.pop() {
        if copies.contains_key(&word) || !seen.insert(word) {
            continue;
        }
        match original[word].definition {
            Definition::Constant(cell) => pending.extend(cell.word()),
            Definition::Created { does, .. } => pending.extend(does),
            _ if !is_copy.contains(&word) && !library.is_in_line(word) => _ = outside.insert(word),
            _ => {
                if let Some(steps) = idioms::steps_of(program, word) {
                    // Inlining may bring a token to an `execute`, which then becomes a call.
                    pending.extend(called_by(&steps).chain(tokens_in(&steps)));
                    program[word].definition = Definition::Colon(steps.into());
                }
            }
        }
    }
    let effects = Effects::infer(original, outside.iter().copied(), |word| {
        stated_effect(original, word)
    });
    for &word in &outside {
        program[word].definition = Definition::None;
    }
    effects.of_only(&outside)
}

/// Only the library's comments are believed, and only where they tell all that a word looks at.
fn stated_effect(program: &Program, id: WordId) -> Option<Effect> {
    let word = &program[id];
    match &word.comment {
        // What it does when it returns is fixed.
        _ if program.is(id, Known::Throw) => Some(Effect::fixed(1, 0)),
        _ if word.module.is_none() || matches!(word.definition, Definition::Primitive(_)) => None,
        None => None,
        // The comment of an immediate word may tell of the code that it compiles.
        Some(_) if word.flags.immediate || sees_whole_stack(program, id) => Some(Effect::Unknown),
        Some(comment) => Some(Effect::stated(comment).unwrap_or(Effect::Unknown)),
    }
}

/// Whether a word leads to `depth`, as `.s` does.
pub fn sees_whole_stack(program: &Program, word: WordId) -> bool {
    let reached = components([word], |word| match &program[word] {
        Word { properties, .. } if properties.never_returns => Vec::new(),
        _ => callees(program, word),
    });
    let mut reached = reached.iter().flat_map(|part| &part.words);
    reached.any(|&word| program.is(word, Known::Depth))
}

/// Those of `words` that may throw. One that may recurse is left out, as it has no cells to spare.
pub fn throwing(
    program: &Program,
    words: impl Iterator<Item = WordId> + Clone,
) -> BTreeSet<WordId> {
    let (mut throws, mut recurses) = (BTreeSet::new(), BTreeSet::new());
    let is_users = |word: WordId| program[word].module.is_none();
    let is_source = |word: WordId| {
        program.is(word, Known::Throw)
            || matches!(
                program[word].definition,
                Definition::Primitive(Primitive::UmSlashMod)
            )
    };
    for part in components(words.clone(), |word| callees(program, word)) {
        let called = Vec::from_iter(part.words.iter().flat_map(|&it| callees(program, it)));
        if is_source(part.words[0]) || called.iter().any(|it| throws.contains(it)) {
            throws.extend(part.words.iter().copied());
        }
        if part.recursive && is_users(part.words[0])
            || called.iter().any(|it| recurses.contains(it))
        {
            recurses.extend(part.words);
        }
    }
    words
        .filter(|it| throws.contains(it) && !recurses.contains(it))
        .collect()
}

/// Gives the library's words that have not been expanded copies too, as the system has code under
/// their names. `words` are all that the entries lead to. Gives each such word with its copy.
pub fn copy_library_words(program: &mut Program, words: &[WordId]) -> BTreeMap<WordId, WordId> {
    let mut copies = BTreeMap::new();
    for &word in words {
        if program[word].module.is_some() && program[word].steps().is_some() {
            copies.insert(word, program.add(program[word].clone()));
        }
    }
    for &word in words.iter().chain(copies.values()) {
        let Some(mut steps) = program[word].steps().map(<[Step]>::to_vec) else {
            continue;
        };
        for step in &mut steps {
            if let ir::Op::Call(callee) = &mut step.op {
                *callee = *copies.get(callee).unwrap_or(callee);
            }
        }
        program[word].definition = Definition::Colon(steps.into());
    }
    copies
}
