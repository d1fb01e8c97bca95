//! Stand-ins for the operating systems that an image may run under.
//!
//! A new one takes a folder here, and a line in `STAND_INS`.

mod call;
mod davex;
mod prodos;

use std::any::Any;

use thiserror::Error;

pub use davex::{Davex, DavexFault};

use super::{Console, Fault, Machine, Root, Stop};
use crate::asm::Image;
use crate::board::Board;

/// Takes over a machine that has the image in its memory, and traps its own entry points.
type Load = fn(&mut Machine, &Board, &Image) -> Result<Box<dyn OperatingSystem>, Stop>;

/// By the name of the platform.
const STAND_INS: &[(&str, Load)] = &[("davex", Davex::load)];

pub(super) fn loader(board: &Board) -> Option<Load> {
    let mut stand_ins = STAND_INS.iter();
    let found = stand_ins.find(|(name, _)| *name == board.platform.name);
    found.map(|&(_, load)| load)
}

pub trait OperatingSystem: Any + Send {
    /// Does the work of the trapped routine at `address`. On `Err`, PC stays there.
    fn serve(
        &mut self,
        machine: &mut Machine,
        console: &mut dyn Console,
        address: u16,
    ) -> Result<(), Stop>;

    /// Gives it a folder of the host as its disk.
    fn mount(&mut self, root: Root);

    /// Sets what follows the program's name where it is started.
    fn set_arguments(&mut self, arguments: &str);

    /// Says what an exception means, if its code stands for an error of the system's.
    fn error_text(&self, exception: i16) -> Option<String>;

    /// The entry point whose calls change the host's files, and so cannot be replayed.
    fn storage_entry(&self) -> Option<u16>;

    fn boxed(&self) -> Box<dyn OperatingSystem>;
}

impl Clone for Box<dyn OperatingSystem> {
    fn clone(&self) -> Self {
        self.boxed()
    }
}

/// What a program did that its operating system does not allow.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Error)]
pub enum SystemFault {
    #[error("the call of ${address:04X} {mistake}")]
    BadCall { address: u16, mistake: &'static str },
    #[error(transparent)]
    Davex(DavexFault),
}

impl From<SystemFault> for Stop {
    fn from(fault: SystemFault) -> Self {
        Self::Fault(Fault::System(fault))
    }
}
