//! Runs an image, and stands beside it as its host: it feeds the resident Forth files, serves
//! `include`, and turns exceptions into diagnostics.

mod balance;
mod definitions;
mod drive;
mod failure;
pub(super) mod mailbox;
mod resident;
mod script;
mod session;
mod source_map;
mod standalone;
mod streams;
mod throttle;

pub use drive::{Ending, Screen, drive};
pub use failure::DICTIONARY_FULL;
pub use script::Script;
pub use session::{Pause, Scene, Session};
pub use streams::{KeySource, NoKeys, Silence};
pub use throttle::Throttle;
