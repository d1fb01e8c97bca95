//! The memory that Davex 1.40 promises to a command.

use std::ops::RangeInclusive;

use super::{ENTRY_STACK, texts};
use crate::emulator::{Access, Machine};

pub const CURSOR_COLUMN: u16 = 0x24;
pub const CURSOR_ROW: u16 = 0x25;
pub const POLL_COUNT: u16 = 0x4E;
/// The 24-bit argument of some calls.
pub const NUMBER: u16 = 0x61;
pub const OWN_PATH: u16 = 0x0280;
/// The cursor's column on an 80-column screen.
pub const WIDE_CURSOR_COLUMN: u16 = 0x057B;
pub const FILE_BUFFER: u16 = 0x0800;
pub const LINE_PAGE: RangeInclusive<u16> = 0x1900..=0x19FF;
pub const CATALOG_BUFFER: u16 = 0x1A02;
pub const LOCAL_PATH: u16 = 0x87C7;
pub const FIRST_FREE_PAGE: u8 = 0x88;
pub const TYPE_CODES: u16 = 0xB400;
pub const TYPE_NAMES: u16 = 0xB480;
/// Each later parameter has the 128 bytes below.
pub const FIRST_PARAMETER: u16 = 0xB880;
pub const HISTORY: u16 = 0xB900;
pub const ALIASES: u16 = 0xBA00;
pub const MLI: u16 = 0xBF00;
pub const CLOCK: u16 = 0xBF90;
pub const FILE_LEVEL: u16 = 0xBF94;

/// Machine code may run here too.
const FREE: [RangeInclusive<u16>; 3] = [0xE0..=0xFF, FILE_BUFFER..=0x13FF, 0x8800..=0x88FF];

const WRITABLE: [RangeInclusive<u16>; 13] = [
    CURSOR_COLUMN..=CURSOR_ROW,
    NUMBER..=NUMBER + 2,
    0x0100..=ENTRY_STACK,
    0x0400..=0x07FF, // the text screen
    0x1900..=0x1A00,
    CATALOG_BUFFER..=CATALOG_BUFFER + 127,
    LOCAL_PATH..=LOCAL_PATH + 127,
    0xB600..=FIRST_PARAMETER + 127,
    HISTORY..=ALIASES + 0x2FF,
    FILE_LEVEL..=FILE_LEVEL,
    0xC000..=0xC000, // the keyboard
    0xC010..=0xC010,
    0xC030..=0xC030, // the speaker
];

const READABLE: [RangeInclusive<u16>; 6] = [
    POLL_COUNT..=POLL_COUNT + 1,
    ENTRY_STACK..=0x01FF,
    OWN_PATH..=OWN_PATH + 127,
    TYPE_CODES..=0xB5FF,
    MLI..=MLI + 0xFF,
    0xC061..=0xC062, // the Apple keys
];

/// Bars all other memory, and fills in what a command may read. `own` is the command's.
pub fn guard(machine: &mut Machine, own: &[RangeInclusive<u16>]) {
    let everything = || 0..=u16::MAX;
    machine.trap(everything());
    machine.forbid(everything(), Access::Read);
    machine.forbid(everything(), Access::Write);
    for range in own.iter().chain(&FREE) {
        machine.untrap(range.clone());
    }
    for range in own.iter().chain(&FREE).chain(&WRITABLE) {
        set_open(machine, range.clone(), true);
    }
    for range in READABLE {
        machine.allow(range.clone(), Access::Read);
        range.for_each(|address| machine.poke(address, 0));
    }
    (HISTORY..ALIASES + 0x300).for_each(|address| machine.poke(address, 0));
    for (index, (code, name)) in (0..).zip(texts::file_types()) {
        machine.poke(TYPE_CODES + index, code);
        for (address, byte) in (TYPE_NAMES + 3 * index..).zip(format!("{name:3}").bytes()) {
            machine.poke(address, byte | 0x80);
        }
    }
}

pub fn set_open(machine: &mut Machine, range: RangeInclusive<u16>, open: bool) {
    for access in [Access::Read, Access::Write] {
        match open {
            true => machine.allow(range.clone(), access),
            false => machine.forbid(range.clone(), access),
        }
    }
}
