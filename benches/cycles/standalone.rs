//! The figures of standalone programs, beside those of their twins in C.

use std::path::Path;
use std::process::Command;
use std::time::Instant;

use clap::Parser;
use forth65::asm::{Image, Segment};
use forth65::board::Board;
use forth65::compiler::{self, Built, Request};
use forth65::source::SourceFile;

use crate::programs::{self, DRIVER, Program};
use crate::{Outcome, stopwatch};

/// Where `benches/programs/c/link.cfg` puts a program.
const C_START: u16 = 0x0200;

#[derive(Parser)]
pub struct Options {
    #[arg(long, default_value = Board::DEFAULT)]
    board: String,
    /// A column of benches/programs/baseline.tsv
    #[arg(long, default_value = "oscar64")]
    against: String,
}

fn build(board: &Board, source: &str) -> Outcome<Built> {
    let files = [SourceFile::new("benchmark.fs", source)];
    Ok(compiler::build(&Request {
        files: &files,
        main: Some("main"),
        ..Request::new(board)
    })?)
}

fn size(built: &Built) -> usize {
    built
        .linked
        .segments
        .iter()
        .map(|segment| segment.bytes.len())
        .sum()
}

/// The cycles and the bytes of a program.
fn measure(board: &Board, program: &Program) -> Outcome<(u64, usize)> {
    let built = build(board, &format!("{}{DRIVER}", program.source))?;
    Ok((
        program.cycles(|seed| stopwatch::time(board, &built.image, &format!("{seed}\n")))?,
        size(&built),
    ))
}

pub fn speed(options: &Options) -> Outcome {
    let board = Board::load(&options.board)?;
    programs::compare(&options.against, |program| Ok(measure(&board, program)?.0))
}

fn compile_c(program: &Program) -> Outcome<Vec<u8>> {
    let twin = format!("{}.c", program.name);
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/programs/c");
    // cl65 leaves its object files beside the sources.
    let work = tempfile::tempdir()?;
    for file in ["start.s", "main.c", "link.cfg"] {
        std::fs::copy(folder.join(file), work.path().join(file))?;
    }
    std::fs::copy(
        program.folder.join("c").join(&twin),
        work.path().join(&twin),
    )?;
    let options = "-t none -Oirs --cpu 65c02 -C link.cfg -o image".split(' ');
    let status = Command::new("cl65")
        .current_dir(work.path())
        .args(options)
        .args(["start.s", "main.c", &twin])
        .status();
    if !status
        .map_err(|error| format!("cannot run cl65, which Debian's cc65 has: {error}"))?
        .success()
    {
        return Err(format!("cl65 failed on {twin}").into());
    }
    Ok(std::fs::read(work.path().join("image"))?)
}

/// Builds each program with both compilers, and runs both on the emulator.
pub fn beside_cc65() -> Outcome {
    let board = Board::load(Board::DEFAULT)?;
    let all_ram = "description = 'RAM for C'\ncpu = '65c02'\nclock_hz = 1_000_000\nram = '$0000-$EFFF'\n\
        load = '$0200-$7FFF'\nformat = 'raw'\nnewline = 'lf'\n[[devices]]\nchip = 'py65mon'\naddress = 0xF000\n";
    let c_board = Board::parse(&SourceFile::new("c.toml", all_ram))?;
    println!(
        "{:10} {:>11} {:>6} {:>11} {:>6}",
        "", "cycles", "bytes", "cc65 cycles", "bytes"
    );
    for program in Program::all()? {
        let (cycles, bytes) = measure(&board, &program)?;
        let code = compile_c(&program)?;
        let image = Image::new(vec![Segment::new(C_START.into(), &code)?], Some(C_START));
        let theirs =
            program.cycles(|seed| stopwatch::time(&c_board, &image, &format!("{seed}\n")))?;
        let ratio = theirs as f64 / cycles as f64;
        println!(
            "{:10} {cycles:>11} {bytes:>6} {theirs:>11} {:>6} {ratio:6.2}x",
            program.name,
            code.len()
        );
    }
    println!(
        "hello takes {} bytes",
        size(&build(&board, ": main .\" Hello, world!\" cr ;")?)
    );
    Ok(())
}

/// Five lines that use a variable, a loop, a branch and the words before them.
fn paragraph(index: usize) -> String {
    let (earlier, row) = (index / 2, index % 8);
    format!(
        "\\ Step {index}.\nvariable v{index}\n: w{index} ( n -- n )\n  dup v{index} @ < if {index} + else w{earlier} then\n  \
         {};\n",
        if index.is_multiple_of(4) {
            format!("4 0 do  table i + {row} + c@ xor  loop ")
        } else {
            format!("dup v{index} ! ")
        }
    )
}

/// The time that the PC takes over programs of 500 and 5,000 lines, all of them reachable.
pub fn build_time() -> Outcome {
    let roomy = "description = 'Much ROM'\ncpu = '65c02'\nclock_hz = 1_000_000\nram = '$0000-$2FFF'\nrom = '$3100-$FFFF'\n\
        format = 'raw'\nnewline = 'lf'\n[[devices]]\nchip = 'py65mon'\naddress = 0x3000\n";
    let board = Board::parse(&SourceFile::new("roomy.toml", roomy))?;
    for lines in [500, 5000] {
        let count = lines * 10 / 52;
        let words: String = (1..count).map(paragraph).collect();
        let calls: Vec<_> = (count / 2..count)
            .map(|index| format!("w{index}"))
            .collect();
        let calls: Vec<_> = calls.chunks(3).map(|line| line.join(" ")).collect();
        let source = format!(
            "create table 12 allot  : w0 dup table c! ;\n{words}: main key\n{} . ;\n",
            calls.join("\n")
        );
        let start = Instant::now();
        let built = build(&board, &source)?;
        println!(
            "{} lines: {:.2} s, {} bytes",
            source.lines().count(),
            start.elapsed().as_secs_f64(),
            size(&built)
        );
    }
    Ok(())
}
