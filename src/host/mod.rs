//! Runs images on the emulator, and stands beside the resident Forth as its host: it feeds it
//! files, serves `include`, and turns its exceptions into diagnostics.

mod definitions;
mod drive;
mod failure;
mod hints;
mod mailbox;
mod resident;
mod script;
mod session;
mod streams;
mod target;

pub use drive::{Ending, Screen, drive};
pub use script::Script;
pub use session::{Pause, Session};
pub use streams::{KeySource, NoKeys};
pub use target::Target;
