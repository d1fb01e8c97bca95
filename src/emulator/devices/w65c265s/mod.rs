//! The W65C265S microcontroller's own registers: control, interrupts, timers and UARTs.

mod monitor;
mod timer;
mod uart;

use std::ops::RangeInclusive;

use super::line::{Frame, Line, Receiver};
use super::{Context, Device, NEVER, Signals};
use crate::board::Board;
use crate::emulator::bus::Bus;
use crate::emulator::cpu::Vectors;
use crate::emulator::memory::{Memory, attribute};
use crate::emulator::{Notice, Registers};
use monitor::Monitor;
use timer::Timer;
use uart::Uart;

// Registers, from $DF00.
const CHIP_SELECTS: usize = 0x27;
const BUS_CONTROL: usize = 0x40;
const SPEED_CONTROL: usize = 0x41;
const TIMER_CONTROL: usize = 0x42;
const TIMERS_RUNNING: usize = 0x43;
const TIMER_FLAGS: usize = 0x44;
const EDGE_FLAGS: usize = 0x45;
const TIMER_INTERRUPTS: usize = 0x46;
const UART_FLAGS: usize = 0x48;
const UART_INTERRUPTS: usize = 0x49;
const LATCHES: usize = 0x50;
const COUNTERS: usize = 0x60;
const UARTS: usize = 0x70;
const UARTS_END: usize = 0x78;
const REGISTER_COUNT: usize = 0x80;

const HIDE_MONITOR: u8 = 0x80;
const FAST_CLOCK_ON: u8 = 0x01;
const SRAM_SELECTED: u8 = 0x08;
/// What chip select 3 reaches.
const SRAM: RangeInclusive<u16> = 0x0200..=0x7FFF;
const FIRST_UART_SOURCE: u8 = 16;

#[derive(Clone)]
pub struct W65c265s {
    registers: [u8; REGISTER_COUNT],
    timers: [Timer; 8],
    uarts: [Uart; 4],
    /// The UART that the host's console is plugged into: the last to be made ready to receive.
    console: usize,
    line: Line,
    clock_hz: u32,
    monitor: Option<Monitor>,
    /// The cycle up to which the timers have counted.
    now: u64,
}

impl W65c265s {
    /// An image that starts inside the monitor's addresses brings a monitor of its own.
    pub fn attach(bus: &mut Bus, cpu: &mut Registers, board: &Board, line: Line) -> Self {
        bus.vectors = Vectors::W65c265s;
        let mut chip = Self {
            registers: [0; REGISTER_COUNT],
            timers: std::array::from_fn(|number| Timer::new(number, board.clock_hz)),
            uarts: Default::default(),
            console: 0,
            line,
            clock_hz: board.clock_hz,
            monitor: None,
            now: 0,
        };
        if !monitor::ROM.contains(&cpu.pc) {
            chip.monitor = Some(Monitor::install(&mut bus.memory));
            for (register, byte) in monitor::hand_over(cpu) {
                chip.set_control(register, byte, &mut bus.memory);
            }
        }
        chip
    }

    fn is_running(&self, timer: usize) -> bool {
        let has_clock =
            timer == timer::TIME_OF_DAY || self.registers[SPEED_CONTROL] & FAST_CLOCK_ON != 0;
        has_clock && self.registers[TIMERS_RUNNING] >> timer & 1 != 0
    }

    /// Cycles that one character takes, unless the UART's baud timer is stopped.
    fn character_time(&self, uart: usize) -> Option<u64> {
        let timer = 3 + usize::from(self.registers[TIMER_CONTROL] >> (4 + uart) & 1);
        let time = uart::TICKS_PER_CHARACTER * self.timers[timer].period();
        self.is_running(timer).then_some(time)
    }

    fn catch_up(&mut self, now: u64) {
        for number in 0..self.timers.len() {
            if self.is_running(number) && self.timers[number].count(self.now, now) {
                self.registers[TIMER_FLAGS] |= 1 << number;
            }
        }
        self.uarts.iter_mut().for_each(|uart| uart.catch_up(now));
        self.now = now;
    }

    fn receiver(&self) -> Receiver {
        let interrupts = self.registers[UART_INTERRUPTS] >> (2 * self.console) & uart::RECEIVED;
        match self.character_time(self.console) {
            Some(_) => self.uarts[self.console].receiver(interrupts != 0),
            None => Receiver::Off,
        }
    }

    /// Follows a change to the console's UART or to its baud timer.
    fn retune_line(&mut self) {
        if let Some(time) = self.character_time(self.console) {
            let baud = 10 * u64::from(self.clock_hz) / time;
            self.line.set_frame(Frame::eight_n_one(baud as u32));
        }
    }

