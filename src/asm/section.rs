//! The units that the linker places.

use super::{Instruction, Item, Symbol};
use crate::source::{Diagnostic, Position};

/// An item and the source that it came from.
#[derive(Clone, Debug)]
pub struct Line {
    pub item: Item,
    pub position: Option<Position>,
}

impl From<Item> for Line {
    fn from(item: Item) -> Self {
        Self {
            item,
            position: None,
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Placement {
    #[default]
    Anywhere,
    /// The same, but it may change places with neighbours that may too, so that its branches stay
    /// within a page.
    Movable,
    /// Movable, and best all in one page: a thread, bytecode, or a table that is read by an index.
    InOnePage,
    /// At this address, which need not be in a region.
    At(u16),
    /// At a multiple of this number.
    Aligned(u16),
    /// At the start of the first region. Several such sections follow one another.
    First,
    /// Above all the sections that are not at an address of their own.
    Last,
}

/// Lines that stay together. Code cannot run on from one section into another.
#[derive(Clone, Debug)]
pub struct Section {
    /// Also a label at the section's start.
    pub name: Symbol,
    /// The Forth module that it belongs to, for tables of sizes.
    pub group: String,
    pub lines: Vec<Line>,
    pub placement: Placement,
}

impl Section {
    pub fn new(name: Symbol, group: impl Into<String>) -> Self {
        Self {
            name,
            group: group.into(),
            lines: Vec::new(),
            placement: Placement::Anywhere,
        }
    }

    /// Makes it movable, unless it has a place of its own.
    pub fn let_move(&mut self) {
        if self.placement == Placement::Anywhere {
            self.placement = Placement::Movable;
        }
    }

    /// Adds an item that has no source position.
    pub fn push(&mut self, item: impl Into<Item>) {
        self.lines.push(item.into().into());
    }

    /// Each item, with those in both arms of a choice.
    pub fn items(&self) -> impl Iterator<Item = &Item> {
        let mut items = Vec::new();
        for line in &self.lines {
            line.item.walk(&mut |item| items.push(item));
        }
        items.into_iter()
    }

    pub fn instructions(&self) -> impl Iterator<Item = &Instruction> {
        self.items().filter_map(|item| match item {
            Item::Instruction(instruction) => Some(instruction),
            _ => None,
        })
    }

    /// Each use of a symbol, the section's own labels included.
    pub fn references(&self) -> impl Iterator<Item = &Symbol> {
        let mut symbols = Vec::new();
        for line in &self.lines {
            line.item
                .for_each_reference(&mut |symbol| symbols.push(symbol));
        }
        symbols.into_iter()
    }

    /// The symbols that it defines, starting with its name.
    pub fn labels(&self) -> impl Iterator<Item = &Symbol> {
        let mut labels = vec![&self.name];
        for line in &self.lines {
            line.item.walk(&mut |item| {
                if let Item::Label(label) = item {
                    labels.push(label);
                }
            });
        }
        labels.into_iter()
    }

    /// Where its source starts.
    pub fn position(&self) -> Option<&Position> {
        self.lines.iter().find_map(|line| line.position.as_ref())
    }

    /// Gives an error the position of one of its lines, or else says which section is meant.
    pub(super) fn locate(&self, error: Diagnostic, line: Option<usize>) -> Diagnostic {
        let earlier = line.map_or(&[][..], |line| &self.lines[..=line]);
        let nearest = earlier.iter().rev().find_map(|line| line.position.as_ref());
        match nearest.or_else(|| self.position()) {
            Some(position) => error.at(position),
            None => error.note(format!("in `{}`", self.name)),
        }
    }
}
