//! From a request to an image.

pub mod build;
pub mod davex;
mod standalone;

pub use build::{Built, Request, build, load_system, modules};
