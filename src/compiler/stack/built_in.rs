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

use super::calls::callees;
use super::effects::{Effect, Effects};
use super::return_stack::ReturnStackUse;
use super::{idioms, inline};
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
    let needing = needing_return_addresses(program, &bodies);
    let mut library = Library::new(program);
    let mut chosen = BTreeSet::new();
    for (&word, steps) in bodies.iter().filter(|(word, _)| !needing.contains(word)) {
        let called = Vec::from_iter(called_by(steps));
        let in_line = |callee: &&WordId| chosen.contains(*callee) || library.is_in_line(**callee);
        let in_line = called.iter().filter(in_line).count();
        // A list of calls is no faster for being optimized, and may be larger.
        let gains = inline::has_loop(steps) || called.contains(&word) || 2 * in_line > called.len();
        let balanced = ReturnStackUse::of(program, steps) == ReturnStackUse::Balanced;
        if gains && balanced && !program[word].flags.immediate {
            chosen.insert(word);
        }
    }
    chosen
}

fn called_by(steps: &[Step]) -> impl Iterator<Item = WordId> + '_ {
    steps.iter().filter_map(|step| match step.op {
        ir::Op::Call(word) => Some(word),
        _ => None,
    })
}

/// The words that lead to one that reaches for its return address, as `r> drop` and `does>` do.
/// They must keep the return stack just as their source has it.
fn needing_return_addresses(
    program: &Program,
    bodies: &BTreeMap<WordId, Vec<Step>>,
) -> BTreeSet<WordId> {
    let reaches =
        |steps: &[Step]| ReturnStackUse::of(program, steps) == ReturnStackUse::ReachesCaller;
    let in_code = bodies.values().flatten().filter_map(|step| match step.op {
        ir::Op::Literal(cell) => cell.word(),
        _ => None,
    });
    let in_data = program
        .memory
        .written()
        .filter_map(|(_, byte)| byte.cell().word());
    let executable: BTreeSet<_> = in_code.chain(in_data).collect();
    let mut needing = BTreeSet::from_iter(program.find(Known::AttachAction));
    loop {
        let before = needing.len();
        for (&word, steps) in bodies {
            if reaches(steps) || called_by(steps).any(|callee| needing.contains(&callee)) {
                needing.insert(word);
            }
        }
        if executable
            .iter()
            .any(|word| bodies.get(word).is_some_and(|steps| reaches(steps)))
        {
            needing.extend(
                [Known::Execute, Known::DeferAction]
                    .map(|known| program.find(known))
                    .into_iter()
                    .flatten(),
            );
        }
        if needing.len() == before {
            return needing;
        }
    }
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
                    && !inline::has_loop(&steps)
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
) -> HashMap<WordId, Effect> {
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
) -> HashMap<WordId, Effect> {
    let mut library = Library::new(original);
    let (mut outside, mut seen) = (Vec::new(), BTreeSet::from_iter(copies.values().copied()));
    let mut pending = Vec::from_iter(seen.iter().flat_map(|&copy| callees(program, copy)));
    while let Some(word) = pending.pop() {
        if !seen.insert(word) {
            continue;
        }
        if !library.is_in_line(word) {
            outside.push(word);
        } else if let Some(steps) = idioms::steps_of(original, word) {
            pending.extend(called_by(&steps));
            program[word].definition = Definition::Colon(steps.into());
        }
    }
    // Only the library's comments are believed. What `throw` does when it returns is fixed.
    let stated = |word: WordId| match &original[word] {
        _ if original.is(word, Known::Throw) => Some(Effect::fixed(1, 0)),
        Word {
            definition: Definition::Primitive(_),
            ..
        }
        | Word { module: None, .. } => None,
        Word { comment, .. } => comment
            .as_ref()
            .map(|comment| Effect::stated(comment).unwrap_or(Effect::Unknown)),
    };
    let effects = Effects::infer(original, outside.iter().copied(), stated);
    for &word in &outside {
        program[word].definition = Definition::None;
    }
    let effect = |word| match effects.of(word) {
        Effect::Unbalanced => Effect::Unknown,
        effect => effect,
    };
    outside
        .into_iter()
        .map(|word| (word, effect(word)))
        .collect()
}
