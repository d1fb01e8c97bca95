//! Infers what each word does to the data stack.
//!
//! ```text
//! : a  over + ;             Fixed { inputs: 2, outputs: 2 }
//! : b  drop begin again ;   Halts { inputs: 1 }
//! : c  if 1 then ;          Unbalanced
//! : d  c execute ;          Unknown
//! ```

use std::collections::BTreeSet;

use foldhash::HashMap;

use super::calls::{Component, called_by, components};
use super::depths::{Change, Depths};
use super::idioms;
use super::needs::Needs;
use super::return_stack::ReturnStackUse;
use crate::compiler::ir::{Definition, Known, Op, Primitive, Program, StackComment, Step, WordId};
use crate::source::Position;

/// The deepest `pick` that counts as a shuffle.
pub const PICK_LIMIT: u16 = 31;

/// Rounds after which the effect of a recursion is taken to grow without end.
const ROUND_LIMIT: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    /// `inputs` counts every cell that any path through the word touches.
    Fixed {
        inputs: usize,
        outputs: usize,
    },
    /// The word never returns.
    Halts {
        inputs: usize,
    },
    /// Two paths through the word itself leave different depths.
    Unbalanced,
    Unknown,
}

impl Effect {
    pub const fn fixed(inputs: usize, outputs: usize) -> Self {
        Self::Fixed { inputs, outputs }
    }

    /// What a comment says, unless it has alternatives or an open count such as `i*x`.
    pub fn stated(comment: &StackComment) -> Option<Self> {
        let (inputs, outputs) = comment.counts()?;
        Some(Self::fixed(inputs, outputs))
    }

    /// The cells taken and given, where those are known.
    pub fn counts(self) -> Option<(usize, usize)> {
        let Change { takes, gives } = self.change()?;
        Some((takes, gives.unwrap_or(0)))
    }

    fn change(self) -> Option<Change> {
        match self {
            Self::Fixed { inputs, outputs } => Some(Change::new(inputs, outputs)),
            Self::Halts { inputs: takes } => Some(Change { takes, gives: None }),
            Self::Unbalanced | Self::Unknown => None,
        }
    }

    /// If every path touches all the inputs.
    fn needs(self) -> Needs {
        match self {
            Self::Fixed { inputs, .. } => Needs::to_return(inputs),
            Self::Halts { inputs } => Needs {
                returning: None,
                halting: Some(inputs),
            },
            Self::Unbalanced | Self::Unknown => Needs::default(),
        }
    }

    pub(super) fn of_primitive(primitive: Primitive) -> Self {
        use Primitive::*;
        let (inputs, outputs) = match primitive {
            Pick | Depth | Execute => return Self::Unknown,
            Dup => (1, 2),
            Drop | ToR => (1, 0),
            Swap | UmStar => (2, 2),
            Over => (2, 3),
            Rot => (3, 3),
            FromR | RFetch | I | J => (0, 1),
            Unloop => (0, 0),
            Halve | Fetch | CFetch => (1, 1),
            UmSlashMod => (3, 2),
            Store | CStore => (2, 0),
            Add | Subtract | Multiply | And | Or | Xor | ShiftLeft | ShiftRight => (2, 1),
            Equal | Less | UnsignedLess => (2, 1),
        };
        Self::fixed(inputs, outputs)
    }
}

#[derive(Clone, Default)]
pub struct Effects {
    effects: HashMap<WordId, Effect>,
    needs: HashMap<WordId, Needs>,
    imbalances: HashMap<WordId, Position>,
}

impl Effects {
    /// Covers `roots` and all that they call. `declared` is believed where it has an answer, and
    /// is the only source for a word that has no Forth in it.
    pub fn infer(
        program: &Program,
        roots: impl IntoIterator<Item = WordId>,
        declared: impl Fn(WordId) -> Option<Effect>,
    ) -> Self {
        Self::default().extended(program, roots, declared)
    }

    /// As [`Self::infer`], but what is known already stands.
    pub fn extended(
        mut self,
        program: &Program,
        roots: impl IntoIterator<Item = WordId>,
        declared: impl Fn(WordId) -> Option<Effect>,
    ) -> Self {
        let mut bodies = HashMap::default();
        let order = components(roots, |word| {
            if self.effects.contains_key(&word) || declared(word).is_some() {
                return Vec::new();
            }
            if let Definition::Created { does, .. } = program[word].definition {
                return Vec::from_iter(does);
            }
            let steps = idioms::steps_of(program, word).unwrap_or_default();
            let callees = called_by(&steps).collect();
            bodies.insert(word, steps);
            callees
        });
        for component in order {
            let first = component.words[0];
            if self.effects.contains_key(&first) {
                continue;
            }
            match declared(first) {
                Some(effect) => self.declare(program, first, effect),
                None => {
                    let body = |word| bodies.get(&word).map_or(&[][..], Vec::as_slice);
                    self.settle_effects(program, &component, body);
                    self.settle_needs(program, &component, body);
                }
            }
        }
        self
    }

    /// Forgets the other words.
    pub fn of_only(mut self, words: &BTreeSet<WordId>) -> Self {
        self.effects.retain(|word, _| words.contains(word));
        self.needs.retain(|word, _| words.contains(word));
        self
    }

    fn declare(&mut self, program: &Program, word: WordId, effect: Effect) {
        let mut needs = effect.needs();
        if program.is(word, Known::Throw) || program.is(word, Known::AbortQuote) {
            needs.halting = needs.returning;
        }
        self.effects.insert(word, effect);
        self.needs.insert(word, needs);
    }

