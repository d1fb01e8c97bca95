//! Carries ranges between functions: through parameters, results and variables.
//!
//! ```text
//! : try  dup 7 = if drop exit then  1+ recurse ;   0 try       the parameter is 0 to 7
//! 12 0 do i row ! loop                                         `row @` is 0 to 11
//! ```

use std::collections::{BTreeMap, BTreeSet};

use foldhash::HashMap;

use super::facts::{Facts, Surroundings};
use super::range::Range;
use crate::compiler::ir::{Byte, Memory, ObjectId, WordId};
use crate::compiler::ssa::{Access, BlockId, Exit, Instruction, Module, Op, Operand, Place, Width};

/// Times that a summary may grow before it is widened, and before all is given up.
const PATIENCE: (usize, usize) = (3, 8);

/// Sweeps over the program after which whatever still grows is given up.
const SWEEP_LIMIT: usize = 10;

#[derive(Clone, Copy, Default)]
struct Summary {
    range: Option<Range>,
    growths: usize,
}

impl Summary {
    /// Gives whether it changed.
    fn add(&mut self, range: Range, stops: &[u16], impatient: bool) -> bool {
        let Some(old) = self.range else {
            self.range = Some(range);
            return true;
        };
        if old.join(range) == old {
            return false;
        }
        self.growths += 1;
        self.range = Some(match self.growths {
            count if impatient || count > PATIENCE.1 => Range::FULL,
            count if count > PATIENCE.0 => old.widen(range, stops),
            _ => old.join(range),
        });
        true
    }
}

/// The ranges of each function's results. They come from an earlier analysis and stay true.
pub type Results = HashMap<WordId, Vec<Range>>;

pub struct Ranges {
    pub facts: BTreeMap<WordId, Facts>,
    /// What the next analysis may assume.
    pub results: Results,
}

struct Known<'a> {
    memory: &'a Memory,
    results: &'a Results,
    parameters: HashMap<(WordId, usize), Summary>,
    /// Of an object's bytes, and of its cells at even offsets.
    contents: HashMap<(ObjectId, Width), Summary>,
}

struct Within<'a>(&'a Known<'a>, WordId);

impl Surroundings for Within<'_> {
    fn parameter(&self, index: usize) -> Option<Range> {
        self.0.parameters.get(&(self.1, index))?.range
    }

    fn result(
        &self,
        facts: &Facts,
        block: BlockId,
        instruction: &Instruction,
        index: usize,
    ) -> Range {
        match instruction.op {
            Op::Call(callee) => self
                .0
                .results
                .get(&callee)
                .and_then(|ranges| ranges.get(index))
                .copied()
                .unwrap_or(Range::FULL),
            Op::Load(access) => {
                let aligned = |&id: &ObjectId| {
                    self.0
                        .is_aligned(facts, block, access, instruction.arguments[0], id)
                };
                let content = tracked(access)
                    .filter(aligned)
                    .and_then(|id| self.0.contents[&(id, access.width)].range);
                content
                    .and_then(|range| range.meet(any(access.width)))
                    .unwrap_or(any(access.width))
            }
            _ => Range::FULL,
        }
    }
}

fn any(width: Width) -> Range {
    if width == Width::Byte {
        Range::BYTE
    } else {
        Range::FULL
    }
}

/// The object of an access, if every store to that object names it too.
fn tracked(access: Access) -> Option<ObjectId> {
    access
        .place
        .object()
        .filter(|_| !matches!(access.place, Place::Object { shared: true, .. }))
}

impl Known<'_> {
    fn is_aligned(
        &self,
        facts: &Facts,
        block: BlockId,
        access: Access,
        address: Operand,
        id: ObjectId,
    ) -> bool {
        let (index, base) = match (address, facts.definitions.offset(address)) {
            (Operand::Constant(cell), _) => (Range::exactly(0), cell.value),
            (_, Some((index, cell))) => (facts.at(index, block), cell.value),
            _ => (facts.at(address, block), 0),
        };
        let start = self.memory.object(id).addresses.start as u16;
        access.width == Width::Byte || index.zeros & 1 == 1 && (base ^ start) & 1 == 0
    }

    fn initial(&self, id: ObjectId, width: Width) -> Summary {
        let range = |bytes: &[Byte]| match bytes.iter().all(|byte| byte.cell().known().is_some()) {
            true => Range::exactly(
                bytes
                    .iter()
                    .rev()
                    .fold(0, |sum, byte| sum << 8 | u16::from(byte.value())),
            ),
            false => any(width),
        };
        let ranges = self
            .memory
            .object_bytes(id)
            .chunks(width as usize)
            .map(range);
        Summary {
            range: ranges.reduce(Range::join),
            growths: 0,
        }
    }
}

