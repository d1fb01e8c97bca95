//! What interrupts cost, and how fast source reaches a board.

use std::time::Duration;

use forth65::board::Board;
use forth65::serial::Port;
use forth65::serial::term::{Link, Terminal};
use forth65::source::SourceFile;
use forth65::workbench::{NoKeys, Script};

use crate::Outcome;
use crate::cable::{Cable, has_serial_link, long_source};
use crate::programs::Program;
use crate::stopwatch::Lap;
use crate::support::{Forth, NMOS_WITH_TIMER, Run};

/// Long enough for no handler to overrun it; the 65816's timer needs a multiple of 16.
const PERIOD: u64 = 4000;

const HANDLERS: &str = "variable calls
    : light 1 calls +! ;
    : heavy 3 0 do i calls +! loop ;";

/// A board with a timer for each CPU.
fn with_timers(work: impl Fn(&str, &Forth) -> Outcome) -> Outcome {
    let boards = [
        ("65c02", "planck"),
        ("65816", "w65c265sxb-flash"),
        ("6502", NMOS_WITH_TIMER),
    ];
    (boards.iter()).try_for_each(|(cpu, board)| work(cpu, &Forth::on(board).with("interrupts")))
}

/// Runs the `main` of `source`.
fn run(forth: &Forth, standalone: bool, source: &str, keys: &str) -> Outcome<Run> {
    let run = match standalone {
        true => {
            (forth.clone().built_with(source).main("main")).run_once(Script::default(), keys)?
        }
        false => forth.run(&format!("{source}\nmain"), keys),
    };
    match run.error {
        Some(error) => Err(error.into()),
        None => Ok(run),
    }
}

/// The cycles that a tick takes from the main program, with no handler and with two.
pub fn tick_costs() -> Outcome {
    with_timers(|cpu, forth| {
        for standalone in [false, true] {
            // The difference between two counts leaves out all that happens once.
            let loop_cycles = |start: &str| -> Outcome<f64> {
                let source = format!(
                    "{HANDLERS}\n: main key {start} 0 do 2000 0 do i calls ! loop loop calls @ drop ;"
                );
                let [short, long] =
                    ["\x01", "\x15"].map(|key| run(forth, standalone, &source, key));
                Ok((long?.session.machine.cycles() - short?.session.machine.cycles()) as f64)
            };
            print!("{cpu:6} {:11}", mode(standalone));
            for (name, xt) in [
                ("none", "0"),
                ("light", "['] light"),
                ("heavy", "['] heavy"),
            ] {
                let start = |flag: &str| format!("dup {flag} if {xt} {PERIOD} every then");
                let (idle, busy) = (loop_cycles(&start("0="))?, loop_cycles(&start("0<>"))?);
                print!(" {name} {:5.0}", (busy - idle) / busy * PERIOD as f64);
            }
            println!();
        }
        Ok(())
    })
}

fn mode(standalone: bool) -> &'static str {
    if standalone { "standalone" } else { "resident" }
}

/// Fails unless every benchmark gives its right results while a handler keeps interrupting it.
pub fn results_under_interrupts() -> Outcome {
    with_timers(|cpu, forth| {
        // The applications use these, which an NMOS board does not have by default.
        let forth = &forth.clone().with("string,tali");
        for standalone in [false, true] {
            // On the threaded machine one tick takes longer than that.
            let period = if (cpu, standalone) == ("6502", false) {
                2999
            } else {
                499
            };
            let driver = format!(
                "{HANDLERS}\n: main 0 calls ! key ['] light {period} every bench 0 on-tick\n\
                 calls @ 0= abort\" no interrupt came\" u. ;"
            );
            let programs = Program::all()?;
            for program in &programs {
                program.cycles(|seed| {
                    let source = format!("{}{driver}", program.source);
                    let run = run(forth, standalone, &source, &seed.to_string())?;
                    Ok(Lap {
                        boot: 0,
                        cycles: run.session.machine.cycles(),
                        result: run.output.trim().parse()?,
                    })
                })?;
            }
            println!(
                "{cpu:6} {:11} {} programs are right",
                mode(standalone),
                programs.len()
            );
        }
        Ok(())
    })
}

/// The board's time for 20 KB of source, which ends by printing a sum of all its lines.
pub fn sending() -> Outcome {
    let (source, sum) = long_source(20 << 10);
    let measure = |board: &str, way: &str, send: &dyn Fn(&mut Cable) -> Outcome<String>| {
        let mut cable = Cable::to(&Forth::on(board));
        let before = cable.bench.cycles();
        if !send(&mut cable)?.ends_with(&format!("sum {sum}  ok\n")) || cable.faults() > 0 {
            return Err(format!("{board} has lost characters").into());
        }
        let seconds = cable.board.seconds(cable.bench.cycles() - before);
        println!(
            "{board:17} {way:6} {} bytes in {seconds:5.1} s",
            source.len()
        );
        Outcome::Ok(())
    };
    measure("eater", "paste", &|cable| {
        cable.use_flow_control();
        Ok(cable.paste(&source))
    })?;
    for name in Board::bundled_names() {
        if has_serial_link(&name) {
            measure(&name, "term", &|cable| {
                let (rates, keys, mut screen) = ([cable.baud()], &mut NoKeys, Vec::new());
                let mut link = Link::new(cable, keys, &mut screen);
                link.timeout = Duration::from_secs(10);
                link.connect(&rates)?;
                Terminal::new(link).send_file(&SourceFile::new("long.fs", &source))?;
                Ok(String::from_utf8(screen)?)
            })?;
        }
    }
    Ok(())
}
