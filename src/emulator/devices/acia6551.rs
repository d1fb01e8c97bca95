//! The 6551 and WDC's W65C51N, whose transmitter always claims to be ready.

use super::line::{Frame, Line, Receiver};
use super::{Context, Device, Signals};
use crate::board::{self, Chip, serial};
use crate::emulator::console::Notice;

const DATA: u16 = 0;
const STATUS: u16 = 1;
const COMMAND: u16 = 2;

// Status.
const OVERRUN: u8 = 0x04;
const RECEIVED: u8 = 0x08;
const CAN_SEND: u8 = 0x10;
const INTERRUPT: u8 = 0x80;

// Command.
const ENABLED: u8 = 0x01;
const NO_RECEIVE_INTERRUPT: u8 = 0x02;
const TRANSMIT_MODE: u8 = 0x0C;
const TRANSMIT_WITH_INTERRUPT: u8 = 0x04;
const TRANSMIT_POLLED: u8 = 0x08;
const PARITY: u8 = 0x20;
const KEPT_BY_RESET: u8 = 0xE0;

/// In the control register. Without it the receiver waits for a clock that no board here has.
const RECEIVER_CLOCK: u8 = 0x10;

#[derive(Clone)]
pub struct Acia {
    line: Line,
    crystal_hz: u32,
    irq_wired: bool,
    transmit_bug: bool,
    received: u8,
    status: u8,
    command: u8,
    control: u8,
    /// Written while the transmitter was off.
    unsent: Option<u8>,
    was_ready: bool,
}

impl Acia {
    pub fn new(device: &board::Device, line: Line) -> Self {
        Self {
            line,
            crystal_hz: device.crystal_hz(),
            irq_wired: device.irq,
            transmit_bug: device.chip == Chip::W65c51n,
            received: 0,
            status: 0,
            command: 0,
            control: 0,
            unsent: None,
            was_ready: false,
        }
    }

    fn frame(&self) -> Frame {
        let data_bits = 8 - (self.control >> 5 & 3);
        let extra_bits = u8::from(self.command & PARITY != 0) + (self.control >> 7);
        Frame {
            baud: self.crystal_hz / serial::DIVISORS_6551[usize::from(self.control & 15)],
            data_bits,
            length: 2 + data_bits + extra_bits,
        }
    }

    fn receive_interrupts(&self) -> bool {
        self.command & (ENABLED | NO_RECEIVE_INTERRUPT) == ENABLED
    }

    fn receiver(&self) -> Receiver {
        if self.command & ENABLED == 0 || self.control & RECEIVER_CLOCK == 0 {
            Receiver::Off
        } else if self.status & RECEIVED != 0 {
            Receiver::Full
        } else {
            let interrupts = self.irq_wired && self.receive_interrupts();
            Receiver::Empty { interrupts }
        }
    }

    fn can_send(&self) -> bool {
        self.transmit_bug || self.line.can_send() && self.unsent.is_none()
    }

    fn transmit(&mut self, context: &mut Context<'_>) {
        let mode = self.command & TRANSMIT_MODE;
        let running = matches!(mode, TRANSMIT_WITH_INTERRUPT | TRANSMIT_POLLED);
        match self.unsent.take_if(|_| running) {
            Some(byte) if self.transmit_bug => self.line.send_unbuffered(context, byte),
            Some(byte) => self.line.send(context, byte),
            None => {}
        }
    }
}

impl Device for Acia {
    fn read(&mut self, register: u16, context: &mut Context<'_>) -> u8 {
        self.advance(context);
        match register {
            DATA => {
                self.status &= !(RECEIVED | OVERRUN);
                self.received
            }
            STATUS => {
                if matches!(self.receiver(), Receiver::Empty { .. }) {
                    self.line.polled_in_vain(context);
                }
                let status = self.status | if self.can_send() { CAN_SEND } else { 0 };
                self.status &= !INTERRUPT;
                self.advance(context);
                status
            }
            COMMAND => self.command,
            _ => self.control,
        }
    }

    fn write(&mut self, register: u16, byte: u8, context: &mut Context<'_>) {
        self.advance(context);
        match register {
            DATA => {
                self.was_ready = false;
                if self.unsent.replace(byte).is_some() {
                    context.notice(Notice::WrittenTooEarly);
                }
            }
            STATUS => {
                self.status &= !OVERRUN;
                self.command &= KEPT_BY_RESET;
            }
            COMMAND => self.command = byte,
            _ => self.control = byte,
        }
        if register != DATA {
            self.line.set_frame(self.frame());
        }
        self.transmit(context);
        self.advance(context);
    }

    fn advance(&mut self, context: &mut Context<'_>) {
        if let Some(byte) = self.line.advance(context, self.receiver()) {
            if self.status & RECEIVED != 0 {
                self.status |= OVERRUN;
                context.notice(Notice::Overrun);
            } else {
                self.received = byte;
                self.status |= RECEIVED;
            }
            if self.receive_interrupts() {
                self.status |= INTERRUPT;
            }
        }
        let wanted = self.command & (ENABLED | TRANSMIT_MODE) == ENABLED | TRANSMIT_WITH_INTERRUPT;
        let ready = wanted && self.can_send();
        if ready && (self.transmit_bug || !self.was_ready) {
            self.status |= INTERRUPT;
        }
        self.was_ready = ready;
    }

    fn signals(&self) -> Signals {
        let irq = self.irq_wired && self.status & INTERRUPT != 0;
        self.line.signals(irq)
    }
}
