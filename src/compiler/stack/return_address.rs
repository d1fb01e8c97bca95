//! Follows a word's return address while the word moves it about.
//!
//! ```text
//! : rdrop  r> r> drop >r ;      it is on top again, so the word returns to its caller
//! : ?exit  if r> drop then ;    it is gone on one path, which leaves the caller
//! ```

use super::effects::Effect;
use super::flow::successors;
use crate::compiler::ir::{Definition, Op, Primitive, Program, Step};

/// How deep in the calls of other words the address is followed.
const CALL_LIMIT: usize = 4;

/// The cells of a stack that are sure to be the address: a bit for each, with the top lowest.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Copies(u64);

impl Copies {
    fn push(&mut self, is_address: bool) {
        self.0 = self.0 << 1 | u64::from(is_address);
    }

    fn pop(&mut self) -> bool {
        let top = self.at(0);
        self.0 >>= 1;
        top
    }

    fn at(self, depth: usize) -> bool {
        self.0 >> depth & 1 == 1
    }

    fn replace(&mut self, takes: usize, gives: usize) {
        self.0 = self.0 >> takes << gives;
    }

    /// Brings a cell to the top, as `roll` does.
    fn roll(&mut self, depth: usize) {
        let (cell, above) = (self.at(depth), self.0 & ((1 << depth) - 1));
        self.0 = self.0 >> (depth + 1) << depth | above;
        self.push(cell);
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Stacks {
    data: Copies,
    returns: Copies,
}

/// For each step, whether the word's own return address is sure to be on top before it.
pub fn is_on_top(program: &Program, steps: &[Step]) -> Vec<bool> {
    let (successors, mut before) = (successors(steps), vec![None::<Stacks>; steps.len()]);
    let mut start = Stacks::default();
    start.returns.push(true);
    let mut pending = vec![(0, start)];
    while let Some((index, arrived)) = pending.pop() {
        let mut stacks = before[index].map_or(arrived, |known| known.common(arrived));
        if before[index].replace(stacks) != Some(stacks) {
            stacks.follow(program, steps[index].op, CALL_LIMIT);
            pending.extend(successors[index].iter().map(|&to| (to, stacks)));
        }
    }
    let on_top = |stacks: Option<Stacks>| stacks.is_some_and(|it| it.returns.at(0));
    before.into_iter().map(on_top).collect()
}

impl Stacks {
    fn common(self, other: Self) -> Self {
        Self {
            data: Copies(self.data.0 & other.data.0),
            returns: Copies(self.returns.0 & other.returns.0),
        }
    }

    fn follow(&mut self, program: &Program, op: Op, calls_left: usize) {
        match op {
            Op::Literal(_) => self.data.replace(0, 1),
            Op::JumpIfZero(_) | Op::PlusLoop(_) => self.data.replace(1, 0),
            Op::Do | Op::QuestionDo(_) => {
                self.data.replace(2, 0);
                self.returns.replace(0, 2);
            }
            Op::Label(_) | Op::Jump(_) | Op::Loop(_) | Op::Exit => {}
            Op::Call(word) => match &program[word].definition {
                &Definition::Primitive(primitive) => self.follow_primitive(primitive),
                Definition::Colon(steps) if calls_left > 0 && is_straight(steps) => {
                    (steps.iter()).for_each(|step| self.follow(program, step.op, calls_left - 1))
                }
                _ => self.data = Copies::default(),
            },
        }
    }

    fn follow_primitive(&mut self, primitive: Primitive) {
        let Self { data, returns } = self;
        match primitive {
            Primitive::ToR => returns.push(data.pop()),
            Primitive::FromR => data.push(returns.pop()),
            Primitive::RFetch => data.push(returns.at(0)),
            Primitive::Unloop => returns.replace(2, 0),
            Primitive::Dup => data.push(data.at(0)),
            Primitive::Over => data.push(data.at(1)),
            Primitive::Swap => data.roll(1),
            Primitive::Rot => data.roll(2),
            _ => match Effect::of_primitive(primitive).counts() {
                Some((takes, gives)) => data.replace(takes, gives),
                None => *data = Copies::default(),
            },
        }
    }
}

fn is_straight(steps: &[Step]) -> bool {
    steps.iter().all(|step| step.op.label().is_none())
}
