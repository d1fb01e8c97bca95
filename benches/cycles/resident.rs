//! The figures of the resident system.

use std::sync::Arc;

use clap::Parser;
use forth65::board::Board;
use forth65::compiler::library::Choice;
use forth65::compiler::{self, Built, Request};
use forth65::emulator::{BufferedConsole, Machine};
use forth65::source::SourceFile;
use forth65::workbench::{self, NoKeys, Script, Session, Target};

use crate::programs::{self, DRIVER, Program, Set};
use crate::{Outcome, stopwatch};

#[derive(Parser)]
pub struct Options {
    #[arg(long, default_value = Board::DEFAULT)]
    board: String,
    /// A column of benches/programs/baseline.tsv
    #[arg(long, default_value = "tali_best")]
    against: String,
    /// A line to type first, such as 'true uf-strip !'
    #[arg(long, default_value = "")]
    setup: String,
}

impl Options {
    fn system(&self) -> Outcome<(Board, Built)> {
        let board = Board::load(&self.board)?;
        let built = compiler::build(&Request {
            hosted: false,
            ..Request::new(&board)
        })?;
        Ok((board, built))
    }
}

pub fn speed(options: &Options) -> Outcome {
    let (board, built) = options.system()?;
    let target = Target::build(&Request::new(&board))?;
    let mut words = built.program.ids().map(|id| &built.program[id]);
    let can_round_either_way = words.any(|word| word.public && word.name == "m/mod");
    programs::compare(&options.against, |program| {
        check_loading(&target, program)?;
        // The right results are those of a `*/` that rounds toward zero.
        let rounding = match can_round_either_way {
            true => "' sm/rem ' m/mod defer!",
            false => "",
        };
        let (setup, source) = (&options.setup, &program.source);
        let typed = format!("{rounding} {setup}\n{source}{DRIVER}main\n");
        let run = |seed: char| stopwatch::time(&board, &built.image, &format!("{typed}{seed}\n"));
        program.cycles(run)
    })
}

/// As `speed`, with each program compiled into the image.
pub fn built_in(options: &Options) -> Outcome {
    let board = Board::load(&options.board)?;
    programs::compare(&options.against, |program| {
        let source = SourceFile::new("benchmark.fs", &format!("{}{DRIVER}", program.source));
        // The applications need the room.
        let without = match program.set() {
            Set::Applications => vec!["assembler".into(), "editor".into()],
            Set::Kernels | Set::Further => Vec::new(),
        };
        let built = compiler::build(&Request {
            files: &[source],
            modules: Choice {
                without,
                ..Choice::default()
            },
            hosted: false,
            ..Request::new(&board)
        })?;
        let run = |seed: char| stopwatch::time(&board, &built.image, &format!("main\n{seed}\n"));
        program.cycles(run)
    })
}

/// Loads the program as `forth65 run` does, which stops at an error and tells its kind.
fn check_loading(target: &Arc<Target>, program: &Program) -> Outcome {
    let source = SourceFile::new("benchmark.fs", &format!("{}{DRIVER}", program.source));
    let mut session = Session::new(target, Script::of([source]))?;
    let limit = Some(stopwatch::CYCLE_LIMIT);
    workbench::drive(
        &mut session,
        &mut NoKeys,
        &mut Vec::new(),
        limit,
        Session::advance,
    )?;
    Ok(())
}

/// Types in the programs that Tali Forth 2 was measured on.
pub fn compiling(options: &Options) -> Outcome {
    let (board, built) = options.system()?;
    let programs = Program::all()?.into_iter();
    let measured = programs.filter(|program| program.set() == Set::Kernels);
    let sources: String = measured.map(|program| program.source).collect();
    let typed = format!(
        "{} here 2 emit\n{sources}3 emit here swap - cr u. cr\n",
        options.setup
    );
    let lap = stopwatch::time(&board, &built.image, &typed)?;
    println!(
        "boot {} cycles; compiling {} cycles and {} bytes of dictionary",
        lap.boot, lap.cycles, lap.result
    );
    Ok(())
}

/// On a serial board, most of the time until the first key goes to sending the banner.
pub fn boot(options: &Options) -> Outcome {
    let (board, built) = options.system()?;
    let (mut machine, mut console) = (Machine::new(&board, &built.image), BufferedConsole::new(""));
    while console.output.is_empty() {
        if machine.step(&mut console).is_some() || machine.cycles() > stopwatch::CYCLE_LIMIT {
            return Err("the system printed no banner".into());
        }
    }
    println!("{} cycles from reset to the banner", machine.cycles());
    Ok(())
}
