//! Typed assembly: its parser, the linker, and the files that images are written to.

mod expr;
pub mod format;
mod item;
mod link;
mod parse;
mod pool;
mod section;
mod symbol;

pub use expr::{BinaryOp, Expr, UnaryOp};
pub use format::{Format, Image, Segment};
pub use item::{Instruction, Item};
pub use link::{Linked, PlacedLine, PlacedSection, link};
pub use parse::{assemble, parse, parse_with_widths};
pub use pool::{Closure, Pool, SectionId, prune};
pub use section::{Line, Placement, Section};
pub use symbol::Symbol;
