//! The build-time words. They are written in Rust, because they act on the compiler itself.

mod control;
mod data;
mod declarations;
mod defining;
mod directives;
mod forgetting;
mod headers;
mod inline_code;
mod labels;
mod locals;
mod machine_code;
mod names;
mod opcodes;
mod sources;
mod stand_ins;
mod text;

pub use forgetting::History;
pub use labels::Labels;
pub use locals::Locals;
pub use machine_code::{Inline, OpenCode};

use super::Front;
use super::fault::Outcome;
use crate::compiler::ir::Flags;

type Action = fn(&mut Front) -> Outcome;

#[derive(Clone, Copy)]
pub struct BuildTimeWord {
    pub name: &'static str,
    pub run: Action,
    pub flags: Flags,
    /// Whether the user's files may use it even if the image has no such word.
    pub for_users: bool,
}

impl BuildTimeWord {
    const fn new(name: &'static str, run: Action) -> Self {
        let flags = Flags {
            immediate: false,
            compile_only: false,
            always_inlined: false,
            never_inlined: false,
        };
        Self {
            name,
            run,
            flags,
            for_users: false,
        }
    }

    const fn immediate(name: &'static str, run: Action) -> Self {
        let mut word = Self::new(name, run);
        word.flags.immediate = true;
        word
    }

    /// An immediate word that makes sense only inside a definition.
    const fn compiling(name: &'static str, run: Action) -> Self {
        let mut word = Self::immediate(name, run);
        word.flags.compile_only = true;
        word
    }

    const fn for_users(mut self) -> Self {
        self.for_users = true;
        self
    }
}

pub fn all() -> impl Iterator<Item = BuildTimeWord> {
    let sets = [
        control::WORDS,
        data::WORDS,
        defining::WORDS,
        directives::WORDS,
        locals::WORDS,
        machine_code::WORDS,
        names::WORDS,
        forgetting::WORDS,
        opcodes::WORDS,
        sources::WORDS,
        text::WORDS,
    ];
    sets.into_iter().flatten().copied()
}
