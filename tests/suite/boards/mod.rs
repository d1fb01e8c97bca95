//! The real boards, on their emulated hardware.

mod cable;
#[cfg(unix)]
mod commands;
mod drivers;
mod holes;
mod interrupts;
mod platforms;
mod porting;
mod standalone;
mod tasks;
mod term;
mod upload;
