//! The console of the py65mon simulator: one address prints, another yields a key or 0.

use super::{Context, Device};
use crate::board;
use crate::emulator::bus::Bus;

#[derive(Clone)]
pub struct Py65mon;

impl Py65mon {
    pub fn attach(bus: &mut Bus) -> Self {
        bus.brk_exits = true;
        Self
    }
}

impl Device for Py65mon {
    fn read(&mut self, register: u16, context: &mut Context<'_>) -> u8 {
        let key = (register == board::Device::PY65MON_INPUT).then(|| context.take_key());
        key.flatten().unwrap_or(0)
    }

    fn write(&mut self, register: u16, byte: u8, context: &mut Context<'_>) {
        if register == board::Device::PY65MON_OUTPUT {
            context.print(byte);
        }
    }
}
