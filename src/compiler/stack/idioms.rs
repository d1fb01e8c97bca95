//! Rewrites phrases whose stack effect is fixed although that of their words is not, and spells
//! out constants and children of `create`.
//!
//! ```example idioms
//! 40 constant width
//! : phrases        │ word phrases
//!   ['] + execute  │   + >r r> swap dup jump-if-zero L2
//!   1 roll         │   jump L3
//!   ?dup if        │ L2:
//!     width *      │   drop jump L1
//!   then ;         │ L3:
//!                  │   40 *
//!                  │ L1:
//!                  │   exit
//! ```

use super::{Labels, token_fields};
use crate::compiler::ir::Known::{Drop, Dup, Fetch, FromR, Over, RFetch, Store, Swap, ToR};
use crate::compiler::ir::{Cell, Definition, Known, Label, Op, Program, Step, WordId};

/// The deepest `roll` that is spelt out.
const ROLL_LIMIT: u16 = 12;

/// What stands for a word that would have to reach past its own return address.
fn return_stack_phrase(word: Known) -> Option<&'static [Known]> {
    Some(match word {
        Known::TwoToR => &[Swap, ToR, ToR],
        Known::TwoFromR => &[FromR, FromR, Swap],
        Known::TwoRFetch => &[FromR, RFetch, Over, ToR, Swap],
        Known::RDrop => &[FromR, Drop],
        _ => return None,
    })
}

/// The stack code of a word that has a definition in Forth and is no primitive.
pub fn steps_of(program: &Program, word: WordId) -> Option<Vec<Step>> {
    Some(rewrite(program, program[word].steps()?))
}

pub fn rewrite(program: &Program, steps: &[Step]) -> Vec<Step> {
    rewrite_with(program, steps, &|_| true)
}

/// `execute` of a literal token becomes a call only if `may_call` allows it for that word.
pub fn rewrite_with(
    program: &Program,
    steps: &[Step],
    may_call: &dyn Fn(WordId) -> bool,
) -> Vec<Step> {
    let mut rewriter = Rewriter {
        program,
        may_call,
        labels: Labels::after(steps),
        ops: Vec::new(),
    };
    let mut positions = Vec::new();
    for step in steps {
        rewriter.add(step.op);
        positions.resize(rewriter.ops.len(), &step.position);
    }
    let step = |(op, position): (Op, &crate::source::Position)| Step {
        op,
        position: position.clone(),
    };
    rewriter.ops.into_iter().zip(positions).map(step).collect()
}

struct Rewriter<'a> {
    program: &'a Program,
    may_call: &'a dyn Fn(WordId) -> bool,
    labels: Labels,
    ops: Vec<Op>,
}

impl Rewriter<'_> {
    fn add(&mut self, op: Op) {
        match op {
            Op::Call(word) => self.call(word),
            Op::JumpIfZero(label) => self.test(label),
            _ => self.ops.push(op),
        }
    }

    fn phrase(&mut self, words: &[Known]) {
        let words = words.iter().filter_map(|&word| self.program.find(word));
        self.ops.extend(words.map(Op::Call));
    }

    /// Takes off the last steps if they call these words.
    fn take_calls(&mut self, words: &[Known]) -> bool {
        let Some(start) = self.ops.len().checked_sub(words.len()) else {
            return false;
        };
        let calls = |(op, &known): (&Op, &Known)| match *op {
            Op::Call(word) => self.program.is(word, known),
            _ => false,
        };
        let found = self.ops[start..].iter().zip(words).all(calls);
        if found {
            self.ops.truncate(start);
        }
        found
    }

    fn test(&mut self, label: Label) {
        if self.take_calls(&[Known::QuestionDup]) {
            let (zero, nonzero) = (self.labels.fresh(), self.labels.fresh());
            self.phrase(&[Dup]);
            self.ops
                .extend([Op::JumpIfZero(zero), Op::Jump(nonzero), Op::Label(zero)]);
            self.phrase(&[Drop]);
            self.ops.extend([Op::Jump(label), Op::Label(nonzero)]);
        } else if self.take_calls(&[Known::QuestionDup, Known::ZeroEqual]) {
            let zero = self.labels.fresh();
            self.phrase(&[Dup]);
            self.ops
                .extend([Op::JumpIfZero(zero), Op::Jump(label), Op::Label(zero)]);
            self.phrase(&[Drop]);
        } else {
            self.ops.push(Op::JumpIfZero(label));
        }
    }

    fn call(&mut self, word: WordId) {
        let program = self.program;
        match program[word].definition {
            Definition::Constant(cell) => return self.ops.push(Op::Literal(cell)),
            Definition::Created { body, does } => {
                self.ops.push(Op::Literal(body));
                return self.ops.extend(does.map(Op::Call));
            }
            _ => {}
        }
        if let Some(phrase) = program.known(word).and_then(return_stack_phrase) {
            return self.phrase(phrase);
        }
        if let Some(&Op::Literal(cell)) = self.ops.last() {
            self.ops.pop();
            if self.call_with(cell, word) {
                return;
            }
            self.ops.push(Op::Literal(cell));
        }
        self.ops.push(Op::Call(word));
        if program[word].properties.never_returns {
            self.end_path();
        }
    }

    /// Shows that the last call does not return.
    fn end_path(&mut self) {
        let end = self.labels.fresh();
        self.ops.extend([Op::Label(end), Op::Jump(end)]);
    }

    /// Whether the flag of an `abort"` is a literal that is true. The address of its text follows that.
    fn has_true_flag(&self) -> bool {
        matches!(self.ops[..], [.., Op::Literal(flag), Op::Literal(_)] if flag.known() > Some(0))
    }

    fn throw_with(&mut self, cell: Cell, word: WordId) {
        self.ops.extend([Op::Literal(cell), Op::Call(word)]);
        self.end_path();
    }

    /// Lays down `cell word` in a better form, if there is one.
    fn call_with(&mut self, cell: Cell, word: WordId) -> bool {
        let program = self.program;
        let is = |known: Known| program.is(word, known);
        match (cell.known(), cell.word()) {
            (Some(depth), _) if is(Known::Roll) && depth <= ROLL_LIMIT => {
                (0..depth).for_each(|_| self.phrase(&[ToR]));
                (0..depth).for_each(|_| self.phrase(&[FromR, Swap]));
            }
            (Some(1..), _) if is(Known::Throw) => {
                self.throw_with(cell, word);
            }
            _ if is(Known::AbortQuote) && self.has_true_flag() => self.throw_with(cell, word),
            (_, Some(target)) if is(Known::Execute) => {
                // A word such as `>r` does something else when it is executed.
                if program[target].flags.compile_only || !(self.may_call)(target) {
                    return false;
                }
                self.call(target);
            }
            (_, Some(target)) if is(Known::DeferFetch) || is(Known::DeferStore) => {
                let Some(cell) = token_fields::deferred_cell(program, target) else {
                    return false;
                };
                self.ops.push(Op::Literal(cell));
                self.phrase(&[if is(Known::DeferFetch) { Fetch } else { Store }]);
            }
            (_, Some(target)) if is(Known::ToBody) => match program[target].definition {
                Definition::Created { body, .. } => self.ops.push(Op::Literal(body)),
                _ => return false,
            },
            _ => return false,
        }
        true
    }
}
