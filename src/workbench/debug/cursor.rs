//! Tells, for each instruction, where it stands in the source and in the chain of calls.

use std::ops::ControlFlow;
use std::sync::Arc;

use super::timeline::Judge;
use crate::compiler::ir::Known;
use crate::emulator::{Memory, Observer, Registers};
use crate::source::Position;
use crate::workbench::Session;
use crate::workbench::backtrace::Tracer;
use crate::workbench::calls::{Callee, JSR, Listener, Moment};
use crate::workbench::code_map::{CodeMap, RoutineId};
use crate::workbench::run::Scene;
use crate::workbench::stacks::StackGuard;

/// An instruction that is about to run.
pub struct Step<'a> {
    pub cycles: u64,
    pub registers: &'a Registers,
    pub memory: &'a Memory,
    pub code: &'a CodeMap,
    /// How many of the user's words are active.
    pub depth: usize,
    /// Whether it is in the user's code; in threaded code, whether it starts a cell's word.
    pub in_word: bool,
    /// The routine that the instruction before it was in.
    pub came_from: RoutineId,
    /// The user's word that it is the first instruction of.
    pub entered: Option<RoutineId>,
    /// The source line that it is the first instruction of.
    pub line: Option<&'a Position>,
    /// What the instruction before it has done to a stack.
    pub stack_fault: Option<&'static str>,
    /// Whether the instruction before it was a call of the operating system for storage.
    pub after_storage: bool,
}

#[derive(Clone)]
pub struct Cursor {
    pub tracer: Tracer,
    pub stacks: StackGuard,
    frames: Frames,
    /// The cycle count of the last instruction seen. One that is stopped at is shown twice.
    seen: Option<u64>,
    owner: RoutineId,
    lines_begun: u64,
    /// The interpreter starts on a line by calling this, with nothing of its own on the stack.
    parser: Option<Entry>,
    storage_entry: Option<u16>,
    calls_storage: bool,
}

/// How to tell that a word of the library has been called.
#[derive(Clone, Copy)]
enum Entry {
    Routine(RoutineId),
    /// The address of the bytecode's instruction pointer, and what it holds just after the call.
    Bytecode {
        pointer: u16,
        start: u16,
    },
}

impl Entry {
    fn of(word: Known, session: &Session) -> Option<Self> {
        let name = word.name();
        let (target, code) = (session.target(), session.code());
        let thread = target
            .built()?
            .linked
            .symbols
            .get(format!("thread {name}").as_str());
        Some(match (thread, target.value(Known::Bp)) {
            (Some(&start), Some(pointer)) => Self::Bytecode {
                pointer,
                start: start - 1,
            },
            _ => Self::Routine(code.owner(code.address_of(name)?)),
        })
    }
}

#[derive(Clone, Default)]
struct Frames {
    /// For each of the user's active words, the line that it is in: a file's identity and a number.
    lines: Vec<Option<(usize, u32)>>,
    entered: Option<RoutineId>,
}

impl Listener for Frames {
    fn enter(&mut self, callee: Callee, _cycles: u64) {
        if !callee.is_library() {
            self.lines.push(None);
        }
        if let Callee::Word(id) = callee {
            self.entered = Some(id);
        }
    }

    fn leave(&mut self, callee: Callee, _cycles: u64) {
        if !callee.is_library() {
            self.lines.pop();
        }
    }
}

impl Cursor {
    pub fn new(session: &Session) -> Self {
        Self {
            tracer: Tracer::new(session),
            stacks: StackGuard::new(session),
            frames: Frames::default(),
            seen: None,
            owner: RoutineId::NONE,
            lines_begun: 0,
            storage_entry: session.machine.system().and_then(|it| it.storage_entry()),
            calls_storage: false,
            parser: Entry::of(Known::ParseName, session),
        }
    }

    pub fn depth(&self) -> usize {
        self.frames.lines.len()
    }

    fn line_begun<'a>(&mut self, scene: Scene<'a>, memory: &Memory) -> Option<&'a Position> {
        if let Some(place) = self.tracer.calls.user_place() {
            let position = scene.code.position_at(place)?;
            let line = Some((Arc::as_ptr(&position.file).addr(), position.line));
            let begun = std::mem::replace(self.frames.lines.last_mut()?, line) != line;
            return begun.then_some(position);
        }
        let parsing = match self
            .parser
            .filter(|_| scene.lines_begun != self.lines_begun)?
        {
            Entry::Routine(parser) => self.owner == parser,
            Entry::Bytecode { pointer, start } => memory.peek_word(pointer) == start,
        };
        if !parsing {
            return None;
        }
        self.lines_begun = scene.lines_begun;
        scene.line.filter(|line| runs_when_read(line))
    }
}

/// Nobody wants to stop at a comment, or before a definition is compiled.
fn runs_when_read(position: &Position) -> bool {
    let text = position.file.line(position.line).unwrap_or_default().trim();
    match text.split_whitespace().next() {
        None | Some("\\") => false,
        Some(":") => {
            let mut after = text
                .split_whitespace()
                .skip_while(|&word| word != ";")
                .skip(1);
            after
                .find(|&word| word != "immediate")
                .is_some_and(|word| !["\\", "(", ":"].contains(&word))
        }
        Some("(") => text.find(')').is_some_and(|end| end + 1 < text.len()),
        Some(_) => true,
    }
}

pub struct Probe<'a> {
    pub cursor: &'a mut Cursor,
    pub scene: Scene<'a>,
    pub judge: &'a mut dyn Judge,
}

impl Observer for Probe<'_> {
    #[inline(never)]
    fn instruction(
        &mut self,
        registers: &Registers,
        opcode: u8,
        cycles: u64,
        memory: &Memory,
    ) -> ControlFlow<()> {
        let (cursor, code) = (&mut *self.cursor, self.scene.code);
        if cursor.seen.replace(cycles) == Some(cycles) {
            return ControlFlow::Continue(());
        }
        let now = Moment::new(registers, opcode, cycles, memory, code);
        cursor.tracer.observe(now, &mut cursor.frames);
        let operand = || memory.peek_word(registers.pc.wrapping_add(1));
        let calls_storage = opcode == JSR && Some(operand()) == cursor.storage_entry;
        (self.judge)(&Step {
            after_storage: std::mem::replace(&mut cursor.calls_storage, calls_storage),
            cycles,
            registers,
            memory,
            code,
            depth: cursor.depth(),
            in_word: cursor.tracer.calls.user_place().is_some(),
            came_from: std::mem::replace(&mut cursor.owner, code.owner(registers.pc)),
            entered: cursor.frames.entered.take(),
            line: cursor.line_begun(self.scene, memory),
            stack_fault: cursor.stacks.check(registers, opcode),
        })
    }

    fn interrupt(&mut self, registers: &Registers, cycles: u64) {
        let Cursor { tracer, frames, .. } = self.cursor;
        tracer.calls.interrupt(registers, cycles, frames);
    }
}
