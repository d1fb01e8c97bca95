//! The front end: a Forth with 16-bit cells that runs at build time and leaves a [`Program`].
//!
//! A name can have two meanings. A build-time word, written in Rust, is what runs now; a definition
//! of the same name in the library is what the image gets. So `if` or `create` in a user's
//! immediate or defining word works both here and, later, at the prompt.

mod arithmetic;
mod build_time;
mod definition;
mod dictionary;
mod execute;
mod fault;
mod guesses;
mod input;
mod interpret;
mod number;
mod own_drivers;
mod return_stack;
mod stack;

use std::collections::BTreeSet;
use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::sync::Arc;

use foldhash::{HashMap, HashSet};

use build_time::{BuildTimeWord, History, Inline, Labels, OpenCode};
use definition::OpenDefinition;
use dictionary::{Listing, Scope};
use fault::{Fault, Outcome};
use input::Input;
pub use own_drivers::DRIVERS;
use own_drivers::OwnDrivers;

use crate::compiler::ir::{
    Cell, Definition, Known, Memory, Primitive, Program, Word, WordId, WordList,
};
use crate::compiler::library::{self, Selection};
use crate::isa::Cpu;
use crate::source::{Diagnostic, SourceFile};

/// The module that the build-time words and the machine's own files belong to.
const KERNEL: &str = "kernel";

pub struct Front {
    program: Program,
    cpu: Cpu,
    modules: Selection,
    /// The modules of which some file has been read.
    modules_read: HashSet<String>,
    actions: HashMap<WordId, BuildTimeWord>,
    /// By word list and lower-case name, the newest last: the user's words, and the library's
    /// `named` ones.
    listed: HashMap<(WordList, String), Vec<Listing>>,
    history: History,
    labels: Labels,
    used_early: HashSet<WordId>,
    /// The user's words that work on their caller's part of the return stack.
    meddlers: HashMap<WordId, return_stack::Meddling>,
    warnings: Vec<Diagnostic>,
    own_drivers: OwnDrivers,
    scope: Scope,
    latest: Option<WordId>,
    open: Option<OpenDefinition>,
    code: Option<OpenCode>,
    inline: Inline,
    /// Where the assembler has started instructions in the open code.
    instruction_starts: BTreeSet<usize>,
    inputs: Vec<Input>,
    inputs_opened: u16,
    /// Stands in for the system's transient buffers, where those lie outside data space.
    buffer: Option<Cell>,
    /// Whether a file of the user's has been started.
    has_read_user: bool,
    files_read: HashSet<PathBuf>,
    stack: Vec<Cell>,
    return_stack: Vec<Cell>,
    /// Build-time words, such as `catch`, that are waiting for Forth code to return.
    nesting: usize,
    steps: u64,
    /// The steps of all definitions together.
    compiled: usize,
    /// The words that have been given assembly.
    assembled: u32,
    output: Vec<u8>,
    /// The addresses of the variables that Forth code shares with the interpreter.
    base: Cell,
    state: Cell,
    to_in: Cell,
}

impl Front {
    pub fn new(cpu: Cpu, data_space: RangeInclusive<u16>, modules: Selection) -> Self {
        let mut program = Program::new(Memory::new(data_space));
        let kernel_word = |name: &str, definition: Definition| Word {
            definition,
            ..Word::new(name, Some(KERNEL.into()))
        };
        for (name, primitive) in Primitive::ALL {
            program.add_to_library(kernel_word(name, Definition::Primitive(primitive)));
        }
        let variables = [(Known::Base, 10), (Known::State, 0), (Known::ToIn, 0)];
        let [base, state, to_in] = variables.map(|(known, value)| {
            let body = program.memory.create();
            program.memory.allot(2);
            program.memory.store(body, Cell::number(value));
            let definition = Definition::Created { body, does: None };
            program.add_to_library(kernel_word(known.name(), definition));
            body
        });
        let actions = build_time::all().map(|action| {
            let mut word = kernel_word(action.name, Definition::None);
            word.flags = action.flags;
            (program.add_to_library(word), action)
        });
        Self {
            actions: actions.collect(),
            program,
            cpu,
            modules,
            modules_read: HashSet::default(),
            listed: HashMap::default(),
            history: History::default(),
            labels: Labels::default(),
            used_early: HashSet::default(),
            meddlers: HashMap::default(),
            warnings: Vec::new(),
            own_drivers: OwnDrivers::default(),
            scope: Scope::user(),
            latest: None,
            open: None,
            code: None,
            inline: Inline::default(),
            instruction_starts: BTreeSet::new(),
            inputs: Vec::new(),
            inputs_opened: 0,
            buffer: None,
            has_read_user: false,
            files_read: HashSet::default(),
            stack: Vec::new(),
            return_stack: Vec::new(),
            nesting: 0,
            steps: 0,
            compiled: 0,
            assembled: 0,
            output: Vec::new(),
            base,
            state,
            to_in,
        }
    }

