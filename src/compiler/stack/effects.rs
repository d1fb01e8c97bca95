//! Infers what each word does to the data stack.
//!
//! ```text
//! : a  over + ;             Fixed { inputs: 2, outputs: 2 }
//! : b  drop begin again ;   Halts { inputs: 1 }
//! : c  if 1 then ;          Unbalanced
//! : d  c execute ;          Unknown
//! ```

use foldhash::{HashMap, HashSet};

use super::calls::components;
use super::depths::{Change, Depths};
use super::return_stack::ReturnStackUse;
use super::{idioms, label_places};
use crate::compiler::ir::{Definition, Label, Op, Primitive, Program, StackComment, Step, WordId};
use crate::source::Position;

/// The deepest `pick` that counts as a shuffle.
pub const PICK_LIMIT: u16 = 31;

/// Rounds after which the effect of a recursion is taken to grow without end.
const ROUND_LIMIT: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    /// `inputs` counts every cell that the word touches.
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

    fn of_primitive(primitive: Primitive) -> Self {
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

#[derive(Default)]
pub struct Effects {
    effects: HashMap<WordId, Effect>,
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
        let mut bodies = HashMap::default();
        let order = components(roots, |word| {
            if declared(word).is_some() {
                return Vec::new();
            }
            if let Definition::Created { does, .. } = program[word].definition {
                return Vec::from_iter(does);
            }
            let steps = idioms::steps_of(program, word).unwrap_or_default();
            let callees = steps.iter().filter_map(|step| match step.op {
                Op::Call(callee) => Some(callee),
                _ => None,
            });
            let callees = callees.collect();
            bodies.insert(word, steps);
            callees
        });
        let mut effects = Self::default();
        for component in order {
            for &word in &component.words {
                effects.effects.insert(word, Effect::Halts { inputs: 0 });
            }
            for round in 0.. {
                let mut changed = false;
                for &word in &component.words {
                    let before = effects.of(word);
                    if before.change().is_none() {
                        continue;
                    }
                    let steps = bodies.get(&word).map_or(&[][..], Vec::as_slice);
                    let mut effect =
                        declared(word).unwrap_or_else(|| effects.derive(program, word, steps));
                    if effect != before && round > ROUND_LIMIT + component.words.len() {
                        effect = Effect::Unknown;
                    }
                    changed |= effect != before;
                    effects.effects.insert(word, effect);
                }
                if !changed || !component.recursive {
                    break;
                }
            }
        }
        effects
    }

    pub fn of(&self, word: WordId) -> Effect {
        self.effects.get(&word).copied().unwrap_or(Effect::Unknown)
    }

    /// Where the paths of an [`Effect::Unbalanced`] word disagree.
    pub fn imbalance(&self, word: WordId) -> Option<&Position> {
        self.imbalances.get(&word)
    }

    /// The labels that paths may come to with different depths, in a word of unknown effect.
    pub fn uneven_labels(&self, program: &Program, steps: &[Step]) -> HashSet<Label> {
        let (places, mut uneven) = (label_places(steps), HashSet::default());
        while let Some(label) = self.next_uneven(program, steps, &places, &uneven) {
            uneven.insert(label);
        }
        uneven
    }

    fn next_uneven(
        &self,
        program: &Program,
        steps: &[Step],
        places: &HashMap<Label, usize>,
        uneven: &HashSet<Label>,
    ) -> Option<Label> {
        // A depth counts from the last step after which it was unknown.
        let mut depths = HashMap::<Label, (usize, isize)>::default();
        let mut pending = vec![(0, (usize::MAX, 0))];
        while let Some((index, mut depth)) = pending.pop() {
            let Some(step) = steps.get(index) else {
                continue;
            };
            if let Op::Label(label) = step.op {
                if uneven.contains(&label) {
                    depth = (index, 0);
                }
                match depths.insert(label, depth) {
                    None => {}
                    Some(earlier) if earlier != depth => return Some(label),
                    Some(_) => continue,
                }
            } else {
                depth = match self.change(program, &steps[..=index]) {
                    Some(Change { gives: None, .. }) => continue,
                    Some(Change {
                        takes,
                        gives: Some(gives),
                    }) => (depth.0, depth.1 + gives as isize - takes as isize),
                    None => (index, 0),
                };
                pending.extend(step.op.label().map(|label| (places[&label], depth)));
            }
            if !matches!(step.op, Op::Jump(_) | Op::Exit) {
                pending.push((index + 1, depth));
            }
        }
        None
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
    fn change(&self, program: &Program, steps: &[Step]) -> Option<Change> {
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
