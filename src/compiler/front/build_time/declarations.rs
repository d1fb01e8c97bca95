//! Directives that declare the properties of the library's words. See `docs/library.md`.
//!
//! They are not words of the dictionary, so a user's driver can have words of the same names.

use super::Action;
use crate::compiler::front::Front;
use crate::compiler::ir::{Clobbers, Convention, Listed};

const DECLARATIONS: &[(&str, Action)] = &[
    ("never-returns", |f| {
        f.mark_listed(|word| word.properties.never_returns = true)
    }),
    ("needs-interpreter", |f| {
        f.mark_listed(|word| word.properties.needs_interpreter = true)
    }),
    ("clobbers-scratch", |f| {
        f.mark_listed(|word| word.properties.clobbers = Clobbers::Scratch)
    }),
    ("clobbers-a", |f| {
        f.mark_listed(|word| word.properties.clobbers = Clobbers::Accumulator)
    }),
    ("redirectable", |f| {
        f.mark_listed(|word| word.properties.redirectable = true)
    }),
    ("listed-first", |f| {
        f.mark_listed(|word| word.properties.listed = Listed::First)
    }),
    ("listed-last", |f| {
        f.mark_listed(|word| word.properties.listed = Listed::Last)
    }),
    ("allow-standalone", |f| {
        f.mark_listed(|word| word.linkage.resident_only = false)
    }),
    ("resident-assembly", |f| {
        f.scope.resident_assembly = true;
        Ok(())
    }),
    ("threaded-assembly", |f| {
        f.scope.convention = Convention::Threaded;
        Ok(())
    }),
];

impl Front {
    /// In a user's driver, a word of the same name comes first. In a bundled file it does not, as
    /// modules are read after the driver.
    pub(in crate::compiler::front) fn declaration(&self, name: &str) -> Option<Action> {
        if !self.in_library() || self.is_compiling() {
            return None;
        }
        let mut declarations = DECLARATIONS.iter();
        let &(_, declare) = declarations.find(|(known, _)| known.eq_ignore_ascii_case(name))?;
        let is_bundled = self.input().position.file.path().is_none();
        (is_bundled || self.find(name).is_none()).then_some(declare)
    }
}
