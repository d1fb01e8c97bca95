//! Which words lead to which.

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet, VecDeque};

use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;

use crate::compiler::ir::{Byte, Cell, Definition, Op, Origin, Program, WordId};

/// Words that call one another in a circle, or one word that is in no circle.
pub struct Component {
    pub words: Vec<WordId>,
    pub recursive: bool,
}

/// The words that `roots` lead to, callees before their callers.
pub fn components(
    roots: impl IntoIterator<Item = WordId>,
    mut callees: impl FnMut(WordId) -> Vec<WordId>,
) -> Vec<Component> {
    let mut graph = DiGraph::<WordId, ()>::new();
    let mut nodes = BTreeMap::new();
    let mut pending: Vec<_> = roots.into_iter().map(|root| (None, root)).collect();
    while let Some((caller, word)) = pending.pop() {
        let node = *nodes.entry(word).or_insert_with(|| {
            let node = graph.add_node(word);
            pending.extend(callees(word).into_iter().map(|callee| (Some(node), callee)));
            node
        });
        if let Some(caller) = caller {
            graph.add_edge(caller, node, ());
        }
    }
    let component = |members: Vec<_>| Component {
        recursive: members.len() > 1 || graph.contains_edge(members[0], members[0]),
        words: members.iter().map(|&node| graph[node]).collect(),
    };
    kosaraju_scc(&graph).into_iter().map(component).collect()
}

/// One entry for each call in a word's stack code.
pub fn callees(program: &Program, word: WordId) -> Vec<WordId> {
    let steps = program[word].steps().unwrap_or_default();
    let callee = |op: Op| match op {
        Op::Call(callee) => Some(callee),
        _ => None,
    };
    steps.iter().filter_map(|step| callee(step.op)).collect()
}

/// The words that a program may run, by calls or by the execution tokens in its code and data.
#[derive(Default)]
pub struct Reach {
    /// For each word, the one that first leads to it.
    reached_from: BTreeMap<WordId, Option<WordId>>,
    /// The words whose execution tokens occur.
    pub tokens: BTreeSet<WordId>,
}

impl Reach {
    /// It does not look into the words that are `closed`.
    pub fn from(program: &Program, roots: &[WordId], closed: impl Fn(WordId) -> bool) -> Self {
        let mut reach = Self::default();
        let mut seen = BTreeSet::new();
        let mut pending: VecDeque<_> = roots.iter().map(|&root| (None, root)).collect();
        while let Some((from, word)) = pending.pop_front() {
            let Entry::Vacant(entry) = reach.reached_from.entry(word) else {
                continue;
            };
            entry.insert(from);
            if closed(word) {
                continue;
            }
            let (mut cells, mut next) = mentions(program, word);
            while let Some(cell) = cells.pop() {
                let bytes: &[Byte] = match cell.origin {
                    Origin::Xt(target) => {
                        reach.tokens.insert(target);
                        next.push(target);
                        continue;
                    }
                    Origin::Data(id) if seen.insert(cell.origin) => program.memory.object_bytes(id),
                    Origin::Table(id) if seen.insert(cell.origin) => program.memory.table(id),
                    _ => continue,
                };
                cells.extend(bytes.iter().map(|byte| byte.cell()));
            }
            pending.extend(next.into_iter().map(|next| (Some(word), next)));
        }
        reach
    }

    pub fn words(&self) -> impl Iterator<Item = WordId> + '_ {
        self.reached_from.keys().copied()
    }

    pub fn contains(&self, word: WordId) -> bool {
        self.reached_from.contains_key(&word)
    }

    /// A shortest way from a root to `word`.
    pub fn chain(&self, word: WordId) -> Vec<WordId> {
        let earlier = |word: &WordId| *self.reached_from.get(word)?;
        let mut chain: Vec<_> = std::iter::successors(Some(word), earlier).collect();
        chain.reverse();
        chain
    }
}

/// The literals and the callees of a word.
fn mentions(program: &Program, word: WordId) -> (Vec<Cell>, Vec<WordId>) {
    match &program[word].definition {
        Definition::Constant(cell) => (vec![*cell], Vec::new()),
        Definition::Created { body, does } => (vec![*body], Vec::from_iter(*does)),
        Definition::Colon(steps) => {
            let literals = steps.iter().filter_map(|step| match step.op {
                Op::Literal(cell) => Some(cell),
                _ => None,
            });
            (literals.collect(), callees(program, word))
        }
        Definition::None | Definition::Primitive(_) => Default::default(),
    }
}
