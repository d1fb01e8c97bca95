//! Lays down the token table and the bodies.

use std::collections::{BTreeMap, BTreeSet};

use foldhash::HashMap;

use super::tokens::Tokens;
use super::{Bodies, Body, Entry, Piece, Routines};
use crate::asm::{Expr, Item, Line, Placement, Section, Symbol};
use crate::compiler::image::threaded::code::{Words, absolute, xt};
use crate::compiler::ir::symbols;
use crate::compiler::ir::{Known, Label};
use crate::isa::Mnemonic::Jsr;
use crate::source::Diagnostic;

/// For a body, the one that it runs on into.
pub type Sequels = BTreeMap<Body, Body>;

/// Drops the final jumps whose target can be placed next.
pub fn fall_through(words: &Words, bodies: &mut Bodies) -> Sequels {
    let mut sequels = Sequels::new();
    let mut taken = BTreeSet::new();
    for (&body, pieces) in bodies {
        let Some(&Piece::Do(Entry::Jump(target))) = pieces.last() else {
            continue;
        };
        let mut chain = std::iter::successors(Some(target), |link| sequels.get(link).copied());
        let is_bare = !matches!(target, Body::Word(id) if words.has_code_field(id));
        if is_bare && !chain.any(|link| link == body) && taken.insert(target) {
            pieces.pop();
            sequels.insert(body, target);
        }
    }
    sequels
}

pub struct Encoder<'a> {
    pub words: &'a Words<'a>,
    pub tokens: &'a Tokens,
    pub routines: Routines,
    pub first_page: usize,
}

