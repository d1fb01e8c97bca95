//! The whole-program optimizer. `docs/optimizer.md` describes the order of its passes.

pub mod stack;

/// What a standalone program is optimized for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Optimize {
    #[default]
    Speed,
    Size,
    None,
}
