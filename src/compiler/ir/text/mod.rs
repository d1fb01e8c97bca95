//! Stack code as text, and the names and constants that all the text forms share.
//!
//! ```example front
//! : clip        │ word clip
//!   dup 9 > if  │   dup 9 > jump-if-zero L1
//!     drop 9    │   drop 9
//!   then ;      │ L1:
//!               │   exit
//! ```

mod names;
mod reader;

pub use names::Names;
pub use reader::Reader;

use super::{Op, Program, WordId};

/// A word's stack code, with a line for each stretch that has no jump or label in it.
pub fn stack_code(program: &Program, names: &Names, word: WordId) -> String {
    let mut text = format!("word {}\n", names.word(word));
    let ends_line = |op: Op| op.label().is_some() || op == Op::Exit;
    let steps = program[word].steps().unwrap_or_default();
    for line in steps.chunk_by(|a, b| !ends_line(a.op) && !matches!(b.op, Op::Label(_))) {
        let ops: Vec<String> = line
            .iter()
            .map(|step| op(program, names, step.op))
            .collect();
        let is_label = matches!(line[0].op, Op::Label(_));
        text += &format!("{}{}\n", if is_label { "" } else { "  " }, ops.join(" "));
    }
    text
}

fn op(program: &Program, names: &Names, op: Op) -> String {
    match op {
        Op::Literal(cell) => names.cell(cell),
        // The library has words for the commonest numbers.
        Op::Call(word) => match program[word].literal().map(|cell| names.cell(cell)) {
            Some(number) if number == program[word].name => number,
            _ => names.word(word).into(),
        },
        Op::Label(label) => format!("L{}:", label.0),
        Op::Jump(label) => format!("jump L{}", label.0),
        Op::JumpIfZero(label) => format!("jump-if-zero L{}", label.0),
        Op::Do => "do".into(),
        Op::QuestionDo(label) => format!("?do L{}", label.0),
        Op::Loop(label) => format!("loop L{}", label.0),
        Op::PlusLoop(label) => format!("+loop L{}", label.0),
        Op::Exit => "exit".into(),
    }
}
