//! The PC's end of the cable to a board, and an emulated board to put at the other end.

mod bench;
mod port;
#[cfg(unix)]
pub mod pty;
mod stand_in;
pub mod term;
pub mod upload;

pub use bench::{Bench, State};
pub use port::{Port, SerialPort};

use crate::board::{Board, Monitor};

/// For a link that has no baud rate of its own, such as a USB FIFO.
const ANY_BAUD: u32 = 115_200;
const MENSCH_BAUD: u32 = 9_600;

/// The rate at which a board's Forth talks.
pub fn console_baud(board: &Board) -> u32 {
    let baud = board.console().and_then(|console| console.baud());
    baud.unwrap_or(ANY_BAUD)
}

/// The rate at which a board's monitor talks.
pub fn monitor_baud(board: &Board) -> u32 {
    match board.monitor {
        Some(Monitor::Mensch) => MENSCH_BAUD,
        _ => console_baud(board),
    }
}

pub fn has_flow_control(board: &Board) -> bool {
    (board.console()).is_some_and(|console| console.flow_control.is_some())
}
