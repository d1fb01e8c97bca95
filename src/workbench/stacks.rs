//! Reads the two stacks of a stopped machine, and guards them in a running one.

use super::calls::JSR;
use super::run::mailbox;
use super::{CodeMap, Kind, Session};
use crate::compiler::Detail;
use crate::compiler::ir::Known;
use crate::compiler::ssa::Width;
use crate::emulator::{Machine, Registers};
use crate::isa::Cpu;

const TXS: u8 = 0x9A;
const TCS: u8 = 0x1B;
const XCE: u8 = 0xFB;
/// More than any machine's data stack holds, so X is in other use.
const DEPTH_LIMIT: u16 = 256;

/// The cells from the bottom up, if the image keeps a data stack and X points into it now.
/// A resident system gives an interrupt handler a stack of its own.
pub fn data_stack(session: &Session, in_handler: bool) -> Option<Vec<u16>> {
    let (target, machine) = (session.target(), &session.machine);
    let Registers {
        x, y, direct_page, ..
    } = machine.registers();
    if !target.is_resident() {
        return standalone_stack(session);
    }
    if let Some((lows, highs)) = target.value(Known::Lows).zip(target.value(Known::Highs)) {
        let cell = |index| u16::from_le_bytes([lows, highs].map(|at| machine.peek(at + index)));
        let size = match in_handler {
            true => target.value(Known::HandlerCells)?,
            false => highs - lows,
        };
        return (x <= size).then(|| (x..size).rev().map(cell).collect());
    }
    let empty = target.value(if in_handler {
        Known::HandlerEmptyStack
    } else {
        Known::EmptyStack
    });
    let depth = empty?.checked_sub(x)? / 2;
    let cell = |index: u16| match (target.board.cpu, index) {
        (Cpu::W65816, 0) => y,
        (Cpu::W65816, _) => machine.peek_word(direct_page.wrapping_add(x + 2 * index - 2)),
        _ => machine.peek_word(x + 2 * index),
    };
    (depth <= DEPTH_LIMIT).then(|| (0..depth).rev().map(cell).collect())
}

fn standalone_stack(session: &Session) -> Option<Vec<u16>> {
    let (target, machine) = (session.target(), &session.machine);
    target.detail().filter(|&detail| detail == Detail::Stack)?;
    let stack = target.built()?.footprint.as_ref()?.stack;
    let top = match stack.pointer_width {
        Width::Byte => machine.peek(stack.pointer.value).into(),
        Width::Cell => machine.peek_word(stack.pointer.value),
    };
    let cell = |offset: u16| {
        let low = stack.base.value + offset;
        u16::from_le_bytes([low, low + stack.highs.unwrap_or(1)].map(|at| machine.peek(at)))
    };
    let offsets = (top..stack.empty).step_by(1 << stack.cell_shift());
    (top <= stack.empty).then(|| offsets.rev().map(cell).collect())
}

pub struct ReturnEntry {
    pub address: u16,
    pub bytes: Vec<u8>,
    /// Where it returns to, if it is a return address.
    pub name: Option<String>,
}

/// The CPU's stack from the top down to `bottom`.
pub fn return_stack(session: &Session, bottom: u16) -> Vec<ReturnEntry> {
    let machine = &session.machine;
    let mut entries: Vec<ReturnEntry> = Vec::new();
    let mut next = u32::from(machine.registers().s) + 1;
    while next <= bottom.into() {
        let address = next as u16;
        let named = (address < bottom).then(|| name_return(session, machine.peek_word(address)));
        let name = named.flatten();
        let size = if name.is_some() { 2 } else { 1 };
        let bytes = mailbox::load(machine, address, size);
        match entries.last_mut() {
            Some(half) if name.is_none() && half.bytes.len() == 1 => half.bytes.extend(bytes),
            _ => entries.push(ReturnEntry {
                address,
                bytes,
                name,
            }),
        }
        next += u32::from(size);
    }
    entries
}

fn name_return(session: &Session, cell: u16) -> Option<String> {
    let (machine, code): (&Machine, &CodeMap) = (&session.machine, session.code());
    if machine.peek(cell.wrapping_sub(2)) == JSR {
        let next = cell.wrapping_add(1);
        let unknown = session.target().built().is_none();
        let routine = code.routine_at(cell).and(code.describe(cell));
        // The call may be the last instruction of its routine.
        let within = code
            .describe(next)
            .filter(|_| code.owner(next) == code.owner(cell));
        return within
            .or(routine)
            .or(unknown.then(|| format!("${next:04X}")));
    }
    session.target().threading()?;
    let thread = code.routine_at(cell).filter(|word| word.kind == Kind::User);
    thread.and(code.describe(cell))
}

/// Notices a stack pointer that leaves its stack.
#[derive(Clone)]
pub struct StackGuard {
    last: Option<(u16, u8)>,
    /// The address of the first byte pushed.
    pub bottom: u16,
}

impl StackGuard {
    pub fn new(session: &Session) -> Self {
        Self {
            last: None,
            bottom: session.machine.registers().s,
        }
    }

    /// Called before each instruction; tells what the one before has done wrong.
    pub fn check(&mut self, registers: &Registers, opcode: u8) -> Option<&'static str> {
        let (before, last_opcode) = self.last.replace((registers.s, opcode))?;
        self.bottom = self.bottom.max(registers.s);
        if before.abs_diff(registers.s) < 0x80 || matches!(last_opcode, TXS | TCS | XCE) {
            return None;
        }
        Some(match registers.s > before {
            true => "return stack overflow",
            false => "return stack underflow",
        })
    }
}
