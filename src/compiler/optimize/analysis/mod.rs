//! What the optimizer can learn about a program without changing what it does.

pub mod facts;
pub mod hot;
pub mod induction;
pub mod levels;
pub mod objects;
mod places;
pub mod pointers;
pub mod range;
pub mod summaries;