impl Encoder<'_> {
    pub fn sections(&self, bodies: &Bodies, sequels: &Sequels) -> Result<Vec<Section>, Diagnostic> {
        let followers: BTreeSet<&Body> = sequels.values().collect();
        let has_code_field = |body| matches!(body, Body::Word(id) if self.words.has_code_field(id));
        let mut leaders = Vec::from_iter(bodies.keys().filter(|body| !followers.contains(body)));
        // Addresses of bytecode are one short, so none may lie right at `bytecode start`.
        let with_field = leaders.iter().position(|&&body| has_code_field(body));
        leaders.swap(0, with_field.expect("the prompt has words in bytecode"));
        let mut sections = Vec::new();
        for &first in leaders {
            let mut section = match first {
                Body::Word(id) => self.words.heading(id),
                Body::Phrase(number) => {
                    Section::new(Symbol::new(format!("(phrase-{number})")), "kernel")
                }
            };
            if has_code_field(first) {
                section.push(absolute(Jsr, Known::EnterBytecode.symbol()));
            }
            for body in std::iter::successors(Some(first), |body| sequels.get(body).copied()) {
                self.add_body(&mut section, body, &bodies[&body])?;
            }
            sections.push(section);
        }
        let start = Item::Label(Symbol::new("bytecode start"));
        sections[0].lines.insert(0, start.into());
        Ok(self.tables()?.into_iter().chain(sections).collect())
    }

    /// The low bytes and the high bytes of what the tokens stand for.
    fn tables(&self) -> Result<[Section; 2], Diagnostic> {
        let label = |name: &str| Item::Label(Symbol::new(name));
        let entries = &self.tokens.entries;
        let values: Vec<Expr> = entries
            .iter()
            .map(|&entry| self.value(entry))
            .collect::<Result<_, _>>()?;
        let mut lows: Vec<Item> = values
            .iter()
            .map(|it| Item::Byte(it.clone().low()))
            .collect();
        let part = |entry: &Entry| match entry {
            Entry::Machine(_) => 0,
            Entry::Call(_) => 1,
            Entry::Jump(_) => 2,
            Entry::Literal(_) => 3,
        };
        let names = ["first call", "first jump", "first literal", "token end"];
        for (index, name) in names.into_iter().enumerate().rev() {
            lows.insert(entries.partition_point(|it| part(it) <= index), label(name));
        }
        let highs = values.into_iter().map(|value| Item::Byte(value.high()));
        let table = |name: &str, items: Vec<Item>| Section {
            lines: items.into_iter().map(Line::from).collect(),
            placement: Placement::InOnePage,
            ..Section::new(Symbol::new(name), "kernel")
        };
        Ok([
            table("token lows", lows),
            table("token highs", highs.collect()),
        ])
    }

    fn symbol(&self, body: Body, part: &str) -> Symbol {
        match body {
            Body::Word(id) => symbols::part(self.words.program, id, part),
            Body::Phrase(number) => Symbol::new(format!("{part} (phrase-{number})")),
        }
    }

    fn value(&self, entry: Entry) -> Result<Expr, Diagnostic> {
        let program = self.words.program;
        Ok(match entry {
            Entry::Machine(id) => xt(program, id).into(),
            Entry::Call(body) | Entry::Jump(body) => {
                Expr::from(self.symbol(body, "thread")).plus(-1)
            }
            Entry::Literal(cell) => symbols::expression(program, cell)?,
        })
    }

    fn add_body(
        &self,
        section: &mut Section,
        body: Body,
        pieces: &[Piece],
    ) -> Result<(), Diagnostic> {
        let position = match body {
            Body::Word(id) => self.words.program[id].position.clone(),
            Body::Phrase(_) => None,
        };
        let place = |label: Label| self.symbol(body, &format!("label {}", label.0));
        let mut items = vec![Item::Label(self.symbol(body, "thread"))];
        for (&piece, distance) in pieces.iter().zip(self.distances(pieces)) {
            match (piece, distance) {
                (Piece::Do(entry), _) => self.add_entry(&mut items, entry)?,
                (Piece::Label(label), _) => items.push(Item::Label(place(label))),
                (Piece::WithByte(word, byte), _) | (Piece::Branch(word, _), Some(byte)) => {
                    self.add_entry(&mut items, Entry::Machine(word))?;
                    items.push(Item::Bytes(vec![byte]));
                }
                (Piece::Branch(word, label), None) => {
                    let (over, far) = self.detour_sizes();
                    for (word, distance) in [(word, over), (self.routines.jump, far)] {
                        self.add_entry(&mut items, Entry::Machine(word))?;
                        items.push(Item::Bytes(vec![distance as u8]));
                    }
                    self.add_entry(&mut items, Entry::Machine(self.routines.far_jump))?;
                    items.push(Item::Word(Expr::from(place(label)).plus(-1)));
                }
            }
        }
        items.push(Item::Label(self.symbol(body, "end")));
        section.lines.extend(items.into_iter().map(|item| Line {
            item,
            position: position.clone(),
        }));
        Ok(())
    }

    /// A far branch goes over a jump, to a far jump that this jump goes over.
    fn detour_sizes(&self) -> (usize, usize) {
        let size = |word| self.tokens.size(Piece::Do(Entry::Machine(word)));
        (
            size(self.routines.jump) + 1,
            size(self.routines.far_jump) + 2,
        )
    }

    /// For each piece that is a near branch, its operand.
    fn distances(&self, pieces: &[Piece]) -> Vec<Option<u8>> {
        let (over, far) = self.detour_sizes();
        let mut is_far = vec![false; pieces.len()];
        loop {
            let (mut ends, mut places, mut offset) = (Vec::new(), HashMap::default(), 0);
            for (&piece, &is_far) in pieces.iter().zip(&is_far) {
                offset += (self.tokens.size(piece) + usize::from(is_far) * (over + far)) as isize;
                ends.push(offset);
                if let Piece::Label(label) = piece {
                    places.insert(label, offset);
                }
            }
            let mut distances = vec![None; pieces.len()];
            let mut is_settled = true;
            for (index, &piece) in pieces.iter().enumerate() {
                if let (Piece::Branch(_, label), false) = (piece, is_far[index]) {
                    let distance = i8::try_from(places[&label] - ends[index]).ok();
                    distances[index] = distance.map(i8::cast_unsigned);
                    is_far[index] = distance.is_none();
                    is_settled &= distance.is_some();
                }
            }
            if is_settled {
                return distances;
            }
        }
    }

    fn add_entry(&self, items: &mut Vec<Item>, entry: Entry) -> Result<(), Diagnostic> {
        if let Some(token) = self.tokens.number(entry) {
            items.push(Item::Bytes(vec![token]));
            return Ok(());
        }
        let value = self.value(entry)?;
        match entry {
            Entry::Jump(body) => {
                self.add_entry(items, Entry::Call(body))?;
                self.add_entry(items, Entry::Machine(self.routines.exit))?;
            }
            Entry::Literal(_) if self.tokens.size(Piece::Do(entry)) == 2 => {
                self.add_entry(items, Entry::Machine(self.routines.byte))?;
                items.push(Item::Byte(value));
            }
            Entry::Literal(_) => {
                self.add_entry(items, Entry::Machine(self.routines.word))?;
                items.push(Item::Word(value));
            }
            Entry::Machine(_) | Entry::Call(_) => {
                let first_code = self.tokens.entries.len() as i32 - self.first_page as i32;
                items.push(Item::Byte(value.clone().high().plus(first_code)));
                items.push(Item::Byte(value.low()));
            }
        }
        Ok(())
    }
}
