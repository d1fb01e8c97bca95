//! Writes finished machine code as sections.

use std::collections::BTreeMap;

use foldhash::HashMap;

use super::functions::Compiled;
use super::machine::{self, Address, Argument, Code, Exit, Immediate, Index, X, layout};
use super::storage::Storage;
use crate::asm::{Expr, Instruction, Item, Line, Section, Symbol};
use crate::compiler::ir::symbols;
use crate::compiler::ir::{Origin, Program, WordId};
use crate::compiler::optimize::Optimized;
use crate::compiler::ssa::BlockId;
use crate::isa::Mnemonic::{self, *};
use crate::isa::{Cpu, Mode};
use crate::source::{Diagnostic, Position};

/// The 65816's status bit for an 8-bit accumulator.
const NARROW_ACCUMULATOR: u16 = 0x20;

pub fn implied(mnemonic: Mnemonic) -> Instruction {
    Instruction::implied(mnemonic)
}

pub fn immediate(mnemonic: Mnemonic, value: impl Into<Expr>) -> Instruction {
    Instruction::new(mnemonic, Mode::Immediate, value.into())
}

pub fn zero_page(mnemonic: Mnemonic, address: u16) -> Instruction {
    Instruction::new(mnemonic, Mode::ZeroPage, address.into())
}

pub fn expression(program: &Program, value: Immediate) -> Result<Expr, Diagnostic> {
    Ok(match value {
        Immediate::Number(number) => number.into(),
        Immediate::Address(cell, None) => symbols::expression(program, cell)?,
        Immediate::Address(cell, Some(0)) => symbols::expression(program, cell)?.low(),
        Immediate::Address(cell, Some(_)) => symbols::expression(program, cell)?.high(),
    })
}

struct Emitter<'a> {
    program: &'a Program,
    storage: &'a Storage,
    cpu: Cpu,
    lines: Vec<Line>,
    position: Option<Position>,
    narrow: bool,
    keeps_x: bool,
    /// The 65c02 can jump through a table but not call through one, so each table has a stub.
    stubs: BTreeMap<Expr, Symbol>,
}

pub fn functions(
    program: &Program,
    optimized: &Optimized,
    compiled: &Compiled,
    storage: &Storage,
) -> Result<Vec<Section>, Diagnostic> {
    let mut emitter = Emitter {
        program,
        storage,
        cpu: compiled.cpu,
        lines: Vec::new(),
        position: None,
        narrow: false,
        keeps_x: false,
        stubs: BTreeMap::new(),
    };
    let entries = optimized
        .module
        .dispatch
        .entries
        .iter()
        .filter(|(word, _)| optimized.alive.contains(&Origin::Xt(**word)))
        .filter(|(_, entry)| !optimized.module.dispatch.with_stack.contains(entry));
    let tokens: HashMap<WordId, WordId> = entries.map(|(&word, &entry)| (entry, word)).collect();
    let mut sections = Vec::new();
    for (word, code) in &compiled.functions {
        let name = symbols::code(program, *word);
        emitter.position = program[*word].position.clone();
        if let Some(&named) = tokens.get(word) {
            emitter.push(Item::Label(symbols::part(program, named, "xt")));
        }
        emitter
            .function(&name, code)
            .map_err(|error| emitter.position.iter().fold(error, Diagnostic::at))?;
        sections.push(Section {
            lines: std::mem::take(&mut emitter.lines),
            ..Section::new(name, program[*word].group())
        });
    }
    for (table, name) in emitter.stubs {
        let mut section = Section::new(name, super::MODULE);
        section.push(Instruction::new(Jmp, Mode::AbsoluteIndirectX, table));
        sections.push(section);
    }
    Ok(sections)
}

