//! The cross-compiler: Forth source in, a linked image out.
//!
//! Each folder is a stage, and imports only from those before it. `docs/architecture.md` has the order.

pub mod codegen;
mod driver;
pub mod front;
pub mod image;
pub mod ir;
pub mod library;
pub mod optimize;
pub mod pipeline;
pub mod report;
pub mod ssa;
pub mod stack;

pub use driver::{Request, build, gather_glossary, load_system, modules};
pub use image::Built;
pub use ir::Optimize;
pub use stack::detail::Detail;
