//! An instruction's operand, and the addressing mode that it calls for.

use super::expression::expression;
use super::names::Names;
use super::token::{Token, Tokens};
use crate::asm::item::lacks;
use crate::asm::{Expr, Instruction, UnaryOp};
use crate::isa::Mode::{self, *};
use crate::isa::{Cpu, Mnemonic, Widths, encode};
use crate::source::Diagnostic;

/// Prefixes that state the operand's size in bytes: `lda a:0`.
const SIZE_PREFIXES: [(&str, u8); 3] = [("z", 1), ("a", 2), ("f", 3)];

/// Parses what follows the mnemonic.
pub fn instruction(
    cpu: Cpu,
    widths: Widths,
    mnemonic: Mnemonic,
    tokens: &mut Tokens,
    names: &mut Names,
) -> Result<Instruction, Diagnostic> {
    let is_ever = |mode| {
        Cpu::ALL
            .iter()
            .any(|&cpu| encode(cpu, mnemonic, mode).is_some())
    };
    let names_a = is_ever(Accumulator) && tokens.is_word(0, "a") && tokens.ahead(1) == Token::End;
    let instruction = if names_a || tokens.peek() == Token::End {
        tokens.skip(1);
        Instruction::implied(mnemonic)
    } else if let Some(mode) = [BlockMove, ZeroPageRelative]
        .into_iter()
        .find(|&mode| is_ever(mode))
    {
        let mut operand = |tokens: &mut Tokens| {
            if mode == BlockMove {
                tokens.eat("#");
            }
            expression(tokens, names)
        };
        let first = operand(tokens)?;
        tokens.expect(",")?;
        Instruction::new(mnemonic, mode, first).with_second(operand(tokens)?)
    } else if let Some(mode) = [Relative, RelativeLong]
        .into_iter()
        .find(|&mode| is_ever(mode))
    {
        Instruction::new(mnemonic, mode, expression(tokens, names)?)
    } else if tokens.eat("#") {
        // `pea` is listed as absolute, but what it pushes is the operand itself.
        let mode = if mnemonic == Mnemonic::Pea {
            Absolute
        } else {
            Immediate
        };
        let narrow = Instruction::new(mnemonic, mode, expression(tokens, names)?);
        Instruction {
            wide: widths.is_wide(mnemonic),
            ..narrow
        }
    } else {
        let stated_size = size_prefix(tokens);
        let (operand, modes) = address(tokens, names)?;
        let mode = choose_mode(cpu, mnemonic, modes, &operand, stated_size)?;
        Instruction::new(mnemonic, mode, operand)
    };
    match encode(cpu, mnemonic, instruction.mode) {
        Some(_) => Ok(instruction),
        None => Err(lacks(cpu, mnemonic, instruction.mode)),
    }
}

fn size_prefix(tokens: &mut Tokens) -> Option<u8> {
    let is_next = |letter| tokens.is_word(0, letter) && tokens.ahead(1) == Token::Punctuation(":");
    let (_, size) = SIZE_PREFIXES
        .into_iter()
        .find(|&(letter, _)| is_next(letter))?;
    tokens.skip(2);
    Some(size)
}

/// An address, and the modes that share its notation, shortest first.
fn address(tokens: &mut Tokens, names: &mut Names) -> Result<(Expr, &'static [Mode]), Diagnostic> {
    let is_long_indirect = tokens.eat("[");
    let is_indirect = !is_long_indirect && starts_indirection(tokens) && tokens.eat("(");
    let operand = expression(tokens, names)?;
    let index = ["x", "y", "s"]
        .into_iter()
        .find(|register| tokens.eat_index(register));
    if !is_indirect && !is_long_indirect {
        let modes: &[Mode] = match index {
            None => &[ZeroPage, Absolute, Long],
            Some("x") => &[ZeroPageX, AbsoluteX, LongX],
            Some("y") => &[ZeroPageY, AbsoluteY],
            Some(_) => &[StackRelative],
        };
        return Ok((operand, modes));
    }
    tokens.expect(if is_indirect { ")" } else { "]" })?;
    let modes: &[Mode] = match (is_indirect, index, tokens.eat_index("y")) {
        (true, None, false) => &[ZeroPageIndirect, Indirect],
        (true, None, true) => &[IndirectY],
        (true, Some("x"), false) => &[IndirectX, AbsoluteIndirectX],
        (true, Some("s"), true) => &[StackRelativeIndirectY],
        (false, None, false) => &[IndirectLong, AbsoluteIndirectLong],
        (false, None, true) => &[IndirectLongY],
        _ => return Err(Diagnostic::new("there is no such addressing mode")),
    };
    Ok((operand, modes))
}

/// Tells `(pointer),y` from `(base+1)*2,y` by what follows the matching parenthesis.
fn starts_indirection(tokens: &Tokens) -> bool {
    let (mut depth, mut distance) = (0, 0);
    loop {
        match tokens.ahead(distance) {
            Token::Punctuation("(") => depth += 1,
            _ if depth == 0 => break,
            Token::Punctuation(")") => depth -= 1,
            Token::End => return true,
            _ => {}
        }
        distance += 1;
        if depth == 0 {
            break;
        }
    }
    distance > 0 && matches!(tokens.ahead(distance), Token::End | Token::Punctuation(","))
}

fn choose_mode(
    cpu: Cpu,
    mnemonic: Mnemonic,
    modes: &[Mode],
    operand: &Expr,
    stated_size: Option<u8>,
) -> Result<Mode, Diagnostic> {
    if let Some(size) = stated_size {
        let stated = modes
            .iter()
            .copied()
            .find(|mode| mode.operand_size() == size);
        return stated.ok_or_else(|| Diagnostic::new("the addressing mode has no such size"));
    }
    let index_wraps = cpu != Cpu::W65816 && matches!(modes[0], ZeroPageX | ZeroPageY);
    let size = match operand {
        Expr::Number(0..=0xFF) => 1,
        Expr::Number(-0x80..0) if index_wraps => 1,
        Expr::Unary(UnaryOp::Low | UnaryOp::High | UnaryOp::Bank, _) => 1,
        Expr::Number(0x1_0000..) => 3,
        _ => 2,
    };
    let shortest_that_holds = |modes: &mut dyn Iterator<Item = Mode>| {
        modes.min_by_key(|mode| match mode.operand_size() {
            // If none holds it, the longest is tried, and the linker checks the value.
            too_small if too_small < size => (1, size - too_small),
            enough => (0, enough),
        })
    };
    let mut available = modes
        .iter()
        .copied()
        .filter(|&mode| encode(cpu, mnemonic, mode).is_some());
    shortest_that_holds(&mut available).ok_or_else(|| {
        let meant = shortest_that_holds(&mut modes.iter().copied());
        lacks(cpu, mnemonic, meant.unwrap_or(modes[0]))
    })
}
