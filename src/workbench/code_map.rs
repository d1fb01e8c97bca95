//! Which word and which source line each address belongs to.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use foldhash::{HashMap, HashSet};

use crate::asm::Symbol;
use crate::compiler::Built;
use crate::compiler::ir::symbols;
use crate::compiler::ir::{Origin, Word};
use crate::source::Position;

const ADDRESSES: usize = 1 << 16;

/// An index into a map's routines, which stays valid as words come and go.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct RoutineId(pub u32);

impl RoutineId {
    /// Owns the addresses that nothing else does.
    pub const NONE: Self = Self(0);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// The user's code.
    User,
    /// A variable or constant of the user's, or a word of the library that has a header.
    Public,
    /// The library's helpers and tables.
    Private,
}

#[derive(Clone, Debug)]
pub struct Routine {
    pub name: String,
    pub kind: Kind,
    /// Where its name stands in the source.
    pub position: Option<Position>,
    /// Its header is included.
    pub extent: Range<usize>,
}

#[derive(Clone)]
pub struct CodeMap {
    routines: Vec<Routine>,
    owners: Box<[RoutineId; ADDRESSES]>,
    /// Each holds from its address up to the next one, within one routine.
    positions: BTreeMap<u16, Position>,
    labels: BTreeMap<u16, String>,
    /// By lower-case name: a variable's cell, or else where the code starts.
    addresses: HashMap<String, u16>,
    /// The words defined at run time that are still in the dictionary, lowest first.
    defined: Vec<RoutineId>,
    /// The names of the user's built-in definitions, by the `source_order` of their starts.
    headings: BTreeMap<(usize, u32, u32), String>,
}

impl Default for CodeMap {
    fn default() -> Self {
        let owners = vec![RoutineId::NONE; ADDRESSES].into_boxed_slice();
        Self {
            routines: vec![Routine {
                name: String::new(),
                kind: Kind::Private,
                position: None,
                extent: 0..0,
            }],
            owners: owners.try_into().expect("one owner for each address"),
            positions: BTreeMap::new(),
            labels: BTreeMap::new(),
            addresses: HashMap::default(),
            defined: Vec::new(),
            headings: BTreeMap::new(),
        }
    }
}

impl CodeMap {
    /// `main` is the word that a standalone program runs.
    pub fn of(built: &Built, main: Option<&str>) -> Self {
        let mut map = Self::default();
        let (program, linked) = (&built.program, &built.linked);
        let words = words_by_section(built, main);
        for section in &linked.sections {
            let symbol = section.name.as_str();
            let whole = symbol.split_once(' ').map_or(symbol, |(_part, word)| word);
            let word = words.get(symbol).or_else(|| words.get(whole));
            let start = usize::from(section.address);
            map.add(Routine {
                name: word.map_or(symbol, |word| &word.name).into(),
                kind: word.map_or(Kind::Private, |word| kind_of(word)),
                position: word.and_then(|word| word.position.clone()),
                extent: start..start + section.size,
            });
        }
        for id in program.ids() {
            let word = &program[id];
            let entries = [symbols::code(program, id), symbols::part(program, id, "xt")];
            for &address in entries.iter().filter_map(|entry| linked.symbols.get(entry)) {
                map.name(&word.name, address);
            }
            let is_data = |origin| matches!(origin, Origin::Data(_));
            if let Some(cell) = word.literal().filter(|cell| is_data(cell.origin)) {
                // The standalone compiler moves data, or drops it.
                let kept = linked.symbols.get(&symbols::part(program, id, "data"));
                let fixed = built.footprint.is_none().then_some(cell.value);
                if let Some(address) = kept.copied().or(fixed) {
                    map.name(&word.name, address);
                }
            }
            // The compiler makes a word of each `execute`, within the word that holds it.
            let is_definition = kind_of(word) == Kind::User && word.name != "execute";
            if let Some(at) = word.position.as_ref().filter(|_| is_definition) {
                map.headings.insert(source_order(at), word.name.clone());
            }
        }
        for (symbol, &address) in &linked.symbols {
            if !symbol.as_str().contains([' ', '#']) {
                map.labels
                    .entry(address)
                    .or_insert_with(|| symbol.to_string());
            }
        }
        for line in linked.lines.iter().filter(|line| line.size > 0) {
            if let Some(position) = line.position.as_ref().filter(|at| !is_library(at)) {
                map.positions.insert(line.address, position.clone());
            }
        }
        map
    }

    /// All that a label file tells: each label starts a routine that runs up to the next.
    pub fn of_labels(labels: &BTreeMap<Symbol, u16>) -> Self {
        let mut map = Self::default();
        for (name, &address) in labels.iter().rev() {
            map.name(name.as_str(), address);
        }
        let starts: Vec<_> = map.labels.clone().into_iter().collect();
        let ends = starts.iter().skip(1).map(|(start, _)| usize::from(*start));
        for ((start, name), end) in starts.iter().zip(ends.chain([ADDRESSES])) {
            map.add(Routine {
                name: name.clone(),
                kind: Kind::User,
                position: None,
                extent: usize::from(*start)..end,
            });
        }
        map
    }

    fn add(&mut self, routine: Routine) -> RoutineId {
        let id = RoutineId(self.routines.len() as u32);
        self.owners[routine.extent.clone()].fill(id);
        self.routines.push(routine);
        id
    }

    fn name(&mut self, name: &str, address: u16) {
        self.labels.insert(address, name.into());
        self.addresses.insert(name.to_lowercase(), address);
    }

