//! `cargo bench`: the project's figures, in exact cycles. `docs/figures.md` has the results.

mod boards;
#[allow(dead_code)]
#[path = "../../tests/suite/boards/cable.rs"]
mod cable;
mod primitives;
mod programs;
mod resident;
mod standalone;
mod stopwatch;
#[path = "../../tests/suite/support.rs"]
mod support;
mod workbench;

use clap::{Parser, Subcommand};

type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;

#[derive(Parser)]
struct Arguments {
    #[command(subcommand)]
    figure: Option<Figure>,
    /// Cargo passes this.
    #[arg(long, global = true, hide = true)]
    bench: bool,
}

#[derive(Subcommand)]
enum Figure {
    /// The speed of programs that are typed at the prompt
    Resident(resident::Options),
    /// The speed of programs that are compiled into the resident system
    BuiltIn(resident::Options),
    /// The cycles from reset to the banner
    Boot(resident::Options),
    /// Boot time, and the cycles and bytes that compiling the programs takes
    Compile(resident::Options),
    /// The emulator's speed on this computer: bare, under `run`, and under `profile`
    Workbench {
        #[arg(long, default_value = "py65mon")]
        board: String,
    },
    /// The cycles that a timer's interrupt takes
    Ticks,
    /// The programs' results while a handler interrupts them every few hundred cycles
    Interrupted,
    /// The time that 20 KB of source takes to reach each serial board
    Sending,
    /// The bytes and cycles of each primitive, on each CPU
    Primitives,
    /// The speed of standalone programs
    Standalone(standalone::Options),
    /// The speed and size of standalone programs beside those of cc65, which must be installed
    Cc65,
    /// The PC's time for standalone programs of 500 and 5,000 lines
    BuildTime,
}

fn main() -> Outcome {
    match Arguments::parse().figure {
        Some(Figure::Resident(options)) => resident::speed(&options),
        Some(Figure::BuiltIn(options)) => resident::built_in(&options),
        Some(Figure::Boot(options)) => resident::boot(&options),
        Some(Figure::Compile(options)) => resident::compiling(&options),
        Some(Figure::Ticks) => boards::tick_costs(),
        Some(Figure::Interrupted) => boards::results_under_interrupts(),
        Some(Figure::Sending) => boards::sending(),
        Some(Figure::Primitives) => primitives::table(),
        Some(Figure::Workbench { board }) => workbench::overhead(&board),
        Some(Figure::Standalone(options)) => standalone::speed(&options),
        Some(Figure::Cc65) => standalone::beside_cc65(),
        Some(Figure::BuildTime) => standalone::build_time(),
        None => {
            let options = resident::Options::parse_from(["bench"]);
            resident::speed(&options).and_then(|()| resident::compiling(&options))
        }
    }
}
