//! Checked access to the stacks and to memory.

use super::Front;
use super::fault::{self, Fault, Outcome};
use crate::compiler::ir::{Byte, Cell, Origin, WordId};

/// Cells on either stack at build time.
pub const STACK_LIMIT: usize = 4096;

impl Front {
    pub(super) fn push(&mut self, cell: impl Into<Cell>) -> Outcome {
        if self.stack.len() == STACK_LIMIT {
            return Err(Fault::new(fault::STACK_OVERFLOW, "data stack overflow"));
        }
        let cell = cell.into();
        self.labels.note_use(cell);
        self.stack.push(cell);
        Ok(())
    }

    pub(super) fn push_all(&mut self, cells: &[Cell]) -> Outcome {
        cells.iter().try_for_each(|&cell| self.push(cell))
    }

    pub(super) fn pop(&mut self) -> Outcome<Cell> {
        self.stack.pop().ok_or_else(underflow)
    }

    pub(super) fn pop_number(&mut self) -> Outcome<u16> {
        self.pop().and_then(|cell| self.number(cell))
    }

    pub(super) fn pop_flag(&mut self) -> Outcome<bool> {
        let cell = self.pop()?;
        Ok(!self.decided(self.program.memory.is_zero(cell), &[cell])?)
    }

    /// The top cells, deepest first.
    pub(super) fn take<const N: usize>(&mut self) -> Outcome<[Cell; N]> {
        let cells = *self.stack.last_chunk().ok_or_else(underflow)?;
        self.stack.truncate(self.stack.len() - N);
        Ok(cells)
    }

    /// The index in the stack of the cell `depth` below the top.
    pub(super) fn below_top(&self, depth: usize) -> Outcome<usize> {
        self.stack
            .len()
            .checked_sub(depth + 1)
            .ok_or_else(underflow)
    }

    pub(super) fn pop_word(&mut self) -> Outcome<WordId> {
        let message = "this number is not an execution token";
        let cell = self.pop()?;
        cell.word().ok_or_else(|| match cell.known() {
            Some(_) => Fault::new(fault::INVALID_ADDRESS, message),
            None if cell.is_placed_by_linker() => Fault::new(
                fault::INVALID_ADDRESS,
                "this address is not an execution token",
            ),
            None => self.undecided(&[cell]),
        })
    }

    /// Code often looks just past a string, and then makes no use of what it has seen.
    pub(super) fn read_byte(&self, address: Cell) -> Option<Byte> {
        const OVERRUN: usize = 4;
        let memory = &self.program.memory;
        memory.byte(address).or_else(|| match address.origin {
            Origin::Table(id) => {
                let offset = usize::try_from(address.offset()).ok()?;
                (offset < memory.table(id).len() + OVERRUN).then_some(Byte::Unset)
            }
            _ => None,
        })
    }

    /// Takes `( addr u )` and gives the bytes there.
    pub(super) fn pop_bytes(&mut self) -> Outcome<Vec<Byte>> {
        let [address, length] = self.take()?;
        let length = self.number(length)?;
        self.steps += u64::from(length);
        let addresses = (0..length).map(|offset| address.plus(offset));
        addresses
            .map(|at| self.program.memory.byte(at).ok_or_else(|| unreadable(at)))
            .collect()
    }

    pub(super) fn pop_string(&mut self) -> Outcome<Vec<u8>> {
        let bytes = self.pop_bytes()?.into_iter();
        bytes
            .map(|byte| self.number(byte.cell()).map(|_| byte.value()))
            .collect()
    }

    pub(super) fn push_string(&mut self, text: &[u8]) -> Outcome {
        let bytes = text.iter().copied().map(Byte::number);
        let address = self.program.memory.add_buffer(bytes);
        self.push_all(&[address, Cell::number(text.len() as u16)])
    }

    pub(super) fn store_bytes(&mut self, address: Cell, bytes: &[Byte]) -> Outcome {
        let mut places = (0..=u16::MAX).zip(bytes);
        places.try_for_each(|(offset, &byte)| self.store_byte(address.plus(offset), byte))
    }

    /// A change to the input is seen when that part is parsed.
    fn store_byte(&mut self, address: Cell, byte: Byte) -> Outcome {
        let stored = self.program.memory.set_byte(address, byte);
        stored.ok_or_else(|| unwritable(address))?;
        if let Some(input) = self.inputs.last_mut()
            && let Some(start) = input.address.filter(|it| it.origin == address.origin)
            && let Some(place) = input
                .text
                .get_mut(usize::from(address.value.wrapping_sub(start.value)))
        {
            *place = byte.value();
        }
        Ok(())
    }
}

fn underflow() -> Fault {
    Fault::new(fault::STACK_UNDERFLOW, "data stack underflow")
}

pub fn unreadable(address: Cell) -> Fault {
    Fault::target_only(&match address.known() {
        Some(at) => format!("the address ${at:04X} is outside data space"),
        None => "the address is neither in data space nor within a string".into(),
    })
}

fn unwritable(address: Cell) -> Fault {
    match address.known() {
        Some(_) => unreadable(address),
        None => Fault::target_only("code and compiled strings are read-only"),
    }
}
