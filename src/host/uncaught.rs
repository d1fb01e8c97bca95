//! Tells when a standalone program is about to report an exception that nothing caught.

use super::Target;
use crate::emulator::Machine;

const ABORT: i16 = -1;
const ABORT_QUOTE: i16 = -2;
const DIVISION_BY_ZERO: i16 = -10;

/// The address of the code, which the length and the address of a text follow.
fn record(target: &Target) -> Option<u16> {
    target.value("uncaught").filter(|_| !target.is_resident())
}

pub fn watch(target: &Target, machine: &mut Machine) {
    if let Some(record) = record(target) {
        // The high byte of the code is written last.
        machine.watch_writes(record + 1);
    }
}

/// `None` if the write to `address` tells of no exception.
pub fn message(target: &Target, machine: &Machine, address: u16) -> Option<String> {
    let record = record(target).filter(|record| record + 1 == address)?;
    let [code, length, text] = [0, 2, 4].map(|offset| machine.peek_word(record + offset));
    Some(match code as i16 {
        ABORT => "aborted".into(),
        ABORT_QUOTE => (0..length)
            .map(|offset| char::from(machine.peek(text.wrapping_add(offset))))
            .collect(),
        DIVISION_BY_ZERO => "division by zero (exception -10)".into(),
        code => format!("uncaught exception {code}"),
    })
}
