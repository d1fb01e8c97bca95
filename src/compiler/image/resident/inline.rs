//! Expands the cold words whose call would take more room than their body.
//!
//! ```text
//! : half 2/ ;  : mean + half ;      becomes      : mean + 2/ ;
//! ```
//!
//! A private word with one caller always shrinks the image this way. `never-native` keeps a word
//! that depends on having its own return address.

use std::collections::HashSet;

use super::reach::Reach;
use crate::compiler::ir::{Definition, Known, Label, Op, Program, Step, WordId};

pub fn inline_cold_words(program: &mut Program, reach: &Reach) {
    let mut inliner = Inliner {
        reach,
        seen: HashSet::new(),
        finished: HashSet::new(),
    };
    for &word in reach.words.keys() {
        inliner.expand(program, word);
    }
}

struct Inliner<'a> {
    reach: &'a Reach,
    seen: HashSet<WordId>,
    /// Those of `seen` that are not on the path being followed; expanding another would recurse.
    finished: HashSet<WordId>,
}

impl Inliner<'_> {
    fn expand(&mut self, program: &mut Program, word: WordId) {
        if !program[word].is_cold() || !self.seen.insert(word) {
            return;
        }
        let steps = program[word].steps().unwrap_or_default().to_vec();
        let mut next_label = label_count(&steps);
        let mut expanded = Vec::new();
        for step in steps {
            if let Op::Call(callee) = step.op {
                self.expand(program, callee);
                if let Some(body) = self.body_to_inline(program, callee) {
                    splice(&mut expanded, body, next_label);
                    next_label += label_count(body) + 1;
                    continue;
                }
            }
            expanded.push(step);
        }
        program[word].definition = Definition::Colon(expanded.into());
        self.finished.insert(word);
    }

    fn body_to_inline<'p>(&self, program: &'p Program, word: WordId) -> Option<&'p [Step]> {
        let body = program[word]
            .steps()
            .filter(|_| self.finished.contains(&word))?;
        let uses = self.reach.words.get(&word)?;
        let only_call = uses.threaded_calls == 1 && !uses.native_call && !uses.xt;
        let pays = only_call || is_tiny(program, body);
        (pays && !program[word].flags.never_inlined).then_some(body)
    }
}

/// Whether it takes no more than the two bytes of a call.
fn is_tiny(program: &Program, body: &[Step]) -> bool {
    let ops: Vec<Op> = body.iter().map(|step| program.folded(step.op)).collect();
    let is_native = |word: WordId| !program[word].is_cold();
    let is_one_of = |word: WordId, some: &[Known]| some.iter().any(|&it| program.is(word, it));
    match ops[..] {
        [Op::Exit] | [Op::Call(_), Op::Exit] => true,
        [Op::Call(first), Op::Call(second), Op::Exit] => is_native(first) && is_native(second),
        [Op::Literal(cell), Op::Call(word), Op::Exit] => match cell.known() {
            Some(0..=0xff) => is_one_of(word, &[Known::Add, Known::And, Known::Equal]),
            _ => {
                super::bytecode::data_offset(program, cell).is_some()
                    && is_one_of(word, &[Known::Fetch, Known::Store])
            }
        },
        _ => false,
    }
}

fn label_count(steps: &[Step]) -> u32 {
    let labels = steps.iter().filter_map(|step| step.op.label());
    labels.map(|label| label.0 + 1).max().unwrap_or(0)
}

/// Appends `body` with its labels moved up by `first_label`, and its exits turned into jumps.
fn splice(into: &mut Vec<Step>, body: &[Step], first_label: u32) {
    let end = Label(first_label + label_count(body));
    let leaves_early = body.iter().filter(|step| step.op == Op::Exit).count() > 1;
    for (index, step) in body.iter().enumerate() {
        let mut step = step.clone();
        if let Some(label) = step.op.label_mut() {
            label.0 += first_label;
        } else if step.op == Op::Exit && index + 1 < body.len() {
            step.op = Op::Jump(end);
        } else if step.op == Op::Exit && leaves_early {
            step.op = Op::Label(end);
        } else if step.op == Op::Exit {
            continue;
        }
        into.push(step);
    }
}
