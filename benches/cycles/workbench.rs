//! What the host and the profiler cost in time on this computer.

use std::time::Instant;

use forth65::board::Board;
use forth65::compiler::Request;
use forth65::emulator::{BufferedConsole, Machine};
use forth65::source::SourceFile;
use forth65::workbench::profile::Profiler;
use forth65::workbench::{self, NoKeys, Script, Session, Target};

use crate::Outcome;
use crate::programs::{Program, Set};
use crate::stopwatch::CYCLE_LIMIT;

const DRIVER: &str = ": main 10 0 do 65 bench drop loop ; main bye\n";
/// The fastest of so many runs counts, since other work on the PC only ever slows one.
const RUNS: usize = 7;

/// Prints, for each program, emulated MHz on the bare machine, under `run` and under `profile`.
pub fn overhead(board: &str) -> Outcome {
    let board = Board::load(board)?;
    let target = Target::build(&Request::new(&board))?;
    println!("{:10} {:>6} {:>6} {:>8}  MHz", "", "bare", "run", "profile");
    // The applications use words that some boards lack.
    let programs = Program::all()?.into_iter();
    for program in programs.filter(|program| program.set() != Set::Applications) {
        let source = program.source + DRIVER;
        let start = || Session::new(&target, Script::of([SourceFile::new("bench", &source)]));
        let bare = speed(|| {
            let mut machine = Machine::new(&board, target.image());
            machine.run(&mut BufferedConsole::new(&source), CYCLE_LIMIT);
            Ok(machine.cycles())
        })?;
        let run = speed(|| {
            let mut session = start()?;
            workbench::drive(
                &mut session,
                &mut NoKeys,
                &mut Vec::new(),
                None,
                Session::advance,
            )?;
            Ok(session.machine.cycles())
        })?;
        let profile = speed(|| {
            let mut session = start()?;
            let mut profiler = Profiler::new(&session);
            workbench::drive(
                &mut session,
                &mut NoKeys,
                &mut Vec::new(),
                None,
                |session, keys, limit| profiler.advance(session, keys, limit),
            )?;
            Ok(profiler.finish(&session).total)
        })?;
        let (name, ratio) = (program.name, run / profile);
        println!("{name:10} {bare:6.0} {run:6.0} {profile:8.0}  takes {ratio:.2}x as long");
    }
    Ok(())
}

/// `run` gives the cycles that it has emulated.
fn speed(run: impl Fn() -> Outcome<u64>) -> Outcome<f64> {
    (0..RUNS).try_fold(0f64, |best, _| {
        let started = Instant::now();
        Ok(best.max(run()? as f64 / started.elapsed().as_secs_f64() / 1e6))
    })
}
