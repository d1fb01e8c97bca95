//! Recursions, and the room that they take.
//!
//! At the prompt, what waits for a recursive call is shared between the two stacks. Compiled code
//! keeps it all on the CPU's stack, with whatever else the optimizer would rather not compute again.
//! That is fastest, and it stands if the recursion can go as deep as it could at the prompt.
//! Otherwise the words are compiled again with more [`Care`].

use std::collections::BTreeMap;

use crate::compiler::ir::{Known, Program, WordId};
use crate::isa::Cpu;
use crate::source::Position;

/// What a recursion keeps on the CPU's stack.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Care {
    /// Any value.
    #[default]
    None,
    /// Only the cells that the source has on its two stacks.
    SourceCells,
    /// Only those of its return stack. The others wait on the data stack, as they do at the prompt.
    ReturnCells,
}

impl Care {
    pub fn more(self) -> Option<Self> {
        match self {
            Self::None => Some(Self::SourceCells),
            Self::SourceCells => Some(Self::ReturnCells),
            Self::ReturnCells => None,
        }
    }
}

/// The care that the recursion through each of these words needs.
pub type Cares = BTreeMap<WordId, Care>;

/// A call that leads back to its caller, and what waits for it at the prompt.
#[derive(Clone, Debug)]
pub struct TypedFrame {
    pub caller: WordId,
    pub position: Position,
    /// The cells that it passes, which lie on top of the others.
    pub arguments: usize,
    pub data_cells: usize,
    pub return_cells: usize,
    pub has_return_address: bool,
}

/// Words that lead to one another.
#[derive(Clone, Debug)]
pub struct Recursion {
    pub words: Vec<WordId>,
    pub care: Care,
    pub frames: Vec<TypedFrame>,
}

impl Recursion {
    pub fn new(words: Vec<WordId>, cares: &Cares) -> Self {
        let care = words.iter().filter_map(|word| cares.get(word)).max();
        Self {
            care: care.copied().unwrap_or_default(),
            words,
            frames: Vec::new(),
        }
    }
}

/// What a recursion may fill.
#[derive(Clone, Copy)]
pub struct Room {
    cpu: Cpu,
    typed_cells: usize,
    typed_bytes: usize,
    compiled_bytes: usize,
    callers_bytes: usize,
}

impl Room {
    /// Compiled code may use `extra_bytes` of what the resident system keeps in reserve. Of all its
    /// bytes, the way to the recursion may take `callers_bytes`.
    pub fn of(program: &Program, cpu: Cpu, extra_bytes: usize, callers_bytes: usize) -> Self {
        let value = |known: Known| program.value(known).map(|cell| usize::from(cell.value));
        let top = value(Known::ReturnTop).unwrap_or(0xff);
        let typed_bytes = top.saturating_sub(value(Known::ReturnReserve).unwrap_or(0));
        Self {
            cpu,
            typed_cells: value(Known::StackCells).unwrap_or(0),
            typed_bytes,
            compiled_bytes: typed_bytes + extra_bytes,
            callers_bytes,
        }
    }

    /// The least that a call takes on the return stack at the prompt.
    fn bytes_at_prompt(self, frame: &TypedFrame) -> usize {
        let cells = match self.cpu {
            // Its optimizer may keep a loop in one cell.
            Cpu::W65c02 => frame.return_cells.div_ceil(2),
            Cpu::W65816 | Cpu::Nmos6502 => frame.return_cells,
        };
        2 * (cells + usize::from(frame.has_return_address))
    }

    /// Whether these calls fit, in whatever order they nest, until one of the prompt's stacks would
    /// be full or the `levels` are used up. Each comes with the bytes that it takes when compiled.
    pub fn suffices(self, calls: &[(&TypedFrame, usize)], levels: Option<usize>) -> bool {
        let fills_first = |room: usize, whole: usize, part: &dyn Fn(&TypedFrame) -> usize| {
            let mut calls = calls.iter();
            calls.all(|&(typed, bytes)| bytes * whole <= part(typed) * room)
        };
        let arguments = calls.iter().map(|(frame, _)| frame.arguments).min();
        let cells = self.typed_cells.saturating_sub(arguments.unwrap_or(0));
        let above_callers = self.compiled_bytes.saturating_sub(self.callers_bytes);
        // On the return stack, the callers take their share at the prompt too.
        fills_first(self.compiled_bytes, self.typed_bytes, &|it| {
            self.bytes_at_prompt(it)
        }) || fills_first(above_callers, cells, &|it| it.data_cells)
            || levels.is_some_and(|levels| fills_first(above_callers, levels, &|_| 1))
    }
}
