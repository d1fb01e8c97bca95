//! Placed items to bytes, with a check on every operand.

use std::ops::RangeInclusive;

use super::layout::{JMP_SIZE, Layout, Slot, branch_offset, flag_branch};
use crate::asm::item::lacks;
use crate::asm::{Expr, Instruction, Item};
use crate::isa::{Cpu, Mnemonic, Mode, Widths, encode};
use crate::source::Diagnostic;

const BYTE: RangeInclusive<i32> = -0x80..=0xFF;
const WORD: RangeInclusive<i32> = -0x8000..=0xFFFF;

pub struct Encoder<'a> {
    cpu: Cpu,
    layout: &'a Layout<'a>,
    here: i32,
    pub bytes: Vec<u8>,
}

impl<'a> Encoder<'a> {
    pub fn new(cpu: Cpu, layout: &'a Layout<'a>) -> Self {
        Self {
            cpu,
            layout,
            here: 0,
            bytes: Vec::new(),
        }
    }

    pub fn slot(&mut self, slot: &Slot) -> Result<(), Diagnostic> {
        self.here = slot.address;
        match slot.item {
            Item::Label(_) | Item::Choice { .. } => {}
            Item::Instruction(instruction) => self.instruction(instruction)?,
            Item::Byte(expr) => self.number(expr, 1, BYTE)?,
            Item::Word(expr) => self.number(expr, 2, WORD)?,
            Item::Bytes(bytes) => self.bytes.extend(bytes),
            Item::Jump { condition, target } => self.jump(*condition, target, slot.is_far)?,
        }
        Ok(())
    }

    fn instruction(&mut self, instruction: &Instruction) -> Result<(), Diagnostic> {
        let &Instruction {
            mnemonic,
            mode,
            ref operand,
            wide,
            ..
        } = instruction;
        let second = || {
            let missing = || Diagnostic::new(format!("`{mnemonic}` needs two operands"));
            instruction.second.as_ref().ok_or_else(missing)
        };
        // The 65816 carries an indexed address into the next page or bank instead of wrapping.
        let index_wraps = self.cpu != Cpu::W65816;
        self.opcode(mnemonic, mode)?;
        match mode {
            Mode::Implied | Mode::Accumulator => Ok(()),
            Mode::Immediate if !wide => self.number(operand, 1, BYTE),
            Mode::Immediate if Widths::usual(self.cpu).is_wide(mnemonic) => {
                self.number(operand, 2, WORD)
            }
            Mode::Immediate => Err(Diagnostic::new(format!(
                "the {} has no `{mnemonic}` with a 16-bit immediate",
                self.cpu
            ))),
            Mode::Relative => self.short_offset(operand, 2),
            Mode::ZeroPageRelative => {
                self.number(operand, 1, 0..=0xFF)?;
                self.short_offset(second()?, 3)
            }
            Mode::RelativeLong => {
                let offset = branch_offset(self.here + 3, self.value(operand, WORD)?);
                self.bytes.extend((offset as u16).to_le_bytes());
                Ok(())
            }
            Mode::BlockMove => {
                self.number(second()?, 1, 0..=0xFF)?;
                self.number(operand, 1, 0..=0xFF)
            }
            Mode::ZeroPageX | Mode::ZeroPageY | Mode::IndirectX if index_wraps => {
                self.number(operand, 1, BYTE)
            }
            Mode::AbsoluteX | Mode::AbsoluteY if !index_wraps => {
                self.number(operand, 2, 0..=0xFFFF)
            }
            _ => match mode.operand_size() {
                1 => self.number(operand, 1, 0..=0xFF),
                2 => self.number(operand, 2, WORD),
                _ => self.number(operand, 3, 0..=0xFF_FFFF),
            },
        }
    }

    fn jump(
        &mut self,
        condition: Option<Mnemonic>,
        target: &Expr,
        is_far: bool,
    ) -> Result<(), Diagnostic> {
        let mut short = Mnemonic::Bra;
        if let Some(branch) = flag_branch(condition) {
            let no_branch = || Diagnostic::new(format!("`{branch}` is not a branch on a flag"));
            let opposite = branch.inverted().ok_or_else(no_branch)?;
            if is_far {
                self.opcode(opposite, Mode::Relative)?;
                self.bytes.push(JMP_SIZE as u8);
            }
            short = branch;
        }
        if is_far {
            self.opcode(Mnemonic::Jmp, Mode::Absolute)?;
            self.number(target, 2, WORD)
        } else {
            self.opcode(short, Mode::Relative)?;
            self.short_offset(target, 2)
        }
    }

    fn opcode(&mut self, mnemonic: Mnemonic, mode: Mode) -> Result<(), Diagnostic> {
        let code = encode(self.cpu, mnemonic, mode);
        self.bytes
            .push(code.ok_or_else(|| lacks(self.cpu, mnemonic, mode))?);
        Ok(())
    }

    fn short_offset(&mut self, target: &Expr, instruction_size: i32) -> Result<(), Diagnostic> {
        let offset = branch_offset(self.here + instruction_size, self.value(target, WORD)?);
        let excess = (offset - offset.clamp(-128, 127)).abs();
        if excess > 0 {
            let unit = if excess == 1 { "byte" } else { "bytes" };
            return Err(Diagnostic::new(format!(
                "branch out of range by {excess} {unit}"
            )));
        }
        self.bytes.push(offset as u8);
        Ok(())
    }

    fn number(
        &mut self,
        expr: &Expr,
        size: usize,
        range: RangeInclusive<i32>,
    ) -> Result<(), Diagnostic> {
        let value = self.value(expr, range)?;
        self.bytes.extend(&value.to_le_bytes()[..size]);
        Ok(())
    }

    fn value(&self, expr: &Expr, range: RangeInclusive<i32>) -> Result<i32, Diagnostic> {
        let value = self.layout.evaluate(expr, self.here)?;
        let (least, most) = (*range.start(), *range.end());
        let message = match value {
            _ if value > most => format!("operand too large: ${value:X} is over ${most:X}"),
            _ if value < least => format!("operand too small: {value} is under {least}"),
            _ => return Ok(value),
        };
        Err(Diagnostic::new(message))
    }
}
