//! What a program's roots lead to: words, tables and data, and how each word is used.

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet, VecDeque};

use foldhash::HashMap;

use super::{Cell, Definition, ObjectId, Objects, Op, Origin, Program, TableId, WordId, symbols};
use crate::asm::{Expr, Item, Line, Symbol};

#[derive(Clone, Copy, Debug, Default)]
pub struct Uses {
    /// Calls from the library's bytecode.
    pub bytecode_calls: usize,
    /// Whether machine code calls it.
    pub native_call: bool,
    /// Whether its execution token is taken.
    pub xt: bool,
    /// Whether its name token is taken.
    pub name: bool,
    /// The word that first leads to it.
    from: Option<WordId>,
}

#[derive(Default)]
pub struct Reach {
    pub words: BTreeMap<WordId, Uses>,
    pub tables: BTreeSet<TableId>,
    pub objects: BTreeSet<ObjectId>,
    /// The objects that a distance between two objects reaches over.
    pub spanned: BTreeSet<ObjectId>,
}

impl Reach {
    /// What a program may run if its words are compiled from their Forth. It does not look into the
    /// words that are `closed`.
    pub fn of_forth(program: &Program, roots: &[WordId], closed: impl Fn(WordId) -> bool) -> Self {
        let mut walk = Walk::new(program, View::Forth);
        for &root in roots {
            walk.uses(root);
        }
        walk.finish(closed)
    }

    /// What a resident image must hold. It starts from the public words, the initial data, `roots`,
    /// which machine code calls, and all that `code` refers to.
    pub fn of_resident<'a>(
        program: &Program,
        roots: &[WordId],
        code: impl IntoIterator<Item = &'a Line>,
    ) -> Self {
        let mut walk = Walk::new(program, View::Resident);
        let has_symbol = |&id: &WordId| program[id].module.is_some() || program[id].is_defined();
        let words = program.ids().filter(has_symbol);
        walk.by_symbol = words.map(|id| (symbols::code(program, id), id)).collect();
        for word in program.ids().filter(|&word| program[word].public) {
            walk.cell(Cell::unplaced(Origin::Name(word)));
        }
        for &word in roots {
            walk.uses(word).native_call = true;
        }
        // An object is not in use just because another one, perhaps unused, points to it.
        let initial = program.memory.written().map(|(_, byte)| byte.cell());
        for cell in initial.filter(|cell| cell.known().is_none()) {
            walk.cell(cell);
        }
        walk.assembly(code);
        walk.finish(|_| false)
    }

    pub fn words(&self) -> impl Iterator<Item = WordId> + '_ {
        self.words.keys().copied()
    }

    pub fn contains(&self, word: WordId) -> bool {
        self.words.contains_key(&word)
    }

    /// The words whose execution tokens occur.
    pub fn tokens(&self) -> impl Iterator<Item = WordId> + '_ {
        self.words().filter(|word| self.words[word].xt)
    }

    /// A shortest way from a root to `word`.
    pub fn chain(&self, word: WordId) -> Vec<WordId> {
        let earlier = |word: &WordId| self.words.get(word)?.from;
        let mut chain: Vec<_> = std::iter::successors(Some(word), earlier).collect();
        chain.reverse();
        chain
    }

    /// The library's variables and buffers that nothing uses. Assembly has their addresses as plain
    /// numbers.
    pub fn unused_library_objects(&self, program: &Program) -> BTreeSet<ObjectId> {
        let lines = self
            .words()
            .flat_map(|id| program[id].assembly.iter().flatten());
        let address = |line: &Line| match &line.item {
            Item::Instruction(instruction) => match instruction.operand {
                Expr::Number(address) => usize::try_from(address).ok(),
                _ => None,
            },
            _ => None,
        };
        let addresses: BTreeSet<usize> = lines.filter_map(address).collect();
        let is_unused = |&id: &ObjectId| {
            let mut within = addresses.range(program.memory.object(id).addresses.clone());
            !self.objects.contains(&id) && within.next().is_none()
        };
        program.memory.library_objects().filter(is_unused).collect()
    }
}

/// Which code of a word is followed.
#[derive(Clone, Copy, PartialEq, Eq)]
enum View {
    Forth,
    /// Assembly stands in for Forth, constants are literals, and a name token needs its word.
    Resident,
}

/// It goes breadth first, so that chains are as short as can be.
struct Walk<'a> {
    program: &'a Program,
    objects: Objects<'a>,
    view: View,
    /// The words whose machine code has been searched for data.
    searched: BTreeSet<WordId>,
    by_symbol: HashMap<Symbol, WordId>,
    visiting: Option<WordId>,
    pending: VecDeque<WordId>,
    reach: Reach,
}

