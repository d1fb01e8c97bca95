//! From a program to sections for the linker.

mod built;
mod resident;
pub mod standalone;
mod subroutine;
pub mod system;
pub mod threaded;

pub use built::{Built, Remedy, Sections, Setback, fall_back};
