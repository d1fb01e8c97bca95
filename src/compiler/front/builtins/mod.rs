//! The words that are written in Rust, because they act on the compiler itself.

mod control;
mod data;
mod defining;
mod directives;
mod locals;
mod machine_code;
mod names;
mod opcodes;
mod sources;
mod text;

pub use locals::Locals;
pub use machine_code::OpenCode;

use super::Front;
use super::fault::Outcome;
use crate::compiler::ir::Flags;

type Action = fn(&mut Front) -> Outcome;

#[derive(Clone, Copy)]
pub struct Builtin {
    pub name: &'static str,
    pub run: Action,
    pub flags: Flags,
    /// Whether the user's files may use it even if the image has no such word.
    pub for_users: bool,
}

impl Builtin {
    const fn new(name: &'static str, run: Action) -> Self {
        let flags = Flags {
            immediate: false,
            compile_only: false,
            always_native: false,
            never_native: false,
        };
        Self {
            name,
            run,
            flags,
            for_users: false,
        }
    }

    const fn immediate(name: &'static str, run: Action) -> Self {
        let mut builtin = Self::new(name, run);
        builtin.flags.immediate = true;
        builtin
    }

    /// An immediate word that makes sense only inside a definition.
    const fn compiling(name: &'static str, run: Action) -> Self {
        let mut builtin = Self::immediate(name, run);
        builtin.flags.compile_only = true;
        builtin
    }

    const fn for_users(mut self) -> Self {
        self.for_users = true;
        self
    }
}

pub fn all() -> impl Iterator<Item = Builtin> {
    let sets = [
        control::WORDS,
        data::WORDS,
        defining::WORDS,
        directives::WORDS,
        locals::WORDS,
        machine_code::WORDS,
        names::WORDS,
        opcodes::WORDS,
        sources::WORDS,
        text::WORDS,
    ];
    sets.into_iter().flatten().copied()
}
