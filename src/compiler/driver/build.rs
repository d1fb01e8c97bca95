//! From a board, a choice of modules and the user's files to an image.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::davex;
use crate::asm::{self, Image, Linked, Section};
use crate::board::Board;
use crate::compiler::front::Front;
use crate::compiler::image::resident;
use crate::compiler::image::standalone::Footprint;
use crate::compiler::ir::Optimize;
use crate::compiler::ir::{Definition, Op, Program, Step, WordId};
use crate::compiler::library::{self, Choice, Selection};
use crate::compiler::stack::detail::Detail;
use crate::isa::Cpu;
use crate::source::{Diagnostic, SourceFile};

/// The label at which every image starts.
const START: &str = "reset";

#[derive(Clone)]
pub struct Request<'a> {
    pub board: &'a Board,
    pub files: &'a [Arc<SourceFile>],
    pub modules: Choice,
    /// The word that a resident system runs before its prompt.
    pub autostart: Option<&'a str>,
    /// The word that a standalone program runs; `None` builds the resident system.
    pub main: Option<&'a str>,
    pub optimize: Optimize,
    pub detail: Detail,
    /// Whether the image is for `src/host` to run, rather than for a file or a board.
    pub hosted: bool,
}

impl<'a> Request<'a> {
    /// The board's resident system, as it comes.
    pub fn new(board: &'a Board) -> Self {
        Self {
            board,
            files: &[],
            modules: Choice::default(),
            autostart: None,
            main: None,
            optimize: Optimize::default(),
            detail: Detail::default(),
            hosted: true,
        }
    }
}

#[derive(Clone)]
pub struct Built {
    pub image: Image,
    pub linked: Linked,
    pub program: Program,
    pub modules: Selection,
    /// What the source printed at build time.
    pub output: Vec<u8>,
    pub warnings: Vec<Diagnostic>,
    /// Where a standalone program keeps its data.
    pub footprint: Option<Footprint>,
}

pub fn modules(board: &Board, choice: &Choice) -> Result<Selection, Diagnostic> {
    if board.runs_davex() {
        return davex::modules(board, choice);
    }
    match &board.modules {
        Some(names) => {
            let listed = Selection::new(names, &Choice::default());
            listed.map_err(|error| error.at(&board.position_of("modules")))?;
            Selection::new(names, choice)
        }
        None => Selection::new(&default_modules(board), choice),
    }
}

fn default_modules(board: &Board) -> Vec<&'static str> {
    const FULL_SET_ROOM: usize = 30 << 10;
    let mut modules = vec!["core-ext", "double", "environment", "exception", "tools"];
    if board.cpu != Cpu::Nmos6502 {
        modules.push("optimizer");
    }
    if board.cpu == Cpu::W65816 {
        modules.push("liara");
    }
    if board.shares_ram {
        // Every byte of the image is taken from the dictionary.
        modules.retain(|name| !["environment", "tools"].contains(name));
    }
    let room: usize = board.code_regions().iter().map(|part| part.len()).sum();
    if board.load.is_none() && room >= FULL_SET_ROOM {
        modules.extend(["assembler", "block", "editor", "string"]);
        modules.extend((board.cpu != Cpu::Nmos6502).then_some("tali"));
    }
    if board.via().is_some_and(|via| via.irq) && board.cpu == Cpu::W65c02 {
        modules.push("interrupts");
    }
    modules
}

pub fn build(request: &Request) -> Result<Built, Diagnostic> {
    if let Some(main) = request.main {
        return super::standalone::build(request, main);
    }
    let board = request.board;
    let modules = modules(board, &request.modules)?;
    if board.runs_davex() {
        return davex::build(request, &modules);
    }
    let unloaded = Board {
        load: board.load.clone().filter(|_| !board.shares_ram),
        ..board.clone()
    };
    let mut front = load_system_in(unloaded.data_space(), board, &modules, |_| {})?;
    for file in request.files {
        front.load_user(file)?;
    }
    finish_resident(front, board, request, modules)
}

/// Makes the image of what `front` has read.
pub(super) fn finish_resident(
    front: Front,
    board: &Board,
    request: &Request,
    modules: Selection,
) -> Result<Built, Diagnostic> {
    let autostart = request.autostart.map(|name| front.find_word(name));
    let output = front.output().to_vec();
    let mut program = front.finish();
    let warnings = crate::compiler::stack::comments::check(&program);
    if let Some(word) = autostart.transpose()? {
        set_autostart(&mut program, word)?;
    }
    if let Some(end) = program.runtime_value("zero-page-end") {
        board.check_zero_page(end.value)?;
    }
    let has_users_code =
        board.cpu != Cpu::Nmos6502 && program.ids().any(|word| program[word].module.is_none());
    // What does not fit when it is optimized for speed may fit in a smaller form.
    let goals = [Optimize::Speed, Optimize::Size, Optimize::None].into_iter();
    let mut smaller = goals
        .skip_while(|&goal| goal != request.optimize)
        .skip(1)
        .filter(|_| has_users_code);
    let mut attempt = link_resident(program.clone(), board, request.optimize);
    while let (Err(_), Some(goal)) = (&attempt, smaller.next()) {
        attempt = link_resident(program.clone(), board, goal);
    }
    let (program, image, linked) = attempt?;
    Ok(Built {
        image,
        linked,
        program,
        modules,
        output,
        warnings,
        footprint: None,
    })
}

