//! A view of every instruction, for profilers and debuggers.

use std::ops::ControlFlow;

use super::{Memory, Registers};

/// The CPU cores are compiled anew for each observer, so a run without one pays nothing.
pub trait Observer {
    /// Called before each instruction. `Break` stops there with `Stop::Breakpoint`; the next run
    /// begins by showing the same instruction again.
    fn instruction(
        &mut self,
        registers: &Registers,
        opcode: u8,
        cycles: u64,
        memory: &Memory,
    ) -> ControlFlow<()>;

    /// Called before the CPU enters the handler of an IRQ.
    fn interrupt(&mut self, _registers: &Registers, _cycles: u64) {}
}

pub(super) struct Unobserved;

impl Observer for Unobserved {
    #[inline(always)]
    fn instruction(&mut self, _: &Registers, _: u8, _: u64, _: &Memory) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }
}
