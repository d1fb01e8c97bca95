//! One UART: a holding register and a shifter for sending, one register for receiving.

use crate::emulator::console::QUIET_CYCLES;
use crate::emulator::devices::{Context, NEVER};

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
    /// When the host is next asked for a byte.
    listen_at: u64,
    /// The host sends only after the last byte was taken, so the next is on its way until then.
    arrival: u64,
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

    pub fn listen(&mut self, context: &mut Context<'_>) {
        self.listen_at = context.now + QUIET_CYCLES;
        if self.is_listening()
            && context.now >= self.arrival
            && let Some(byte) = context.take_key()
        {
            self.received = byte & self.data_mask();
            self.flags |= RECEIVED;
        }
    }

    pub fn take(&mut self, next_arrival: u64) -> u8 {
        if self.flags & RECEIVED != 0 {
            (self.arrival, self.listen_at) = (next_arrival, next_arrival);
        }
        self.flags &= !RECEIVED;
        self.received
    }

    pub fn next_event(&self, now: u64) -> u64 {
        let arrival = Some(self.arrival).filter(|&at| at > now);
        arrival
            .into_iter()
            .chain(self.can_send_at)
            .min()
            .unwrap_or(NEVER)
    }

    pub fn next_listen(&self) -> u64 {
        if self.is_listening() {
            self.listen_at
        } else {
            NEVER
        }
    }

    fn is_listening(&self) -> bool {
        self.control & RECEIVER_ON != 0 && self.flags & RECEIVED == 0
    }

    fn data_mask(&self) -> u8 {
        if self.control & EIGHT_BITS != 0 {
            0xFF
        } else {
            0x7F
        }
    }
}