    fn settle_effects<'a>(
        &mut self,
        program: &Program,
        component: &Component,
        body: impl Fn(WordId) -> &'a [Step],
    ) {
        for &word in &component.words {
            self.effects.insert(word, Effect::Halts { inputs: 0 });
        }
        for round in 0.. {
            let mut changed = false;
            for &word in &component.words {
                let before = self.of(word);
                if before.change().is_none() {
                    continue;
                }
                let mut effect = self.derive(program, word, body(word));
                if effect != before && round > ROUND_LIMIT + component.words.len() {
                    effect = Effect::Unknown;
                }
                changed |= effect != before;
                self.effects.insert(word, effect);
            }
            if !changed || !component.recursive {
                break;
            }
        }
    }

    /// Each round can only find more paths, so a recursion settles.
    fn settle_needs<'a>(
        &mut self,
        program: &Program,
        component: &Component,
        body: impl Fn(WordId) -> &'a [Step],
    ) {
        loop {
            let mut changed = false;
            for &word in &component.words {
                let needs = self.derive_needs(program, word, body(word));
                changed |= self.needs.insert(word, needs) != Some(needs);
            }
            if !changed || !component.recursive {
                return;
            }
        }
    }

    fn derive_needs(&self, program: &Program, word: WordId, steps: &[Step]) -> Needs {
        let effect = self.of(word);
        match program[word].definition {
            _ if effect.change().is_none() => Needs::default(),
            Definition::Created {
                does: Some(part), ..
            } => self.needs(part).less(1),
            Definition::Colon(_) => {
                let depths = Depths::of(steps, |index| self.change(program, &steps[..=index]));
                let of_step = |index: usize| self.step_needs(program, &steps[..=index]);
                Needs::of(steps, &depths.unwrap_or_default(), of_step)
            }
            _ => effect.needs(),
        }
    }

    /// Those of the last of `steps`, if its effect is known.
    pub(super) fn step_needs(&self, program: &Program, steps: &[Step]) -> Needs {
        match steps.last().map(|step| step.op) {
            Some(Op::Call(word)) if self.of(word).change().is_some() => self.needs(word),
            _ => Needs::to_return(self.change(program, steps).map_or(0, |it| it.takes)),
        }
    }

    pub fn needs(&self, word: WordId) -> Needs {
        self.needs.get(&word).copied().unwrap_or_default()
    }

    /// How many of a word's inputs some call can do without.
    pub fn optional_inputs(&self, word: WordId) -> usize {
        let inputs = self.of(word).counts().map_or(0, |(inputs, _)| inputs);
        inputs.saturating_sub(self.needs(word).least())
    }

    pub fn of(&self, word: WordId) -> Effect {
        self.effects.get(&word).copied().unwrap_or(Effect::Unknown)
    }

    /// Where the paths of an [`Effect::Unbalanced`] word disagree.
    pub fn imbalance(&self, word: WordId) -> Option<&Position> {
        self.imbalances.get(&word)
    }

    fn derive(&mut self, program: &Program, word: WordId, steps: &[Step]) -> Effect {
        match program[word].definition {
            Definition::None => Effect::Unknown,
            Definition::Primitive(primitive) => Effect::of_primitive(primitive),
            Definition::Constant(_) | Definition::Created { does: None, .. } => Effect::fixed(0, 1),
            Definition::Created {
                does: Some(part), ..
            } => match self.of(part) {
                Effect::Fixed { inputs: 0, outputs } => Effect::fixed(0, outputs + 1),
                Effect::Fixed { inputs, outputs } => Effect::fixed(inputs - 1, outputs),
                Effect::Halts { inputs } => Effect::Halts {
                    inputs: inputs.saturating_sub(1),
                },
                Effect::Unbalanced | Effect::Unknown => Effect::Unknown,
            },
            Definition::Colon(_) => self.derive_from_steps(program, word, steps),
        }
    }

    fn derive_from_steps(&mut self, program: &Program, word: WordId, steps: &[Step]) -> Effect {
        if ReturnStackUse::of(program, steps) == ReturnStackUse::ReachesCaller {
            return Effect::Unknown;
        }
        let Some(depths) = Depths::of(steps, |index| self.change(program, &steps[..=index])) else {
            return Effect::Unknown;
        };
        let inputs = depths.reach;
        let first = depths.exits(steps).next().map(|(_, depth)| depth);
        let odd_exit = depths.exits(steps).find(|&(_, depth)| Some(depth) != first);
        if let Some(index) = depths.conflict.or(odd_exit.map(|(index, _)| index)) {
            self.imbalances.insert(word, steps[index].position.clone());
            return Effect::Unbalanced;
        }
        match first {
            Some(depth) => Effect::fixed(inputs, inputs.saturating_add_signed(depth)),
            None => Effect::Halts { inputs },
        }
    }

    /// What the last of `steps` does.
    pub(super) fn change(&self, program: &Program, steps: &[Step]) -> Option<Change> {
        Some(match steps.last()?.op {
            Op::Literal(_) => Change::new(0, 1),
            Op::JumpIfZero(_) | Op::PlusLoop(_) => Change::new(1, 0),
            Op::Do | Op::QuestionDo(_) => Change::new(2, 0),
            Op::Label(_) | Op::Jump(_) | Op::Loop(_) | Op::Exit => Change::new(0, 0),
            Op::Call(word) => match (&program[word].definition, steps) {
                (
                    Definition::Primitive(Primitive::Pick),
                    [
                        ..,
                        Step {
                            op: Op::Literal(cell),
                            ..
                        },
                        _,
                    ],
                ) => {
                    let depth = usize::from(cell.known().filter(|&depth| depth <= PICK_LIMIT)?);
                    Change::new(depth + 2, depth + 2)
                }
                _ => self.of(word).change()?,
            },
        })
    }
}