impl Emitter<'_> {
    fn push(&mut self, item: impl Into<Item>) {
        self.lines.push(Line {
            item: item.into(),
            position: self.position.clone(),
        });
    }

    fn set_narrow(&mut self, narrow: bool) {
        if std::mem::replace(&mut self.narrow, narrow) != narrow {
            self.push(immediate(
                if narrow { Sep } else { Rep },
                NARROW_ACCUMULATOR,
            ));
        }
    }

    fn function(&mut self, name: &Symbol, code: &Code) -> Result<(), Diagnostic> {
        self.keeps_x = code.keeps_x;
        let order = layout::order(code);
        let label = |block: BlockId| Symbol::new(format!("{name} @{}", block.0));
        for (rank, &id) in order.iter().enumerate() {
            let (block, next) = (&code.blocks[id], order.get(rank + 1).copied());
            let (leaves, tail_call) = (code.leaves_after(block), code.ends_in_tail_call(block));
            self.push(Item::Label(label(id)));
            for (index, instruction) in block.instructions.iter().enumerate() {
                self.instruction(
                    instruction,
                    tail_call && index + 1 == block.instructions.len(),
                )?;
            }
            self.set_narrow(false);
            self.position = block.position.clone().or(self.position.take());
            let jump = |condition, to| Item::Jump {
                condition,
                target: label(to).into(),
            };
            match block.exit {
                _ if tail_call => {}
                Exit::Jump(to) if Some(to) == next => {}
                Exit::Jump(to) if !leaves => self.push(jump(None, to)),
                Exit::Jump(_) | Exit::Return(_) => self.push(implied(Rts)),
                Exit::Branch(branch, [yes, no]) if Some(yes) == next => {
                    self.push(jump(branch.inverted(), no))
                }
                Exit::Branch(branch, [yes, no]) => {
                    self.push(jump(Some(branch), yes));
                    if Some(no) != next {
                        self.push(jump(None, no));
                    }
                }
                Exit::Unreachable => {}
            }
        }
        // Every function needs an address of its own.
        if self
            .lines
            .iter()
            .all(|line| matches!(line.item, Item::Label(_)))
        {
            self.push(implied(Rts));
        }
        Ok(())
    }

    fn instruction(
        &mut self,
        instruction: &machine::Instruction,
        tail_call: bool,
    ) -> Result<(), Diagnostic> {
        self.position = instruction.position.clone().or(self.position.take());
        let either_width = matches!(
            instruction.mnemonic,
            Ldx | Ldy | Inx | Iny | Dex | Dey | Cpx | Cpy | Stx | Sty | Clc | Sec
        );
        if !either_width {
            self.set_narrow(instruction.narrow);
        }
        let (mut mode, mut operand) = self.operand(instruction.argument)?;
        let mut mnemonic = instruction.mnemonic;
        if let Some(call) = &instruction.call {
            (mode, operand) = match &call.target {
                Some(target) => (Mode::Absolute, target.into()),
                None if tail_call || self.cpu == Cpu::W65816 => (Mode::AbsoluteIndirectX, operand),
                None => {
                    let fresh = Symbol::new(format!("(table jump {})", self.stubs.len()));
                    (
                        Mode::Absolute,
                        self.stubs.entry(operand).or_insert(fresh).clone().into(),
                    )
                }
            };
            mnemonic = if tail_call { Jmp } else { Jsr };
        }
        let encoded = match mode {
            Mode::Implied => implied(mnemonic),
            Mode::Immediate if self.cpu == Cpu::W65816 => {
                Instruction::wide_immediate(mnemonic, operand)
            }
            _ => Instruction::new(mnemonic, mode, operand),
        };
        if let Some(guard) = instruction.guard {
            self.push(Instruction::new(
                guard,
                Mode::Relative,
                Expr::Here.plus(2 + encoded.size() as i32),
            ));
        }
        self.push(encoded);
        Ok(())
    }

    fn operand(&self, argument: Argument) -> Result<(Mode, Expr), Diagnostic> {
        let address = |cell| symbols::expression(self.program, cell);
        Ok(match argument {
            Argument::None => (Mode::Implied, 0.into()),
            Argument::Immediate(value) => (Mode::Immediate, expression(self.program, value)?),
            Argument::Temp(slot) => {
                let (mode, address) = self.storage.slot(slot);
                (mode, address.into())
            }
            Argument::Memory(Address::Direct(cell), _) => match self.storage.on_page(cell) {
                Some(offset) => (Mode::ZeroPage, offset.into()),
                None => (Mode::Absolute, address(cell)?),
            },
            Argument::Memory(Address::Indexed(base, Index::Temp(X)), _) if self.keeps_x => {
                (Mode::ZeroPageX, address(base)?)
            }
            Argument::Memory(Address::Indexed(base, Index::Temp(X)), _) => {
                (Mode::AbsoluteX, address(base)?)
            }
            Argument::Memory(Address::Indexed(base, _), _) => (Mode::AbsoluteY, address(base)?),
            Argument::Memory(Address::Indirect { high, index, .. }, _) => {
                let mode = if index.is_some() {
                    Mode::IndirectY
                } else {
                    Mode::ZeroPageIndirect
                };
                (mode, (self.storage.slot(high).1 - 1).into())
            }
        })
    }
}
