//! The Apple 1's 6821, with the serial link that a replica has for keyboard and display.

use super::line::{Line, Receiver};
use super::{Context, Device, Signals, firmware};
use crate::board::{self, Board};
use crate::emulator::console::Notice;

const KEY: u16 = 0;
const KEY_CONTROL: u16 = 1;
const DISPLAY: u16 = 2;

/// In a control register: the port's address reaches its data, not its directions.
const DATA_SELECTED: u8 = 0x04;
const WRITABLE_CONTROL: u8 = 0x3F;
const TOP_BIT: u8 = 0x80;

#[derive(Clone)]
pub struct Pia {
    line: Line,
    key: u8,
    key_waits: bool,
    /// For the keyboard's port and the display's.
    controls: [u8; 2],
    directions: [u8; 2],
}

impl Pia {
    /// A program that the monitor has started finds the chip set up.
    pub fn new(board: &Board, device: &board::Device, start: u16) -> Self {
        let set_up = firmware::monitor_has_run(board, start);
        Self {
            line: Line::new(board, device),
            key: 0,
            key_waits: false,
            controls: [if set_up { 0x27 } else { 0 }; 2],
            directions: [0, if set_up { 0x7F } else { 0 }],
        }
    }
}

impl Device for Pia {
    fn read(&mut self, register: u16, context: &mut Context<'_>) -> u8 {
        self.advance(context);
        let port = usize::from(register / 2);
        match register {
            KEY | DISPLAY if self.controls[port] & DATA_SELECTED == 0 => self.directions[port],
            KEY => {
                self.key_waits = false;
                self.key | TOP_BIT
            }
            KEY_CONTROL if self.key_waits => self.controls[port] | TOP_BIT,
            KEY_CONTROL => {
                self.line.polled_in_vain(context);
                self.controls[port]
            }
            DISPLAY => u8::from(self.line.is_sending()) * TOP_BIT,
            _ => self.controls[port],
        }
    }

    fn write(&mut self, register: u16, byte: u8, context: &mut Context<'_>) {
        self.advance(context);
        let port = usize::from(register / 2);
        match register {
            KEY | DISPLAY if self.controls[port] & DATA_SELECTED == 0 => {
                self.directions[port] = byte;
            }
            KEY => {}
            DISPLAY if self.line.is_sending() => context.notice(Notice::WrittenTooEarly),
            DISPLAY => {
                let driven = byte & self.directions[port] & !TOP_BIT;
                self.line.send(context, driven);
            }
            _ => self.controls[port] = byte & WRITABLE_CONTROL,
        }
    }

    fn advance(&mut self, context: &mut Context<'_>) {
        let receiver = Receiver::Empty { interrupts: false };
        if let Some(byte) = self.line.advance(context, receiver) {
            if std::mem::replace(&mut self.key_waits, true) {
                context.notice(Notice::Overrun);
            }
            self.key = byte;
        }
    }

    fn signals(&self) -> Signals {
        self.line.signals(false)
    }
}
