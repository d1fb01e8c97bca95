//! Rewrites phrases whose stack effect is fixed although that of their words is not, and spells
//! out constants and children of `create`.
//!
//! ```text
//! ?dup if A then      ->  dup 0= if drop else A then
//! 2 roll              ->  >r swap r> swap
//! ['] foo execute     ->  foo
//! -1 throw            ->  -1 throw begin again
//! ```

use super::{Labels, is_library_word};
use crate::compiler::ir::{Cell, Definition, Label, Op, Program, Step, WordId};

/// The deepest `roll` that is spelt out.
const ROLL_LIMIT: u16 = 12;

/// Words that would have to reach past their own return address.
const RETURN_STACK_PHRASES: [(&str, &str); 4] = [
    ("2>r", "swap >r >r"),
    ("2r>", "r> r> swap"),
    ("2r@", "r> r@ over >r swap"),
    ("rdrop", "r> drop"),
];

/// The stack code of a word that has a definition in Forth and is no primitive.
pub fn steps_of(program: &Program, word: WordId) -> Option<Vec<Step>> {
    Some(rewrite(program, program[word].steps()?))
}

pub fn rewrite(program: &Program, steps: &[Step]) -> Vec<Step> {
    let mut rewriter = Rewriter {
        program,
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

    fn phrase(&mut self, names: &str) {
        let words = names
            .split(' ')
            .filter_map(|name| self.program.library_word(name));
        self.ops.extend(words.map(Op::Call));
    }

    /// Takes off the last steps if they call these words.
    fn take_calls(&mut self, names: &[&str]) -> bool {
        let Some(start) = self.ops.len().checked_sub(names.len()) else {
            return false;
        };
        let calls = |(op, name): (&Op, &&str)| match *op {
            Op::Call(word) => is_library_word(self.program, word, name),
            _ => false,
        };
        let found = self.ops[start..].iter().zip(names).all(calls);
        if found {
            self.ops.truncate(start);
        }
        found
    }

    fn test(&mut self, label: Label) {
        if self.take_calls(&["?dup"]) {
            let (zero, nonzero) = (self.labels.fresh(), self.labels.fresh());
            self.phrase("dup");
            self.ops
                .extend([Op::JumpIfZero(zero), Op::Jump(nonzero), Op::Label(zero)]);
            self.phrase("drop");
            self.ops.extend([Op::Jump(label), Op::Label(nonzero)]);
        } else if self.take_calls(&["?dup", "0="]) {
            let zero = self.labels.fresh();
            self.phrase("dup");
            self.ops
                .extend([Op::JumpIfZero(zero), Op::Jump(label), Op::Label(zero)]);
            self.phrase("drop");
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
        let mut phrases = RETURN_STACK_PHRASES.iter();
        if let Some((_, phrase)) = phrases.find(|(name, _)| is_library_word(program, word, name)) {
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
    }

    /// Lays down `cell word` in a better form, if there is one.
    fn call_with(&mut self, cell: Cell, word: WordId) -> bool {
        let program = self.program;
        let is = |name: &str| is_library_word(program, word, name);
        match (cell.known(), cell.word()) {
            (Some(depth), _) if is("roll") && depth <= ROLL_LIMIT => {
                (0..depth).for_each(|_| self.phrase(">r"));
                (0..depth).for_each(|_| self.phrase("r> swap"));
            }
            (Some(1..), _) if is("throw") => {
                let end = self.labels.fresh();
                self.ops.extend([
                    Op::Literal(cell),
                    Op::Call(word),
                    Op::Label(end),
                    Op::Jump(end),
                ]);
            }
            (_, Some(target)) if is("execute") => self.call(target),
            (_, Some(target)) if is(">body") => match program[target].definition {
                Definition::Created { body, .. } => self.ops.push(Op::Literal(body)),
                _ => return false,
            },
            _ => return false,
        }
        true
    }
}