fn link_resident(
    mut program: Program,
    board: &Board,
    goal: Optimize,
) -> Result<(Program, Image, Linked), Diagnostic> {
    let sections = resident::sections(&mut program, board, goal)?;
    let after_variables = program.memory.here().value..=program.memory.limit() - 1;
    let load = board
        .shares_ram
        .then_some(after_variables)
        .or(board.load.clone());
    let (image, linked) = link(
        &Board {
            load,
            ..board.clone()
        },
        &sections,
    )?;
    Ok((program, image, linked))
}

/// A front end that has read the kernel, the board's drivers and the modules.
pub fn load_system(board: &Board, modules: &Selection) -> Result<Front, Diagnostic> {
    load_system_in(board.data_space(), board, modules, |_| {})
}

pub(super) fn load_system_in(
    space: RangeInclusive<u16>,
    board: &Board,
    modules: &Selection,
    prepare: impl FnOnce(&mut Front),
) -> Result<Front, Diagnostic> {
    let mut front = Front::new(board.cpu, space.clone(), modules.clone());
    prepare(&mut front);
    let system = match board.cpu {
        Cpu::W65c02 => "cpu/65c02/system.fs",
        Cpu::W65816 => "cpu/65816/system.fs",
        Cpu::Nmos6502 => "cpu/6502-threaded/system.fs",
    };
    load_machine(&mut front, space, board, system)?;
    front.load_modules()?;
    Ok(front)
}

/// Reads the board's facts, the machine's file `system`, and the drivers.
pub(super) fn load_machine(
    front: &mut Front,
    space: RangeInclusive<u16>,
    board: &Board,
    system: &str,
) -> Result<(), Diagnostic> {
    let page = |address: u16| address & 0xff00;
    let code_start = board.code_regions().first().map_or(0, |code| *code.start());
    let code_start = if space.contains(&code_start) {
        *space.start()
    } else {
        code_start
    };
    let ends_in = |byte: u8| 0u16.wrapping_sub(board.newline.bytes().contains(&byte).into());
    front.define_constant("code-base", page(code_start));
    front.define_constant("data-base", page(*space.start()));
    front.define_constant("newline-cr?", ends_in(b'\r'));
    front.define_constant("newline-lf?", ends_in(b'\n'));
    for (name, value) in board.constants() {
        front.define_constant(&name, value);
    }
    let version = concat!("private : version s\" ", env!("CARGO_PKG_VERSION"), "\" ;");
    front.load_library(&SourceFile::new("version", version), "kernel")?;
    front.load_kernel(system)?;
    for driver in board.drivers() {
        front.load_library(&library::file(&driver)?, "drivers")?;
    }
    match &board.driver {
        Some(driver) if board.driver_is_assembly() => front.load_assembly(driver)?,
        Some(driver) => front.load_library(driver, "drivers")?,
        None => {}
    }
    check_driver(board, front)
}

fn set_autostart(program: &mut Program, word: WordId) -> Result<(), Diagnostic> {
    let hook = program.runtime("autostart")?;
    let position = program[hook].position.clone();
    let position = position.expect("a defined word has a position");
    let steps = [Op::Call(word), Op::Exit].map(|op| Step {
        op,
        position: position.clone(),
    });
    program[hook].definition = Definition::Colon(steps.into());
    Ok(())
}

pub(super) fn link(board: &Board, sections: &[Section]) -> Result<(Image, Linked), Diagnostic> {
    let linked = asm::link(board.cpu, sections, &board.code_regions())?;
    let start = linked.symbols.get(START).copied();
    let start = start.ok_or_else(|| Diagnostic::new(format!("the image has no `{START}`")))?;
    Ok((board.image(linked.segments.clone(), start), linked))
}

/// Names the user's file, where the linker would only name a word that it cannot find.
fn check_driver(board: &Board, front: &Front) -> Result<(), Diagnostic> {
    let Some(driver) = &board.driver else {
        return Ok(());
    };
    let wanted = match board.driver_is_assembly() {
        true => ["init_console", "put_char", "get_char"],
        false => ["console-init", "console-emit", "console-poll"],
    };
    match wanted.iter().find(|name| !front.library_defines(name)) {
        Some(name) => {
            let error = Diagnostic::new(format!("{} does not define `{name}`", driver.name()));
            Err(error.note(format!("a driver needs {}", wanted.join(", "))))
        }
        None => Ok(()),
    }
}
