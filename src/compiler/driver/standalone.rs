//! From the user's files and a main word to a standalone image.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;
use std::sync::Arc;

use super::build::{self, Built, Request};
use crate::compiler::front::Front;
use crate::compiler::image::standalone::{self, MODULE};
use crate::compiler::ir::ObjectId;
use crate::compiler::ir::Optimize;
use crate::compiler::library::{self, Selection};
use crate::compiler::stack::detail::{self, Detail};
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

/// Where data lies in a build that only shows what the program needs.
const TRIAL_DATA: RangeInclusive<u16> = 0x0400..=0xfeff;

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
    let build_in =
        |data, unused: &BTreeSet<ObjectId>| build_in(data, unused, request, main, &modules);
    let load = board.load.clone().filter(|_| board.data_space().is_empty());
    let Some(load) = load else {
        // The library's unused buffers are known only after a build, so they go only if they must.
        return build_in(board.data_space(), &BTreeSet::new()).or_else(|error| {
            let trial = error
                .message
                .contains("RAM")
                .then(|| build_in(TRIAL_DATA, &BTreeSet::new()));
            match trial {
                Some(Ok(trial)) => build_in(board.data_space(), &trial.unused_library_objects()),
                _ => Err(error),
            }
        });
    };
    // Data follows the code, whose length depends a little on where the data lies.
    let mut built = build_in(TRIAL_DATA, &BTreeSet::new())?;
    let (unused, mut data_start) = (built.unused_library_objects(), 0);
    while built.image.extent().end > data_start {
        data_start = built.image.extent().end;
        built = build_in(data_start as u16..=*load.end(), &unused)?;
    }
    Ok(built)
}

impl Built {
    /// The library's data that a standalone program does not use.
    pub fn unused_library_objects(&self) -> BTreeSet<ObjectId> {
        let is_unused = |id: &ObjectId| {
            let footprint = self.footprint.as_ref();
            footprint.is_some_and(|footprint| !footprint.addresses.contains_key(id))
        };
        self.program
            .memory
            .library_objects()
            .filter(is_unused)
            .collect()
    }
}

/// The larger part of the address space outside `data`.
fn outside(data: &RangeInclusive<u16>) -> RangeInclusive<u16> {
    match *data.start() > u16::MAX - data.end() {
        true => 0x0300..=data.start() - 1,
        false => data.end().saturating_add(1)..=u16::MAX - 1,
    }
}

/// The `unused` objects take no room in `data`. A program that is too large when built for speed is
/// built for size.
fn build_in(
    data: RangeInclusive<u16>,
    unused: &BTreeSet<ObjectId>,
    request: &Request,
    main: &str,
    modules: &Selection,
) -> Result<Built, Diagnostic> {
    let board = request.board;
    let prepare = |front: &mut Front| {
        front.define_constant("standalone", 1);
        if !unused.is_empty() {
            let unused = unused.clone();
            let is_unused = Arc::new(move |id| unused.contains(&id));
            front.memory_mut().divert(outside(&data), is_unused);
        }
    };
    let mut front = build::load_system_in(data.clone(), board, modules, prepare)?;
    front.load_library(&library::file("standalone/runtime.fs")?, MODULE)?;
    front.memory_mut().end_library();
    request
        .files
        .iter()
        .try_for_each(|file| front.load_user(file))?;
    let main = front.find_word(main)?;
    let output = front.output().to_vec();
    let mut source = front.finish();
    let warnings = crate::compiler::stack::comments::check(&source);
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