pub fn run(module: &Module, memory: &Memory, results: &Results) -> Ranges {
    let mut known = Known {
        memory,
        results,
        parameters: HashMap::default(),
        contents: HashMap::default(),
    };
    let mut readers = HashMap::<ObjectId, BTreeSet<WordId>>::default();
    for (&word, function) in &module.functions {
        for instruction in function.instructions() {
            if let Op::Load(access) = instruction.op
                && let Some(id) = tracked(access)
            {
                readers.entry(id).or_default().insert(word);
                if !known.contents.contains_key(&(id, access.width)) {
                    known
                        .contents
                        .insert((id, access.width), known.initial(id, access.width));
                }
            }
        }
    }
    for entry in module
        .dispatch
        .entries
        .values()
        .copied()
        .chain(module.roots.iter().copied())
    {
        for index in 0..module
            .functions
            .get(&entry)
            .map_or(0, |function| function.parameters().len())
        {
            known.parameters.entry((entry, index)).or_default().range = Some(Range::FULL);
        }
    }
    let mut facts: BTreeMap<_, _> = module
        .functions
        .iter()
        .map(|(&word, function)| (word, Facts::new(function)))
        .collect();
    let order: Vec<_> = module
        .call_order()
        .into_iter()
        .rev()
        .flat_map(|component| component.words)
        .collect();
    let mut stale: BTreeSet<_> = order.iter().copied().collect();
    let mut sweeps = 0;
    while !stale.is_empty() {
        sweeps += 1;
        for &word in &order {
            if stale.remove(&word) {
                let function = &module.functions[&word];
                facts
                    .entry(word)
                    .and_modify(|facts| facts.solve(function, &Within(&known, word)));
                stale.extend(publish(
                    module,
                    word,
                    &facts,
                    &mut known,
                    &readers,
                    sweeps > SWEEP_LIMIT,
                ));
            }
        }
    }
    let results = facts
        .iter()
        .map(|(&word, facts)| (word, returned(module, word, facts)))
        .collect();
    Ranges { facts, results }
}

/// Adds what a function passes and stores, and gives the functions that this concerns.
fn publish(
    module: &Module,
    word: WordId,
    all: &BTreeMap<WordId, Facts>,
    known: &mut Known,
    readers: &HashMap<ObjectId, BTreeSet<WordId>>,
    impatient: bool,
) -> Vec<WordId> {
    let facts = &all[&word];
    let mut concerned = Vec::new();
    let blocks = module.functions[&word]
        .blocks
        .iter_enumerated()
        .filter(|(id, _)| facts.reached[*id]);
    for (block, instruction) in blocks.flat_map(|(id, block)| {
        block
            .instructions
            .iter()
            .map(move |instruction| (id, instruction))
    }) {
        let range = |index: usize| facts.at(instruction.arguments[index], block);
        match instruction.op {
            Op::Call(callee) => {
                for (index, &parameter) in module.functions[&callee].parameters().iter().enumerate()
                {
                    let summary = known.parameters.entry((callee, index)).or_default();
                    concerned.extend(
                        summary
                            .add(range(index), all[&callee].stops(parameter), impatient)
                            .then_some(callee),
                    );
                }
            }
            Op::Store(access) => {
                let Some(id) = tracked(access) else {
                    continue;
                };
                let aligned = known.is_aligned(facts, block, access, instruction.arguments[1], id);
                for width in [Width::Byte, Width::Cell] {
                    let stored = if aligned && width == access.width {
                        range(0)
                    } else {
                        Range::FULL
                    };
                    let stored = if width == Width::Byte && !stored.is_byte() {
                        Range::BYTE
                    } else {
                        stored
                    };
                    let summary = known.contents.get_mut(&(id, width));
                    if summary.is_some_and(|summary| summary.add(stored, &[], impatient)) {
                        concerned.extend(&readers[&id]);
                    }
                }
            }
            _ => {}
        }
    }
    concerned
}

fn returned(module: &Module, word: WordId, facts: &Facts) -> Vec<Range> {
    let blocks = module.functions[&word]
        .blocks
        .iter_enumerated()
        .filter(|(id, _)| facts.reached[*id]);
    let returns = blocks.filter_map(|(id, block)| match &block.exit {
        Exit::Return(operands) => Some(
            operands
                .iter()
                .map(|&operand| facts.at(operand, id))
                .collect(),
        ),
        _ => None,
    });
    let join =
        |a: Vec<Range>, b: Vec<Range>| a.into_iter().zip(b).map(|(a, b)| a.join(b)).collect();
    returns.reduce(join).unwrap_or_default()
}
