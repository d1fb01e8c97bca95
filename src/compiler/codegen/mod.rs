//! From the optimizer's functions to machine code, for the three CPUs.
//!
//! It serves standalone programs, and the user's words in a resident system.

pub mod emit;
pub mod functions;
pub mod machine;
pub mod recursion;
pub mod routines;
pub mod select;
pub mod storage;

/// The module that `forth/standalone` is read as.
pub const MODULE: &str = "standalone";
