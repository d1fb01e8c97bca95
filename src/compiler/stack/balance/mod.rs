//! Names the slips that leave a word's return stack unbalanced.
//!
//! ```text
//! : a  1 >r ;                                a `>r` with no `r>`
//! : b  >r 9 0 do r> drop exit loop r> ;      `r>` takes the loop's cell: `unloop` is missing
//! : c  9 0 do unloop leave loop ;            an `unloop` too many
//! : d  >r 9 0 do r@ . loop r> ;              `r@` reads the loop's cell
//! ```
//!
//! The cross-compiler makes the [`Move`]s from stack code, and the host from the text of a typed
//! word, so both give the same warning. It follows every path, even those that no data would take.
//! A word with too much on one path and too little on another may pair its tests, and passes.

mod stack_code;

use foldhash::{HashMap, HashSet};

pub use stack_code::slips;

use crate::source::{Diagnostic, Position};

/// A word that comes to one place with more depths than this is beyond counting.
const MOST_DEPTHS: usize = 16;

/// What a step of a definition does to the return stack, or to the way on. Places have numbers.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Move {
    Push,
    Pop,
    /// Copies the top cell.
    Peek,
    Unloop,
    /// Opens the loop that starts at this place.
    Do(usize),
    /// Here the loop that starts at this place expects its cells on top.
    UseLoop(usize),
    Place(usize),
    Jump(usize),
    Branch(usize),
    Exit,
    /// Does not come back.
    Halt,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Slip {
    HeldAtExit,
    HeldAtLoop,
    TakesLoopCell,
    ReadsLoopCell,
    OpenLoop,
    ExtraUnloop,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Held {
    OfLoop,
    /// By the move with this index.
    Pushed(usize),
}

#[derive(Clone, Default)]
struct Path {
    held: Vec<Held>,
    /// The depth at the start of each loop.
    loops: HashMap<usize, usize>,
    /// The last `unloop`.
    unlooped: Option<usize>,
}

/// What the paths through a definition come to.
#[derive(Default)]
pub struct Verdict {
    /// The first slip that leaves too much, and the first that leaves too little, with their moves.
    surplus: Option<(Slip, usize)>,
    shortfall: Option<(Slip, usize)>,
    /// The first `r@` of a loop's cell.
    misreading: Option<(Slip, usize)>,
    /// Whether an `exit` finds a loop open, as it would if its test is paired with that of an `unloop`.
    exits_loop: bool,
    /// Whether it takes cells that it has not put there, or its depth is beyond counting.
    pub is_obscure: bool,
    /// Whether some path ends as it should.
    pub returns: bool,
}

impl Verdict {
    /// `closes_loops` says whether `exit` discards the loops that are still open.
    pub fn of(moves: &[Move], closes_loops: bool) -> Self {
        let place = |(index, &it): (usize, &Move)| match it {
            Move::Place(place) => Some((place, index)),
            _ => None,
        };
        let places = HashMap::from_iter(moves.iter().enumerate().filter_map(place));
        let only_grows = !moves.contains(&Move::Pop);
        let mut depths = HashMap::<usize, HashSet<usize>>::default();
        let (mut verdict, mut pending) = (Self::default(), vec![(0, Path::default())]);
        while let Some((index, mut path)) = pending.pop() {
            let goes_on = match moves.get(index) {
                None | Some(Move::Halt) => false,
                Some(&Move::Place(place)) => {
                    let depths = depths.entry(place).or_default();
                    let is_new = depths.insert(path.held.len());
                    verdict.is_obscure |= depths.len() > MOST_DEPTHS && !only_grows;
                    is_new && depths.len() <= MOST_DEPTHS
                }
                Some(&(Move::Jump(place) | Move::Branch(place))) => {
                    pending.extend(places.get(&place).map(|&to| (to, path.clone())));
                    moves[index] == Move::Branch(place)
                }
                Some(Move::Exit) => {
                    verdict.exit(&mut path, index, closes_loops);
                    false
                }
                Some(&change) => verdict.follow(&mut path, change, index),
            };
            pending.extend(goes_on.then_some((index + 1, path)));
        }
        verdict
    }

    /// Gives whether the path goes on.
    fn follow(&mut self, path: &mut Path, change: Move, index: usize) -> bool {
        let takes = match change {
            Move::Pop => 1,
            Move::Unloop => 2,
            _ => 0,
        };
        let Some(kept) = path.held.len().checked_sub(takes) else {
            self.is_obscure = true;
            return false;
        };
        let takes_loop_cell = path.held.split_off(kept).contains(&Held::OfLoop);
        match change {
            Move::Push => path.held.push(Held::Pushed(index)),
            Move::Pop if takes_loop_cell => {
                self.shortfall.get_or_insert((Slip::TakesLoopCell, index));
                return false;
            }
            Move::Peek if path.held.last() == Some(&Held::OfLoop) => {
                self.misreading.get_or_insert((Slip::ReadsLoopCell, index));
            }
            Move::Peek if path.held.is_empty() => self.is_obscure = true,
            Move::Unloop => path.unlooped = Some(index),
            Move::Do(start) => {
                path.held.extend([Held::OfLoop; 2]);
                path.loops.insert(start, path.held.len());
            }
            Move::UseLoop(start) => return self.use_loop(path, start),
            _ => {}
        }
        true
    }

    fn use_loop(&mut self, path: &mut Path, start: usize) -> bool {
        let depth = path.loops.get(&start).copied().unwrap_or_default();
        match (path.held.last(), path.unlooped) {
            _ if path.held.len() == depth => {
                path.unlooped = None;
                return true;
            }
            (Some(&Held::Pushed(push)), _) if path.held.len() > depth => {
                self.surplus.get_or_insert((Slip::HeldAtLoop, push));
            }
            (_, Some(unloop)) if path.held.len() + 2 <= depth => {
                self.shortfall.get_or_insert((Slip::ExtraUnloop, unloop));
            }
            _ => self.is_obscure = true,
        }
        false
    }

    fn exit(&mut self, path: &mut Path, index: usize, closes_loops: bool) {
        while closes_loops && path.held.ends_with(&[Held::OfLoop; 2]) {
            path.held.truncate(path.held.len() - 2);
            self.exits_loop = true;
        }
        let slip = match path.held.last() {
            None => return self.returns = true,
            Some(&Held::Pushed(push)) => (Slip::HeldAtExit, push),
            Some(Held::OfLoop) => (Slip::OpenLoop, index),
        };
        self.surplus.get_or_insert(slip);
    }

    /// `positions` has that of each move.
    pub fn warning(&self, name: &str, positions: &[&Position]) -> Option<Diagnostic> {
        let is_paired = |&(slip, _): &(Slip, usize)| slip == Slip::ExtraUnloop && self.exits_loop;
        let shortfall = self.shortfall.filter(|it| !is_paired(it));
        let slip = self.surplus.xor(shortfall).or(self.misreading);
        let (slip, index) = slip.filter(|_| !self.is_obscure)?;
        let if_meant = "if it is meant to return to that cell, say so: ( addr -- ; R: -- addr )";
        let (message, note) = match slip {
            Slip::HeldAtExit if self.returns => {
                ("has a `>r` with no `r>` on one of its paths", if_meant)
            }
            Slip::HeldAtExit => ("has a `>r` with no `r>`, so it cannot return", if_meant),
            Slip::HeldAtLoop => (
                "has a `>r` with no `r>` before its loop ends",
                "the loop keeps its own cells on the return stack, and needs them on top",
            ),
            Slip::TakesLoopCell => (
                "takes a cell of its loop off the return stack, which only `unloop` can do",
                "a loop's cells differ between machines, and lie on top of those of `>r`",
            ),
            Slip::ReadsLoopCell => (
                "reads a cell that its loop keeps on the return stack",
                "those differ between machines, and hide the cells of `>r`; `i` gives the index",
            ),
            Slip::OpenLoop => (
                "exits from a counted loop without `unloop`",
                "this machine needs an `unloop` for each loop that is open",
            ),
            Slip::ExtraUnloop => (
                "stays in its loop after `unloop`",
                "`unloop` belongs before `exit`; `leave` and `loop` need none",
            ),
        };
        let warning = Diagnostic::new(format!("`{name}` {message}"));
        Some(warning.at(positions[index]).note(note))
    }
}
