//! Cold words as threads of one-byte tokens. `forth/cpu/65c02/bytecode.fs` has the format.
//!
//! ```text
//! : f dup if base @ 3 + then ;     (dup-0branch) 4 (data@) 0 (+byte) 3 (exit)
//! ```
//!
//! A machine that lacks one of the [`SHORT_FORMS`] gets the longer form.

use std::collections::BTreeMap;

use super::reach::Reach;
use crate::asm::{Expr, Item, Line, Placement, Section, Symbol};
use crate::compiler::ir::symbols;
use crate::compiler::ir::{Cell, Label, Op, Program, Step, WordId};
use crate::source::{Diagnostic, Position};

const TOKEN_COUNT: usize = 128;

const ESSENTIALS: [&str; 10] = [
    "(exit)",
    "(native)",
    "(jump)",
    "(branch)",
    "(0branch)",
    "(loop-branch)",
    "(word)",
    "(do)",
    "(loop)",
    "(+loop)",
];

const SHORT_FORMS: [&str; 13] = [
    "(branch-if)",
    "(dup-0branch)",
    "(byte)",
    "(data)",
    "(data@)",
    "(data!)",
    "(+byte)",
    "(and-byte)",
    "(=byte)",
    "(0)",
    "(1)",
    "(2)",
    "(-1)",
];

/// The routines that threads may use without naming them.
pub fn routines(program: &Program) -> Result<Vec<WordId>, Diagnostic> {
    let essentials = ESSENTIALS.iter().map(|name| program.runtime(name));
    let short_forms = SHORT_FORMS
        .iter()
        .filter_map(|name| program.library_word(name));
    essentials.chain(short_forms.map(Ok)).collect()
}

/// Where a cell points within the first page of data space.
pub fn data_offset(program: &Program, cell: Cell) -> Option<u8> {
    let page = program.memory.first() & 0xff00;
    cell.known()?.checked_sub(page)?.try_into().ok()
}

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
            code_base: program
                .runtime_value("code-base")
                .map_or(0, |base| base.value),
            native: program.runtime("(native)")?,
            jump: program.runtime("(jump)")?,
            branch: program.runtime("(branch)")?,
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
        let ops = self.simplified(steps);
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

    /// Constants become literals, and a jump to an exit becomes an exit.
    fn simplified(&self, steps: &[Step]) -> Vec<Op> {
        let leads_to_exit = |label: Label| {
            let mut from_label = steps
                .iter()
                .map(|step| step.op)
                .skip_while(|&op| op != Op::Label(label));
            from_label.find(|op| !matches!(op, Op::Label(_))) == Some(Op::Exit)
        };
        let ops = steps.iter().map(|step| match self.program.folded(step.op) {
            Op::Jump(label) if leads_to_exit(label) => Op::Exit,
            op => op,
        });
        ops.collect()
    }

    fn label(&self, label: Label) -> Symbol {
        symbols::part(self.program, self.word, &format!("label {}", label.0))
    }

    fn routine(&self, name: &str) -> Option<WordId> {
        self.program.library_word(name)
    }

    fn with_byte(&self, name: &str, byte: u8) -> Option<Vec<Piece>> {
        Some(vec![
            Piece::Routine(self.routine(name)?),
            Piece::Item(Item::Bytes(vec![byte])),
        ])
    }

    /// One routine for the first few ops, and how many it stands for.
    fn fused(&self, ops: &[Op]) -> Option<(usize, Vec<Piece>)> {
        let program = self.program;
        let name = |word: WordId| {
            (self.routine(&program[word].name) == Some(word)).then(|| program[word].name.as_str())
        };
        let pieces = match *ops {
            [Op::Call(word), Op::JumpIfZero(label), ..] => {
                let routine = match name(word)? {
                    "0=" => "(branch-if)",
                    "dup" => "(dup-0branch)",
                    _ => return None,
                };
                vec![Piece::Branch(self.routine(routine)?, self.label(label))]
            }
            [Op::Literal(cell), Op::Call(word), ..] => {
                let byte = cell.known().and_then(|value| u8::try_from(value).ok());
                match name(word)? {
                    "@" => self.with_byte("(data@)", data_offset(program, cell)?)?,
                    "!" => self.with_byte("(data!)", data_offset(program, cell)?)?,
                    "+" => self.with_byte("(+byte)", byte?)?,
                    "and" => self.with_byte("(and-byte)", byte?)?,
                    "=" => self.with_byte("(=byte)", byte?)?,
                    _ => return None,
                }
            }
            // A tail call is no shorter, but spares the return stack.
            [Op::Call(word), Op::Exit, ..]
                if program[word].is_cold() && !program[word].flags.never_native =>
            {
                let thread = Expr::from(symbols::part(program, word, "thread"));
                vec![
                    Piece::Routine(self.routine("(jump)")?),
                    Piece::Item(Item::Word(thread.plus(-1))),
                ]
            }
            _ => return None,
        };
        Some((2, pieces))
    }

    fn single(&self, op: Op) -> Result<Vec<Piece>, Diagnostic> {
        let routine = |name: &str| self.program.runtime(name).map(Piece::Routine);
        let branch = |name: &str, label: Label| {
            let routine = self.program.runtime(name);
            routine.map(|routine| Piece::Branch(routine, self.label(label)))
        };
        Ok(match op {
            Op::Literal(cell) => match self.short_literal(cell) {
                Some(pieces) => pieces,
                None => {
                    let value = symbols::expression(self.program, cell)?;
                    vec![routine("(word)")?, Piece::Item(Item::Word(value))]
                }
            },
            Op::Call(word) if self.program[word].is_cold() => vec![Piece::Thread(word)],
            Op::Call(word) => vec![Piece::Native(word)],
            Op::Label(label) => vec![Piece::Item(Item::Label(self.label(label)))],
            Op::Jump(label) => vec![branch("(branch)", label)?],
            Op::JumpIfZero(label) => vec![branch("(0branch)", label)?],
            Op::Do => vec![routine("(do)")?],
            Op::QuestionDo(label) => vec![routine("(do)")?, branch("(loop-branch)", label)?],
            Op::Loop(label) => vec![routine("(loop)")?, branch("(loop-branch)", label)?],
            Op::PlusLoop(label) => vec![routine("(+loop)")?, branch("(loop-branch)", label)?],
            Op::Exit => vec![routine("(exit)")?],
        })
    }

    fn short_literal(&self, cell: Cell) -> Option<Vec<Piece>> {
        let value = cell.known()?;
        let own_routine = self.routine(&format!("({})", value as i16));
        (own_routine.map(|routine| vec![Piece::Routine(routine)]))
            .or_else(|| self.with_byte("(byte)", value.try_into().ok()?))
            .or_else(|| self.with_byte("(data)", data_offset(self.program, cell)?))
    }
}
