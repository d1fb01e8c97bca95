//! From the user's files and a main word to a standalone image.

use std::ops::RangeInclusive;

use super::backend::standalone::{self, MODULE};
use super::build::{self, Built, Request};
use super::detail::{self, Detail};
use super::library::{self, Selection};
use super::passes::Optimize;
use crate::board::Board;
use crate::source::Diagnostic;

/// A standalone program pays only for the words that it uses, so it has these on every board.
const MODULES: [&str; 8] = [
    "core-ext",
    "double",
    "exception",
    "facility",
    "locals",
    "memory",
    "string",
    "tools",
];

/// Where data lies while the code that must come before it is measured.
const TRIAL_DATA: RangeInclusive<u16> = 0x1000..=0x7fff;

pub fn build(request: &Request, main: &str) -> Result<Built, Diagnostic> {
    let board = request.board;
    let resident = build::modules(board, &Default::default())?;
    let resident = resident
        .iter()
        .map(|module| module.name.as_str())
        .filter(|name| !["optimizer", "tasks"].contains(name));
    if request.modules.with.iter().any(|name| name == "tasks") {
        let error = Diagnostic::new("a standalone program cannot have `tasks`");
        return Err(error.note("build it into the resident system, with `--autostart`"));
    }
    let modules = Selection::new(&Vec::from_iter(resident.chain(MODULES)), &request.modules)?;
    let load = board.load.clone().filter(|_| board.data_space().is_empty());
    let Some(load) = load else {
        return build_in(board.data_space(), board, request, main, &modules);
    };
    // Data follows the code, whose length depends a little on where the data lies.
    let mut built = build_in(TRIAL_DATA, board, request, main, &modules)?;
    let mut data_start = 0;
    while built.image.extent().end > data_start {
        data_start = built.image.extent().end;
        built = build_in(
            data_start as u16..=*load.end(),
            board,
            request,
            main,
            &modules,
        )?;
    }
    Ok(built)
}

/// A program that is too large when built for speed is built for size.
fn build_in(
    data: RangeInclusive<u16>,
    board: &Board,
    request: &Request,
    main: &str,
    modules: &Selection,
) -> Result<Built, Diagnostic> {
    let mut front = build::load_system_in(data, board, modules, true)?;
    front.load_library(&library::file("standalone/runtime.fs")?, MODULE)?;
    request
        .files
        .iter()
        .try_for_each(|file| front.load_user(file))?;
    let main = front.find_word(main)?;
    let output = front.output().to_vec();
    let mut source = front.finish();
    let warnings = super::comments::check(&source);
    detail::keep(&mut source, request.detail)?;
    let mut goal = match request.detail {
        Detail::Stack => Optimize::None,
        _ => request.optimize,
    };
    loop {
        let mut program = source.clone();
        let (sections, footprint) = standalone::sections(&mut program, board, main, goal)?;
        match build::link(board, &sections) {
            Err(_) if goal == Optimize::Speed => goal = Optimize::Size,
            Err(error) => return Err(error),
            Ok((image, mut linked)) => {
                linked.symbols.extend(footprint.labels(&program));
                return Ok(Built {
                    image,
                    linked,
                    program,
                    modules: modules.clone(),
                    output,
                    warnings,
                    footprint: Some(footprint),
                });
            }
        }
    }
}
