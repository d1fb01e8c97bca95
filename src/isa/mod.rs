//! The instruction sets of the 6502, the 65c02 and the 65816.

mod cpu;
mod disassemble;
mod effects;
mod mnemonic;
mod mode;
mod opcode;
mod table;
mod widths;

pub use cpu::Cpu;
pub use disassemble::{Decoded, Disassembler};
pub use mnemonic::Mnemonic;
pub use mode::Mode;
pub use opcode::{Opcode, decode, encode, opcodes};
pub use widths::Widths;
