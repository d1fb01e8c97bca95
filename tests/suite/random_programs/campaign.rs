//! Runs batches of programs, each on some of the subjects, and keeps the score.

use std::collections::BTreeMap;
use std::fmt;
use std::ops::Range;
use std::sync::Mutex;
use std::time::{Duration, Instant};

use forth65::compiler::pipeline::skippable_passes;

use super::generate::{self, FAMILY};
use super::program::{Program, Source};
use super::reference;
use super::report::{report, shrink};
use super::subject::{
    FOR_SPEED, IN_AN_IMAGE, OPTIMIZING, OTHER_STANDALONE, Outcome, Subject, TYPED, Way,
};

/// Programs in one image, which share the reading and the compiling of the library.
pub const BATCH: u64 = 4;
const _: () = assert!(FAMILY.is_multiple_of(BATCH) && BATCH <= generate::DISTINCT_NAMES);

#[derive(Default)]
struct Count {
    agreed: usize,
    time: Duration,
}

#[derive(Default)]
pub struct Score {
    programs: usize,
    /// By subject.
    runs: BTreeMap<String, Count>,
    /// Runs of a single program that did not fit its board.
    pub too_large: Vec<String>,
    /// Runs that `--main` has refused for a reason that the manual gives.
    excused: usize,
    pub failures: usize,
}

impl Score {
    pub fn agreed(&self) -> usize {
        self.runs.values().map(|count| count.agreed).sum()
    }
}

impl fmt::Display for Score {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (subject, Count { agreed, time }) in &self.runs {
            writeln!(out, "{agreed:>8} agree in {time:>8.1?}: {subject}")?;
        }
        (self.too_large.iter()).try_for_each(|run| writeln!(out, "does not fit: {run}"))?;
        write!(
            out,
            "{} programs: {} runs agree, {} do not fit, {} are rightly refused; {} failures",
            self.programs,
            self.agreed(),
            self.too_large.len(),
            self.excused,
            self.failures
        )
    }
}

pub struct Campaign {
    /// How long a failure may be shrunk.
    patience: Duration,
    pub score: Mutex<Score>,
}

/// The programs of some seeds, and what each should print.
#[derive(Clone, Copy)]
pub struct Batch<'a> {
    programs: &'a [Program],
    outputs: &'a [String],
}

impl Batch<'_> {
    fn part(self, range: Range<usize>) -> Self {
        Self {
            programs: &self.programs[range.clone()],
            outputs: &self.outputs[range],
        }
    }
}

/// What is done with a batch, given its number.
pub type Plan = fn(&Campaign, Batch, usize);

fn in_turn(subjects: &[Subject], turn: usize) -> Subject {
    subjects[turn % subjects.len()]
}

/// Two or three subjects. The periods here and the lengths of the lists share no factor, so in time each
/// subject gets batches of every sort.
pub fn in_rotation(campaign: &Campaign, batch: Batch, turn: usize) {
    // More can be proved of a program that has an image to itself.
    let compare = |subject, is_alone| match is_alone {
        true => (0..batch.programs.len())
            .for_each(|index| campaign.compare(batch.part(index..index + 1), subject)),
        false => campaign.compare(batch, subject),
    };
    compare(in_turn(FOR_SPEED, turn), turn % 5 == 1);
    match turn % 2 {
        0 => compare(in_turn(IN_AN_IMAGE, turn), turn % 13 == 2),
        _ => compare(in_turn(TYPED, turn), false),
    }
    if turn % 4 == 1 {
        compare(in_turn(OTHER_STANDALONE, turn), turn % 5 == 3);
    }
}

/// Each pass in turn is left out.
pub fn without_a_pass(campaign: &Campaign, batch: Batch, turn: usize) {
    let passes = Vec::from_iter(skippable_passes());
    let subject = Subject {
        skipped: Some(passes[turn % passes.len()]),
        ..in_turn(OPTIMIZING, turn + turn / passes.len())
    };
    campaign.compare(batch, subject);
}

/// Whether `--main` has refused the batch for a reason that the manual gives.
fn is_excused(batch: Batch, subject: Subject, outcome: &Outcome) -> bool {
    let leaves_by_token = batch.programs.iter().any(|it| it.leaves_by_token);
    let by_token = "reaches for its return address and is run by its token";
    // It takes the passes to prove where such a word returns.
    let lacks_proof = subject.skipped.is_some() && outcome.is_refusal("return address as data");
    matches!(subject.way, Way::Standalone(_))
        && (leaves_by_token && outcome.is_refusal(by_token) || lacks_proof)
}

impl Campaign {
    pub fn new(patience: Duration) -> Self {
        let score = Mutex::default();
        Self { patience, score }
    }

    fn note(&self, change: impl FnOnce(&mut Score)) {
        change(&mut self.score.lock().unwrap());
    }

    fn fail(&self, report: &str) {
        println!("FAILURE: {report}");
        self.note(|score| score.failures += 1);
    }

    fn compare(&self, batch: Batch, subject: Subject) {
        let (start, count) = (Instant::now(), batch.programs.len());
        let outcome = subject.run(&Source::of(batch.programs));
        let expected = batch.outputs.concat();
        let agrees = outcome.is(&expected);
        self.note(|score| {
            let skipping = subject.skipped.map_or("", |_| ", without a pass");
            let runs = score
                .runs
                .entry(format!("{subject}{skipping}"))
                .or_default();
            runs.time += start.elapsed();
            runs.agreed += if agrees { count } else { 0 };
        });
        let is_excused = is_excused(batch, subject, &outcome);
        if agrees {
        } else if !outcome.is_full(&expected) && !is_excused {
            self.fail(&report(batch.programs, subject, self.patience));
        } else if count > 1 {
            self.compare(batch.part(0..count / 2), subject);
            self.compare(batch.part(count / 2..count), subject);
        } else if is_excused {
            self.note(|score| score.excused += 1);
        } else {
            let run = format!("seed {}, {subject}", batch.programs[0].seed);
            self.note(|score| score.too_large.push(run));
        }
    }

    /// Carries out a plan for the batch of that number.
    pub fn run(&self, plan: Plan, number: u64) {
        let programs =
            Vec::from_iter((number * BATCH..(number + 1) * BATCH).map(generate::program));
        self.note(|score| score.programs += programs.len());
        match &reference::outputs(&programs) {
            Ok(outputs) => {
                let programs = &programs;
                plan(self, Batch { programs, outputs }, number as usize);
            }
            Err(error) => {
                let fails = |programs: &[Program]| reference::outputs(programs).is_err();
                let least = shrink(&programs, fails);
                let error = reference::outputs(&least).err().unwrap_or(error.clone());
                self.fail(&format!(
                    "at build time:\n{}{error}\n",
                    Source::of(&least).whole()
                ));
            }
        }
    }
}
