//! ProDOS, served from a folder of the host. A stand-in that runs on it keeps a [`Prodos`], and
//! passes calls of [`MLI`] to `Call::call_prodos`.

pub mod code;
mod files;
mod mli;
mod volume;

pub use files::BUFFER_SIZE;
pub use volume::{Place, Status};

use super::call::State;
use crate::source::forth_constant;

pub const MLI: u16 = address("prodos-entry");
/// The date and the time.
const CLOCK: u16 = MLI + 0x90;
/// Closing all files spares those that were opened below this level.
pub const FILE_LEVEL: u16 = MLI + 0x94;

/// An address of the Apple II's or of ProDOS's, by its name in Forth.
pub const fn address(name: &str) -> u16 {
    forth_constant(
        include_str!("../../../../forth/platform/prodos/addresses.fs"),
        name,
    )
}

#[derive(Clone, Default)]
pub struct Prodos {
    pub volume: volume::HostVolume,
    pub files: files::OpenFiles,
}

pub trait HasProdos: State {
    fn prodos(&self) -> &Prodos;
    fn prodos_mut(&mut self) -> &mut Prodos;
}

/// The ProDOS error that a program's exception stands for, if it is one.
pub fn error_of(exception: i16) -> Option<u8> {
    const FIRST: u16 = address("prodos-errors");
    u8::try_from((exception as u16).wrapping_sub(FIRST)).ok()
}
