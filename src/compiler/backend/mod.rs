//! From the IR to sections for the linker.

pub mod resident;
pub mod standalone;
