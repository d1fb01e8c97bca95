//! The shape of a function's control flow: order, dominators and loops.

use std::collections::BTreeSet;

use petgraph::algo::dominators;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::DfsPostOrder;
use typed_index_collections::{TiSlice, TiVec, ti_vec};

use super::{BlockId, ENTRY, Function};

/// A block and the index of one of its edges.
pub type EdgeId = (BlockId, usize);

pub struct Loop {
    pub header: BlockId,
    pub blocks: BTreeSet<BlockId>,
    pub back_edges: Vec<EdgeId>,
    pub entries: Vec<EdgeId>,
}

pub struct Cfg {
    /// The blocks that can be reached, in reverse postorder.
    pub order: Vec<BlockId>,
    /// The place of each block in `order`.
    pub rank: TiVec<BlockId, usize>,
    pub incoming: TiVec<BlockId, Vec<EdgeId>>,
    pub dominator: TiVec<BlockId, BlockId>,
    /// Each block's interval in a numbering of the dominator tree.
    subtree: TiVec<BlockId, (usize, usize)>,
}

fn node(block: BlockId) -> NodeIndex {
    NodeIndex::new(block.0)
}

fn block_of(node: NodeIndex) -> BlockId {
    BlockId(node.index())
}

impl Cfg {
    pub fn of(function: &Function) -> Self {
        let successors =
            |block: &super::Block| block.exit.edges().iter().map(|edge| edge.to).collect();
        Self::new(&TiVec::from_iter(function.blocks.iter().map(successors)))
    }

    pub fn new(successors: &TiSlice<BlockId, Vec<BlockId>>) -> Self {
        let count = successors.len();
        let mut graph = DiGraph::<(), ()>::with_capacity(count, count * 2);
        (0..count).for_each(|_| _ = graph.add_node(()));
        for (from, targets) in successors.iter_enumerated() {
            for &to in targets.iter().rev() {
                graph.add_edge(node(from), node(to), ());
            }
        }
        let mut search = DfsPostOrder::new(&graph, node(ENTRY));
        let mut order: Vec<_> = std::iter::from_fn(|| search.next(&graph).map(block_of)).collect();
        order.reverse();
        let tree = dominators::simple_fast(&graph, node(ENTRY));
        let mut cfg = Self {
            rank: ti_vec![usize::MAX; count],
            incoming: ti_vec![Vec::new(); count],
            dominator: ti_vec![ENTRY; count],
            subtree: ti_vec![(0, 0); count],
            order,
        };
        for (rank, &block) in cfg.order.iter().enumerate() {
            cfg.rank[block] = rank;
            cfg.dominator[block] = tree
                .immediate_dominator(node(block))
                .map_or(ENTRY, block_of);
            for (side, &to) in successors[block].iter().enumerate() {
                cfg.incoming[to].push((block, side));
            }
        }
        cfg.number_subtrees();
        cfg
    }

    fn number_subtrees(&mut self) {
        let mut sizes = ti_vec![1; self.rank.len()];
        for &block in self.order[1..].iter().rev() {
            sizes[self.dominator[block]] += sizes[block];
        }
        let mut next_free = ti_vec![1; self.rank.len()];
        self.subtree[ENTRY] = (0, sizes[ENTRY]);
        for &block in &self.order[1..] {
            let start = next_free[self.dominator[block]];
            next_free[self.dominator[block]] += sizes[block];
            next_free[block] = start + 1;
            self.subtree[block] = (start, start + sizes[block]);
        }
    }

    pub fn reaches(&self, block: BlockId) -> bool {
        self.rank[block] != usize::MAX
    }

    pub fn dominates(&self, upper: BlockId, lower: BlockId) -> bool {
        let (start, end) = self.subtree[upper];
        (start..end).contains(&self.subtree[lower].0)
    }

    /// Whether an edge goes against the order, as one on every cycle does.
    pub fn retreats(&self, from: BlockId, to: BlockId) -> bool {
        self.rank[to] <= self.rank[from]
    }

    pub fn is_header(&self, block: BlockId) -> bool {
        self.incoming[block]
            .iter()
            .any(|&(from, _)| self.retreats(from, block))
    }

    /// The loops that have one way in, inner before outer.
    pub fn loops(&self) -> Vec<Loop> {
        let natural = |&header: &BlockId| {
            let (back_edges, entries): (Vec<_>, Vec<_>) = self.incoming[header]
                .iter()
                .partition(|(from, _)| self.dominates(header, *from));
            let mut pending: Vec<_> = back_edges.iter().map(|&(from, _)| from).collect();
            pending.first()?;
            let mut blocks = BTreeSet::from([header]);
            while let Some(block) = pending.pop() {
                if blocks.insert(block) {
                    pending.extend(self.incoming[block].iter().map(|&(from, _)| from));
                }
            }
            Some(Loop {
                header,
                blocks,
                back_edges,
                entries,
            })
        };
        self.order.iter().rev().filter_map(natural).collect()
    }

    /// How many loops hold each block.
    pub fn loop_depths(&self) -> TiVec<BlockId, u32> {
        let mut depths = ti_vec![0; self.rank.len()];
        self.loops()
            .iter()
            .flat_map(|found| &found.blocks)
            .for_each(|&block| depths[block] += 1);
        depths
    }
}
