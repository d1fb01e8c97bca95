//! Fits the resident system into the 9,984 bytes that Davex gives a command.
//!
//! Code, variables and dictionary share that room, and the front end must know where data lies
//! before there is any code. So a first build measures the code and finds the library's unused
//! variables, and a second puts the rest of the data directly after the code.
//!
//! What `forth65 run` needs in an image does not fit. Its build moves the code and the library's
//! data to where the shell itself would be, and leaves the dictionary just as the real one has it.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::build::{self, Built, Request};
use crate::asm::format::davex::COMMAND_SPACE;
use crate::board::Board;
use crate::compiler::front::Front;
use crate::compiler::image::threaded::start_up::unused_objects;
use crate::compiler::ir::Memory;
use crate::compiler::library::{self, Choice, Selection};
use crate::source::Diagnostic;

/// The modules that the system has some words of, and the file that holds those words. Naming a
/// module in `--with` gives all of it.
const MODULES: [(&str, &str); 6] = [
    ("core-ext", "modules/core-ext.fs"),
    ("double", "modules/double.fs"),
    ("exception", "modules/exception.fs"),
    ("facility", "modules/facility/terminal.fs"),
    ("string", "modules/string/basics.fs"),
    ("tools", "modules/tools/inspect.fs"),
];
/// Stands for the non-standard words in `--with` and `--without`, and in tables of sizes.
pub const OWN_WORDS: &str = "davex";

const HOSTED_CODE: RangeInclusive<u16> = 0x2100..=0x5FFF;
const HOSTED_DATA: RangeInclusive<u16> = 0x6000..=0x86FF;
/// Where data goes that will not be in the image.
const NOWHERE: RangeInclusive<u16> = 0xC100..=0xF7FF;

pub fn modules(board: &Board, choice: &Choice) -> Result<Selection, Diagnostic> {
    let mut choice = choice.clone();
    choice.with.retain(|name| name != OWN_WORDS);
    choice.without.retain(|name| name != OWN_WORDS);
    match &board.modules {
        Some(names) => Selection::new(names, &choice),
        None => Selection::new(&MODULES.map(|(name, _)| name), &choice),
    }
}

pub fn build(request: &Request, modules: &Selection) -> Result<Built, Diagnostic> {
    let board = request.board;
    let pass = |board, data, hosted| Pass {
        request,
        modules,
        board,
        data,
        hosted,
    };
    if !board.data_space().is_empty() {
        return pass(board, board.data_space(), request.hosted).build(|_| {}, |_| {});
    }
    let trial = pass(board, NOWHERE, false).build(|_| {}, |_| {})?;
    let memory = &trial.program.memory;
    let unused = unused_objects(&trial.program)?;
    let (mut low, mut high, mut users) = (0, 0, 0);
    for id in memory.objects().filter(|id| !unused.contains(id)) {
        let addresses = &memory.object(id).addresses;
        *match memory.library_objects().any(|own| own == id) {
            _ if addresses.start >= memory.limit().into() => &mut high,
            true => &mut low,
            false => &mut users,
        } += addresses.len();
    }
    let code_end = trial.image.extent().end;
    let last = board.load.as_ref().map_or(0, |load| *load.end());
    let slack = trial.program.runtime_value("dictionary-slack");
    let data_size = low + high + users + slack.map_or(0, |slack| usize::from(slack.value));
    if code_end + data_size > usize::from(last) + 1 {
        return Err(too_big(&trial, data_size, board));
    }
    let discard = |memory: &mut Memory| {
        let unused = unused.clone();
        memory.divert(NOWHERE, Arc::new(move |id| unused.contains(&id)));
    };
    // Addresses sway the choice of tokens, so the code can come out a little longer than before.
    let mut start = code_end;
    let real = loop {
        let built = pass(board, start as u16..=last, false).build(discard, |_| {})?;
        match built.image.extent().end {
            end if end <= start => break built,
            end => start = end,
        }
    };
    if !request.hosted {
        return Ok(real);
    }
    let mut annexed = board.clone();
    (annexed.load, annexed.holes) = (Some(HOSTED_CODE), Vec::new());
    let dictionary = (start + low) as u16..=last - high as u16;
    let move_on = |memory: &mut Memory| memory.divert(dictionary, Arc::new(|_| true));
    let mut built = pass(&annexed, HOSTED_DATA, true).build(|_| {}, move_on)?;
    built.image.span = Some(*HOSTED_CODE.start()..=*HOSTED_DATA.end());
    Ok(built)
}

struct Pass<'a> {
    request: &'a Request<'a>,
    modules: &'a Selection,
    board: &'a Board,
    data: RangeInclusive<u16>,
    hosted: bool,
}

impl Pass<'_> {
    fn build(
        self,
        before_library: impl FnOnce(&mut Memory),
        after_library: impl FnOnce(&mut Memory),
    ) -> Result<Built, Diagnostic> {
        let (request, choice) = (self.request, &self.request.modules);
        let mut front = Front::new(self.board.cpu, self.data.clone(), self.modules.clone());
        before_library(front.memory_mut());
        let is_named = |list: &[String], name: &str| list.iter().any(|listed| listed == name);
        let is_trimmed = |name: &str| self.modules.contains(name) && !is_named(&choice.with, name);
        let flag = |flag: bool| 0u16.wrapping_sub(flag.into());
        front.define_constant("hosted-image?", flag(self.hosted));
        let is_stock =
            request.board.load == Some(COMMAND_SPACE) && request.board.data_space().is_empty();
        front.define_constant("stock-davex?", flag(is_stock));
        for (name, _) in MODULES {
            front.define_constant(&format!("trimmed-{name}?"), flag(is_trimmed(name)));
        }
        build::load_machine(
            &mut front,
            self.data,
            self.board,
            "platform/davex/system.fs",
        )?;
        for module in self.modules.iter() {
            let name = module.name.as_str();
            match MODULES.iter().find(|it| it.0 == name && is_trimmed(name)) {
                Some((_, part)) => {
                    front.load_library(&library::file(part)?, name)?;
                    front.hide_module(name);
                }
                None => front.load_library(&module.source, name)?,
            }
        }
        front.load_kernel("platform/davex/word-sets.fs")?;
        let by_default = !choice.minimal && !is_named(&choice.without, OWN_WORDS);
        if by_default || is_named(&choice.with, OWN_WORDS) {
            front.load_library(&library::file("platform/davex/words.fs")?, OWN_WORDS)?;
        }
        after_library(front.memory_mut());
        front.memory_mut().end_library();
        for file in request.files {
            front.load_user(file)?;
        }
        front.define_constant("built-in-words?", flag(front.has_user_words()));
        front.load_kernel("platform/davex/defining.fs")?;
        build::finish_resident(front, self.board, request, self.modules.clone())
    }
}

/// As the linker tells of code that does not fit.
fn too_big(trial: &Built, data_size: usize, board: &Board) -> Diagnostic {
    let mut sizes = std::collections::BTreeMap::from([("variables and buffers", data_size)]);
    for section in &trial.linked.sections {
        *sizes.entry(&section.group).or_default() += section.size;
    }
    let needed: usize = sizes.values().sum();
    let available = board.load.as_ref().map_or(0, |load| load.len());
    let message =
        format!("the image does not fit: it needs {needed} bytes and {available} are available");
    let mut sizes: Vec<_> = sizes.into_iter().collect();
    sizes.sort_by_key(|&(_, size)| std::cmp::Reverse(size));
    let notes = sizes
        .iter()
        .map(|(group, size)| format!("{size:>6} bytes  {group}"));
    notes.fold(Diagnostic::new(message), Diagnostic::note)
}
