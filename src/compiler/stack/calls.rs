//! Which words lead to which.

use std::collections::{BTreeMap, BTreeSet};

use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;

use crate::compiler::ir::{Op, Program, Reach, Step, WordId};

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
    called_by(program[word].steps().unwrap_or_default()).collect()
}

pub fn called_by(steps: &[Step]) -> impl Iterator<Item = WordId> + '_ {
    steps.iter().filter_map(|step| match step.op {
        Op::Call(callee) => Some(callee),
        _ => None,
    })
}

/// The words whose execution tokens are literals there.
pub fn tokens_in(steps: &[Step]) -> impl Iterator<Item = WordId> + '_ {
    steps.iter().filter_map(|step| match step.op {
        Op::Literal(cell) => cell.word(),
        _ => None,
    })
}

/// The words whose tokens the user's words, or the data, can get hold of.
pub fn tokens_taken(program: &Program) -> BTreeSet<WordId> {
    let users = program.ids().filter(|&word| program[word].module.is_none());
    let reach = Reach::of_forth(program, &Vec::from_iter(users), |word| {
        program[word].module.is_some() && program[word].steps().is_some()
    });
    let stored = program.memory.written();
    let stored = stored.flat_map(|(_, byte)| program.memory.derived.leaves(byte.cell()));
    let stored = stored.filter_map(|cell| cell.without_offset().0.word());
    reach.tokens().chain(stored).collect()
}
