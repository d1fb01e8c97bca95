//! SSA as text, which prints and parses.
//!
//! ```text
//! root main                         called from outside
//! interrupt tick                    may run between any two instructions
//! exposed &port                     code outside the functions may use it
//! entry square = square#2           the function at a word's execution token
//! site execute#2 = square#2         the entries that an `execute` may run
//!
//! function limit
//! b0(v0):                           a block and its parameters
//!   v1 = load.cell &most [&most]    in brackets: what memory it touches
//!   if v0 > v1 then b1(v1) else b1(v0)
//! b1(v2):
//!   return v2
//! ```

mod parse;
mod print;

pub use parse::module as parse;
pub use parse::place as parse_place;
pub use print::{function, heading, instruction, place};

use super::{Binary, Op, Relation, Resident};

/// The operations that have no operand but values and constants.
const PLAIN_OPS: [(&str, Op); 22] = [
    ("copy", Op::Copy),
    ("renew", Op::Renew),
    ("add", Op::Binary(Binary::Add)),
    ("sub", Op::Binary(Binary::Subtract)),
    ("mul", Op::Binary(Binary::Multiply)),
    ("and", Op::Binary(Binary::And)),
    ("or", Op::Binary(Binary::Or)),
    ("xor", Op::Binary(Binary::Xor)),
    ("shl", Op::Binary(Binary::ShiftLeft)),
    ("shr", Op::Binary(Binary::ShiftRight)),
    ("sar", Op::Binary(Binary::ShiftRightSigned)),
    ("mul-wide", Op::WideMultiply),
    ("divide", Op::Divide),
    ("loop-continues", Op::LoopContinues),
    ("unwind", Op::Unwind),
    ("push-return", Op::PushReturn),
    ("pull-return", Op::PullReturn),
    ("returned", Op::Returned),
    ("push", Op::Resident(Resident::Push { checked: false })),
    (
        "push.checked",
        Op::Resident(Resident::Push { checked: true }),
    ),
    ("pull", Op::Resident(Resident::Pull { checked: false })),
    (
        "pull.checked",
        Op::Resident(Resident::Pull { checked: true }),
    ),
];

const RELATIONS: [(&str, Relation); 10] = [
    ("=", Relation::Equal),
    ("<>", Relation::NotEqual),
    ("<", Relation::Less),
    (">=", Relation::NotLess),
    (">", Relation::Greater),
    ("<=", Relation::NotGreater),
    ("u<", Relation::Below),
    ("u>=", Relation::NotBelow),
    ("u>", Relation::Above),
    ("u<=", Relation::NotAbove),
];

fn name_in<T: PartialEq>(table: &[(&'static str, T)], item: T) -> &'static str {
    let entry = table.iter().find(|entry| entry.1 == item);
    entry.expect("the table is complete").0
}

fn named_in<T: Copy>(table: &[(&str, T)], name: &str) -> Option<T> {
    Some(table.iter().find(|entry| entry.0 == name)?.1)
}