    /// Tells the library a fact, such as the address of a device.
    pub fn define_constant(&mut self, name: &str, value: u16) {
        self.program.add_to_library(Word {
            definition: Definition::Constant(value.into()),
            ..Word::new(name, Some(KERNEL.into()))
        });
    }

    /// Reads a file of `forth/` as part of the kernel.
    pub fn load_kernel(&mut self, path: &str) -> Result<(), Diagnostic> {
        self.load_library(&library::file(path)?, KERNEL)
    }

    /// Reads the chosen modules, each after those that it needs.
    pub fn load_modules(&mut self) -> Result<(), Diagnostic> {
        for module in self.modules.clone().iter() {
            self.load_library(&module.source, &module.name)?;
        }
        Ok(())
    }

    /// Reads a file under the library's rules: see [`Scope`].
    pub fn load_library(&mut self, file: &Arc<SourceFile>, module: &str) -> Result<(), Diagnostic> {
        self.modules_read.insert(module.into());
        self.load(file, Scope::library(module))
    }

    pub fn load_user(&mut self, file: &Arc<SourceFile>) -> Result<(), Diagnostic> {
        if !std::mem::replace(&mut self.has_read_user, true) {
            self.install_stand_ins();
        }
        self.load(file, Scope::user())
    }

    fn load(&mut self, file: &Arc<SourceFile>, scope: Scope) -> Result<(), Diagnostic> {
        self.scope = scope;
        let outcome = self.include(file).and_then(|()| self.require_closed());
        self.scope = Scope::user();
        outcome.map_err(|fault| *fault.diagnostic)
    }

    /// Takes the headers from the words that a module has made public.
    pub fn hide_module(&mut self, module: &str) {
        for id in self.program.ids() {
            let word = &mut self.program[id];
            word.public &=
                word.exported_by.as_ref().or(word.module.as_ref()) != Some(&module.into());
        }
    }

    pub fn has_user_words(&self) -> bool {
        let mut words = self.program.ids().map(|id| &self.program[id]);
        words.any(|word| word.module.is_none())
    }

    /// What has been read so far.
    pub fn program(&self) -> &Program {
        &self.program
    }

    pub fn memory_mut(&mut self) -> &mut Memory {
        &mut self.program.memory
    }

    /// The word that a name on the command line means.
    pub fn find_word(&self, name: &str) -> Result<WordId, Diagnostic> {
        self.find(name)
            .ok_or_else(|| Diagnostic::new(format!("no word is named `{name}`")))
    }

    pub fn library_defines(&self, name: &str) -> bool {
        let word = self.program.resolve_source_name(name);
        word.is_some_and(|word| self.program[word].is_defined())
    }

    /// What the source has printed while it ran.
    pub fn output(&self) -> &[u8] {
        &self.output
    }

    /// Ends the reading, with the interpreter's variables as a fresh system has them. Fails if the
    /// library lacks a word that later stages need.
    pub fn finish(mut self) -> Result<Program, Diagnostic> {
        let has_module = |name: &str| self.modules_read.contains(name);
        self.program.check_known_words(self.cpu, has_module)?;
        self.set_variable(self.state, 0);
        self.set_variable(self.to_in, 0);
        // It may point into a line of source, which would then go into the image.
        if let Some(culprit) = self.program.value(Known::Culprit) {
            self.set_variable(culprit, 0);
            self.set_variable(culprit.plus(2), 0);
        }
        Ok(self.program)
    }

    fn variable(&self, address: Cell) -> u16 {
        let cell = self.program.memory.fetch(address);
        cell.map_or(0, |cell| cell.value)
    }

    fn set_variable(&mut self, address: Cell, value: u16) {
        self.program.memory.store(address, value.into());
    }

    /// Runs Forth code from within a build-time word, bounding the PC's own stack.
    fn nested(&mut self, run: impl FnOnce(&mut Self) -> Outcome) -> Outcome {
        const NESTING_LIMIT: usize = 64;
        if self.nesting == NESTING_LIMIT {
            let message =
                format!("`include`, `evaluate` and `catch` nest over {NESTING_LIMIT} deep");
            return Err(Fault::new(fault::RETURN_STACK_OVERFLOW, message));
        }
        self.nesting += 1;
        let outcome = run(self);
        self.nesting -= 1;
        outcome
    }
}
