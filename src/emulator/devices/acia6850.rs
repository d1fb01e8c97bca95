//! Motorola's 6850.

use super::line::{Frame, Line, Receiver};
use super::{Context, Device, Signals};
use crate::board::{self, FlowControl, serial};
use crate::emulator::console::Notice;

const CONTROL: u16 = 0;

// Status.
const RECEIVED: u8 = 0x01;
const CAN_SEND: u8 = 0x02;
const OVERRUN: u8 = 0x20;
const INTERRUPT: u8 = 0x80;

// Control.
const MASTER_RESET: u8 = 0x03;
const TRANSMIT_MODE: u8 = 0x60;
const TRANSMIT_INTERRUPT: u8 = 0x20;
const RTS_HIGH: u8 = 0x40;
const RECEIVE_INTERRUPT: u8 = 0x80;

/// Data bits and all bits of a frame, for each value of control bits 2 to 4.
const FRAMES: [(u8, u8); 8] = [
    (7, 11),
    (7, 11),
    (7, 10),
    (7, 10),
    (8, 11),
    (8, 10),
    (8, 11),
    (8, 11),
];

#[derive(Clone)]
pub struct Acia {
    line: Line,
    crystal_hz: u32,
    irq_wired: bool,
    rts_wired: bool,
    /// The chip has no reset pin, and does nothing until its first master reset.
    has_been_reset: bool,
    control: u8,
    received: u8,
    status: u8,
    /// Shows in the status only once the last good byte has been read.
    lost_a_byte: bool,
}

impl Acia {
    pub fn new(device: &board::Device, line: Line) -> Self {
        Self {
            line,
            crystal_hz: device.crystal_hz(),
            irq_wired: device.irq,
            rts_wired: device.flow_control == Some(FlowControl::Rts),
            has_been_reset: false,
            control: MASTER_RESET,
            received: 0,
            status: 0,
            lost_a_byte: false,
        }
    }

    fn is_running(&self) -> bool {
        self.has_been_reset && self.control & MASTER_RESET != MASTER_RESET
    }

    fn receiver(&self) -> Receiver {
        if !self.is_running() {
            Receiver::Off
        } else if self.status & RECEIVED != 0 {
            Receiver::Full
        } else {
            let interrupts = self.irq_wired && self.control & RECEIVE_INTERRUPT != 0;
            Receiver::Empty { interrupts }
        }
    }

    fn full_status(&self) -> u8 {
        let can_send = self.is_running() && self.line.can_send();
        let interrupt = self.status & RECEIVED != 0 && self.control & RECEIVE_INTERRUPT != 0
            || can_send && self.control & TRANSMIT_MODE == TRANSMIT_INTERRUPT;
        self.status | (u8::from(can_send) * CAN_SEND) | (u8::from(interrupt) * INTERRUPT)
    }

    fn set_control(&mut self, control: u8, context: &mut Context<'_>) {
        self.control = control;
        if self.rts_wired {
            context.keyboard.held_off = control & TRANSMIT_MODE == RTS_HIGH;
        }
        let Some(divisor) = serial::DIVISORS_6850.get(usize::from(control & 3)) else {
            (self.has_been_reset, self.status, self.lost_a_byte) = (true, 0, false);
            return;
        };
        let (data_bits, length) = FRAMES[usize::from(control >> 2 & 7)];
        self.line.set_frame(Frame {
            baud: self.crystal_hz / divisor,
            data_bits,
            length,
        });
    }
}

impl Device for Acia {
    fn read(&mut self, register: u16, context: &mut Context<'_>) -> u8 {
        self.advance(context);
        if register == CONTROL {
            if matches!(self.receiver(), Receiver::Empty { .. }) {
                self.line.polled_in_vain(context);
            }
            return self.full_status();
        }
        self.status = match std::mem::take(&mut self.lost_a_byte) {
            true => RECEIVED | OVERRUN,
            false => 0,
        };
        self.received
    }

    fn write(&mut self, register: u16, byte: u8, context: &mut Context<'_>) {
        self.advance(context);
        if register == CONTROL {
            self.set_control(byte, context);
        } else if self.is_running() {
            self.line.send(context, byte);
        }
    }

    fn advance(&mut self, context: &mut Context<'_>) {
        match self.line.advance(context, self.receiver()) {
            Some(_) if self.status & RECEIVED != 0 => {
                self.lost_a_byte = true;
                context.notice(Notice::Overrun);
            }
            Some(byte) => (self.received, self.status) = (byte, RECEIVED),
            None => {}
        }
    }

    fn signals(&self) -> Signals {
        let irq = self.irq_wired && self.full_status() & INTERRUPT != 0;
        self.line.signals(irq)
    }
}
