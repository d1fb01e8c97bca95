//! Reads one function of machine code from text.

use std::rc::Rc;
use std::sync::Arc;

use super::REGISTERS;
use crate::asm::Symbol;
use crate::compiler::codegen::machine::{
    Address, Argument, Block, Call, Code, Exit, Immediate, Index, Instruction, LowByte, Temp, Temps,
};
use crate::compiler::ir::text::{Names, Reader};
use crate::compiler::ssa::{self, BlockId};
use crate::isa::{Cpu, Mnemonic};
use crate::source::{Diagnostic, SourceFile};

type Parsed<T> = Result<T, Diagnostic>;

/// The text may name the slots below this.
const SLOTS: usize = 256;

/// Takes the blocks alone, without the line that names the word.
pub fn code(names: &Names, cpu: Cpu, file: &Arc<SourceFile>) -> Parsed<Code> {
    let first_free = Temp::slot(SLOTS);
    let code = Code {
        cpu,
        blocks: Default::default(),
        first_free,
        temp_count: first_free.0,
        keeps_x: false,
    };
    let mut parser = Parser { names, code };
    let mut lines = Reader::lines(file);
    while let Some(mut label) = lines.next() {
        let id: BlockId = label.index("b")?;
        if id < parser.code.blocks.next_key() {
            return Err(label.error("the blocks must be in order"));
        }
        label.expect(":").and_then(|()| label.expect(""))?;
        let mut block = Block::default();
        block.exit = loop {
            let mut line = (lines.next()).ok_or_else(|| label.error("this block has no exit"))?;
            let exit = parser.exit(&mut line)?;
            if exit.is_none() {
                block.instructions.push(parser.instruction(&mut line)?);
            }
            line.expect("")?;
            if let Some(exit) = exit {
                break exit;
            }
        };
        parser.code.blocks.resize(id.0, Block::default());
        parser.code.blocks.push(block);
    }
    Ok(parser.code)
}

struct Parser<'a> {
    names: &'a Names<'a>,
    code: Code,
}

fn mnemonic(line: &mut Reader) -> Parsed<Mnemonic> {
    line.token("a mnemonic", Mnemonic::from_name)
}

impl Parser<'_> {
    /// `None` for a line that holds an instruction.
    fn exit(&mut self, line: &mut Reader) -> Parsed<Option<Exit>> {
        let is_branch = Mnemonic::from_name(line.peek()).is_some_and(|it| it.inverted().is_some());
        Ok(if is_branch {
            let (branch, yes) = (mnemonic(line)?, line.index("b")?);
            line.expect("else")?;
            Some(Exit::Branch(branch, [yes, line.index("b")?]))
        } else if line.skip("jmp") {
            Some(Exit::Jump(line.index("b")?))
        } else if line.skip("rts") {
            Some(Exit::Return(line.list(|line| self.temp(line))?.into()))
        } else {
            line.skip("unreachable").then_some(Exit::Unreachable)
        })
    }

    fn instruction(&mut self, line: &mut Reader) -> Parsed<Instruction> {
        let guard = line.skip("unless").then(|| mnemonic(line)).transpose()?;
        let (narrow, mnemonic) = (line.skip("byte"), mnemonic(line)?);
        let (argument, call) = match mnemonic {
            Mnemonic::Jsr => (Argument::None, Some(Rc::new(self.call(line)?))),
            _ => (self.argument(line)?, None),
        };
        Ok(Instruction {
            guard,
            narrow,
            call,
            ..Instruction::new(mnemonic, argument, None)
        })
    }

    fn call(&mut self, line: &mut Reader) -> Parsed<Call> {
        let target = Some(Symbol::new(line.take().trim_matches('`')));
        let mut list = |name: &str| match line.skip(name) {
            true => line.in_brackets(|line| line.list(|line| self.temp(line))),
            false => Ok(Vec::new()),
        };
        Ok(Call {
            target,
            arguments: Temps::from(list("in")?),
            results: Temps::from(list("out")?),
            clobbers: list("clobbers")?.into_iter().collect(),
            reenters: line.skip("reenters"),
            ..Call::default()
        })
    }

    fn argument(&mut self, line: &mut Reader) -> Parsed<Argument> {
        if line.is_at_end() {
            return Ok(Argument::None);
        } else if line.peek().starts_with('#') {
            return self.immediate(line).map(Argument::Immediate);
        } else if self.temp_named(line.peek()).is_some() {
            return self.temp(line).map(Argument::Temp);
        }
        let address = if line.peek() == "(" {
            let (low, high) = line.in_brackets(|line| self.pointer(line))?;
            let index = self.index(line)?;
            Address::Indirect { low, high, index }
        } else {
            let base = line.cell(self.names)?;
            let index = self.index(line)?;
            index.map_or(Address::Direct(base), |index| Address::Indexed(base, index))
        };
        let place = ssa::text::parse_place(self.names, line)?;
        Ok(Argument::Memory(address, place))
    }

    fn pointer(&mut self, line: &mut Reader) -> Parsed<(LowByte, Temp)> {
        let low = match line.peek().starts_with('#') {
            true => LowByte::Constant(self.immediate(line)?),
            false => LowByte::Temp(self.temp(line)?),
        };
        line.expect(",")?;
        Ok((low, self.temp(line)?))
    }

    fn index(&mut self, line: &mut Reader) -> Parsed<Option<Index>> {
        if !line.skip(",") {
            return Ok(None);
        }
        let offset = |token: &str| token.strip_prefix('#')?.parse().ok();
        Ok(Some(match line.peek().starts_with('#') {
            true => Index::Constant(line.token("a byte", offset)?),
            false => Index::Temp(self.temp(line)?),
        }))
    }

    fn immediate(&self, line: &mut Reader) -> Parsed<Immediate> {
        for (name, part) in [("#all", None), ("#lo", Some(0)), ("#hi", Some(1))] {
            if line.skip(name) {
                let cell = line.in_brackets(|line| line.cell(self.names))?;
                return Ok(Immediate::Address(cell, part));
            }
        }
        let number = line.token("a number", |token| token.strip_prefix('#')?.parse().ok());
        number.map(Immediate::Number)
    }

    fn temp(&mut self, line: &mut Reader) -> Parsed<Temp> {
        let temp = line.token("a register, a slot or a temporary", |it| {
            self.temp_named(it)
        })?;
        self.code.temp_count = self.code.temp_count.max(temp.0 + 1);
        Ok(temp)
    }

    fn temp_named(&self, name: &str) -> Option<Temp> {
        if let Some(number) = REGISTERS.iter().position(|&register| register == name) {
            return Some(Temp(number));
        }
        let (kind, number) = name.split_at_checked(1)?;
        match (kind, usize::from(number.parse::<u16>().ok()?)) {
            ("p", number) => Temp::pages().nth(number),
            ("s", number @ ..SLOTS) => Some(Temp::slot(number)),
            ("t", number) => Some(self.code.first_free.plus(number)),
            _ => None,
        }
    }
}