    fn uart_flags(&self) -> u8 {
        let flags = self.uarts.iter().rev().map(Uart::flags);
        flags.fold(0, |all, flags| all << 2 | flags)
    }

    fn set_control(&mut self, register: usize, byte: u8, memory: &mut Memory) {
        let changed = std::mem::replace(&mut self.registers[register], byte) ^ byte;
        match (register, &mut self.monitor) {
            (BUS_CONTROL, Some(monitor)) if changed & HIDE_MONITOR != 0 => monitor.toggle(memory),
            // A restarted monitor finds its receiver on, and only asks for its interrupts again.
            (UART_INTERRUPTS, _) => {
                let listens = |uart: &usize| (changed & byte) >> (2 * uart) & uart::RECEIVED != 0;
                self.console = (0..self.uarts.len()).rfind(listens).unwrap_or(self.console);
            }
            (CHIP_SELECTS, _) => {
                let absent = attribute::NO_READ | attribute::NO_WRITE;
                match byte & SRAM_SELECTED {
                    0 => memory.mark(SRAM, absent),
                    _ => memory.unmark(SRAM, absent),
                }
            }
            _ => {}
        }
    }
}

impl Device for W65c265s {
    fn read(&mut self, register: u16, context: &mut Context<'_>) -> u8 {
        self.advance(context);
        let register = usize::from(register);
        let (unit, half) = (register % 16 / 2, register % 2);
        match register {
            TIMER_FLAGS => {
                context.activity.progressed = true;
                self.registers[register]
            }
            UART_FLAGS => {
                if matches!(self.receiver(), Receiver::Empty { .. }) {
                    self.line.polled_in_vain(context);
                }
                self.uart_flags()
            }
            LATCHES..COUNTERS => self.timers[unit].latch.to_le_bytes()[half],
            COUNTERS..UARTS => {
                context.activity.progressed = true;
                self.timers[unit].counter.to_le_bytes()[half]
            }
            UARTS..UARTS_END if half == 0 => self.uarts[unit].control,
            UARTS..UARTS_END => self.uarts[unit].take(),
            _ => self.registers[register],
        }
    }

    fn write(&mut self, register: u16, byte: u8, context: &mut Context<'_>) {
        self.advance(context);
        let register = usize::from(register);
        let (unit, half) = (register % 16 / 2, register % 2);
        match register {
            TIMER_FLAGS | EDGE_FLAGS => self.registers[register] &= !byte,
            UART_FLAGS => {
                for (number, uart) in self.uarts.iter_mut().enumerate() {
                    uart.clear_flags(byte >> (2 * number));
                }
            }
            LATCHES..UARTS => self.timers[unit].write(half, byte, register >= COUNTERS),
            UARTS..UARTS_END if half == 0 => {
                if self.uarts[unit].set_control(byte) {
                    self.console = unit;
                }
            }
            UARTS..UARTS_END => {
                let sent = self
                    .character_time(unit)
                    .and_then(|time| self.uarts[unit].send(byte, context.now, time));
                if let Some(byte) = sent.filter(|_| unit == self.console) {
                    self.line.send(context, byte);
                }
            }
            _ => self.set_control(register, byte, context.memory),
        }
        self.retune_line();
    }

    fn advance(&mut self, context: &mut Context<'_>) {
        self.catch_up(context.now);
        if let Some(byte) = self.line.advance(context, self.receiver())
            && self.uarts[self.console].receive(byte)
        {
            context.notice(Notice::Overrun);
        }
    }

    fn signals(&self) -> Signals {
        let lowest = |bits: u8| (bits != 0).then(|| bits.trailing_zeros() as u8);
        let timer = lowest(self.registers[TIMER_FLAGS] & self.registers[TIMER_INTERRUPTS]);
        let uart = lowest(self.uart_flags() & self.registers[UART_INTERRUPTS]);
        let interrupting = (0..self.timers.len()).filter(|&number| {
            self.registers[TIMER_INTERRUPTS] >> number & 1 != 0 && self.is_running(number)
        });
        let underflows = interrupting.map(|number| self.timers[number].next_underflow(self.now));
        let transfers = self.uarts.iter().map(Uart::next_event);
        self.line.signals(false).merge(Signals {
            irq: timer.or(uart.map(|bit| FIRST_UART_SOURCE + bit)),
            next_event: underflows.chain(transfers).min().unwrap_or(NEVER),
            next_listen: NEVER,
        })
    }
}
