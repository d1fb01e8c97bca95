//! Expands the cold words whose call would take more room than their body.
//!
//! ```text
//! : half 2/ ;  : mean + half ;      becomes      : mean + 2/ ;
//! ```
//!
//! A private word with one caller always shrinks the image this way. `never-native` keeps a word
//! that depends on having its own return address.

use super::cold::data_offset;
use crate::compiler::ir::{Known, Op, Program, Reach, Step, WordId};
use crate::compiler::stack::inliner::{self, Choice, Policy, Site};

pub fn inline_cold_words(program: &mut Program, reach: &Reach) {
    inliner::run(
        program,
        &Vec::from_iter(reach.words()),
        &mut FewestBytes(reach),
    );
}

struct FewestBytes<'a>(&'a Reach);

impl Policy for FewestBytes<'_> {
    fn covers(&self, program: &Program, word: WordId) -> bool {
        program[word].is_cold()
    }

    fn choose(&mut self, program: &Program, Site { callee, .. }: Site) -> Choice {
        let uses = self.0.words[&callee];
        let is_only_call = uses.bytecode_calls == 1 && !uses.native_call && !uses.xt;
        let pays = is_only_call || is_tiny(program, program[callee].steps().unwrap_or_default());
        match pays && !program[callee].flags.never_inlined {
            true => Choice::Expand,
            false => Choice::Call,
        }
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
                data_offset(program, cell).is_some()
                    && is_one_of(word, &[Known::Fetch, Known::Store])
            }
        },
        _ => false,
    }
}
