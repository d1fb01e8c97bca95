//! The memory that Davex 1.40 promises to a command.

use std::ops::RangeInclusive;

use super::{ENTRY_STACK, texts};
use crate::emulator::os::prodos::{self, FILE_LEVEL, MLI};
use crate::emulator::{Access, Machine};
use crate::source::forth_constant;

const fn shared(name: &str) -> u16 {
    forth_constant(
        include_str!("../../../../forth/platform/davex/addresses.fs"),
        name,
    )
}

/// The address of the entry point that Davex knows by this name.
pub const fn entry(name: &str) -> u16 {
    shared("shell-entries") + shared(name)
}

pub const CURSOR_COLUMN: u16 = prodos::address("cursor-column");
pub const CURSOR_ROW: u16 = CURSOR_COLUMN + 1;
pub const POLL_COUNT: u16 = 0x4E;
/// The 24-bit argument of some calls.
pub const NUMBER: u16 = shared("shell-number");
pub const OWN_PATH: u16 = 0x0280;
/// The cursor's column on an 80-column screen.
pub const WIDE_CURSOR_COLUMN: u16 = prodos::address("wide-cursor-column");
pub const FILE_BUFFER: u16 = shared("fbuff");
pub const LINE_PAGE: RangeInclusive<u16> =
    shared("shell-line-page")..=shared("shell-line-page") + 0xFF;
pub const CATALOG_BUFFER: u16 = shared("catbuff");
pub const LEVEL_LIMIT: usize = shared("most-shell-levels") as usize;
pub const LOCAL_PATH: u16 = 0x87C7;
pub const FIRST_FREE_PAGE: u8 = (SPARE_PAGE >> 8) as u8;
pub const TYPE_CODES: u16 = 0xB400;
pub const TYPE_NAMES: u16 = 0xB480;
/// Each later parameter has the 128 bytes below.
pub const FIRST_PARAMETER: u16 = 0xB880;
pub const HISTORY: u16 = 0xB900;
pub const ALIASES: u16 = 0xBA00;
const SPARE_PAGE: u16 = shared("spare-shell-page");
const FILE_BUFFERS_END: u16 = shared("fbuff3") + prodos::BUFFER_SIZE - 1;
const KEYBOARD: u16 = prodos::address("keyboard-latch");
const STROBE: u16 = prodos::address("keyboard-strobe");

/// Machine code may run here too.
const FREE: [RangeInclusive<u16>; 2] = [
    FILE_BUFFER..=FILE_BUFFERS_END,
    SPARE_PAGE..=SPARE_PAGE + 0xFF,
];

const WRITABLE: [RangeInclusive<u16>; 13] = [
    CURSOR_COLUMN..=CURSOR_ROW,
    NUMBER..=NUMBER + 2,
    0x0100..=ENTRY_STACK,
    0x0400..=0x07FF, // the text screen
    *LINE_PAGE.start()..=*LINE_PAGE.end() + 1,
    CATALOG_BUFFER..=CATALOG_BUFFER + 127,
    LOCAL_PATH..=LOCAL_PATH + 127,
    0xB600..=FIRST_PARAMETER + 127,
    HISTORY..=ALIASES + 0x2FF,
    FILE_LEVEL..=FILE_LEVEL,
    KEYBOARD..=KEYBOARD,
    STROBE..=STROBE,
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
        machine.set_open(range.clone(), true);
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
