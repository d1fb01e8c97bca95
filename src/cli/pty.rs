//! `forth65 run --pty`

use super::failure::{Failure, Outcome};
use super::run::Arguments;

#[cfg(unix)]
pub fn run(arguments: &Arguments) -> Outcome {
    use super::notices::Notices;
    use super::render;
    use crate::emulator::Machine;
    use crate::serial::pty::{Options, Pty};
    use crate::serial::{self, Bench};

    let program = &arguments.program;
    let board = program.board()?;
    let (mut bench, baud) = if arguments.monitor {
        let none = || Failure::usage(format!("the board {} has no monitor", board.name));
        let bench = Bench::at_monitor(&board).ok_or_else(none)?;
        (bench, serial::monitor_baud(&board))
    } else {
        board.check_emulated()?;
        let mut machine = Machine::new(&board, program.built_in()?.image());
        machine.mount(&program.open_storage(&board)?);
        (
            Bench::running(&board, machine),
            serial::console_baud(&board),
        )
    };
    let mut pty = Pty::open(&board, baud)?;
    render::print(pty.path() + "\n")?;
    render::remark(&format!(
        "{} is on {} at {baud} baud; Ctrl-C stops it",
        board.name,
        pty.path()
    ));
    let options = Options {
        realtime: arguments.realtime,
        max_cycles: program.max_cycles,
    };
    let mut notices = Notices::new(arguments.pins);
    let outcome = pty.serve(&board, &mut bench, &options, |at, it| notices.tell(at, it));
    if arguments.stats {
        render::remark(&format!("cycles {}", bench.cycles()));
    }
    Ok(outcome?)
}

#[cfg(not(unix))]
pub fn run(_arguments: &Arguments) -> Outcome {
    Err(Failure::usage("this system has no pseudo-terminals"))
}
