//! Control structures. As on the target, each open one is two cells on the data stack.

use super::BuildTimeWord;
use crate::compiler::front::Front;
use crate::compiler::front::fault::{self, Fault, Outcome};
use crate::compiler::ir::{Cell, Known, Label, Op};

/// The optimizer's time grows much faster than the depth.
const LOOP_LIMIT: usize = 64;

pub const WORDS: &[BuildTimeWord] = &[
    BuildTimeWord::compiling("if", |f| f.jump_forward(Op::JumpIfZero, Kind::Orig)),
    BuildTimeWord::compiling("ahead", |f| f.jump_forward(Op::Jump, Kind::Orig)),
    BuildTimeWord::compiling("then", |f| f.resolve(Kind::Orig, Op::Label)),
    BuildTimeWord::compiling("else", |f| {
        let orig = f.pop_structure(Kind::Orig)?;
        f.jump_forward(Op::Jump, Kind::Orig)?;
        f.compile(Op::Label(orig))
    }),
    BuildTimeWord::compiling("begin", |f| f.jump_forward(Op::Label, Kind::Dest)),
    BuildTimeWord::compiling("again", |f| f.resolve(Kind::Dest, Op::Jump)),
    BuildTimeWord::compiling("until", |f| f.resolve(Kind::Dest, Op::JumpIfZero)),
    BuildTimeWord::compiling("while", |f| {
        let dest = f.pop_structure(Kind::Dest)?;
        f.jump_forward(Op::JumpIfZero, Kind::Orig)?;
        f.push_structure(dest, Kind::Dest)
    }),
    BuildTimeWord::compiling("repeat", |f| {
        f.resolve(Kind::Dest, Op::Jump)?;
        f.resolve(Kind::Orig, Op::Label)
    }),
    BuildTimeWord::compiling("do", |f| f.open_counted_loop(|_| Op::Do)),
    BuildTimeWord::compiling("?do", |f| f.open_counted_loop(Op::QuestionDo)),
    BuildTimeWord::compiling("loop", |f| f.close_counted_loop(Op::Loop)),
    BuildTimeWord::compiling("+loop", |f| f.close_counted_loop(Op::PlusLoop)),
    BuildTimeWord::compiling("leave", |f| {
        let exit = f.definition()?.loop_exits.last().copied();
        f.compile(Op::Jump(exit.ok_or_else(mismatch)?))
    }),
    BuildTimeWord::compiling("case", |f| {
        let end = f.new_label()?;
        f.push_structure(end, Kind::Case)
    }),
    BuildTimeWord::compiling("of", |f| {
        f.compile_known(Known::Over)?;
        f.compile_known(Known::Equal)?;
        f.jump_forward(Op::JumpIfZero, Kind::Orig)?;
        f.compile_known(Known::Drop)
    }),
    BuildTimeWord::compiling("endof", |f| {
        let next = f.pop_structure(Kind::Orig)?;
        let end = f.pop_structure(Kind::Case)?;
        f.compile(Op::Jump(end))?;
        f.compile(Op::Label(next))?;
        f.push_structure(end, Kind::Case)
    }),
    BuildTimeWord::compiling("endcase", |f| {
        f.compile_known(Known::Drop)?;
        f.resolve(Kind::Case, Op::Label)
    }),
    BuildTimeWord::compiling("exit", |f| {
        for _ in 0..f.definition()?.return_stack.open_loops() {
            f.compile_known(Known::Unloop)?;
        }
        f.restore_locals()?;
        f.compile(Op::Exit)
    }),
    BuildTimeWord::compiling("recurse", |f| {
        let word = f.definition()?.word;
        f.compile(Op::Call(word))
    }),
    BuildTimeWord::new("catch", Front::catch),
    BuildTimeWord::new("throw", |f| match f.pop()?.value {
        0 => Ok(()),
        code => Err(Fault::thrown(code as i16)),
    }),
    BuildTimeWord::new("(abort\")", |f| {
        let message = f.pop_string()?;
        match f.pop()?.value {
            0 => Ok(()),
            _ => Err(Fault::new(
                fault::ABORT_QUOTE,
                String::from_utf8_lossy(&message),
            )),
        }
    }),
];

/// The upper cell of a structure. The values are unlikely as stray data.
#[derive(Clone, Copy)]
enum Kind {
    Orig = 0xc5f1,
    Dest,
    Do,
    Case,
}

fn mismatch() -> Fault {
    let message = "control structures do not match";
    Fault::new(fault::CONTROL_MISMATCH, message)
}

impl Front {
    /// Whether a control structure of the definition is open. Other cells may lie beside it.
    pub(super) fn in_structure(&self) -> bool {
        let start = self.open.as_ref().map_or(0, |open| open.stack_depth);
        let tags = Kind::Orig as u16..=Kind::Case as u16;
        self.stack
            .iter()
            .skip(start)
            .any(|cell| tags.contains(&cell.value))
    }

    fn push_structure(&mut self, label: Label, kind: Kind) -> Outcome {
        let is_loop = |value: u16| [Kind::Dest as u16, Kind::Do as u16].contains(&value);
        let loops = || self.stack.iter().filter(|cell| is_loop(cell.value)).count();
        if is_loop(kind as u16) && loops() >= LOOP_LIMIT {
            let message = format!("loops nest over {LOOP_LIMIT} deep");
            return Err(Fault::new(fault::CONTROL_MISMATCH, message));
        }
        self.push_all(&[Cell::number(label.0 as u16), Cell::number(kind as u16)])
    }

    fn pop_structure(&mut self, kind: Kind) -> Outcome<Label> {
        match self.take() {
            Ok([label, found]) if found.value == kind as u16 => Ok(Label(label.value.into())),
            _ => Err(mismatch()),
        }
    }

    /// Compiles `op` with a new label, and leaves that open.
    fn jump_forward(&mut self, op: fn(Label) -> Op, kind: Kind) -> Outcome {
        let label = self.new_label()?;
        self.compile(op(label))?;
        self.push_structure(label, kind)
    }

    /// Compiles `op` with the label that is open.
    fn resolve(&mut self, kind: Kind, op: fn(Label) -> Op) -> Outcome {
        let label = self.pop_structure(kind)?;
        self.compile(op(label))
    }

    fn open_counted_loop(&mut self, op: fn(Label) -> Op) -> Outcome {
        let exit = self.new_label()?;
        self.definition()?.loop_exits.push(exit);
        self.compile(op(exit))?;
        self.jump_forward(Op::Label, Kind::Do)
    }

    fn close_counted_loop(&mut self, op: fn(Label) -> Op) -> Outcome {
        self.resolve(Kind::Do, op)?;
        let exit = self.definition()?.loop_exits.pop();
        self.compile(Op::Label(exit.ok_or_else(mismatch)?))?;
        self.compile_known(Known::Unloop)
    }

    fn catch(&mut self) -> Outcome {
        let word = self.pop_word()?;
        let (depth, return_depth) = (self.stack.len(), self.return_stack.len());
        let (was_defining, locals) = (self.open.is_some(), self.local_values());
        let Err(fault) = self.nested(|f| f.execute(word)) else {
            return self.push(0);
        };
        let code = fault.code.ok_or(fault)?;
        self.stack.resize(depth, Cell::number(0));
        self.return_stack.truncate(return_depth);
        for (address, value) in locals {
            self.program.memory.store(address, value);
        }
        if let Some(open) = self.open.take_if(|_| !was_defining) {
            self.program[open.owner].public = false;
            self.set_variable(self.state, 0);
        }
        self.push(code as u16)
    }
}
