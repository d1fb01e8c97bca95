//! The builder's picture of the two stacks, and the real stacks beneath it.

use super::Builder;
use crate::compiler::ir::Label;
use crate::compiler::ssa::{Access, Binary, Op, Operand, Place, RealStack, Width};

/// The most cells that are kept in values at a label where depths vary.
const KEPT_CELLS: usize = 4;

impl Builder<'_> {
    pub(super) fn real_stack(&self) -> RealStack {
        self.context
            .stack
            .expect("a resident system's stack is only pushed and pulled")
    }

    pub(super) fn load(&mut self, width: Width, address: Operand) -> Operand {
        let place = Place::Volatile;
        self.emit(Op::Load(Access { width, place }), &[address], 1)[0]
    }

    pub(super) fn store(&mut self, width: Width, value: Operand, address: Operand) {
        let place = Place::Volatile;
        self.emit(Op::Store(Access { width, place }), &[value, address], 0);
    }

    pub(super) fn stack_pointer(&mut self) -> Operand {
        let stack = self.real_stack();
        self.load(stack.pointer_width, Operand::Constant(stack.pointer))
    }

    pub(super) fn set_stack_pointer(&mut self, offset: Operand) {
        let stack = self.real_stack();
        self.store(
            stack.pointer_width,
            offset,
            Operand::Constant(stack.pointer),
        );
    }

    /// `offset + distance`, wrapped to the pointer's width.
    pub(super) fn moved(&mut self, offset: Operand, distance: Operand) -> Operand {
        let sum = self.binary(Binary::Add, offset, distance);
        match self.real_stack().pointer_width {
            Width::Byte => self.binary(Binary::And, sum, Operand::number(0xff)),
            Width::Cell => sum,
        }
    }

    fn cell_address(&mut self, offset: Operand, depth: usize, distance: u16) -> Operand {
        let stack = self.real_stack();
        let base = stack
            .base
            .plus(((depth as u16) << stack.cell_shift()) + distance);
        self.binary(Binary::Add, offset, Operand::Constant(base))
    }

    pub(super) fn load_cell(&mut self, offset: Operand, depth: usize) -> Operand {
        let address = self.cell_address(offset, depth, 0);
        let Some(highs) = self.real_stack().highs else {
            return self.load(Width::Cell, address);
        };
        let addresses = [address, self.cell_address(offset, depth, highs)];
        let [low, high] = addresses.map(|address| self.load(Width::Byte, address));
        let high = self.binary(Binary::ShiftLeft, high, Operand::number(8));
        self.binary(Binary::Or, low, high)
    }

    pub(super) fn store_cell(&mut self, cell: Operand, offset: Operand, depth: usize) {
        let address = self.cell_address(offset, depth, 0);
        let Some(highs) = self.real_stack().highs else {
            return self.store(Width::Cell, cell, address);
        };
        self.store(Width::Byte, cell, address);
        let (high, address) = (
            self.binary(Binary::ShiftRight, cell, Operand::number(8)),
            self.cell_address(offset, depth, highs),
        );
        self.store(Width::Byte, high, address);
    }

    /// Moves cells to or from the real stack until `count` of them are values. The pointer moves
    /// before a push and after a pull, so an interrupt may use the stack at any time.
    pub(super) fn keep_exactly(&mut self, count: usize) {
        let held = self.data.len();
        if held == count {
            return;
        }
        if self.context.stack.is_none() {
            return self.keep_from_resident(count);
        }
        let before = self.stack_pointer();
        let after = self.moved(
            before,
            Operand::number(
                (count as u16).wrapping_sub(held as u16) << self.real_stack().cell_shift(),
            ),
        );
        if held > count {
            self.set_stack_pointer(after);
            let spilled: Vec<_> = self.data.drain(..held - count).collect();
            for (depth, &cell) in spilled.iter().rev().enumerate() {
                self.store_cell(cell, after, depth);
            }
        } else {
            for depth in 0..count - held {
                let cell = self.load_cell(before, depth);
                self.data.insert(0, cell);
            }
            self.set_stack_pointer(after);
        }
    }

    /// A path that holds fewer takes them from the real stack, so they must be sure to be there.
    pub(super) fn cells_to_keep(&self, label: Label) -> usize {
        let Some(meetings) = &self.meetings else {
            return self.data.len();
        };
        let kept = self.data.len().min(meetings.certain[&label]);
        match meetings.uneven.contains(&label) {
            true => kept.min(KEPT_CELLS),
            false => kept,
        }
    }

    /// The top cells, deepest first.
    pub(super) fn take_cells(&mut self, count: usize) -> Vec<Operand> {
        self.keep_exactly(count.max(self.data.len()));
        self.data.split_off(self.data.len() - count)
    }

    pub(super) fn take<const N: usize>(&mut self) -> [Operand; N] {
        let cells = self.take_cells(N);
        std::array::from_fn(|index| cells[index])
    }

    pub(super) fn pop(&mut self) -> Operand {
        self.take_cells(1)[0]
    }

    pub(super) fn peek_return(&mut self, depth: usize) -> Operand {
        while self.returns.len() <= depth {
            let cell = self.emit(Op::PullReturn, &[], 1)[0];
            self.returns.insert(0, cell);
        }
        self.returns[self.returns.len() - 1 - depth]
    }

    pub(super) fn pop_return(&mut self) -> Operand {
        let cell = self.peek_return(0);
        self.returns.pop();
        cell
    }

    pub(super) fn spill_returns(&mut self) {
        for cell in std::mem::take(&mut self.returns) {
            self.emit(Op::PushReturn, &[cell], 0);
        }
    }
}
