//! Why a machine stopped running.

use std::fmt;

use thiserror::Error;

use super::Access;
use super::os::SystemFault;
use crate::isa::Cpu;

/// The machine can run on after any of these but `Exited`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// By `stp`, by `brk` on a simulator, or by a return to the board's monitor.
    Exited,
    CycleLimit,
    /// The instruction just finished wrote to a watched address.
    Watch {
        address: u16,
    },
    /// Before the instruction at a breakpoint, or where an observer asked.
    Breakpoint,
    /// At an address whose routine the caller stands in for. Nothing there has run.
    Trap {
        address: u16,
    },
    /// Only input can change what the program does, and the console has none.
    WaitingForInput,
    Fault(Fault),
}

/// Something that a correct program does not do. `pc` is the address of the instruction at fault.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Error)]
pub enum Fault {
    #[error("write to ROM at ${address:04X} by the instruction at ${pc:04X}")]
    RomWrite { address: u16, pc: u16 },
    #[error("forbidden {access} at ${address:04X} by the instruction at ${pc:04X}")]
    Forbidden {
        access: Access,
        address: u16,
        pc: u16,
    },
    #[error("no memory at ${address:06X}, used by the instruction at ${pc:04X}")]
    NoMemory { address: u32, pc: u16 },
    #[error("the {cpu} has no opcode ${opcode:02X}, found at ${pc:04X}")]
    UnknownOpcode { cpu: Cpu, opcode: u8, pc: u16 },
    #[error("the wai at ${pc:04X} waits for an interrupt that cannot come")]
    EndlessWait { pc: u16 },
    #[error(transparent)]
    System(SystemFault),
}

impl fmt::Display for Stop {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Exited => out.write_str("the program ended"),
            Self::CycleLimit => out.write_str("the cycle limit was reached"),
            Self::Watch { address } => write!(out, "${address:04X} was written"),
            Self::Breakpoint => out.write_str("a breakpoint was reached"),
            Self::Trap { address } => write!(out, "the routine at ${address:04X} was entered"),
            Self::WaitingForInput => out.write_str("the program waits for input"),
            Self::Fault(fault) => fault.fmt(out),
        }
    }
}
