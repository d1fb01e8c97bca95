//! The Apple II's keyboard: the first register shows a key, and any access to the last takes it.

use super::{Context, Device};

const STROBE: u16 = 0x10;
const KEY_WAITS: u8 = 0x80;

#[derive(Clone)]
pub struct AppleKeyboard;

/// The key that a byte from the host stands for.
pub fn key_code(byte: u8) -> u8 {
    if byte == b'\n' { b'\r' } else { byte & 0x7F }
}

impl Device for AppleKeyboard {
    fn read(&mut self, register: u16, context: &mut Context<'_>) -> u8 {
        if register == STROBE {
            context.keyboard.discard();
            return 0;
        }
        let key = context.take_key();
        context.keyboard.hold(key);
        key.map_or(0, |byte| key_code(byte) | KEY_WAITS)
    }

    fn write(&mut self, register: u16, _: u8, context: &mut Context<'_>) {
        if register == STROBE {
            context.keyboard.discard();
        }
    }
}
