//! The 6522: its ports and its timers. The shift register and the handshake lines do nothing.

use super::{Context, Device, NEVER, Signals};
use crate::board::{self, Board, FlowControl};
use crate::emulator::console::Notice;

pub const PORT_B: u16 = 0;
pub const PORT_A: u16 = 1;
const DIRECTIONS_B: u16 = 2;
const DIRECTIONS_A: u16 = 3;
const TIMER1_LOW: u16 = 4;
const TIMER1_HIGH: u16 = 5;
const LATCH1_LOW: u16 = 6;
const LATCH1_HIGH: u16 = 7;
const TIMER2_LOW: u16 = 8;
const TIMER2_HIGH: u16 = 9;
const AUXILIARY: u16 = 11;
const FLAGS: u16 = 13;
const ENABLES: u16 = 14;
pub const PORT_A_AGAIN: u16 = 15;

/// The flags of timer 1 and timer 2.
const TIMER_FLAGS: [u8; 2] = [0x40, 0x20];
const FREE_RUNNING: u8 = 0x40;
const TIMER1_DRIVES_PB7: u8 = 0x80;
const TOP_BIT: u8 = 0x80;

#[derive(Clone, Copy, Default)]
struct Timer {
    /// The cycle in which the counter passes from 0 to $FFFF.
    expiry: u64,
    /// Whether that will set the flag.
    armed: bool,
}

impl Timer {
    fn started(now: u64, count: u16) -> Self {
        Self {
            expiry: now + u64::from(count) + 2,
            armed: true,
        }
    }

    fn count(self, now: u64) -> [u8; 2] {
        (self.expiry.wrapping_sub(now + 1) as u16).to_le_bytes()
    }
}

#[derive(Clone)]
pub struct Via {
    address: u16,
    irq_wired: bool,
    flow_control: Option<FlowControl>,
    registers: [u8; 16],
    timers: [Timer; 2],
    timer1_output: bool,
    /// What ports B and A drove when last reported.
    reported: [u8; 2],
}

impl Via {
    pub fn new(board: &Board, device: &board::Device) -> Self {
        let console = board.console().filter(|_| board.via() == Some(device));
        Self {
            address: device.address,
            irq_wired: device.irq,
            flow_control: console.and_then(|console| console.flow_control),
            registers: [0; 16],
            timers: Default::default(),
            timer1_output: true,
            reported: [0; 2],
        }
    }

    fn get(&self, register: u16) -> u8 {
        self.registers[usize::from(register)]
    }

    fn set(&mut self, register: u16, byte: u8) {
        self.registers[usize::from(register)] = byte;
    }

    fn clear_flags(&mut self, flags: u8) {
        self.set(FLAGS, self.get(FLAGS) & !flags);
    }

    fn latch1(&self) -> u16 {
        u16::from_le_bytes([self.get(LATCH1_LOW), self.get(LATCH1_HIGH)])
    }

    fn drives_pb7(&self) -> bool {
        self.get(AUXILIARY) & TIMER1_DRIVES_PB7 != 0
    }

    /// A port's levels, when the outside drives its inputs to `outside`.
    pub fn pins(&self, port: u16, outside: u8) -> u8 {
        let outputs = self.get(port + DIRECTIONS_B);
        let levels = self.get(port) & outputs | outside & !outputs;
        match port == PORT_B && self.drives_pb7() {
            true => levels & !TOP_BIT | (u8::from(self.timer1_output) * TOP_BIT),
            false => levels,
        }
    }

    fn interrupts(&self) -> bool {
        self.get(FLAGS) & self.get(ENABLES) != 0
    }

    pub fn count_to(&mut self, now: u64) {
        for (number, flag) in TIMER_FLAGS.into_iter().enumerate() {
            let Timer { expiry, armed } = self.timers[number];
            if !armed || expiry > now {
                continue;
            }
            self.set(FLAGS, self.get(FLAGS) | flag);
            if number == 0 && self.get(AUXILIARY) & FREE_RUNNING != 0 {
                let period = u64::from(self.latch1()) + 2;
                let expiries = (now - expiry) / period + 1;
                self.timers[0].expiry += expiries * period;
                self.timer1_output ^= expiries % 2 == 1;
            } else {
                self.timers[number].armed = false;
                self.timer1_output |= number == 0;
            }
        }
    }

