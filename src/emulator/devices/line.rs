//! The cable between a serial chip and the host, with the time that each byte takes on it.
//!
//! A byte that the board sends reaches the console at once, so that none is left in the cable
//! when the program ends. The transmitter stays busy for the byte's real time all the same.

use super::{Context, NEVER, Signals};
use crate::board::{self, Board, serial};
use crate::emulator::console::{LineSettings, Notice};

/// Bytes that a USB serial adapter may still send after it is told to stop.
const OVERSHOOT: u8 = 3;
/// Character times of silence after which a patient host sends to a program that never polls.
const PATIENCE: u64 = 40;
/// Keeps an absurd baud rate from outrunning the machine's check for events.
const SHORTEST_CHARACTER: u64 = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Frame {
    pub baud: u32,
    pub data_bits: u8,
    /// Start, data, parity and stop bits.
    pub length: u8,
}

impl Frame {
    pub fn eight_n_one(baud: u32) -> Self {
        Self {
            baud,
            data_bits: 8,
            length: 10,
        }
    }
}

/// What the chip's receiver is ready for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Receiver {
    Off,
    Full,
    Empty { interrupts: bool },
}

#[derive(Clone)]
pub struct Line {
    clock_hz: u32,
    connected: bool,
    frame: Frame,
    /// The byte on its way to the chip, after the cycle of its stop bit.
    incoming: Option<(u64, u8)>,
    listen_at: u64,
    overshoot_left: u8,
    last_traffic: u64,
    holding_until: u64,
    shifting_until: u64,
    /// The cycle of the last call.
    now: u64,
}

impl Line {
    pub fn new(board: &Board, device: &board::Device) -> Self {
        Self {
            clock_hz: board.clock_hz,
            connected: board.console() == Some(device),
            frame: Frame::eight_n_one(device.baud().unwrap_or_default()),
            incoming: None,
            listen_at: 0,
            overshoot_left: 0,
            last_traffic: 0,
            holding_until: 0,
            shifting_until: 0,
            now: 0,
        }
    }

    pub fn set_frame(&mut self, frame: Frame) {
        self.frame = frame;
        self.listen_at = self.now;
    }

    fn character_time(&self) -> u64 {
        let bits = u64::from(self.clock_hz) * u64::from(self.frame.length);
        (bits.div_ceil(self.frame.baud.max(1).into())).max(SHORTEST_CHARACTER)
    }

    /// Brings the line up to the present, and gives the byte that has arrived, if one has.
    pub fn advance(&mut self, context: &mut Context<'_>, receiver: Receiver) -> Option<u8> {
        self.now = context.now;
        let arrived = self.incoming.take_if(|&mut (at, _)| at <= context.now);
        if let Some((at, _)) = arrived {
            context.activity.progressed = true;
            context.keyboard.just_polled = false;
            (self.last_traffic, self.listen_at) = (at, at);
        }
        if self.incoming.is_none() && self.listen_at <= context.now {
            let start = arrived.map_or(context.now, |(at, _)| at);
            self.listen(context, receiver, start);
        }
        let (_, byte) = arrived.filter(|_| receiver != Receiver::Off)?;
        Some(byte)
    }

    /// Lets the host send without being asked.
    fn listen(&mut self, context: &mut Context<'_>, receiver: Receiver, start: u64) {
        self.listen_at = context.now + self.character_time();
        match context.console.line() {
            _ if !self.connected || receiver == Receiver::Off => self.listen_at = NEVER,
            Some(settings) => self.start_byte(context, Some(settings), start),
            None if context.keyboard.is_polled
                || receiver == (Receiver::Empty { interrupts: false }) =>
            {
                self.listen_at = NEVER;
            }
            None if receiver == Receiver::Full => {}
            None => {
                let due = self.last_traffic + PATIENCE * self.character_time();
                if due <= context.now {
                    self.start_byte(context, None, context.now);
                } else {
                    self.listen_at = due;
                }
            }
        }
    }

