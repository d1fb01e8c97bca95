//! What a definition holds on the return stack, so that `exit` can discard the loops that it leaves.

use foldhash::HashMap;

use crate::compiler::ir::{Known, Label, Op, Program, WordId};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Held {
    OfLoop,
    Other,
}

/// What a word that puts its return address back has done to its caller's cells.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Meddling {
    Exchanges { takes: usize, gives: usize },
    Unknown,
}

#[derive(Clone, Default, PartialEq, Eq)]
struct Path {
    /// Its cells, as far up as is sure.
    held: Vec<Held>,
    /// The cells that it has taken and had not put there, starting with its return address.
    below: usize,
}

/// As far as all paths to the end of the code so far agree.
pub struct ReturnStack {
    /// `None` where no path leads.
    path: Option<Path>,
    at_labels: HashMap<Label, Path>,
    pub meddling: Option<Meddling>,
}

impl Default for ReturnStack {
    fn default() -> Self {
        Self {
            path: Some(Path::default()),
            at_labels: HashMap::default(),
            meddling: None,
        }
    }
}

impl ReturnStack {
    /// How many loops lie on top.
    pub fn open_loops(&self) -> usize {
        let held = self.path.iter().flat_map(|path| &path.held).rev();
        held.take_while(|&&cell| cell == Held::OfLoop).count() / 2
    }

    pub fn follow(&mut self, program: &Program, meddlers: &HashMap<WordId, Meddling>, op: Op) {
        match op {
            Op::Do | Op::QuestionDo(_) => self.change(0, Held::OfLoop, 2),
            Op::Call(word) => match (program.known(word), meddlers.get(&word)) {
                (_, Some(&Meddling::Exchanges { takes, gives })) => {
                    self.change(takes, Held::Other, gives)
                }
                (_, Some(Meddling::Unknown)) => self.lose_count(),
                // Some word has taken cells off unseen.
                (Some(Known::Unloop), _) if self.top() == Some(Held::Other) => self.lose_count(),
                (Some(Known::ToR), _) => self.change(0, Held::Other, 1),
                (Some(Known::TwoToR), _) => self.change(0, Held::Other, 2),
                (Some(Known::FromR | Known::RDrop), _) => self.change(1, Held::Other, 0),
                (Some(Known::TwoFromR | Known::Unloop), _) => self.change(2, Held::Other, 0),
                _ => {}
            },
            Op::Exit => self.exit(),
            _ => {}
        }
        if let Some(label) = op.label() {
            let earlier = self.at_labels.remove(&label);
            let arrived = self.meet(earlier);
            self.at_labels.extend(arrived.clone().map(|it| (label, it)));
            if op == Op::Label(label) {
                self.path = arrived;
            }
        }
        if matches!(op, Op::Jump(_) | Op::Exit) {
            self.path = None;
        }
    }

    fn change(&mut self, takes: usize, kind: Held, gives: usize) {
        if let Some(Path { held, below }) = &mut self.path {
            *below += takes.saturating_sub(held.len());
            held.truncate(held.len().saturating_sub(takes));
            held.extend(std::iter::repeat_n(kind, gives));
        }
    }

    fn top(&self) -> Option<Held> {
        self.path.as_ref()?.held.last().copied()
    }

    fn lose_count(&mut self) {
        self.path.iter_mut().for_each(|path| path.held.clear());
    }

    /// A path that leaves the caller is nothing to the code after the call.
    fn exit(&mut self) {
        let Some(path) = self.path.as_ref().filter(|it| it.is_meddling()) else {
            return;
        };
        let (takes, gives) = (path.below - 1, path.held.len() - 1);
        let meddling = Meddling::Exchanges { takes, gives };
        let is_only = self.meddling.is_none_or(|earlier| earlier == meddling);
        self.meddling = Some(if is_only { meddling } else { Meddling::Unknown });
    }

    fn meet(&mut self, other: Option<Path>) -> Option<Path> {
        match (self.path.clone(), other) {
            (Some(one), Some(other)) if one != other => {
                let below = one.below.min(other.below);
                if below > 0 || one.is_meddling() || other.is_meddling() {
                    self.meddling = Some(Meddling::Unknown);
                }
                // A path with more on top may be one that has ended in an error.
                let pairs = one.held.iter().zip(&other.held);
                let held = pairs
                    .take_while(|(a, b)| a == b)
                    .map(|(&it, _)| it)
                    .collect();
                Some(Path { held, below })
            }
            (one, other) => one.or(other),
        }
    }
}

impl Path {
    fn is_meddling(&self) -> bool {
        self.below > 0 && !self.held.is_empty()
    }
}
