//! Instructions, data and labels.

use std::ops::RangeInclusive;

use super::{Expr, Symbol};
use crate::isa::{Cpu, Mnemonic, Mode};
use crate::source::Diagnostic;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Instruction {
    pub mnemonic: Mnemonic,
    pub mode: Mode,
    /// For a branch, its target. For `bbr` and `bbs`, the cell. For a block move, the source bank.
    pub operand: Expr,
    /// For `bbr` and `bbs`, the target. For a block move, the destination bank.
    pub second: Option<Expr>,
    /// Whether an immediate operand has 16 bits.
    pub wide: bool,
}

impl Instruction {
    pub fn new(mnemonic: Mnemonic, mode: Mode, operand: Expr) -> Self {
        Self {
            mnemonic,
            mode,
            operand,
            second: None,
            wide: false,
        }
    }

    /// An instruction with no operand, which for a shift, `inc` or `dec` works on A.
    pub fn implied(mnemonic: Mnemonic) -> Self {
        use Mnemonic::*;
        let mode = match mnemonic {
            Asl | Lsr | Rol | Ror | Inc | Dec => Mode::Accumulator,
            _ => Mode::Implied,
        };
        Self::new(mnemonic, mode, Expr::Number(0))
    }

    /// An instruction with a 16-bit immediate operand.
    pub fn wide_immediate(mnemonic: Mnemonic, operand: Expr) -> Self {
        Self {
            wide: true,
            ..Self::new(mnemonic, Mode::Immediate, operand)
        }
    }

    #[must_use]
    pub fn with_second(self, second: Expr) -> Self {
        Self {
            second: Some(second),
            ..self
        }
    }

    pub fn size(&self) -> usize {
        let wide = self.wide && self.mode == Mode::Immediate;
        1 + usize::from(self.mode.operand_size()) + usize::from(wide)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Item {
    Label(Symbol),
    Instruction(Instruction),
    /// From -128 to 255.
    Byte(Expr),
    /// From -32768 to 65535, low byte first.
    Word(Expr),
    Bytes(Vec<u8>),
    /// The shortest code that reaches `target`: a branch, a `jmp`, or the opposite branch over a
    /// `jmp`. The condition is a branch on a flag, such as `Bne`.
    Jump {
        condition: Option<Mnemonic>,
        target: Expr,
    },
    /// `near` if `distance` stays in `range` while the linker works, else `far`.
    Choice {
        distance: Expr,
        range: RangeInclusive<i32>,
        near: Vec<Item>,
        far: Vec<Item>,
    },
}

impl Item {
    /// Calls `visit` for this item and for those in both arms of a choice.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        if let Self::Choice { near, far, .. } = self {
            near.iter().chain(far).for_each(|item| item.walk(visit));
        }
    }

    /// Calls `visit` for each use of a symbol, in both arms of a choice.
    pub fn for_each_reference<'a>(&'a self, visit: &mut impl FnMut(&'a Symbol)) {
        self.walk(&mut |item| match item {
            Self::Label(_) | Self::Bytes(_) => {}
            Self::Instruction(Instruction {
                operand, second, ..
            }) => {
                operand.for_each_symbol(visit);
                second.iter().for_each(|expr| expr.for_each_symbol(visit));
            }
            Self::Byte(expr)
            | Self::Word(expr)
            | Self::Jump { target: expr, .. }
            | Self::Choice { distance: expr, .. } => expr.for_each_symbol(visit),
        });
    }
}

impl From<Instruction> for Item {
    fn from(instruction: Instruction) -> Self {
        Self::Instruction(instruction)
    }
}

/// The error for an instruction that is not in the CPU's opcode table.
pub(super) fn lacks(cpu: Cpu, mnemonic: Mnemonic, mode: Mode) -> Diagnostic {
    let operand = match mode.operand_size() {
        _ if mode == Mode::Immediate => "value",
        1 if mode != Mode::Relative => "byte",
        3 => "long",
        _ => "address",
    };
    let form = format!("{mnemonic} {}", mode.notation(operand, "address"));
    Diagnostic::new(format!("the {cpu} has no `{}`", form.trim_end()))
}
