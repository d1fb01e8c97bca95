//! Runs, tests, profiles and debugs images on the emulator. Each of the four has a folder; the files
//! here tell them all what an image is doing.

pub mod backtrace;
mod calls;
mod code_map;
pub mod debug;
pub mod profile;
mod run;
mod stacks;
mod target;
pub mod test;

pub use code_map::{CodeMap, Kind};
pub use run::{
    DICTIONARY_FULL, Ending, KeySource, NoKeys, Pause, Screen, Script, Session, Silence, Throttle,
    drive,
};
pub use target::Target;
