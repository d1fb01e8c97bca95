//! One UART: a holding register and a shifter for sending, one register for receiving.

use crate::emulator::devices::NEVER;
use crate::emulator::devices::line::Receiver;

/// Sixteen ticks of the baud timer for each of ten bits.
pub const TICKS_PER_CHARACTER: u64 = 160;

pub const RECEIVED: u8 = 0x01;
const CAN_SEND: u8 = 0x02;

const TRANSMITTER_ON: u8 = 0x01;
const FLAG_WHEN_DRAINED: u8 = 0x02;
const EIGHT_BITS: u8 = 0x04;
const RECEIVER_ON: u8 = 0x20;

#[derive(Clone, Default)]
pub struct Uart {
    pub control: u8,
    flags: u8,
    received: u8,
    holding_until: u64,
    shifting_until: u64,
    can_send_at: Option<u64>,
}

impl Uart {
    pub fn flags(&self) -> u8 {
        self.flags
    }

    pub fn clear_flags(&mut self, flags: u8) {
        self.flags &= !flags;
    }

    /// Returns whether this switched the receiver on.
    pub fn set_control(&mut self, control: u8) -> bool {
        let switched_on = control & !std::mem::replace(&mut self.control, control);
        if switched_on & TRANSMITTER_ON != 0 && self.can_send_at.is_none() {
            self.flags |= CAN_SEND;
        }
        switched_on & RECEIVER_ON != 0
    }

    pub fn catch_up(&mut self, now: u64) {
        if self.can_send_at.take_if(|&mut at| at <= now).is_some() {
            self.flags |= CAN_SEND;
        }
    }

    /// Returns what reaches the line: nothing if the holding register was still full.
    pub fn send(&mut self, byte: u8, now: u64, character_time: u64) -> Option<u8> {
        if self.control & TRANSMITTER_ON == 0 || now < self.holding_until {
            return None;
        }
        self.holding_until = self.shifting_until.max(now + 1);
        self.shifting_until = self.holding_until + character_time;
        self.flags &= !CAN_SEND;
        self.can_send_at = Some(match self.control & FLAG_WHEN_DRAINED {
            0 => self.holding_until,
            _ => self.shifting_until,
        });
        Some(byte & self.data_mask())
    }

    pub fn receiver(&self, interrupts: bool) -> Receiver {
        match (self.control & RECEIVER_ON, self.flags & RECEIVED) {
            (0, _) => Receiver::Off,
            (_, 0) => Receiver::Empty { interrupts },
            _ => Receiver::Full,
        }
    }

    /// Returns whether the byte before it was still unread, and so is lost.
    pub fn receive(&mut self, byte: u8) -> bool {
        let overrun = self.flags & RECEIVED != 0;
        self.received = byte & self.data_mask();
        self.flags |= RECEIVED;
        overrun
    }

    pub fn take(&mut self) -> u8 {
        self.flags &= !RECEIVED;
        self.received
    }

    pub fn next_event(&self) -> u64 {
        self.can_send_at.unwrap_or(NEVER)
    }

    fn data_mask(&self) -> u8 {
        if self.control & EIGHT_BITS != 0 {
            0xFF
        } else {
            0x7F
        }
    }
}
