//! Finds how a definition treats the return stack.
//!
//! ```text
//! >r 1+ r>                      Balanced
//! r> drop                       ReachesCaller
//! begin swap >r 1- dup 0= until Varies
//! ```

use super::depths::{Change, Depths};
use crate::compiler::ir::{Definition, Op, Primitive, Program, Step};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ReturnStackUse {
    Balanced,
    /// It touches its return address, or leaves something above it.
    ReachesCaller,
    /// The depth at some place depends on the path taken.
    Varies,
}

impl ReturnStackUse {
    pub fn of(program: &Program, steps: &[Step]) -> Self {
        let depths = depths(program, steps);
        if depths.reach > 0 {
            Self::ReachesCaller
        } else if depths.conflict.is_some() {
            Self::Varies
        } else if depths.exits(steps).any(|(_, depth)| depth != 0) {
            Self::ReachesCaller
        } else {
            Self::Balanced
        }
    }
}

pub(super) fn depths(program: &Program, steps: &[Step]) -> Depths {
    let change = |index: usize| match steps[index].op {
        Op::Do | Op::QuestionDo(_) => Change::new(0, 2),
        Op::Loop(_) | Op::PlusLoop(_) => Change::new(2, 2),
        Op::Call(word) => match program[word].definition {
            Definition::Primitive(Primitive::ToR) => Change::new(0, 1),
            Definition::Primitive(Primitive::FromR) => Change::new(1, 0),
            Definition::Primitive(Primitive::RFetch | Primitive::I) => Change::new(1, 1),
            Definition::Primitive(Primitive::J) => Change::new(3, 3),
            Definition::Primitive(Primitive::Unloop) => Change::new(2, 0),
            _ => Change::new(0, 0),
        },
        _ => Change::new(0, 0),
    };
    Depths::of(steps, |index| Some(change(index))).unwrap_or_default()
}