    /// As `write`, with nothing attached to the pins.
    pub fn store(&mut self, register: u16, byte: u8, now: u64) {
        self.count_to(now);
        match register {
            PORT_A_AGAIN => self.set(PORT_A, byte),
            TIMER1_LOW => self.set(LATCH1_LOW, byte),
            TIMER1_HIGH | LATCH1_HIGH => {
                self.set(LATCH1_HIGH, byte);
                self.clear_flags(TIMER_FLAGS[0]);
                if register == TIMER1_HIGH {
                    self.timers[0] = Timer::started(now, self.latch1());
                    self.timer1_output = false;
                }
            }
            TIMER2_HIGH => {
                let count = u16::from_le_bytes([self.get(TIMER2_LOW), byte]);
                self.timers[1] = Timer::started(now, count);
                self.clear_flags(TIMER_FLAGS[1]);
            }
            FLAGS => self.clear_flags(byte),
            ENABLES if byte & TOP_BIT != 0 => self.set(ENABLES, self.get(ENABLES) | byte & 0x7F),
            ENABLES => self.set(ENABLES, self.get(ENABLES) & !byte),
            _ => self.set(register, byte),
        }
    }

    fn report_pins(&mut self, context: &mut Context<'_>) {
        if let Some(FlowControl::ViaPin { port, mask }) = self.flow_control {
            context.keyboard.held_off = self.pins(port, 0) & mask != 0;
        }
        for (number, port) in [(PORT_B, 'B'), (PORT_A, 'A')] {
            let (via, levels) = (self.address, self.pins(number, 0));
            if std::mem::replace(&mut self.reported[usize::from(number)], levels) != levels {
                context.activity.progressed = true;
                context.notice(Notice::Pins { via, port, levels });
            }
        }
    }
}

impl Device for Via {
    fn read(&mut self, register: u16, context: &mut Context<'_>) -> u8 {
        self.count_to(context.now);
        match register {
            PORT_B => self.pins(PORT_B, 0xFF),
            PORT_A | PORT_A_AGAIN => self.pins(PORT_A, 0xFF),
            TIMER1_LOW | TIMER1_HIGH | TIMER2_LOW | TIMER2_HIGH => {
                context.activity.progressed = true;
                let (number, half) = (usize::from(register / 8), usize::from(register % 2));
                if half == 0 {
                    self.clear_flags(TIMER_FLAGS[number]);
                }
                self.timers[number].count(context.now)[half]
            }
            FLAGS => {
                context.activity.progressed |= self.timers.iter().any(|timer| timer.armed);
                self.get(FLAGS) | (u8::from(self.interrupts()) * TOP_BIT)
            }
            ENABLES => self.get(ENABLES) | TOP_BIT,
            _ => self.get(register),
        }
    }

    fn write(&mut self, register: u16, byte: u8, context: &mut Context<'_>) {
        self.store(register, byte, context.now);
        if register <= DIRECTIONS_A || register == PORT_A_AGAIN || self.drives_pb7() {
            self.report_pins(context);
        }
    }

    fn advance(&mut self, context: &mut Context<'_>) {
        self.count_to(context.now);
        if self.drives_pb7() {
            self.report_pins(context);
        }
    }

    fn signals(&self) -> Signals {
        let watched = |&number: &usize| {
            let interrupting = self.irq_wired && self.get(ENABLES) & TIMER_FLAGS[number] != 0;
            self.timers[number].armed && (interrupting || number == 0 && self.drives_pb7())
        };
        let expiries = (0..2).filter(watched).map(|at| self.timers[at].expiry);
        Signals {
            irq: (self.irq_wired && self.interrupts()).then_some(0),
            next_event: expiries.min().unwrap_or(NEVER),
            next_listen: NEVER,
        }
    }
}