    /// Says that the code from `address` on comes from `position`.
    pub fn mark(&mut self, address: u16, position: Position) {
        // Code that is generated anew, or after a definition was abandoned, replaces what was there.
        let stale = self.positions.range(address..).map(|(&at, _)| at);
        let stale: Vec<_> = stale
            .take_while(|&at| self.owner(at) == RoutineId::NONE)
            .collect();
        stale.iter().for_each(|at| drop(self.positions.remove(at)));
        self.positions.insert(address, position);
    }

    /// Adds a word that has been defined at run time. `body` is where its data is, if it has any.
    pub fn define(&mut self, routine: Routine, body: Option<u16>) {
        let (header, end) = (routine.extent.start as u16, routine.extent.end as u16);
        let code = self.positions.range(header..end).map(|(&at, _)| at).next();
        match body.or(code) {
            Some(address) => self.name(&routine.name, address),
            None => drop(self.addresses.insert(routine.name.to_lowercase(), header)),
        }
        let id = self.add(routine);
        self.defined.push(id);
    }

    /// Forgets what was defined from `here` on, as `marker` and `cold` make the target do.
    pub fn forget_from(&mut self, here: u16) {
        let routines = &self.routines;
        let is_gone = |id: &mut RoutineId| routines[id.0 as usize].extent.start >= here.into();
        while let Some(id) = self.defined.pop_if(is_gone) {
            let extent = routines[id.0 as usize].extent.clone();
            self.owners[extent.clone()].fill(RoutineId::NONE);
            for address in extent {
                self.labels.remove(&(address as u16));
                self.positions.remove(&(address as u16));
            }
        }
    }

    #[inline]
    pub fn owner(&self, address: u16) -> RoutineId {
        self.owners[usize::from(address)]
    }

    pub fn routine(&self, id: RoutineId) -> &Routine {
        &self.routines[id.0 as usize]
    }

    pub fn routine_at(&self, address: u16) -> Option<&Routine> {
        let owner = self.owner(address);
        (owner != RoutineId::NONE).then(|| self.routine(owner))
    }

    /// Oldest first, forgotten words too.
    pub fn routines(&self) -> impl DoubleEndedIterator<Item = &Routine> {
        self.routines[1..].iter()
    }

    /// The words defined at run time, newest first.
    pub fn defined(&self) -> impl Iterator<Item = &Routine> {
        self.defined.iter().rev().map(|&id| self.routine(id))
    }

    /// A place in the user's source. Inlined code of the library counts as the code before it.
    pub fn position_at(&self, address: u16) -> Option<&Position> {
        let routine = self.routine_at(address)?;
        let marked = self.positions.range(routine.extent.start as u16..=address);
        let mut nearest = marked
            .rev()
            .map(|(_, position)| position)
            .chain(&routine.position);
        nearest.find(|position| !is_library(position))
    }

    /// The user's word that the code at `address` comes from, if that is not its routine.
    pub fn inlined_at(&self, address: u16) -> Option<&str> {
        let place = source_order(self.position_at(address)?);
        let (_, name) = self.headings.range((place.0, 0, 0)..=place).next_back()?;
        (*name != self.routine_at(address)?.name).then_some(name)
    }

    pub fn address_of(&self, name: &str) -> Option<u16> {
        self.addresses.get(&name.to_lowercase()).copied()
    }

    /// The name of exactly this address.
    pub fn label(&self, address: u16) -> Option<&str> {
        self.labels.get(&address).map(String::as_str)
    }

    /// `name` or `name+offset`, for an address that has a label or lies in a routine.
    pub fn describe(&self, address: u16) -> Option<String> {
        if let Some(label) = self.label(address) {
            return Some(label.into());
        }
        let routine = self.routine_at(address)?;
        let mut before = self.labels.range(routine.extent.start as u16..address);
        Some(match before.next_back() {
            Some((start, label)) => format!("{label}+{}", address - start),
            None => routine.name.clone(),
        })
    }
}

/// The compiler wraps the main word of a standalone program, and each word whose execution token
/// is used. A wrapper stands for the word if that has no code of its own, and else for nothing.
fn words_by_section<'a>(built: &'a Built, main: Option<&str>) -> HashMap<Symbol, &'a Word> {
    let program = &built.program;
    let mut words = Vec::from_iter(
        program
            .ids()
            .map(|id| (symbols::code(program, id), &program[id])),
    );
    let is_main =
        |(_, word): &&(_, &Word)| main.is_some_and(|it| word.name.eq_ignore_ascii_case(it));
    if let Some(&(_, word)) = words.iter().rfind(is_main) {
        words.push(("(main)".into(), word));
    }
    let mut placed = HashSet::default();
    words.retain(|(symbol, word)| match &word.position {
        Some(at) if word.module.is_none() && built.linked.symbols.contains_key(symbol) => {
            placed.insert((source_order(at), &word.name))
        }
        _ => true,
    });
    words.into_iter().collect()
}

fn kind_of(word: &Word) -> Kind {
    match (&word.module, word.public) {
        (None, _) if word.position.as_ref().is_some_and(is_library) => Kind::Private,
        (None, _) if word.steps().is_some() || word.assembly.is_some() => Kind::User,
        (None, _) | (Some(_), true) => Kind::Public,
        (Some(_), false) => Kind::Private,
    }
}

fn source_order(at: &Position) -> (usize, u32, u32) {
    (Arc::as_ptr(&at.file).addr(), at.line, at.column)
}

fn is_library(position: &Position) -> bool {
    let name = position.file.name();
    position.file.path().is_none() && (name.starts_with("forth/") || name.ends_with(".s"))
}
