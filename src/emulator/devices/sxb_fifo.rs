//! The USB console of WDC's SXB boards: an FT245, with its data on port A of a 6522 and its
//! handshake on port B. It has no baud rate, and USB holds back what the board has not read.

use super::via6522::{PORT_A, PORT_A_AGAIN, PORT_B, Via};
use super::{Context, Device};
use crate::board::{self, Board};

/// Input, low when there is room to send, which the emulated host always has.
const FULL: u8 = 0x01;
/// Input, low when a byte waits.
const EMPTY: u8 = 0x02;
/// Output: a byte is sent as it falls.
const WRITE: u8 = 0x04;
/// Output: the FIFO drives port A while it is low, and drops the byte as it rises.
const READ: u8 = 0x08;

#[derive(Clone)]
pub struct Fifo {
    via: Via,
    waiting: Option<u8>,
    /// Port B was read, and nothing was written since. A sender reads it once for each byte.
    just_polled: bool,
}

impl Fifo {
    pub fn new(board: &Board, device: &board::Device) -> Self {
        Self {
            via: Via::new(board, device),
            waiting: None,
            just_polled: false,
        }
    }

    fn strobes(&self) -> u8 {
        self.via.pins(PORT_B, 0xFF)
    }
}

impl Device for Fifo {
    fn read(&mut self, register: u16, context: &mut Context<'_>) -> u8 {
        match register {
            PORT_B => {
                if std::mem::replace(&mut self.just_polled, true) && self.waiting.is_none() {
                    self.waiting = context.take_key();
                }
                let empty = if self.waiting.is_none() { EMPTY } else { 0 };
                self.via.pins(PORT_B, !(FULL | EMPTY) | empty)
            }
            PORT_A | PORT_A_AGAIN => {
                let driven = self.waiting.filter(|_| self.strobes() & READ == 0);
                self.via.pins(PORT_A, driven.unwrap_or(0xFF))
            }
            _ => self.via.read(register, context),
        }
    }

    fn write(&mut self, register: u16, byte: u8, context: &mut Context<'_>) {
        let before = self.strobes();
        self.via.store(register, byte, context.now);
        self.just_polled = false;
        if before & !self.strobes() & WRITE != 0 {
            context.print(self.via.pins(PORT_A, 0xFF));
        }
        if !before & self.strobes() & READ != 0 {
            self.waiting = None;
        }
    }
}
