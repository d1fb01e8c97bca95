//! Source text: reading it, and pointing at a place in it.

mod diagnostic;
mod file;

pub use diagnostic::{Diagnostic, Position};
pub use file::SourceFile;
