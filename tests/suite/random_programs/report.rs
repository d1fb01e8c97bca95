//! Shrinks programs that have failed, and finds the passes that the fault needs.

use std::time::{Duration, Instant};

use forth65::compiler::pipeline::skippable_passes;

use super::program::{Program, Source};
use super::reference;
use super::subject::{Subject, Way};

/// The passes without any one of which a fault is gone, earliest first. One of them makes it; the
/// others only lead up to it, or bring it out.
pub fn passes_to_blame(fails_without: impl Fn(&'static str) -> bool) -> Vec<&'static str> {
    skippable_passes()
        .filter(|pass| !fails_without(pass))
        .collect()
}

/// The fewest and least programs that fail.
pub fn shrink(programs: &[Program], fails: impl Fn(&[Program]) -> bool) -> Vec<Program> {
    let mut programs = programs.to_vec();
    for index in (0..programs.len()).rev() {
        let mut fewer = programs.clone();
        fewer.remove(index);
        if !fewer.is_empty() && fails(&fewer) {
            programs = fewer;
        }
    }
    for index in 0..programs.len() {
        programs[index] = programs[index].clone().shrink(|smaller| {
            let mut all = programs.clone();
            all[index] = smaller.clone();
            fails(&all)
        });
    }
    programs
}

fn expected(programs: &[Program]) -> String {
    let outputs = reference::outputs(programs);
    outputs.map_or_else(|error| error.to_string(), |outputs| outputs.concat())
}

/// Tells of the least source that fails in the same way, as far as it is found with `patience`.
pub fn report(programs: &[Program], subject: Subject, patience: Duration) -> String {
    let deadline = Instant::now() + patience;
    let first = subject.run(&Source::of(programs));
    let programs = shrink(programs, |programs| {
        Instant::now() < deadline && {
            let outcome = subject.run(&Source::of(programs));
            let differs = |outputs: Vec<String>| !outcome.is(&outputs.concat());
            outcome.kind() == first.kind() && reference::outputs(programs).is_ok_and(differs)
        }
    });
    let (source, expected) = (Source::of(&programs), expected(&programs));
    let fails_without = |pass| {
        let skipped = Some(pass);
        !Subject { skipped, ..subject }.run(&source).is(&expected)
    };
    let blame = match (subject.skipped, subject.way) {
        (Some(pass), _) => format!("this is with --skip-pass {pass}"),
        (None, Way::Typed) => "typed code goes through no pass".into(),
        _ if Instant::now() >= deadline => "there was no time to shrink it further".into(),
        _ => match &passes_to_blame(fails_without)[..] {
            [] => "no --skip-pass mends it".into(),
            passes => format!("--skip-pass mends it with any of: {}", passes.join(" ")),
        },
    };
    let text = match subject.way {
        Way::Mixed(_) => format!("{}\\ The rest is typed.\n{}", source.early, source.late),
        _ => source.whole(),
    };
    let outcome = subject.run(&source);
    format!(
        "seeds {:?}, {subject}:\n{text}expected: {}\nactual:   {}\n{}{blame}\n",
        Vec::from_iter(programs.iter().map(|program| program.seed)),
        expected.trim_end(),
        outcome.output.trim_end(),
        (outcome.error).map_or(String::new(), |error| format!("{error}\n")),
    )
}
