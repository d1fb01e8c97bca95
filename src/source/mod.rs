//! Source text: reading it, and pointing at a place in it.

mod diagnostic;
mod file;
mod spelling;

pub use diagnostic::{Diagnostic, Position};
pub use file::SourceFile;
pub use spelling::nearest_name;
