//! The benchmark programs, their right results, and the peers' cycles.
//!
//! Each program defines `bench ( seed -- u )`. The seed is a key that is read at run time, so that
//! no compiler can know the answer.

use std::collections::HashMap;
use std::error::Error;
use std::fs;
use std::path::{Path, PathBuf};

use forth65::source::{Diagnostic, Kind};
use forth65::workbench::DICTIONARY_FULL;

use super::Outcome;
use super::stopwatch::Lap;

/// Starts the stopwatch, runs the program, stops it and prints the result.
pub const DRIVER: &str = ": main key 2 emit bench 3 emit cr u. cr ;\n";

/// The peers' cycles are for the first.
const SEEDS: [u8; 2] = [65, 110];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Set {
    /// The ten that every peer was measured on.
    Kernels,
    /// Those that only the C compilers were measured on.
    Further,
    Applications,
}

pub struct Program {
    pub name: String,
    /// It has the twin in C too, as `c/NAME.c`.
    pub folder: PathBuf,
    pub source: String,
    columns: HashMap<String, u64>,
}

impl Program {
    pub fn all() -> Outcome<Vec<Self>> {
        let benches = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches");
        let mut programs = Self::all_in(&benches.join("programs"))?;
        programs.extend(Self::all_in(&benches.join("apps"))?);
        Ok(programs)
    }

    fn all_in(folder: &Path) -> Outcome<Vec<Self>> {
        let table = fs::read_to_string(folder.join("baseline.tsv"))?;
        let mut rows = table.lines().map(|line| line.split('\t'));
        let heads: Vec<&str> = rows.next().ok_or("baseline.tsv is empty")?.collect();
        let programs = rows.map(|mut cells| {
            let name = cells.next().unwrap_or_default();
            let figures = heads[1..].iter().zip(cells);
            let columns =
                figures.filter_map(|(head, cell)| Some((head.to_string(), cell.parse().ok()?)));
            Ok(Self {
                name: name.into(),
                folder: folder.into(),
                source: fs::read_to_string(folder.join(format!("{name}.fs")))?,
                columns: columns.collect(),
            })
        });
        programs.collect()
    }

    pub fn set(&self) -> Set {
        match self.column("tali_default") {
            _ if self.folder.ends_with("apps") => Set::Applications,
            Some(_) => Set::Kernels,
            None => Set::Further,
        }
    }

    pub fn column(&self, name: &str) -> Option<u64> {
        self.columns.get(name).copied()
    }

    /// Runs it with each seed, checks the results, and gives the cycles for the first.
    pub fn cycles(&self, run: impl Fn(char) -> Outcome<Lap>) -> Outcome<u64> {
        let laps = SEEDS.map(|seed| -> Outcome<u64> {
            let lap = run(seed.into())?;
            let right = self.column(&format!("result_{seed}"));
            if right != Some(lap.result) {
                return Err(format!("{} gave {}, not {right:?}", self.name, lap.result).into());
            }
            Ok(lap.cycles)
        });
        laps.into_iter()
            .collect::<Outcome<Vec<u64>>>()
            .map(|cycles| cycles[0])
    }
}

/// Why a board cannot have a program, if that is what the error says.
fn obstacle(error: &(dyn Error + 'static)) -> Option<String> {
    match &error.downcast_ref::<Diagnostic>()?.kind {
        Kind::DoesNotFit { .. } | Kind::Throw(DICTIONARY_FULL) => Some("does not fit".into()),
        Kind::UndefinedWord(word) => Some(format!("needs `{word}`, which the board lacks")),
        _ => None,
    }
}

/// Prints each program's cycles beside a peer's, then the geometric means. A program that the board
/// cannot have, or that the peer has no figure for, stays out of them.
pub fn compare(peer: &str, measure: impl Fn(&Program) -> Outcome<u64>) -> Outcome {
    let mut all = Vec::new();
    for program in Program::all()? {
        let name = &program.name;
        match (measure(&program), program.column(peer)) {
            (Ok(ours), Some(theirs)) => {
                let ratio = theirs as f64 / ours as f64;
                println!("{name:10} {ours:>11} cycles {ratio:6.2}x");
                all.push((program.set(), ratio));
            }
            (Ok(ours), None) => println!("{name:10} {ours:>11} cycles"),
            (Err(error), _) => println!("{name:10} {}", obstacle(&*error).ok_or(error)?),
        }
    }
    if all.is_empty() {
        return Err(format!("baseline.tsv has no figures for `{peer}`").into());
    }
    for (set, which) in [
        (Set::Kernels, "kernels"),
        (Set::Further, "further programs"),
        (Set::Applications, "applications"),
    ] {
        let in_set = all.iter().filter(|(its_set, _)| *its_set == set);
        let ratios: Vec<f64> = in_set.map(|&(_, ratio)| ratio).collect();
        if let Some(worst) = ratios.iter().copied().reduce(f64::min) {
            let mean =
                (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp();
            println!(
                "{mean:.2}x the speed of {peer} on {} {which} (geometric mean; worst {worst:.2}x)",
                ratios.len()
            );
        }
    }
    Ok(())
}
