//! The Neo6502's message port, as far as the console goes. Other calls report an error.

use super::{Context, Device};

const GROUP: usize = 0;
const FUNCTION: usize = 1;
const ERROR: usize = 2;
const PARAMETER: usize = 4;

const CONSOLE: u8 = 2;
const READ_KEY: u8 = 1;
const KEY_STATUS: u8 = 2;
const PRINT: u8 = 6;

/// The RP2040 takes time to answer, so a program must wait for the group to read 0.
const CALL_CYCLES: u64 = 24;

#[derive(Clone, Default)]
pub struct MessagePort {
    registers: [u8; 12],
    /// When the call in hand is done, and what the error and the parameter are then.
    reply: Option<(u64, u8, u8)>,
    key: Option<u8>,
}

impl MessagePort {
    fn finish_call(&mut self, now: u64) {
        if let Some((_, error, parameter)) = self.reply.take_if(|&mut (at, ..)| at <= now) {
            self.registers[GROUP] = 0;
            self.registers[ERROR] = error;
            self.registers[PARAMETER] = parameter;
        }
    }

    fn call(&mut self, context: &mut Context<'_>) -> Option<u8> {
        let parameter = self.registers[PARAMETER];
        match (self.registers[GROUP], self.registers[FUNCTION]) {
            (CONSOLE, READ_KEY) => {
                let key = self.key.take().or_else(|| context.take_key());
                Some(key.unwrap_or(0))
            }
            (CONSOLE, KEY_STATUS) => {
                self.key = self.key.or_else(|| context.take_key());
                Some(self.key.map_or(0, |_| 0xFF))
            }
            (CONSOLE, PRINT) => {
                context.print(parameter);
                Some(parameter)
            }
            _ => None,
        }
    }
}

impl Device for MessagePort {
    fn read(&mut self, register: u16, context: &mut Context<'_>) -> u8 {
        self.finish_call(context.now);
        self.registers[usize::from(register)]
    }

    fn write(&mut self, register: u16, byte: u8, context: &mut Context<'_>) {
        self.finish_call(context.now);
        self.registers[usize::from(register)] = byte;
        if usize::from(register) == GROUP && byte != 0 && self.reply.is_none() {
            let result = self.call(context);
            let parameter = result.unwrap_or(self.registers[PARAMETER]);
            let error = result.is_none().into();
            self.reply = Some((context.now + CALL_CYCLES, error, parameter));
        }
    }
}
