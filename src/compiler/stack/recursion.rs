//! Recursions, and the room that they take.
//!
//! At the prompt, what waits for a recursive call is shared between the two stacks. Compiled code
//! keeps it all on the CPU's stack, with whatever else the optimizer would rather not compute again.
//! That is fastest, and it stands if the recursion can go as deep as it could at the prompt.
//! Otherwise the words are compiled again with more [`Care`].

use std::collections::BTreeMap;

use crate::compiler::ir::{Known, Program, WordId};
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
    pub return_bytes: usize,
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

/// What the words that lead to a recursion are taken to have on the CPU's stack.
const CALLERS_BYTES: usize = 24;

/// What a recursion may fill.
#[derive(Clone, Copy)]
pub struct Room {
    typed_cells: usize,
    typed_bytes: usize,
    compiled_bytes: usize,
}

impl Room {
    /// Compiled code may use `extra_bytes` of what the resident system keeps in reserve.
    pub fn of(program: &Program, extra_bytes: usize) -> Self {
        let value = |known: Known| program.value(known).map(|cell| usize::from(cell.value));
        let top = value(Known::ReturnTop).unwrap_or(0xff);
        let typed_bytes = top.saturating_sub(value(Known::ReturnReserve).unwrap_or(0));
        Self {
            typed_cells: value(Known::StackCells).unwrap_or(0),
            typed_bytes,
            compiled_bytes: typed_bytes + extra_bytes,
        }
    }

    /// Whether these calls fit, in whatever order they nest, until one of the prompt's stacks would
    /// be full or the `levels` are used up. Each comes with the bytes that it takes when compiled.
    pub fn suffices(self, calls: &[(&TypedFrame, usize)], levels: Option<usize>) -> bool {
        let fills_first = |room: usize, whole: usize, part: fn(&TypedFrame) -> usize| {
            let mut calls = calls.iter();
            calls.all(|&(typed, bytes)| bytes * whole <= part(typed) * room)
        };
        let arguments = calls.iter().map(|(frame, _)| frame.arguments).min();
        let cells = self.typed_cells.saturating_sub(arguments.unwrap_or(0));
        let above_callers = self.compiled_bytes.saturating_sub(CALLERS_BYTES);
        fills_first(above_callers, cells, |frame| frame.data_cells)
            || fills_first(self.compiled_bytes, self.typed_bytes, |it| it.return_bytes)
            || levels.is_some_and(|levels| fills_first(above_callers, levels, |_| 1))
    }
}
