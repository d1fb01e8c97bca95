//! From a program to sections for the linker.

mod built;
pub mod resident;
pub mod standalone;
mod subroutine;
pub mod threaded;

pub use built::{Built, Setback};
