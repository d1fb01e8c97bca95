//! What is known at a point of a word, which decides the phrases that are valid there.

use super::super::tree::Place;
use super::calls::Effect;

// Together these keep a program within the 39 cells of the 65c02's data stack.
const MOST_CELLS_UNDER_A_CALL: usize = 5;
const CROWDED_CELLS: usize = 8;

const MOST_HELD: usize = 2;
const DEEPEST_PHRASE: usize = 6;

#[derive(Clone, Copy, Default)]
pub struct Scope {
    pub place: Place,
    /// How many phrases lie round this one.
    pub depth: usize,
    /// A word calls only those of lower levels, so every program ends.
    pub level: usize,
    /// The open loops that `i` and `j` can see.
    pub loops: usize,
    /// Whether the stack is as the innermost loop must leave it.
    pub may_leave: bool,
    /// Whether a cell of `>r` is on the return stack, and whether `r@` gives a number.
    pub holds: bool,
    pub holds_number: bool,
    /// The cells that the word gives, if it may `exit`.
    pub results: Option<usize>,
    /// The word's effect, if it may `recurse`.
    pub own_effect: Option<Effect>,
    pub locals: usize,
    /// A word may be left by `r> drop`, or fill the return stack in a loop; one that does both is
    /// refused.
    pub may_be_left: bool,
    /// Code that runs while the source is read must not print, throw or read the program's data.
    pub is_build_time: bool,
}

impl Scope {
    pub fn of_word(level: usize, results: usize) -> Self {
        Self {
            level,
            results: Some(results),
            ..Self::default()
        }
    }

    pub fn build_time() -> Self {
        Self {
            is_build_time: true,
            depth: 2,
            ..Self::default()
        }
    }

    /// With more cells: `n` for a number, `a` for a hidden one.
    pub fn under(mut self, cells: &str) -> Self {
        for cell in cells.chars() {
            self.place.hidden |= u32::from(cell == 'a') << self.place.cells;
            self.place.cells += 1;
            self.may_leave = false;
        }
        self
    }

    /// Without some numbers at the top.
    pub fn less(mut self, cells: usize) -> Self {
        self.place.cells -= cells;
        self
    }

    pub fn in_loop(mut self) -> Self {
        self.place.held += 1;
        self.loops += 1;
        (self.may_leave, self.holds_number) = (true, false);
        self
    }

    pub fn holding(mut self) -> Self {
        self.place.held += 1;
        self.loops = 0;
        (self.may_leave, self.holds, self.holds_number) = (false, true, false);
        self
    }

    /// How far down each number lies, as `pick` counts.
    pub fn numbers(self) -> Vec<usize> {
        let Place { cells, hidden, .. } = self.place;
        Vec::from_iter((0..cells).filter(|depth| hidden >> (cells - 1 - depth) & 1 == 0))
    }

    /// How many numbers at the top a statement may change.
    pub fn frame(self) -> usize {
        let numbers = self.numbers().into_iter().enumerate();
        numbers.take_while(|(index, depth)| index == depth).count()
    }

    pub fn is_crowded(self) -> bool {
        self.place.cells >= CROWDED_CELLS || self.depth >= DEEPEST_PHRASE
    }

    /// The highest level that a word may have to be called here; loops lower it, to save time. No
    /// call is made over an address, so `.s` can print the cells of all callers.
    pub fn callee_level(self) -> Option<usize> {
        let has_room = self.place.hidden == 0 && self.place.cells <= MOST_CELLS_UNDER_A_CALL;
        let level = self.level.checked_sub(1).filter(|_| has_room)?;
        Some(level.min(MOST_HELD.saturating_sub(self.place.held)))
    }

    pub fn allows(self, phrase: &str) -> bool {
        let has = |wanted: &[&str]| phrase.split(' ').any(|word| wanted.contains(&word));
        let nests = phrase.contains("...") && has(&["do", "?do", ">r"]);
        !(nests && self.place.held >= MOST_HELD || has(&[".s"]) && self.place.hidden != 0)
    }
}
