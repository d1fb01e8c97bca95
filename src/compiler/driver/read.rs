//! Runs the front end over the library and the user's files.

use std::sync::Arc;

use foldhash::HashSet;

use super::Request;
use super::attempt::{Attempt, Layout};
use crate::board::{Board, OwnDriver};
use crate::compiler::front::{DRIVERS, Front};
use crate::compiler::image::standalone;
use crate::compiler::ir::blame::catch;
use crate::compiler::ir::{Program, WordId};
use crate::compiler::library::{self, Selection};
use crate::compiler::pipeline::internal;
use crate::compiler::report::hints;
use crate::compiler::stack::{comments, halting};
use crate::isa::Cpu;
use crate::source::{Diagnostic, Kind, SourceFile};

/// On the way to a recursion, built-in words take a few more return addresses than typed ones, for
/// their entries. The system lends them these bytes of its reserve, so that they can go as deep.
const ENTRY_BYTES: u16 = 8;

/// What the front end has made of a request.
pub struct Source {
    pub layout: Layout,
    pub board: Board,
    pub modules: Selection,
    pub program: Program,
    /// The word of `--main` or `--autostart`.
    pub entry: Option<WordId>,
    pub output: Vec<u8>,
    pub warnings: Vec<Diagnostic>,
}

pub fn read(
    request: &Request,
    modules: &Selection,
    attempt: &Attempt,
) -> Result<Source, Diagnostic> {
    let layout = &attempt.layout;
    let mut reader = Reader::new(request, modules, layout);
    for name in &attempt.drivers_names {
        reader.front.set_apart(name);
    }
    let entry = reader.library().and_then(|()| reader.program());
    let Reader { front, board, .. } = reader;
    let output = front.output().to_vec();
    let entry = entry.map_err(|mut error| {
        if let Kind::UndefinedWord(name) = &error.kind
            && let Some(hint) = hints::for_undefined(name, board.cpu, front.program(), modules, [])
        {
            error.notes.insert(0, hint.to_string());
        }
        error
    })?;
    let mut warnings = front.warnings().to_vec();
    let mut program = front.finish()?;
    halting::mark(&mut program);
    warnings.extend(comments::check(&program));
    Ok(Source {
        layout: layout.clone(),
        board,
        modules: modules.clone(),
        warnings,
        program,
        entry,
        output,
    })
}

/// A front end that has read the kernel, the board's drivers and the modules.
pub fn load_system(board: &Board, modules: &Selection) -> Result<Front, Diagnostic> {
    let (request, layout) = (Request::new(board), Layout::at(board.data_space()));
    let mut reader = Reader::new(&request, modules, &layout);
    reader.library()?;
    Ok(reader.front)
}

struct Reader<'a> {
    request: &'a Request<'a>,
    modules: &'a Selection,
    layout: &'a Layout,
    /// As the layout has it.
    board: Board,
    front: Front,
}

impl<'a> Reader<'a> {
    fn new(request: &'a Request, modules: &'a Selection, layout: &'a Layout) -> Self {
        let mut front = Front::new(request.board.cpu, layout.data.clone(), modules.clone());
        if let Some(left_out) = layout.left_out.clone() {
            let is_left_out = Arc::new(move |id| left_out.objects.contains(&id));
            front.memory_mut().divert(left_out.area, is_left_out);
        }
        Self {
            request,
            modules,
            layout,
            board: layout.board(request.board),
            front,
        }
    }

    fn library(&mut self) -> Result<(), Diagnostic> {
        match self.request.is_standalone() {
            true => self.standalone_library(),
            false => self.resident_library(),
        }
    }

    fn standalone_library(&mut self) -> Result<(), Diagnostic> {
        self.front.define_constant("standalone", 1);
        self.machine(cpus_system(self.board.cpu))?;
        let platform = &self.board.platform.standalone;
        for path in &platform.drivers {
            self.front.load_library(&library::file(path)?, DRIVERS)?;
        }
        self.front.load_modules()?;
        let runtime = platform.runtime.iter().map(String::as_str);
        for path in ["standalone/runtime.fs"].into_iter().chain(runtime) {
            let file = library::file(path)?;
            self.front.load_library(&file, standalone::MODULE)?;
        }
        self.front.memory_mut().end_library();
        Ok(())
    }