    /// The program has found the receiver empty. Once may be a look at the transmitter; twice
    /// in a row, with that idle, is a wait for a key.
    pub fn polled_in_vain(&mut self, context: &mut Context<'_>) {
        if self.shifting_until > context.now || self.incoming.is_some() {
            context.activity.progressed = true;
            return;
        }
        context.activity.polled_in_vain = true;
        if self.connected && std::mem::replace(&mut context.keyboard.just_polled, true) {
            context.keyboard.is_polled = true;
            self.start_byte(context, context.console.line(), context.now);
        }
    }

    fn start_byte(&mut self, context: &mut Context<'_>, host: Option<LineSettings>, start: u64) {
        let told_to_stop = context.keyboard.held_off && host.is_none_or(|host| host.flow_control);
        if !told_to_stop {
            self.overshoot_left = if host.is_some() { OVERSHOOT } else { 0 };
        } else if self.overshoot_left == 0 {
            return;
        }
        if let Some(byte) = context.take_key() {
            self.overshoot_left -= u8::from(told_to_stop);
            let sender = host.map_or(self.frame.baud, |host| host.baud);
            let byte = self.trim(misread(byte, sender, self.frame.baud));
            self.incoming = Some((start + self.character_time(), byte));
        }
    }

    /// Whether the holding register in front of the shifter is free.
    pub fn can_send(&self) -> bool {
        self.holding_until <= self.now
    }

    pub fn is_sending(&self) -> bool {
        self.shifting_until > self.now
    }

    /// Sends through a holding register. If that is full, a byte is lost.
    pub fn send(&mut self, context: &mut Context<'_>, byte: u8) {
        if self.can_send() {
            self.holding_until = self.shifting_until.max(context.now);
            self.deliver(context, self.holding_until, self.trim(byte));
        } else {
            context.notice(Notice::WrittenTooEarly);
        }
    }

    /// Writes straight into the shifter. If that is busy, the host is in the middle of a frame,
    /// and takes the wrong bits for data.
    pub fn send_unbuffered(&mut self, context: &mut Context<'_>, mut byte: u8) {
        if self.is_sending() {
            context.notice(Notice::WrittenTooEarly);
            let slip = 1 + (self.shifting_until - context.now) * 6 / self.character_time();
            byte = ((0xFF00 | u16::from(byte)) >> slip.min(7)) as u8;
        }
        self.deliver(context, context.now, self.trim(byte));
    }

    fn deliver(&mut self, context: &mut Context<'_>, start: u64, byte: u8) {
        self.shifting_until = start + self.character_time();
        self.last_traffic = self.shifting_until;
        context.keyboard.just_polled = false;
        if self.connected {
            let host = context.console.line().map(|host| host.baud);
            let baud = self.frame.baud;
            context.print(misread(byte, baud, host.unwrap_or(baud)));
        }
    }

    fn trim(&self, byte: u8) -> u8 {
        byte & 0xFF >> (8 - self.frame.data_bits)
    }

    pub fn signals(&self, irq: bool) -> Signals {
        let ends = [self.holding_until, self.shifting_until];
        let ends = ends.into_iter().filter(|&at| at > self.now);
        let arrival = self.incoming.map(|(at, _)| at);
        Signals {
            irq: irq.then_some(0),
            next_event: ends.chain(arrival).min().unwrap_or(NEVER),
            next_listen: arrival.map_or(self.listen_at, |_| NEVER),
        }
    }
}

/// What a receiver makes of a byte sent at another rate: it samples the middle of its own bits.
pub fn misread(byte: u8, sender: u32, receiver: u32) -> u8 {
    if serial::rates_agree(sender, receiver) {
        return byte;
    }
    let frame = 0xFE00 | u16::from(byte) << 1;
    (0..8).fold(0, |heard, bit| {
        let position = (2 * bit + 3) * u64::from(sender) / (2 * u64::from(receiver.max(1)));
        heard | ((frame >> position.min(15) & 1) as u8) << bit
    })
}
