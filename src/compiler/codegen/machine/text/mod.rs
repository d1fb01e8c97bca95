//! Machine code as text, which prints and parses.
//!
//! ```text
//! b0:
//!   lda t0                           a temporary that has no place yet
//!   sta &row, x [&row]               memory, and in brackets what it touches
//!   lda (s2, s3), y [volatile]       through a pointer whose halves are in two slots
//!   unless bne inc s1                a branch skips it
//!   jsr limit in(a) out(a) clobbers(x, s2)
//!   bcc b0 else b1
//! b1:
//!   rts a
//! ```
//!
//! `p0` is a page slot, `#lo(...)` and `#hi(...)` are the halves of an address, and `byte` before a
//! mnemonic runs it with the 65816's accumulator narrowed.

mod parse;
mod print;

pub use parse::code as parse;
pub use print::code as print;

/// In the order of their numbers.
const REGISTERS: [&str; 6] = ["a", "x", "y", "nz", "carry", "overflow"];
