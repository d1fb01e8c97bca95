//! A row of the table of passes.

use super::lowering::Lowering;
use crate::compiler::codegen::machine::Allocation;
use crate::compiler::ir::{Optimize, WordId};
use crate::compiler::optimize::Optimizer;

/// What a pass works on, and does.
#[derive(Clone, Copy)]
pub enum Action {
    /// The front end has done it: the row only gives its result a name.
    Read,
    Stack(fn(&mut Lowering)),
    BuildSsa,
    Ssa(fn(&mut Optimizer)),
    Select,
    /// On one function at a time, callees first.
    Machine(fn(&mut Allocation)),
}

/// What `--skip-pass` does to it.
#[derive(Clone, Copy)]
pub enum Skip {
    LeavesOut,
    RunsInstead(Action),
    /// The later passes cannot do without it.
    IsRefused,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Standalone,
    BuiltIn,
}

#[derive(Clone, Copy)]
pub struct Pass {
    pub name: &'static str,
    pub action: Action,
    pub skip: Skip,
    goals: &'static [Optimize],
    mode: Option<Mode>,
    /// The functions that a pass over SSA is for.
    pub scope: fn(&Optimizer) -> Vec<WordId>,
    /// The passes that tidy up after it.
    pub then: &'static [Self],
}

impl Pass {
    /// A pass that runs at `--opt speed` and `--opt size`.
    pub const fn new(name: &'static str, action: Action) -> Self {
        Self {
            name,
            action,
            skip: Skip::LeavesOut,
            goals: &[Optimize::Speed, Optimize::Size],
            mode: None,
            scope: |optimizer| optimizer.all(),
            then: &[],
        }
    }

    /// It runs at `--opt none` too.
    pub const fn always(mut self) -> Self {
        self.goals = &[Optimize::Speed, Optimize::Size, Optimize::None];
        self
    }

    pub const fn never_skipped(mut self) -> Self {
        self.skip = Skip::IsRefused;
        self
    }

    pub const fn required(self) -> Self {
        self.never_skipped().always()
    }

    pub const fn if_skipped(mut self, action: Action) -> Self {
        self.skip = Skip::RunsInstead(action);
        self
    }

    pub const fn for_speed(mut self) -> Self {
        self.goals = &[Optimize::Speed];
        self
    }

    pub const fn only(mut self, mode: Mode) -> Self {
        self.mode = Some(mode);
        self
    }

    pub const fn on(mut self, scope: fn(&Optimizer) -> Vec<WordId>) -> Self {
        self.scope = scope;
        self
    }

    /// It has nothing to do in straight code.
    pub const fn branching(self) -> Self {
        self.on(|optimizer| optimizer.branching())
    }

    pub const fn then(mut self, tidying: &'static [Self]) -> Self {
        self.then = tidying;
        self
    }

    pub fn serves(&self, goal: Optimize) -> bool {
        self.goals.contains(&goal)
    }

    /// Whether it trades bytes for speed.
    pub fn enlarges(&self) -> bool {
        !self.serves(Optimize::Size)
    }

    pub fn runs_in(&self, mode: Mode) -> bool {
        self.mode.is_none_or(|only| only == mode)
    }

    pub fn can_be_skipped(&self) -> bool {
        !matches!(self.skip, Skip::IsRefused)
    }
}
