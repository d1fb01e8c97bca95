//! The benchmark programs, their right results, and the peers' cycles.
//!
//! Each program defines `bench ( seed -- u )`. The seed is a key that is read at run time, so that
//! no compiler can know the answer.

use std::collections::HashMap;
use std::fs;
use std::path::Path;

use crate::Outcome;
use crate::stopwatch::Lap;

/// Starts the stopwatch, runs the program, stops it and prints the result.
pub const DRIVER: &str = ": main key 2 emit bench 3 emit cr u. cr ;\n";

/// The peers' cycles are for the first.
const SEEDS: [u8; 2] = [65, 110];

pub struct Program {
    pub name: String,
    pub source: String,
    columns: HashMap<String, u64>,
}

impl Program {
    pub fn all() -> Outcome<Vec<Self>> {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/programs");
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
                source: fs::read_to_string(folder.join(format!("{name}.fs")))?,
                columns: columns.collect(),
            })
        });
        programs.collect()
    }

    /// Whether it is one of the ten that every peer was measured on.
    pub fn is_common(&self) -> bool {
        self.column("tali_default").is_some()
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

/// Prints each program's cycles beside a peer's, then the geometric means. A program that `measure`
/// gives no figure for, or the peer has none for, stays out of them.
pub fn compare(peer: &str, measure: impl Fn(&Program) -> Outcome<Option<u64>>) -> Outcome {
    let (mut common, mut others) = (Vec::new(), Vec::new());
    for program in Program::all()? {
        let name = &program.name;
        match (measure(&program)?, program.column(peer)) {
            (Some(ours), Some(theirs)) => {
                let ratio = theirs as f64 / ours as f64;
                println!("{name:10} {ours:>11} cycles {ratio:6.2}x");
                match program.is_common() {
                    true => common.push(ratio),
                    false => others.push(ratio),
                }
            }
            (Some(ours), None) => println!("{name:10} {ours:>11} cycles"),
            (None, _) => println!("{name:10} does not fit"),
        }
    }
    if common.is_empty() {
        return Err(format!("baseline.tsv has no figures for `{peer}`").into());
    }
    for (ratios, which) in [(common, "the common programs"), (others, "the others")] {
        if let Some(worst) = ratios.iter().copied().reduce(f64::min) {
            let mean =
                (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp();
            println!(
                "{mean:.2}x the speed of {peer} on {which} (geometric mean; worst {worst:.2}x)"
            );
        }
    }
    Ok(())
}
