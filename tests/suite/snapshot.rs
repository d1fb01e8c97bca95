//! The exact cycles and bytes of every benchmark in each mode, as `benches/snapshot/` has them.
//!
//! ```text
//! FORTH65_RENEW=1 cargo test snapshot
//! ```

#[allow(dead_code)]
#[path = "../../benches/cycles/programs.rs"]
mod programs;
#[path = "../../benches/cycles/stopwatch.rs"]
mod stopwatch;

use forth65::board::Board;
use forth65::compiler::library::Choice;
use forth65::compiler::{self, Built, Optimize, Request};
use forth65::source::SourceFile;

use crate::support::check_file;
use programs::{DRIVER, Program};

type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;

const NMOS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/nmos.toml");
/// One for each CPU.
const BOARDS: [&str; 3] = ["py65mon", "w65c265sxb-flash", NMOS];
const SEED: char = 'A';

fn request(board: &Board) -> Request<'_> {
    Request {
        hosted: false,
        ..Request::new(board)
    }
}

fn image_bytes(built: &Built) -> usize {
    let segments = built.linked.segments.iter();
    segments.map(|segment| segment.bytes.len()).sum()
}

/// The cycles of `bench`, which `typed` starts. Its result must be right.
fn cycles(board: &Board, built: &Built, program: &Program, typed: &str) -> u64 {
    let name = format!("{} on {}", program.name, board.name);
    let lap = stopwatch::time(board, &built.image, &format!("{typed}{SEED}\n"));
    let lap = lap.unwrap_or_else(|error| panic!("{name}: {error}"));
    assert_eq!(Some(lap.result), program.column("result_65"), "{name}");
    lap.cycles
}

fn check_table(name: &str, heads: &str, rows: impl Iterator<Item = String>) {
    let text: String = rows.map(|row| row + "\n").collect();
    check_file(
        &format!("benches/snapshot/{name}.tsv"),
        &format!("{heads}\n{text}"),
    );
}

/// A row for each program on each CPU, with the program compiled on the PC.
fn check_compiled(name: &str, main: Option<&str>, optimize: Optimize, modules: &Choice) {
    let programs = Program::all().unwrap();
    let boards = BOARDS.map(|name| Board::load(name).unwrap());
    let row = |board: &Board, program: &Program| {
        let source = format!("{}{DRIVER}", program.source);
        let built = compiler::build(&Request {
            files: &[SourceFile::new("benchmark.fs", &source)],
            modules: modules.clone(),
            main,
            optimize,
            ..request(board)
        });
        let built = built.unwrap_or_else(|error| panic!("{}: {error}", program.name));
        let cycles = cycles(board, &built, program, main.map_or("main\n", |_| ""));
        let bytes = image_bytes(&built);
        format!("{}\t{}\t{cycles}\t{bytes}", board.name, program.name)
    };
    let rows = (boards.iter()).flat_map(|board| programs.iter().map(|it| row(board, it)));
    check_table(name, "board\tprogram\tcycles\timage_bytes", rows);
}

#[test]
fn standalone_for_speed() {
    check_compiled(
        "standalone",
        Some("main"),
        Optimize::Speed,
        &Choice::default(),
    );
}

#[test]
fn standalone_for_size() {
    check_compiled(
        "standalone-size",
        Some("main"),
        Optimize::Size,
        &Choice::default(),
    );
}

#[test]
fn built_in() {
    // The applications need the room.
    let modules = Choice {
        without: vec!["assembler".into(), "editor".into()],
        ..Choice::default()
    };
    check_compiled("built-in", None, Optimize::Speed, &modules);
}

fn check_typed(name: &str) {
    let board = Board::load(name).unwrap();
    let built = compiler::build(&request(&board)).unwrap();
    let row = |program: Program| {
        let source = &program.source;
        let timed = format!("here 2 emit\n{source}3 emit here swap - cr u. cr\n");
        let compiling = stopwatch::time(&board, &built.image, &timed).unwrap();
        let typed = format!("{source}{DRIVER}main\n");
        let cycles = cycles(&board, &built, &program, &typed);
        let (name, bytes) = (program.name, compiling.result);
        format!("{name}\t{cycles}\t{bytes}\t{}", compiling.cycles)
    };
    check_table(
        &format!("typed-{}", board.name),
        "program\tcycles\tdictionary_bytes\tcompile_cycles",
        Program::all().unwrap().into_iter().map(row),
    );
}

#[test]
fn typed_on_the_65c02() {
    check_typed("py65mon");
}

#[test]
fn typed_on_the_65816() {
    check_typed("w65c265sxb-flash");
}

#[test]
fn typed_on_the_6502() {
    check_typed(NMOS);
}

/// The room that each board's default system takes and leaves.
#[test]
fn systems() {
    let row = |name: String| {
        let board = Board::load(&name).unwrap();
        let built = compiler::build(&request(&board)).unwrap();
        let typed = "2 emit 1 drop 3 emit cr unused u. cr\n";
        let lap = stopwatch::time(&board, &built.image, typed).unwrap();
        format!(
            "{name}\t{}\t{}\t{}",
            image_bytes(&built),
            lap.result,
            lap.boot
        )
    };
    check_table(
        "systems",
        "board\timage_bytes\tunused\tcycles_to_first_key",
        Board::bundled_names().into_iter().map(row),
    );
}
