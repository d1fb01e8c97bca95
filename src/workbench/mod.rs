//! Runs images on the emulator, and stands beside the resident Forth as its host: it feeds it
//! files, serves `include`, and turns its exceptions into diagnostics.

pub mod backtrace;
mod calls;
mod code_map;
pub mod conformance;
pub mod debug;
mod definitions;
mod drive;
mod failure;
mod mailbox;
pub mod profile;
mod resident;
mod script;
mod session;
mod source_map;
mod stacks;
mod standalone;
mod streams;
mod target;
pub mod testing;
mod throttle;

pub use code_map::{CodeMap, Kind};
pub use drive::{Ending, Screen, drive};
pub use failure::DICTIONARY_FULL;
pub use script::Script;
pub use session::{Pause, Session};
pub use streams::{KeySource, NoKeys, Silence};
pub use target::Target;
pub use throttle::Throttle;