    fn resident_library(&mut self) -> Result<(), Diagnostic> {
        let (platform, choice) = (self.board.platform, &self.request.modules);
        let resident = &platform.resident;
        let is_asked_for = |name: &str| choice.with.iter().any(|asked| asked == name);
        let modules = self.modules;
        let is_trimmed = |name: &str| modules.contains(name) && !is_asked_for(name);
        if resident.system.is_some() {
            self.define_flag("hosted-image?", self.layout.hosted);
            self.define_flag("stock-room?", self.request.board.has_stock_room());
        }
        for name in resident.trimmed.keys() {
            self.define_flag(&format!("trimmed-{name}?"), is_trimmed(name));
        }
        let system = resident.system.as_deref();
        self.machine(system.unwrap_or(cpus_system(self.board.cpu)))?;
        for module in modules.iter() {
            let name = module.name.as_str();
            match resident.trimmed.get(name).filter(|_| is_trimmed(name)) {
                Some(part) => {
                    self.front.load_library(&library::file(part)?, name)?;
                    self.front.hide_module(name);
                }
                None => self.front.load_library(&module.source, name)?,
            }
        }
        for path in &resident.after_modules {
            self.front.load_kernel(path)?;
        }
        let name = &platform.name;
        let is_wanted = is_asked_for(name) || !choice.minimal && !choice.without.contains(name);
        if let Some(path) = resident.own_words.as_ref().filter(|_| is_wanted) {
            self.front.load_library(&library::file(path)?, name)?;
        }
        let memory = self.front.memory_mut();
        if let Some(dictionary) = self.layout.dictionary.clone() {
            memory.divert(dictionary, Arc::new(|_| true));
        }
        if resident.data_after_code.is_some() {
            memory.end_library();
        }
        Ok(())
    }

    /// Reads the user's files, and finds the word that the image is to run.
    fn program(&mut self) -> Result<Option<WordId>, Diagnostic> {
        for file in self.request.files {
            let outcome = catch(|| self.front.load_user(file));
            outcome.map_err(|it| internal::in_front(&it.message, self.front.reading()))??;
        }
        let last_files = &self.board.platform.resident.after_user;
        if !self.request.is_standalone() && !last_files.is_empty() {
            self.define_flag("built-in-words?", self.front.has_user_words());
            for path in last_files {
                self.front.load_kernel(path)?;
            }
        }
        let entry = self.request.main.or(self.request.autostart);
        entry.map(|name| self.front.find_word(name)).transpose()
    }

    /// Reads the board's facts, the kernel in the file `system`, and the drivers.
    fn machine(&mut self, system: &str) -> Result<(), Diagnostic> {
        self.define_facts();
        let (front, board) = (&mut self.front, &self.board);
        let version = concat!("private : version s\" ", env!("CARGO_PKG_VERSION"), "\" ;");
        front.load_library(&SourceFile::new("version", version), "kernel")?;
        front.load_kernel(system)?;
        for driver in board.drivers() {
            front.load_library(&library::file(driver)?, DRIVERS)?;
        }
        // One file may serve as several kinds.
        let mut files_read = HashSet::default();
        for driver in &board.own_drivers {
            match (
                files_read.insert(driver.file.identity()),
                driver.is_assembly(),
            ) {
                (true, true) => front.load_own_assembly(&driver.file)?,
                (true, false) => front.load_own_forth(&driver.file)?,
                (false, _) => {}
            }
        }
        let mut drivers = board.own_drivers.iter();
        drivers.try_for_each(|driver| check_driver(driver, front))
    }

    fn define_facts(&mut self) {
        let page = |address: u16| address & 0xff00;
        let data = &self.layout.data;
        let code_start = (self.board.code_regions().first()).map_or(0, |code| *code.start());
        let code_start = match data.contains(&code_start) {
            true => *data.start(),
            false => code_start,
        };
        self.front.define_constant("code-base", page(code_start));
        self.front.define_constant("data-base", page(*data.start()));
        let has_source = self.request.files.iter().any(|it| !it.text().is_empty());
        let is_built_in = has_source && !self.request.is_standalone();
        let entry_bytes = if is_built_in { ENTRY_BYTES } else { 0 };
        self.front.define_constant("entry-bytes", entry_bytes);
        let newline = self.board.newline.bytes();
        self.define_flag("newline-cr?", newline.contains(&b'\r'));
        self.define_flag("newline-lf?", newline.contains(&b'\n'));
        for (name, value) in self.board.constants() {
            self.front.define_constant(name, value);
        }
    }

    fn define_flag(&mut self, name: &str, flag: bool) {
        let cell = if flag { u16::MAX } else { 0 };
        self.front.define_constant(name, cell);
    }
}

fn cpus_system(cpu: Cpu) -> &'static str {
    match cpu {
        Cpu::W65c02 => "cpu/65c02/system.fs",
        Cpu::W65816 => "cpu/65816/system.fs",
        Cpu::Nmos6502 => "cpu/6502-threaded/system.fs",
    }
}

/// Names the user's file, where the linker would only name a word that it cannot find.
fn check_driver(driver: &OwnDriver, front: &Front) -> Result<(), Diagnostic> {
    let wanted = driver.words();
    let Some(name) = wanted.iter().find(|name| !front.library_defines(name)) else {
        return Ok(());
    };
    let error = Diagnostic::new(format!("{} does not define `{name}`", driver.file.name()));
    let needs = format!("a {} driver needs {}", driver.kind, wanted.join(", "));
    Err(error.at(&driver.position).note(needs))
}
