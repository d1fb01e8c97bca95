//! The choice of what gets a one-byte token.

use std::collections::BTreeMap;

use foldhash::HashMap;

use super::{Bodies, Entry, Piece, Routines};

/// What a token takes in the table.
pub const ENTRY_SIZE: usize = 2;

pub struct Tokens {
    /// In the table's order.
    pub entries: Vec<Entry>,
    numbers: HashMap<Entry, u8>,
    /// What the least useful token saves, if there are none to spare.
    pub marginal_saving: usize,
}

impl Tokens {
    pub fn choose(bodies: &Bodies, routines: Routines, count: usize) -> Self {
        let mut uses: BTreeMap<Entry, usize> = BTreeMap::new();
        for &piece in bodies.values().flatten() {
            match piece {
                Piece::Do(entry) => *uses.entry(entry).or_default() += 1,
                Piece::WithByte(word, _) | Piece::Branch(word, _) => {
                    *uses.entry(Entry::Machine(word)).or_default() += 1;
                }
                Piece::Label(_) => {}
            }
        }
        // A jump with no token is a call and a return, so a rare one counts toward the call's.
        let mut savings: BTreeMap<Entry, usize> = BTreeMap::new();
        for (&entry, &times) in &uses {
            let (entry, each) = match entry {
                Entry::Jump(body) => match uses.get(&Entry::Call(body)) {
                    Some(calls) if times <= ENTRY_SIZE && calls + times > ENTRY_SIZE => {
                        (Entry::Call(body), 1)
                    }
                    Some(&calls) if calls > ENTRY_SIZE => (entry, 1),
                    _ => (entry, 2),
                },
                _ => (entry, size_without_token(entry) - 1),
            };
            *savings.entry(entry).or_default() += times * each;
        }
        for routine in [routines.byte, routines.word, routines.exit] {
            savings.insert(Entry::Machine(routine), usize::MAX);
        }
        let mut ranked: Vec<(Entry, usize)> = savings.into_iter().collect();
        ranked.retain(|&(_, saving)| saving > ENTRY_SIZE);
        ranked.sort_by_key(|&(_, saving)| std::cmp::Reverse(saving));
        let marginal_saving = ranked.get(count - 1).map_or(0, |it| it.1 - ENTRY_SIZE);
        let mut entries: Vec<Entry> = ranked.iter().take(count).map(|it| it.0).collect();
        entries.sort();
        Self {
            numbers: entries.iter().copied().zip(0..=u8::MAX).collect(),
            entries,
            marginal_saving,
        }
    }

    pub fn number(&self, entry: Entry) -> Option<u8> {
        self.numbers.get(&entry).copied()
    }

    /// In bytes, for a branch that is near.
    pub fn size(&self, piece: Piece) -> usize {
        match piece {
            Piece::Do(entry) if self.number(entry).is_some() => 1,
            Piece::Do(Entry::Jump(body)) => self.size(Piece::Do(Entry::Call(body))) + 1,
            Piece::Do(entry) => size_without_token(entry),
            Piece::WithByte(word, _) | Piece::Branch(word, _) => {
                self.size(Piece::Do(Entry::Machine(word))) + 1
            }
            Piece::Label(_) => 0,
        }
    }
}

fn size_without_token(entry: Entry) -> usize {
    match entry {
        Entry::Literal(cell) if cell.known().is_some_and(|value| value <= 0xFF) => 2,
        Entry::Machine(_) | Entry::Call(_) => 2,
        Entry::Literal(_) | Entry::Jump(_) => 3,
    }
}
