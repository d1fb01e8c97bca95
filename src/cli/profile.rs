//! `forth65 profile`

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use clap::Args;
use inferno::flamegraph;

use super::failure::{Failure, Outcome};
use super::{files, junit, render, run};
use crate::board::Board;
use crate::compiler::Detail;
use crate::source::{Diagnostic, Position};
use crate::workbench::Script;
use crate::workbench::profile::{Profile, Profiler};

const SHOWN_LINES: usize = 20;

const EXAMPLES: &str = "\
Examples:
  forth65 profile sort.fs -e 'demo'                        a table of cycles and calls
  forth65 profile sort.fs -e 'demo' --flamegraph sort.svg  and a picture
  forth65 profile app.fs --main go                         a standalone program";

/// Run as `run` does, then print the cycles and calls of each word
#[derive(Args)]
#[command(after_help = EXAMPLES)]
#[command(mut_arg("pty", |it| it.hide(true)), mut_arg("monitor", |it| it.hide(true)))]
#[group(skip)]
pub struct Arguments {
    #[command(flatten)]
    run: run::Arguments,
    /// Draw the chains of calls as an SVG picture
    #[arg(long, value_name = "FILE.svg")]
    flamegraph: Option<PathBuf>,
    /// Compile every word as a call, so that none is hidden in its caller
    #[arg(long, conflicts_with = "image")]
    no_inline: bool,
    /// Also list the costliest source lines; with --main, where most words are inlined, it does so anyway
    #[arg(long, conflicts_with = "image")]
    lines: bool,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let program = &arguments.run.program;
    if arguments.run.pty {
        return Err(Failure::usage("only `run` takes `--pty`"));
    }
    if let Some(picture) = &arguments.flamegraph {
        let blocks = program.storage.blocks.as_deref();
        files::protect(picture, program.inputs().chain(blocks))?;
    }
    let detail = match arguments.no_inline {
        true => Detail::Words,
        false => Detail::None,
    };
    let mut session = program.start(detail, Script::piped())?;
    let mut profiler = Profiler::new(&session);
    if arguments.lines || program.is_standalone() {
        profiler.count_lines(&mut session);
    }
    let outcome = run::to_end(&arguments.run, &mut session, |session, keys, limit| {
        profiler.advance(session, keys, limit)
    });
    // A run that was cut short has a profile too.
    let (profile, board) = (profiler.finish(&session), &session.target().board);
    let gap = if io::stdout().is_terminal() { "" } else { "\n" };
    render::print(format!("{gap}\n{}", table(&profile, board)))?;
    render::print(line_table(&profile))?;
    if let Some(picture) = &arguments.flamegraph {
        files::replace(picture, &flame_graph(&profile, board)?)?;
    }
    outcome
}

fn table(profile: &Profile, board: &Board) -> String {
    let width = cycles_width(profile);
    let line = |own: &str, share: &str, time: &str, inclusive: &str, calls: &str, word: &str| {
        format!("{own:>width$} {share:>6} {time:>9}  {inclusive:>width$} {calls:>9}  {word}\n")
    };
    let mut text = line("own", "%", "time", "inclusive", "calls", "word");
    for row in &profile.rows {
        let share = share(row.own, profile);
        let word = match &row.position {
            Some(at) => format!("{:16} {}:{}", row.name, at.file.name(), at.line),
            None => row.name.clone(),
        };
        let [own, inclusive, calls] = [row.own, row.inclusive, row.calls].map(|n| n.to_string());
        text += &line(
            &own,
            &share,
            &time(row.own, board),
            &inclusive,
            &calls,
            &word,
        );
    }
    let (total, clock) = (profile.total, clock(board));
    let label = format!("total, in cycles at {clock}");
    text + &line(
        &total.to_string(),
        "100.0",
        &time(total, board),
        "",
        "",
        &label,
    )
}

fn line_table(profile: &Profile) -> String {
    let width = cycles_width(profile);
    let row = |(at, cycles): &(Position, u64)| {
        let (share, text) = (
            share(*cycles, profile),
            at.file.line(at.line).unwrap_or_default().trim(),
        );
        format!(
            "{cycles:>width$} {share:>6}  {}:{}  {text}\n",
            at.file.name(),
            at.line
        )
    };
    let rows: String = profile.lines.iter().take(SHOWN_LINES).map(row).collect();
    match rows.is_empty() {
        true => rows,
        false => format!("\n{:>width$} {:>6}  line\n{rows}", "cycles", "%"),
    }
}

fn cycles_width(profile: &Profile) -> usize {
    profile.total.to_string().len().max("inclusive".len())
}

fn share(cycles: u64, profile: &Profile) -> String {
    format!("{:.1}", 100.0 * cycles as f64 / profile.total as f64)
}

fn clock(board: &Board) -> String {
    format!("{} MHz", f64::from(board.clock_hz) / 1e6)
}

fn time(cycles: u64, board: &Board) -> String {
    match board.seconds(cycles) {
        seconds @ 1.0.. => format!("{seconds:.3} s"),
        seconds @ 0.001.. => format!("{:.2} ms", seconds * 1e3),
        seconds => format!("{:.0} us", seconds * 1e6),
    }
}

fn flame_graph(profile: &Profile, board: &Board) -> Result<Vec<u8>, Diagnostic> {
    // A semicolon parts the frames of a line, so a name gets the full-width one.
    let spell = |name: &String| {
        name.replace(';', "\u{FF1B}")
            .chars()
            .map(junit::xml_character)
            .collect()
    };
    let names: Vec<String> = profile.names.iter().map(spell).collect();
    let line = |(chain, cycles): &(Vec<usize>, u64)| {
        // Every chain starts outside the user's words, which is worth a box only for its own time.
        let chain = chain.iter().skip(usize::from(chain.len() > 1));
        let frames: Vec<&str> = chain.map(|&index| &*names[index]).collect();
        format!("{} {cycles}", frames.join(";"))
    };
    let lines: Vec<String> = profile.chains.iter().map(line).collect();
    let mut options = flamegraph::Options::default();
    let total = time(profile.total, board);
    options.title = format!("{} cycles, {total} at {}", profile.total, clock(board));
    options.count_name = "cycles".into();
    options.name_type = "Word:".into();
    options.deterministic = true;
    options.text_truncate_direction = flamegraph::TextTruncateDirection::Right;
    let mut svg = Vec::new();
    flamegraph::from_lines(&mut options, lines.iter().map(String::as_str), &mut svg)
        .map_err(|error| Diagnostic::new(format!("cannot draw the flame graph: {error}")))?;
    Ok(svg)
}
