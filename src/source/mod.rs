//! Source text: reading it, and pointing at a place in it.

mod constants;
mod diagnostic;
mod encoding;
mod file;
mod spelling;
mod tidy;

pub use constants::forth_constant;
pub use diagnostic::{Diagnostic, Kind, Position};
pub use encoding::{StreamDecoder, decode};
pub use file::SourceFile;
pub use spelling::nearest_name;
