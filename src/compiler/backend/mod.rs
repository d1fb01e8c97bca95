//! From the IR to sections for the linker.

mod codegen;
pub mod resident;
pub mod standalone;
