//! Cold words as threads of one-byte tokens. `forth/cpu/65c02/bytecode.fs` has the format.
//!
//! ```text
//! : f dup if base @ 3 + then ;     (dup-0branch) 4 (data@) 0 (+byte) 3 (exit)
//! ```

use std::collections::BTreeMap;

use crate::asm::{Expr, Item, Line, Placement, Section, Symbol};
use crate::compiler::image::resident::cold::{self, data_offset};
use crate::compiler::ir::symbols;
use crate::compiler::ir::{Cell, Known, Label, Op, Program, Reach, Step, WordId};
use crate::source::{Diagnostic, Position};

const TOKEN_COUNT: usize = 128;

/// The routines that threads may use without naming them.
pub const ROUTINES: [Known; 24] = [
    Known::ExitBytecode,
    Known::CallNative,
    Known::Jump,
    Known::Branch,
    Known::BranchIfZero,
    Known::LoopBranch,
    Known::WordLiteral,
    Known::Do,
    Known::Loop,
    Known::PlusLoop,
    Known::BranchIf,
    Known::DupBranchIfZero,
    Known::ByteLiteral,
    Known::NegativeByte,
    Known::DataAddress,
    Known::DataFetch,
    Known::DataStore,
    Known::AddByte,
    Known::AndByte,
    Known::EqualByte,
    Known::Zero,
    Known::One,
    Known::Two,
    Known::MinusOne,
];

enum Piece {
    /// Machine code that reads the thread, and so must have a token.
    Routine(WordId),
    Native(WordId),
    Thread(WordId),
    Branch(WordId, Symbol),
    Item(Item),
}

pub struct Threads {
    pieces: BTreeMap<WordId, Vec<(Piece, Position)>>,
    tokens: BTreeMap<WordId, u8>,
    code_base: u16,
    native: WordId,
    jump: WordId,
    branch: WordId,
}

impl Threads {
    pub fn new(program: &Program, reach: &Reach) -> Result<Self, Diagnostic> {
        let mut threads = Self {
            pieces: BTreeMap::new(),
            tokens: BTreeMap::new(),
            code_base: program.value(Known::CodeBase).map_or(0, |base| base.value),
            native: program.need(Known::CallNative)?,
            jump: program.need(Known::Jump)?,
            branch: program.need(Known::Branch)?,
        };
        for &word in reach.words.keys().filter(|&&word| program[word].is_cold()) {
            threads
                .pieces
                .insert(word, Lowering { program, word }.pieces()?);
        }
        threads.choose_tokens();
        Ok(threads)
    }

    /// An entry takes two bytes, and saves two at each call.
    fn choose_tokens(&mut self) {
        let mut counts =
            BTreeMap::from([self.native, self.jump, self.branch].map(|word| (word, usize::MAX)));
        for (piece, _) in self.pieces.values().flatten() {
            match *piece {
                Piece::Routine(word) | Piece::Branch(word, _) => {
                    counts.insert(word, usize::MAX);
                }
                Piece::Native(word) => {
                    let count = counts.entry(word).or_insert(0);
                    *count = count.saturating_add(1);
                }
                Piece::Thread(_) | Piece::Item(_) => {}
            }
        }
        let mut words: Vec<(WordId, usize)> = counts.into_iter().collect();
        words.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
        let chosen = words.into_iter().map(|(word, _)| word).take(TOKEN_COUNT);
        self.tokens = chosen.zip(0..).collect();
    }

    /// The section `token table`, which starts on a page.
    pub fn table(&self, program: &Program) -> Section {
        let mut words: Vec<(&WordId, &u8)> = self.tokens.iter().collect();
        words.sort_by_key(|&(_, token)| token);
        let mut section = Section::new(Symbol::new("token table"), "kernel");
        section.placement = Placement::Aligned(256);
        for (&word, _) in words {
            section.push(Item::Word(symbols::code(program, word).into()));
        }
        section
    }

    /// A cold word's thread, which starts with the label `thread NAME`.
    pub fn lines(&self, program: &Program, word: WordId) -> Vec<Line> {
        let mut lines = vec![Item::Label(symbols::part(program, word, "thread")).into()];
        for (index, (piece, position)) in self.pieces[&word].iter().enumerate() {
            let after = || symbols::part(program, word, &format!("after {index}"));
            lines.extend(
                self.items(program, piece, after)
                    .into_iter()
                    .map(|item| Line {
                        item,
                        position: Some(position.clone()),
                    }),
            );
        }
        lines
    }

    /// Whether bytecode can call a thread at this address. A call has 15 bits for it.
    pub fn reaches(&self, address: u16) -> bool {
        address.saturating_sub(self.code_base) < 0x8000
    }

    fn token(&self, word: WordId) -> Item {
        Item::Bytes(vec![self.tokens[&word]])
    }

    fn items(&self, program: &Program, piece: &Piece, after: impl Fn() -> Symbol) -> Vec<Item> {
        match *piece {
            Piece::Native(word) if !self.tokens.contains_key(&word) => {
                vec![
                    self.token(self.native),
                    Item::Word(symbols::code(program, word).into()),
                ]
            }
            Piece::Routine(word) | Piece::Native(word) => vec![self.token(word)],
            Piece::Thread(word) => {
                let thread = Expr::from(symbols::part(program, word, "thread"));
                let distance = thread.plus(-i32::from(self.code_base));
                vec![
                    Item::Byte(distance.clone().high().plus(0x80)),
                    Item::Byte(distance.low()),
                ]
            }
            Piece::Branch(word, ref target) => {
                let distance = Expr::from(target).minus(after().into());
                let mut far = vec![
                    self.token(self.jump),
                    Item::Word(Expr::from(target).plus(-1)),
                ];
                if word != self.branch {
                    let detour = vec![self.tokens[&word], 2, self.tokens[&self.branch], 3];
                    far.insert(0, Item::Bytes(detour));
                }
                let choice = Item::Choice {
                    near: vec![self.token(word), Item::Byte(distance.clone())],
                    distance,
                    range: -128..=127,
                    far,
                };
                vec![choice, Item::Label(after())]
            }
            Piece::Item(ref item) => vec![item.clone()],
        }
    }
}

