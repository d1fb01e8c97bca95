//! The console and the cycle counter of the c65 simulator.

use super::{Context, Device};
use crate::board;
use crate::emulator::bus::Bus;

const KEY_WAITS: u16 = 3;
const START_COUNT: u16 = 6;
const STOP_COUNT: u16 = 7;
const COUNT: u16 = 8;

#[derive(Clone, Default)]
pub struct C65 {
    key: Option<u8>,
    started: u64,
    count: u32,
}

impl C65 {
    pub fn attach(bus: &mut Bus) -> Self {
        bus.brk_exits = true;
        Self::default()
    }
}

impl Device for C65 {
    fn read(&mut self, register: u16, context: &mut Context<'_>) -> u8 {
        match register {
            KEY_WAITS => {
                self.key = self.key.or_else(|| context.take_key());
                return self.key.map_or(0, |_| 0xFF);
            }
            board::Device::PY65MON_INPUT => {
                return self.key.take().or_else(|| context.take_key()).unwrap_or(0);
            }
            // The high cell comes first, as `2@` wants it.
            COUNT.. => return self.count.to_le_bytes()[usize::from((register - COUNT) ^ 2)],
            START_COUNT => self.started = context.now,
            STOP_COUNT => {
                context.activity.progressed = true;
                self.count = (context.now - self.started) as u32;
            }
            _ => {}
        }
        0
    }

    fn write(&mut self, register: u16, byte: u8, context: &mut Context<'_>) {
        if register == board::Device::PY65MON_OUTPUT {
            context.print(byte);
        }
    }
}
