//! From a program to sections for the linker.

pub mod resident;
pub mod standalone;
mod subroutine;
pub mod threaded;
