//! The analyses and the passes over SSA. `pipeline/table.rs` has their order.

pub mod analysis;
mod optimizer;
pub mod refusal;
mod surroundings;
pub mod transform;

use std::collections::BTreeSet;

use foldhash::HashSet;

pub use optimizer::Optimizer;
pub use refusal::chain_of_calls;
pub use surroundings::Surroundings;

use crate::compiler::ir::{Origin, WordId};
use crate::compiler::ssa::Module;
use analysis::summaries::Ranges;

pub struct Optimized {
    pub module: Module,
    pub ranges: Ranges,
    /// The objects, tables and tokens that the program refers to.
    pub alive: BTreeSet<Origin>,
    /// The functions that are called from the user's loops and recursions.
    pub hot: HashSet<WordId>,
}