impl<'a> Walk<'a> {
    fn new(program: &'a Program, view: View) -> Self {
        Self {
            program,
            objects: Objects::new(&program.memory),
            view,
            searched: BTreeSet::new(),
            by_symbol: HashMap::default(),
            visiting: None,
            pending: VecDeque::new(),
            reach: Reach::default(),
        }
    }

    fn finish(mut self, closed: impl Fn(WordId) -> bool) -> Reach {
        while let Some(word) = self.pending.pop_front() {
            if !closed(word) {
                self.visiting = Some(word);
                self.visit(word);
            }
        }
        self.reach
    }

    fn uses(&mut self, word: WordId) -> &mut Uses {
        match self.reach.words.entry(word) {
            Entry::Occupied(entry) => entry.into_mut(),
            Entry::Vacant(entry) => {
                self.pending.push_back(word);
                entry.insert(Uses {
                    from: self.visiting,
                    ..Uses::default()
                })
            }
        }
    }

    fn visit(&mut self, id: WordId) {
        let (word, is_resident) = (&self.program[id], self.view == View::Resident);
        match (word.within, &word.assembly, &word.definition) {
            (Some(owner), ..) if is_resident => _ = self.uses(owner),
            (_, Some(lines), _) if is_resident => self.assembly(lines),
            (.., Definition::None) if !is_resident => self.data_named_by(id),
            (.., Definition::None | Definition::Primitive(_)) => {}
            (.., &Definition::Constant(cell)) => self.cell(cell),
            (.., &Definition::Created { body, does }) => {
                if let Some(does) = does {
                    // A resident system's word jumps to its action by the xt.
                    self.uses(does).xt |= is_resident;
                }
                self.cell(body);
            }
            (.., Definition::Colon(steps)) => steps.iter().for_each(|step| self.op(id, step.op)),
        }
    }

    fn op(&mut self, caller: WordId, op: Op) {
        let (program, caller) = (self.program, &self.program[caller]);
        match (self.view, op, program.folded(op)) {
            (View::Forth, Op::Call(word), _) => _ = self.uses(word),
            (.., Op::Literal(cell)) => self.cell(cell),
            (.., Op::Call(word)) if caller.is_cold() => self.uses(word).bytecode_calls += 1,
            // The user's words go in by the front door, past no check.
            (.., Op::Call(word)) if caller.module.is_none() => self.uses(word).xt = true,
            (.., Op::Call(word)) => self.uses(word).native_call = true,
            _ => {}
        }
    }

    /// Machine code may hand Forth any token that its data holds. The user's may name tokens too.
    fn data_named_by(&mut self, word: WordId) {
        let (program, mut pending) = (self.program, vec![word]);
        while let Some(word) = pending.pop() {
            let word = program[word].within.unwrap_or(word);
            if self.searched.insert(word) {
                pending.extend(&program[word].named.words);
                let data = program[word].named.cells.iter();
                let is_users = program[word].module.is_none();
                data.filter(|cell| {
                    cell.known().is_some() || is_users && cell.without_offset().0.word().is_some()
                })
                .for_each(|&cell| self.cell(cell));
            }
        }
    }

    fn cell(&mut self, cell: Cell) {
        if cell.origin == Origin::Number {
            return;
        }
        let (mut cells, mut seen) = (vec![cell], BTreeSet::from([cell]));
        while let Some(cell) = cells.pop() {
            self.reach.spanned.extend(self.objects.spanned(cell));
            for origin in self.objects.pointees(cell) {
                if self.arrive_at(origin) {
                    let held = self.objects.contents(origin).iter().map(|byte| byte.cell());
                    cells.extend(held.filter(|&it| it.origin != Origin::Number && seen.insert(it)));
                }
            }
        }
    }

    /// Gives whether it is data that was not reached before.
    fn arrive_at(&mut self, origin: Origin) -> bool {
        match origin {
            Origin::Table(table) => return self.reach.tables.insert(table),
            Origin::Data(id) => return self.reach.objects.insert(id),
            Origin::Xt(word) => self.uses(word).xt = true,
            Origin::Name(word) if self.view == View::Resident => {
                let uses = self.uses(word);
                (uses.xt, uses.name) = (true, true);
            }
            _ => {}
        }
        false
    }

    fn assembly<'b>(&mut self, lines: impl IntoIterator<Item = &'b Line>) {
        for line in lines {
            line.item
                .for_each_reference(&mut |symbol| self.symbol(symbol.as_str()));
        }
    }

    fn symbol(&mut self, symbol: &str) {
        let word_at_xt = || self.by_symbol.get(symbol.strip_prefix("xt ")?);
        if let Some(&word) = self.by_symbol.get(symbol) {
            self.uses(word).native_call = true;
        } else if let Some(table) = symbols::table_named(symbol) {
            self.cell(Cell::unplaced(Origin::Table(table)));
        } else if let Some(&word) = word_at_xt() {
            self.uses(word).xt = true;
        }
    }
}
