//! What `--dump-after` and `--skip-pass` ask for, and the dumps that come of it.

use std::sync::{Mutex, MutexGuard, PoisonError};

use foldhash::{HashMap, HashSet};

use super::pass::Pass;
use super::table;
use crate::source::{Diagnostic, nearest_name};

/// Stands for every pass in `--dump-after`.
const ALL: &str = "all";

#[derive(Default)]
pub struct Inspection {
    dumped: Vec<&'static str>,
    skipped: Vec<&'static str>,
    is_verifying: bool,
    log: Mutex<Log>,
    /// Those of `dumped` and `skipped` that a build has come to.
    reached: Mutex<HashSet<&'static str>>,
}

#[derive(Default)]
struct Log {
    text: String,
    /// Each word or function as it was last shown, by its first line.
    shown: HashMap<String, String>,
}

impl Inspection {
    /// Runs the verifier even in a release build.
    pub fn verifying() -> Self {
        Self {
            is_verifying: true,
            ..Self::default()
        }
    }

    pub fn dump_after(&mut self, name: &str) -> Result<(), Diagnostic> {
        let name = if name == ALL { ALL } else { named(name)?.name };
        self.dumped.push(name);
        self.is_verifying = true;
        Ok(())
    }

    pub fn skip(&mut self, name: &str) -> Result<(), Diagnostic> {
        let pass = named(name)?;
        if !pass.can_be_skipped() {
            let error = Diagnostic::new(format!("no build can do without the pass `{name}`"));
            let others = Vec::from_iter(skippable_passes()).join(" ");
            return Err(error.note(format!("these can be skipped: {others}")));
        }
        self.skipped.push(pass.name);
        self.is_verifying = true;
        Ok(())
    }

    pub(super) fn skips(&self, pass: &Pass) -> bool {
        self.is_in(&self.skipped, pass)
    }

    fn is_in(&self, names: &[&str], pass: &Pass) -> bool {
        let is_there = names.contains(&pass.name);
        if is_there {
            locked(&self.reached).insert(pass.name);
        }
        is_there
    }

    /// A warning for each pass that was named, but has no part in the build.
    pub fn unused(&self) -> Vec<Diagnostic> {
        let mut reached = locked(&self.reached).clone();
        let names = self.dumped.iter().chain(&self.skipped);
        let hint = "the optimizer works on a program with `--main`, and on words that are built \
                    into a 65c02 or 65816 image; `--opt` chooses among its passes";
        let warn = |&name| match name {
            ALL => Diagnostic::new("this build has no code for a pass to work on").note(hint),
            _ => Diagnostic::new(format!("this build does not run `{name}`")).note(hint),
        };
        names
            .filter(|&&name| reached.insert(name))
            .map(warn)
            .collect()
    }

    pub(super) fn verifies(&self) -> bool {
        self.is_verifying || cfg!(debug_assertions)
    }

    /// `parts` gives the text of each word or function. For `all`, only those that have changed
    /// are shown.
    pub(super) fn show(&self, pass: &Pass, parts: impl FnOnce() -> Vec<String>) {
        let is_named = self.is_in(&self.dumped, pass);
        if !is_named && !self.dumped.contains(&ALL) {
            return;
        }
        let Log { text, shown } = &mut *locked(&self.log);
        let skipped = if self.skips(pass) { ", skipped" } else { "" };
        let mut heading = Some(format!("; after {}{skipped}\n", pass.name));
        for part in parts().into_iter().filter(|part| !part.is_empty()) {
            let first_line = part.lines().next().unwrap_or_default().into();
            if shown.insert(first_line, part.clone()).as_ref() != Some(&part) || is_named {
                locked(&self.reached).insert(ALL);
                text.extend(heading.take().into_iter().chain([part, "\n".into()]));
            }
        }
    }

    /// The dumps so far. A build that tries again drops those of the attempt before.
    pub fn take_dumps(&self) -> String {
        std::mem::take(&mut *locked(&self.log)).text
    }
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// In the order of their first runs.
pub fn pass_names() -> impl Iterator<Item = &'static str> {
    table::distinct().into_iter().map(|pass| pass.name)
}

pub fn skippable_passes() -> impl Iterator<Item = &'static str> {
    let passes = table::distinct().into_iter();
    passes.filter_map(|pass| pass.can_be_skipped().then_some(pass.name))
}

pub fn named(name: &str) -> Result<&'static Pass, Diagnostic> {
    let found = table::distinct().into_iter().find(|pass| pass.name == name);
    found.ok_or_else(|| {
        let nearest = nearest_name(name, pass_names()).map(|it| format!("did you mean `{it}`?"));
        let all = format!("the passes are: {}", Vec::from_iter(pass_names()).join(" "));
        let error = Diagnostic::new(format!("no pass is named `{name}`"));
        nearest
            .into_iter()
            .chain([all])
            .fold(error, Diagnostic::note)
    })
}
