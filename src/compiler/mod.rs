//! The cross-compiler: Forth source in, a linked image out.

pub mod backend;
mod build;
pub mod comments;
mod davex;
mod detail;
pub mod front;
pub mod glossary;
pub mod hints;
pub mod ir;
pub mod library;
pub mod listing;
pub mod passes;
pub mod ssa;
mod standalone;
pub mod symbols;
mod usage;

pub use build::{Built, Request, build, load_system, modules};
pub use detail::Detail;
