//! Sections of which an image takes only those that it refers to.

use std::collections::BTreeSet;
use std::ops::Index;

use foldhash::HashMap;

use super::{Placement, Section, Symbol};

/// A section's place in its pool.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct SectionId(usize);

#[derive(Default)]
pub struct Pool {
    sections: Vec<Section>,
    owners: HashMap<Symbol, SectionId>,
}

/// What some symbols lead to.
#[derive(Default)]
pub struct Closure {
    /// Of those that are known to be needed, the one that was added first always comes next.
    pub sections: Vec<SectionId>,
    /// The symbols that no section of the pool defines.
    pub outside: BTreeSet<Symbol>,
}

impl Pool {
    /// Its labels take the place of earlier ones of the same names.
    pub fn add(&mut self, section: Section) -> SectionId {
        let id = SectionId(self.sections.len());
        let labels = section.labels().map(|label| (label.clone(), id));
        self.owners.extend(labels);
        self.sections.push(section);
        id
    }

    /// Makes a label count as outside the pool.
    pub fn disown(&mut self, label: &str) {
        self.owners.remove(label);
    }

    pub fn closure<'a>(&'a self, symbols: impl IntoIterator<Item = &'a Symbol>) -> Closure {
        let mut closure = Closure::default();
        let mut is_seen = vec![false; self.sections.len()];
        let mut pending = BTreeSet::new();
        let mut symbols = Vec::from_iter(symbols);
        loop {
            for symbol in symbols.drain(..) {
                match self.owners.get(symbol) {
                    Some(&id) if !std::mem::replace(&mut is_seen[id.0], true) => {
                        pending.insert(id);
                    }
                    Some(_) => {}
                    None => _ = closure.outside.insert(symbol.clone()),
                }
            }
            let Some(id) = pending.pop_first() else {
                return closure;
            };
            closure.sections.push(id);
            symbols.extend(self[id].references());
        }
    }
}

impl Index<SectionId> for Pool {
    type Output = Section;

    fn index(&self, id: SectionId) -> &Section {
        &self.sections[id.0]
    }
}

impl FromIterator<Section> for Pool {
    fn from_iter<I: IntoIterator<Item = Section>>(sections: I) -> Self {
        let mut pool = Self::default();
        sections.into_iter().for_each(|it| _ = pool.add(it));
        pool
    }
}

/// Keeps, in their order, the sections that have a place of their own and all that they lead to.
pub fn prune(sections: Vec<Section>) -> Vec<Section> {
    let pool = Pool::from_iter(sections);
    let is_root = |it: &&Section| matches!(it.placement, Placement::At(_) | Placement::First);
    let roots = pool.sections.iter().filter(is_root).map(|root| &root.name);
    let kept = BTreeSet::from_iter(pool.closure(roots).sections);
    let numbered = (0..).map(SectionId).zip(pool.sections);
    numbered
        .filter_map(|(id, section)| kept.contains(&id).then_some(section))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::asm::Item;

    fn section(name: &str, references: &[&str]) -> Section {
        let mut section = Section::new(Symbol::new(name), "");
        for reference in references {
            section.push(Item::Word(Symbol::new(reference).into()));
        }
        section
    }

    fn circle() -> Vec<Section> {
        let unused = section("unused", &["a"]);
        vec![section("a", &["b", "rom"]), unused, section("b", &["a"])]
    }

    #[test]
    fn a_closure_follows_circles_and_notes_what_is_outside() {
        let pool = Pool::from_iter(circle());
        let start = Symbol::new("b");
        let closure = pool.closure([&start]);
        let names = closure.sections.iter().map(|&id| pool[id].name.as_str());
        assert_eq!(Vec::from_iter(names), ["b", "a"]);
        assert_eq!(Vec::from_iter(closure.outside), [Symbol::new("rom")]);
    }

    #[test]
    fn pruning_keeps_the_order() {
        let mut sections = circle();
        sections[2].placement = Placement::First;
        let kept = prune(sections);
        let names = kept.iter().map(|section| section.name.as_str());
        assert_eq!(Vec::from_iter(names), ["a", "b"]);
    }
}
