//! What a definition holds on the return stack, so that `exit` can discard the loops that it leaves.

use foldhash::{HashMap, HashSet};

use crate::compiler::ir::{Known, Label, Op, Program, WordId};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Held {
    OfLoop,
    Other,
}

/// The top of the return stack, as far as all paths to the end of the code so far agree on it.
pub struct ReturnStack {
    /// `None` where no path leads.
    held: Option<Vec<Held>>,
    at_labels: HashMap<Label, Vec<Held>>,
    /// Whether it may have taken a cell that it has not put there.
    pub reaches_below: bool,
    /// Whether a loop has put cells there, so that there is no telling how many are its own.
    is_filled: bool,
    placed: HashSet<Label>,
}

impl Default for ReturnStack {
    fn default() -> Self {
        Self {
            held: Some(Vec::new()),
            at_labels: HashMap::default(),
            reaches_below: false,
            is_filled: false,
            placed: HashSet::default(),
        }
    }
}

impl ReturnStack {
    /// How many loops lie on top.
    pub fn open_loops(&self) -> usize {
        let held = self.held.iter().flatten().rev();
        held.take_while(|&&cell| cell == Held::OfLoop).count() / 2
    }

    /// `reaching` are the words that work on their caller's part of the return stack.
    pub fn follow(&mut self, program: &Program, reaching: &HashSet<WordId>, op: Op) {
        match op {
            Op::Do | Op::QuestionDo(_) => self.change(0, &[Held::OfLoop; 2]),
            Op::Call(word) if reaching.contains(&word) => self.change(usize::MAX, &[]),
            Op::Call(word) => match program.known(word) {
                Some(Known::ToR) => self.change(0, &[Held::Other]),
                Some(Known::TwoToR) => self.change(0, &[Held::Other; 2]),
                Some(Known::FromR | Known::RDrop) => self.change(1, &[]),
                Some(Known::TwoFromR | Known::Unloop) => self.change(2, &[]),
                _ => {}
            },
            _ => {}
        }
        if let Some(label) = op.label() {
            let at_start = self
                .at_labels
                .get(&label)
                .filter(|_| self.placed.contains(&label));
            let round = at_start.zip(self.held.as_ref());
            self.is_filled |= round.is_some_and(|(start, end)| end.len() > start.len());
            let arrived = meet(self.at_labels.remove(&label), self.held.clone());
            self.at_labels.extend(arrived.clone().map(|it| (label, it)));
            if op == Op::Label(label) {
                self.held = arrived;
                self.placed.insert(label);
            }
        }
        if matches!(op, Op::Jump(_) | Op::Exit) {
            self.held = None;
        }
    }

    fn change(&mut self, takes: usize, gives: &[Held]) {
        if let Some(held) = &mut self.held {
            self.reaches_below |= takes > held.len() && !self.is_filled;
            held.truncate(held.len().saturating_sub(takes));
            held.extend(gives);
        }
    }
}

fn meet(one: Option<Vec<Held>>, other: Option<Vec<Held>>) -> Option<Vec<Held>> {
    match (one, other) {
        (Some(one), Some(other)) if one != other => Some(Vec::new()),
        (one, other) => one.or(other),
    }
}
