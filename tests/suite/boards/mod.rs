//! The real boards, on their emulated hardware.

mod cable;
#[cfg(unix)]
mod commands;
mod interrupts;
mod porting;
mod standalone;
mod tasks;
mod term;
mod upload;
