//! The user's words in a resident image, as a module for the optimizer.
//!
//! The prompt may call any of them, so each keeps its own place as an *entry*, which takes its cells
//! from the system's stack and calls a copy of the word. The copies call one another as the
//! functions of a standalone program do. Small words of the library are expanded; all other words
//! are called through the system's stack.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use super::{Optimize, tidy};
use crate::compiler::ir::{self, Definition, Origin, Primitive, Program, Step, Word, WordId};
use crate::compiler::ssa::build::{self, Context};
use crate::compiler::ssa::{Binary, Function, Module, Op, Operand, Place};
use crate::compiler::stack::calls::{callees, components};
use crate::compiler::stack::dispatch::Dispatch;
use crate::compiler::stack::effects::{Effect, Effects};
use crate::compiler::stack::return_stack::ReturnStackUse;
use crate::compiler::stack::{idioms, inline};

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
    let mut needing = BTreeSet::from_iter(program.library_word("(does>)"));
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
                ["execute", "defer-action"]
                    .map(|name| program.library_word(name))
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
        let in_line = HashMap::new();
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

/// Gives a scratch copy of the program, and the module. `copies` has a fresh word for each word that
/// is to be optimized. With `has_handlers`, variables may change between any two instructions.
pub fn lower(
    original: &Program,
    copies: &BTreeMap<WordId, WordId>,
    goal: Optimize,
    has_handlers: bool,
) -> (Program, Module) {
    let mut program = original.clone();
    for (&word, &copy) in copies {
        let (entry, body) = entry_and_body(original, word, copies);
        program[word].definition = Definition::Colon(entry.into());
        program[copy].definition = Definition::Colon(body.into());
    }
    let roots = Vec::from_iter(copies.keys().copied());
    let outside = leave_to_system(&mut program, original, copies);
    let declared = |word| outside.get(&word).copied();
    inline::run(&mut program, &roots, &roots.iter().copied().collect(), goal);

    let context = Context {
        program: &program,
        effects: &Effects::infer(&program, roots.iter().copied(), declared),
        dispatch: &Dispatch::default(),
        entry_effects: &roots.iter().map(|&root| (root, Effect::Unknown)).collect(),
        refused: &HashSet::new(),
        stack: None,
    };
    let order = components(roots.iter().copied(), |word| callees(&program, word));
    let words = order.into_iter().flat_map(|component| component.words);
    let function = |word| {
        let mut function = build::function(&context, word);
        tidy(&mut function, &program.memory);
        if !has_handlers {
            mark_data_accesses(&mut function);
        }
        (word, function)
    };
    let module = Module {
        functions: words
            .filter(|&word| program[word].steps().is_some())
            .map(function)
            .collect(),
        roots,
        interrupt: None,
        dispatch: Dispatch::default(),
        exposed: BTreeSet::new(),
    };
    (program, module)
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
                    body.extend(program.library_word("?nesting").map(ir::Op::Call).map(step));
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
        _ if original.library_word("throw") == Some(word) => Some(Effect::fixed(1, 0)),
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

/// An address in data space is no device's, although any other access may touch it.
fn mark_data_accesses(function: &mut Function) {
    let formulas = function.formulas();
    let is_data = |operand: Operand| {
        operand
            .constant()
            .is_some_and(|cell| matches!(cell.origin, Origin::Data(_)))
    };
    let in_data = |address: Operand| match address.value().and_then(|value| formulas[value]) {
        Some((Op::Binary(Binary::Add), _, base)) => is_data(base),
        _ => is_data(address),
    };
    for instruction in function
        .blocks
        .iter_mut()
        .flat_map(|block| &mut block.instructions)
    {
        if let Op::Load(access) | Op::Store(access) = &mut instruction.op
            && instruction.arguments.last().copied().is_some_and(in_data)
        {
            access.place = Place::Shared;
        }
    }
}
