//! The parts of the `forth65` command. They are internal: see `docs/architecture.md`.

pub mod asm;
pub mod board;
pub mod cli;
pub mod compiler;
pub mod emulator;
pub mod isa;
pub mod serial;
pub mod source;
pub mod workbench;
