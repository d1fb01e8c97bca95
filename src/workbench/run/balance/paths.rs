//! Spells out the paths through the text of a definition, as moves on the return stack.

use super::words::Word;
use crate::compiler::stack::balance::Move;
use crate::source::Position;

/// An open control structure, with the numbers of its places.
enum Structure {
    Orig(usize),
    Dest(usize),
    Case(usize),
    Loop { start: usize, end: usize },
}

#[derive(Default)]
pub struct Paths<'a> {
    pub moves: Vec<Move>,
    /// That of each move.
    pub positions: Vec<&'a Position>,
    open: Vec<Structure>,
    places: usize,
}

/// Gives `None` for words that compile by other means than their names tell.
pub fn of(body: &[Word]) -> Option<Paths<'_>> {
    let (mut paths, mut previous) = (Paths::default(), "");
    for word in body {
        let moves = paths.moves_of(&word.name, previous)?;
        paths.moves.extend(moves);
        paths.positions.resize(paths.moves.len(), &word.position);
        previous = &word.name;
    }
    Some(paths)
}

impl Paths<'_> {
    fn moves_of(&mut self, name: &str, previous: &str) -> Option<Vec<Move>> {
        use Move::{Exit, Halt, Peek, Pop, Push, Unloop};
        Some(match name {
            ">r" => vec![Push],
            "2>r" => vec![Push; 2],
            "r>" | "rdrop" => vec![Pop],
            "2r>" => vec![Pop; 2],
            "r@" => vec![Peek],
            "2r@" => vec![Pop, Peek, Push],
            "unloop" => vec![Unloop],
            "exit" | ";" | "does>" => vec![Exit],
            // It is not known whether these come back, and doubt raises no warning.
            "throw" if previous != "catch" => vec![Halt],
            "abort" | "abort\"" | "abort!" | "quit" | "bye" | "cold" => vec![Halt],
            "n>r" | "nr>" | "input>r" | "r>input" | "[" | "[if]" | "[else]" | ";code" => {
                return None;
            }
            _ => self.structure(name)?,
        })
    }

    fn structure(&mut self, name: &str) -> Option<Vec<Move>> {
        use Move::{Branch, Do, Jump, Place, Unloop, UseLoop};
        use Structure::{Case, Dest, Loop, Orig};
        let (new, next) = (self.places, self.places + 1);
        self.places += 2;
        let (closed, opened, moves) = match (name, &self.open[..]) {
            ("if" | "of", _) => (0, vec![Orig(new)], vec![Branch(new)]),
            ("ahead", _) => (0, vec![Orig(new)], vec![Jump(new)]),
            ("then", &[.., Orig(place)]) | ("endcase", &[.., Case(place)]) => {
                (1, vec![], vec![Place(place)])
            }
            ("else", &[.., Orig(other)]) => (1, vec![Orig(new)], vec![Jump(new), Place(other)]),
            ("case", _) => (0, vec![Case(new)], vec![]),
            ("endof", &[.., Case(end), Orig(other)]) => (1, vec![], vec![Jump(end), Place(other)]),
            ("begin", _) => (0, vec![Dest(new)], vec![Place(new)]),
            ("while", &[.., Dest(start)]) => (1, vec![Orig(new), Dest(start)], vec![Branch(new)]),
            ("until", &[.., Dest(start)]) => (1, vec![], vec![Branch(start)]),
            ("again", &[.., Dest(start)]) => (1, vec![], vec![Jump(start)]),
            ("repeat", &[.., Orig(end), Dest(start)]) => (2, vec![], vec![Jump(start), Place(end)]),
            ("do" | "?do" | "(do)" | "(?do)", _) => {
                let (start, end) = (new, next);
                let skip = name.contains('?').then_some(Branch(end));
                let moves = [Some(Do(start)), skip, Some(Place(start))];
                (
                    0,
                    vec![Loop { start, end }],
                    moves.into_iter().flatten().collect(),
                )
            }
            ("leave", open) => {
                let end = open.iter().rev().find_map(|structure| match structure {
                    Loop { end, .. } => Some(*end),
                    _ => None,
                })?;
                (0, vec![], vec![Jump(end)])
            }
            ("loop" | "+loop" | "(+loop)", &[.., Loop { start, end }]) => {
                let moves = vec![
                    UseLoop(start),
                    Branch(start),
                    Place(end),
                    UseLoop(start),
                    Unloop,
                ];
                (1, vec![], moves)
            }
            _ if CLOSING_WORDS.contains(&name) => return None,
            _ => (0, vec![], vec![]),
        };
        self.open.truncate(self.open.len() - closed);
        self.open.extend(opened);
        Some(moves)
    }
}

/// One that finds another structure open than its own shows that the text does not tell all.
const CLOSING_WORDS: [&str; 11] = [
    "then", "endcase", "else", "endof", "while", "until", "again", "repeat", "loop", "+loop",
    "(+loop)",
];