struct Lowering<'a> {
    program: &'a Program,
    word: WordId,
}

impl Lowering<'_> {
    fn pieces(&self) -> Result<Vec<(Piece, Position)>, Diagnostic> {
        let steps = self.program[self.word].steps().unwrap_or_default();
        let ops = cold::ops(self.program, self.word);
        let (mut pieces, mut next) = (Vec::new(), 0);
        while let Some(Step { position, .. }) = steps.get(next) {
            let (used, lowered) = match self.fused(&ops[next..]) {
                Some(fused) => fused,
                None => (
                    1,
                    self.single(ops[next]).map_err(|error| error.at(position))?,
                ),
            };
            pieces.extend(lowered.into_iter().map(|piece| (piece, position.clone())));
            next += used;
            if matches!(ops[next - 1], Op::Exit | Op::Jump(_)) {
                next += ops[next..]
                    .iter()
                    .take_while(|op| !matches!(op, Op::Label(_)))
                    .count();
            }
        }
        Ok(pieces)
    }

    fn label(&self, label: Label) -> Symbol {
        symbols::part(self.program, self.word, &format!("label {}", label.0))
    }

    fn routine(&self, known: Known) -> Option<WordId> {
        self.program.find(known)
    }

    fn with_byte(&self, known: Known, byte: u8) -> Option<Vec<Piece>> {
        Some(vec![
            Piece::Routine(self.routine(known)?),
            Piece::Item(Item::Bytes(vec![byte])),
        ])
    }

    /// One routine for the first few ops, and how many it stands for.
    fn fused(&self, ops: &[Op]) -> Option<(usize, Vec<Piece>)> {
        let program = self.program;
        let pieces = match *ops {
            [Op::Call(word), Op::JumpIfZero(label), ..] => {
                let routine = match program.known(word)? {
                    Known::ZeroEqual => Known::BranchIf,
                    Known::Dup => Known::DupBranchIfZero,
                    _ => return None,
                };
                vec![Piece::Branch(self.routine(routine)?, self.label(label))]
            }
            [Op::Literal(cell), Op::Call(word), ..] => {
                let byte = cell.known().and_then(|value| u8::try_from(value).ok());
                match program.known(word)? {
                    Known::Fetch => {
                        self.with_byte(Known::DataFetch, data_offset(program, cell)?)?
                    }
                    Known::Store => {
                        self.with_byte(Known::DataStore, data_offset(program, cell)?)?
                    }
                    Known::Add => self.with_byte(Known::AddByte, byte?)?,
                    Known::And => self.with_byte(Known::AndByte, byte?)?,
                    Known::Equal => self.with_byte(Known::EqualByte, byte?)?,
                    _ => return None,
                }
            }
            // A tail call spares the return stack, and a byte too if the thread is near.
            [Op::Call(word), Op::Exit, ..] if cold::allows_tail_call(program, word) => {
                let thread = symbols::part(program, word, "thread");
                vec![Piece::Branch(self.routine(Known::Branch)?, thread)]
            }
            _ => return None,
        };
        Some((2, pieces))
    }

    fn single(&self, op: Op) -> Result<Vec<Piece>, Diagnostic> {
        let routine = |known: Known| self.program.need(known).map(Piece::Routine);
        let branch = |known: Known, label: Label| {
            let routine = self.program.need(known);
            routine.map(|routine| Piece::Branch(routine, self.label(label)))
        };
        Ok(match op {
            Op::Literal(cell) => match self.short_literal(cell) {
                Some(pieces) => pieces,
                None => {
                    let value = symbols::expression(self.program, cell)?;
                    vec![routine(Known::WordLiteral)?, Piece::Item(Item::Word(value))]
                }
            },
            Op::Call(word) if self.program[word].is_cold() => vec![Piece::Thread(word)],
            Op::Call(word) => vec![Piece::Native(word)],
            Op::Label(label) => vec![Piece::Item(Item::Label(self.label(label)))],
            Op::Jump(label) => vec![branch(Known::Branch, label)?],
            Op::JumpIfZero(label) => vec![branch(Known::BranchIfZero, label)?],
            Op::Do => vec![routine(Known::Do)?],
            Op::QuestionDo(label) => vec![routine(Known::Do)?, branch(Known::LoopBranch, label)?],
            Op::Loop(label) => vec![routine(Known::Loop)?, branch(Known::LoopBranch, label)?],
            Op::PlusLoop(label) => {
                vec![routine(Known::PlusLoop)?, branch(Known::LoopBranch, label)?]
            }
            Op::Exit => vec![routine(Known::ExitBytecode)?],
        })
    }

    fn short_literal(&self, cell: Cell) -> Option<Vec<Piece>> {
        let value = cell.known()?;
        let own_routine = match value as i16 {
            -1 => self.routine(Known::MinusOne),
            0 => self.routine(Known::Zero),
            1 => self.routine(Known::One),
            2 => self.routine(Known::Two),
            _ => None,
        };
        (own_routine.map(|routine| vec![Piece::Routine(routine)]))
            .or_else(|| self.with_byte(Known::ByteLiteral, value.try_into().ok()?))
            .or_else(|| self.with_byte(Known::NegativeByte, value.checked_sub(0xff00)? as u8))
            .or_else(|| self.with_byte(Known::DataAddress, data_offset(self.program, cell)?))
    }
}
