//! The cross-compiler: Forth source in, a linked image out.

pub mod front;
pub mod ir;
pub mod library;
pub mod symbols;
