//! The library's cold words as bytecode. `forth/cpu/6502-threaded/bytecode.fs` has the format.
//!
//! `lower` turns each word into pieces, `phrases` gives what repeats a body of its own, `tokens`
//! chooses what gets one byte, and `encode` lays it all down.

mod encode;
mod lower;
mod phrases;
mod tokens;

use std::collections::BTreeMap;

use super::code::Words;
use crate::asm::Section;
use crate::board::Board;
use crate::compiler::ir::{Cell, Known, Label, Program, WordId};
use crate::source::Diagnostic;

/// The machine code that pieces stand for.
pub const ROUTINES: [Known; 8] = [
    Known::ByteLiteral,
    Known::WordLiteral,
    Known::Jump,
    Known::JumpIfZero,
    Known::JumpIf,
    Known::LoopJump,
    Known::ThrowIf,
    Known::Return,
];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum Body {
    Word(WordId),
    Phrase(usize),
}

/// What a token can stand for, in the order of the table's parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum Entry {
    Machine(WordId),
    Call(Body),
    /// A call and a return in one.
    Jump(Body),
    Literal(Cell),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum Piece {
    Do(Entry),
    /// Machine code and its operand.
    WithByte(WordId, u8),
    Branch(WordId, Label),
    Label(Label),
}

type Bodies = BTreeMap<Body, Vec<Piece>>;

/// The routines that the passes put in of their own accord.
#[derive(Clone, Copy)]
struct Routines {
    byte: WordId,
    word: WordId,
    jump: WordId,
    far_jump: WordId,
    exit: WordId,
}

impl Routines {
    fn of(program: &Program) -> Result<Self, Diagnostic> {
        Ok(Self {
            byte: program.need(Known::ByteLiteral)?,
            word: program.need(Known::WordLiteral)?,
            jump: program.need(Known::Jump)?,
            far_jump: program.need(Known::FarJump)?,
            exit: program.need(Known::Return)?,
        })
    }

    fn exit(self) -> Piece {
        Piece::Do(Entry::Machine(self.exit))
    }
}

/// The token table, then all the bytecode.
pub fn sections(words: &Words, board: &Board) -> Result<Vec<Section>, Diagnostic> {
    let program = words.program;
    let routines = Routines::of(program)?;
    let mut bodies = Bodies::new();
    for &id in words.reach.words.keys() {
        if program[id].is_cold() {
            bodies.insert(Body::Word(id), lower::pieces(program, id)?);
        }
    }
    let regions = board.code_regions();
    let page = |address: Option<u16>| usize::from(address.unwrap_or(0) >> 8);
    let first_page = page(regions.first().map(|region| *region.start()));
    let last_page = page(regions.last().map(|region| *region.end()));
    // The system comes first, and never takes over half of memory.
    let token_count = 256 - (last_page - first_page + 1).min(128);
    phrases::extract(program, &mut bodies, routines, token_count);
    let sequels = encode::fall_through(words, &mut bodies);
    let tokens = tokens::Tokens::choose(&bodies, routines, token_count);
    let encoder = encode::Encoder {
        words,
        tokens: &tokens,
        routines,
        first_page,
    };
    encoder.sections(&bodies, &sequels)
}
