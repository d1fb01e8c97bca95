//! The emulated boards. Nothing here knows Forth; see `docs/emulator.md`.

mod bus;
mod console;
mod cpu;
mod devices;
mod idle;
mod machine;
mod memory;
mod observer;
pub mod os;
mod root;
mod stop;
mod storage;
#[cfg(test)]
mod tests;

pub use console::{BufferedConsole, Console, LineSettings, Notice};
pub use cpu::{Registers, flag};
pub use devices::line::misread;
pub use machine::Machine;
pub use memory::{Access, Memory};
pub use observer::Observer;
pub use root::Root;
pub use stop::{Fault, Stop};
pub use storage::Storage;
