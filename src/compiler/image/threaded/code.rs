//! A word's header and code field, and the threads of the words that are not bytecode.
//!
//! ```text
//! : f if 300 then 7 ;      jsr enter  (0branch) a  (lit) 300  a: 7  (;)
//! ```

use super::headers::{self, Links};
use crate::asm::{Expr, Instruction, Item, Line, Section, Symbol};
use crate::compiler::ir::symbols;
use crate::compiler::ir::{
    Cell, Convention, Definition, Known, Label, Op, Program, Reach, Step, Word, WordId,
};
use crate::isa::Mnemonic::{self, Jmp, Jsr};
use crate::isa::Mode;
use crate::source::Diagnostic;

pub fn absolute(mnemonic: Mnemonic, target: impl Into<Expr>) -> Item {
    Instruction::new(mnemonic, Mode::Absolute, target.into()).into()
}

/// Where Forth runs a word. Machine code calls it at `symbols::code`.
pub fn xt(program: &Program, id: WordId) -> Symbol {
    symbols::part(program, id, "xt")
}

/// Whether it is machine code that ends in `rts`, as a driver's and the user's does.
pub fn is_subroutine(word: &Word) -> bool {
    word.assembly.is_some() && word.linkage.convention == Convention::Subroutine
}

pub struct Words<'a> {
    pub program: &'a Program,
    pub reach: &'a Reach,
    pub links: &'a Links,
}

impl Words<'_> {
    /// Whether anything but bytecode runs the word, so that it must start with machine code.
    pub fn has_code_field(&self, id: WordId) -> bool {
        let uses = self.reach.words[&id];
        uses.xt || uses.native_call
    }

    /// The word's section as far as its xt.
    pub fn heading(&self, id: WordId) -> Section {
        let (program, word) = (self.program, &self.program[id]);
        let part = |part: &str| symbols::part(program, id, part);
        let mut section = Section::new(part("xt"), word.group());
        if self.reach.words[&id].name {
            section.name = part("header");
            let fields = headers::fields(program, id, self.links);
            section.lines.extend(fields.map(Line::from));
            section.push(Item::Label(part("xt")));
        }
        if is_subroutine(word) {
            section.push(absolute(Jsr, Known::DoSubroutine.symbol()));
        }
        section.push(Item::Label(symbols::code(program, id)));
        section
    }

    /// The section of a word that is not bytecode.
    pub fn section(&self, id: WordId) -> Result<Section, Diagnostic> {
        let (program, word) = (self.program, &self.program[id]);
        let mut section = self.heading(id);
        let value = |cell: Cell| {
            let located = |error: Diagnostic| word.position.iter().fold(error, Diagnostic::at);
            symbols::expression(program, cell).map_err(located)
        };
        match (&word.assembly, &word.definition) {
            (Some(lines), _) => self.add_assembly(&mut section, lines),
            (_, Definition::Colon(steps)) => {
                section.push(absolute(Jsr, Known::Enter.symbol()));
                for step in steps.iter() {
                    self.add_step(&mut section, id, step)?;
                }
            }
            (_, &Definition::Created { body, does }) if word.module.is_none() || does.is_some() => {
                let action = does.map(|does| xt(program, does));
                section.push(absolute(Jsr, Known::DoFar.symbol()));
                section.push(Item::Word(value(body)?));
                section.push(absolute(Jmp, action.unwrap_or(Known::Next.symbol())));
            }
            (_, &Definition::Constant(cell) | &Definition::Created { body: cell, .. }) => {
                section.push(absolute(Jsr, Known::DoConstant.symbol()));
                section.push(Item::Word(value(cell)?));
            }
            (_, Definition::None | Definition::Primitive(_)) => {
                unreachable!("only words with code are reached")
            }
        }
        section.push(Item::Label(symbols::part(program, id, "end")));
        Ok(section)
    }

    /// A global label is a word too, and its own xt.
    fn add_assembly(&self, section: &mut Section, lines: &[Line]) {
        for line in lines {
            section.lines.push(line.clone());
            if let Item::Label(label) = &line.item
                && let Some(word) = self.program.resolve_source_name(label.as_str())
            {
                section.push(Item::Label(symbols::part(self.program, word, "xt")));
            }
        }
    }

    fn add_step(&self, section: &mut Section, id: WordId, step: &Step) -> Result<(), Diagnostic> {
        let program = self.program;
        let place = |label: Label| symbols::part(program, id, &format!("label {}", label.0));
        let routine = |known: Known| Expr::from(known.symbol());
        let cells = match program.folded(step.op) {
            Op::Label(label) => {
                section.push(Item::Label(place(label)));
                return Ok(());
            }
            Op::Literal(cell) => match cell.known() {
                Some(fast @ ..=0xFF) => vec![fast.into()],
                _ => {
                    let value = symbols::expression(program, cell);
                    vec![
                        routine(Known::ThreadLiteral),
                        value.map_err(|it| it.at(&step.position))?,
                    ]
                }
            },
            Op::Call(word) if word == id => {
                vec![routine(Known::CheckNesting), xt(program, word).into()]
            }
            Op::Call(word) => vec![xt(program, word).into()],
            Op::Jump(label) => vec![routine(Known::Branch), place(label).into()],
            Op::JumpIfZero(label) => vec![routine(Known::BranchIfZero), place(label).into()],
            Op::Do => vec![routine(Known::Do)],
            Op::QuestionDo(label) => {
                let routines = [Known::Do, Known::IsLooping, Known::BranchIfZero].map(routine);
                routines.into_iter().chain([place(label).into()]).collect()
            }
            Op::Loop(label) => vec![routine(Known::Loop), place(label).into()],
            Op::PlusLoop(label) => vec![routine(Known::PlusLoop), place(label).into()],
            Op::Exit => vec![routine(Known::ExitThread)],
        };
        section.lines.extend(cells.into_iter().map(|cell| Line {
            item: Item::Word(cell),
            position: Some(step.position.clone()),
        }));
        Ok(())
    }
}
