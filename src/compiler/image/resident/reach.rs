//! Which words and tables an image needs, and how each is used.

use std::collections::{BTreeMap, BTreeSet};

use crate::asm::Line;
use crate::compiler::ir::symbols;
use crate::compiler::ir::{Cell, Definition, Op, Origin, Program, TableId, WordId};
use crate::source::Diagnostic;

#[derive(Clone, Copy, Debug, Default)]
pub struct Uses {
    /// Calls from the library's bytecode.
    pub threaded_calls: usize,
    /// Whether machine code calls it.
    pub native_call: bool,
    /// Whether its execution token is taken.
    pub xt: bool,
    /// Whether its name token is taken.
    pub name: bool,
}

pub struct Reach {
    pub words: BTreeMap<WordId, Uses>,
    pub tables: BTreeSet<TableId>,
}

impl Reach {
    /// Starts from the public words, the initial data, and `roots`, which machine code calls.
    pub fn new(program: &Program, roots: &[WordId]) -> Result<Self, Diagnostic> {
        Self::with_code(program, roots, [])
    }

    /// The same, with all that `code` refers to.
    pub fn with_code<'a>(
        program: &Program,
        roots: &[WordId],
        code: impl IntoIterator<Item = &'a Line>,
    ) -> Result<Self, Diagnostic> {
        let mut search = Search {
            program,
            by_symbol: program
                .ids()
                .filter(|&id| program[id].module.is_some() || program[id].is_defined())
                .map(|id| (symbols::code(program, id), id))
                .collect(),
            pending: Vec::new(),
            reach: Self {
                words: BTreeMap::new(),
                tables: BTreeSet::new(),
            },
        };
        for word in program.ids().filter(|&word| program[word].public) {
            search.cell(Cell::unplaced(Origin::Name(word)));
        }
        for &word in roots {
            search.uses(word).native_call = true;
        }
        for (_, byte) in program.memory.written() {
            search.cell(byte.cell());
        }
        for line in code {
            line.item
                .for_each_reference(&mut |symbol| search.symbol(symbol.as_str()));
        }
        while let Some(word) = search.pending.pop() {
            search.visit(word)?;
        }
        Ok(search.reach)
    }
}

struct Search<'a> {
    program: &'a Program,
    by_symbol: BTreeMap<crate::asm::Symbol, WordId>,
    pending: Vec<WordId>,
    reach: Reach,
}

impl Search<'_> {
    fn uses(&mut self, word: WordId) -> &mut Uses {
        self.reach.words.entry(word).or_insert_with(|| {
            self.pending.push(word);
            Uses::default()
        })
    }

    fn cell(&mut self, cell: Cell) {
        let mut cells = vec![cell];
        while let Some(cell) = cells.pop() {
            match cell.origin {
                Origin::Xt(word) => self.uses(word).xt = true,
                Origin::Name(word) => {
                    let uses = self.uses(word);
                    (uses.xt, uses.name) = (true, true);
                }
                Origin::Table(table) if self.reach.tables.insert(table) => {
                    cells.extend(
                        self.program
                            .memory
                            .table(table)
                            .iter()
                            .map(|byte| byte.cell()),
                    );
                }
                _ => {}
            }
        }
    }

    fn visit(&mut self, id: WordId) -> Result<(), Diagnostic> {
        let program = self.program;
        let word = &program[id];
        if let Some(owner) = word.within {
            self.uses(owner);
        } else if let Some(lines) = &word.assembly {
            for line in lines {
                line.item
                    .for_each_reference(&mut |symbol| self.symbol(symbol.as_str()));
            }
        } else {
            match &word.definition {
                Definition::None | Definition::Primitive(_) => return Err(undefined(program, id)),
                Definition::Constant(cell) => self.cell(*cell),
                Definition::Created { body, does } => {
                    self.cell(*body);
                    does.iter().for_each(|&does| self.cell(Cell::xt(does)));
                }
                Definition::Colon(steps) => steps.iter().for_each(|step| self.op(id, step.op)),
            }
        }
        Ok(())
    }

    fn symbol(&mut self, symbol: &str) {
        if let Some(&word) = self.by_symbol.get(symbol) {
            self.uses(word).native_call = true;
        } else if let Some(table) = symbols::table_named(symbol) {
            self.cell(Cell::unplaced(Origin::Table(table)));
        } else if let Some(&word) = symbol
            .strip_prefix("xt ")
            .and_then(|name| self.by_symbol.get(name))
        {
            self.uses(word).xt = true;
        }
    }

    fn op(&mut self, caller: WordId, op: Op) {
        match self.program.folded(op) {
            Op::Literal(cell) => self.cell(cell),
            Op::Call(word) if self.program[caller].is_cold() => self.uses(word).threaded_calls += 1,
            // The user's words go in by the front door, past no check.
            Op::Call(word) if self.program[caller].module.is_none() => self.uses(word).xt = true,
            Op::Call(word) => self.uses(word).native_call = true,
            _ => {}
        }
    }
}

fn undefined(program: &Program, id: WordId) -> Diagnostic {
    let word = &program[id];
    let calls = |op: Op| op == Op::Call(id) || op == Op::Literal(Cell::xt(id));
    let mut steps = program
        .ids()
        .rev()
        .filter_map(|user| program[user].steps())
        .flatten();
    let position = steps.find(|step| calls(step.op)).map(|step| &step.position);
    let error = Diagnostic::new(format!("this image has no code for `{}`", word.name));
    match position.or(word.position.as_ref()) {
        Some(position) => error.at(position),
        None => error,
    }
}
