//! Follows addresses and execution tokens through the whole program, and marks each access with
//! the place that it touches.
//!
//! ```example pointers
//! create primes 2 c, 3 c, 5 c,  create flags 3 allot
//! b0:                                │ b0:
//!   v0 = load.byte $8000 [volatile]  │   v0 = load.byte $8000 [volatile]
//!   v1 = add v0, &primes             │   v1 = add v0, &primes
//!   v2 = load.byte v1 [volatile]     │   v2 = load.byte v1 [read-only &primes]
//!   v3 = add v0, &flags              │   v3 = add v0, &flags
//!   store.byte v2, v3 [volatile]     │   store.byte v2, v3 [&flags]
//!   return                           │   return
//! ```
//!
//! An address computed from an object is taken to stay within it. One that the analysis loses
//! sight of, on the real stack for example, leaves its object *exposed*: volatile from then on.

use std::collections::BTreeSet;

use foldhash::{HashMap, HashSet};
use typed_index_collections::TiVec;

use super::objects::Objects;
use super::places::{Points, Usage};
use crate::compiler::ir::index::index_type;
use crate::compiler::ir::{Cell, Origin, TableId, WordId};
use crate::compiler::ssa::{Binary, Exit, Instruction, Module, Op, Operand, Value};
use crate::compiler::stack::calls::components;
use crate::compiler::stack::dispatch::Targets;

/// A value that may point to more things than this exposes the rest.
const TARGET_LIMIT: usize = 96;

/// Stands for every string, and every table that holds only numbers.
const PLAIN_TABLE: Origin = Origin::Table(TableId(u32::MAX));

index_type! {
    /// A value, a constant, or the contents of an object.
    Node, "n"
}
index_type!(RuleId, "r");

/// What flows here is exposed, and what flows from here is raw.
const OUTSIDE: Node = Node(0);

#[derive(Clone, Copy)]
enum Rule {
    Flow {
        from: Node,
        to: Node,
    },
    Sum {
        left: Node,
        right: Node,
        to: Node,
    },
    /// An operand that need not keep its meaning as an address.
    Mix {
        from: Node,
        to: Node,
    },
    Load {
        address: Node,
        to: Node,
    },
    Store {
        from: Node,
        address: Node,
    },
}

pub struct Pointers {
    nodes: TiVec<Node, Points>,
    first_value: HashMap<WordId, Node>,
    /// The words that each site of `execute` may run.
    pub targets: Targets,
    /// The sites at which a token may be one that code outside the functions has seen.
    pub open_sites: BTreeSet<WordId>,
    /// The sites that are given addresses in data space, and no token.
    pub data_sites: BTreeSet<WordId>,
    pub exposed: BTreeSet<Origin>,
}

impl Pointers {
    /// Whether replacing the value by a number would lose track of something.
    pub fn carries_address(&self, word: WordId, value: Value) -> bool {
        !self.nodes[Node(self.first_value[&word].0 + value.0)]
            .targets
            .is_empty()
    }
}

struct Solver<'a> {
    objects: &'a Objects<'a>,
    nodes: TiVec<Node, Points>,
    readers: TiVec<Node, BTreeSet<RuleId>>,
    rules: TiVec<RuleId, Rule>,
    pending: BTreeSet<RuleId>,
    constants: HashMap<Cell, Node>,
    contents: HashMap<Origin, Node>,
    results: HashMap<(WordId, usize), Node>,
    first_value: HashMap<WordId, Node>,
    exposed: BTreeSet<Origin>,
}

pub fn run(module: &mut Module, objects: &Objects) -> Pointers {
    let mut solver = Solver {
        objects,
        nodes: TiVec::new(),
        readers: TiVec::new(),
        rules: TiVec::new(),
        pending: BTreeSet::new(),
        constants: HashMap::default(),
        contents: HashMap::default(),
        results: HashMap::default(),
        first_value: HashMap::default(),
        exposed: BTreeSet::new(),
    };
    solver.add_nodes(1);
    solver.nodes[OUTSIDE].raw = true;
    for (&word, function) in &module.functions {
        let first = solver.add_nodes(function.value_count);
        solver.first_value.insert(word, first);
    }
    module
        .exposed
        .iter()
        .for_each(|&id| solver.expose(Origin::Data(id)));
    (module.dispatch.named_by_code.iter()).for_each(|&word| solver.expose(Origin::Xt(word)));
    module
        .functions
        .keys()
        .for_each(|&word| solver.add_function(module, word));
    solver.solve();
    let data_sites = solver.expose_executed_data(module);
    let (targets, open_sites) = solver.dispatch_targets(module);
    solver.mark_places(module);
    Pointers {
        nodes: solver.nodes,
        first_value: solver.first_value,
        exposed: solver.exposed,
        targets,
        open_sites,
        data_sites,
    }
}

impl Solver<'_> {
    fn solve(&mut self) {
        while let Some(rule) = self.pending.pop_first() {
            self.apply(rule);
        }
    }

    fn add_nodes(&mut self, count: usize) -> Node {
        let first = self.nodes.len();
        self.nodes.resize(first + count, Points::default());
        self.readers.resize(first + count, BTreeSet::new());
        Node(first)
    }

    fn add_rule(&mut self, rule: Rule) {
        let sources = match rule {
            Rule::Flow { from, .. } | Rule::Mix { from, .. } | Rule::Load { address: from, .. } => {
                [from; 2]
            }
            Rule::Sum { left, right, .. } => [left, right],
            Rule::Store { from, address } => [from, address],
        };
        for source in sources.into_iter().filter(|&source| source != OUTSIDE) {
            self.readers[source].insert(self.rules.next_key());
        }
        self.pending.insert(self.rules.next_key());
        self.rules.push(rule);
    }

    fn flow(&mut self, from: Node, to: Node) {
        self.add_rule(Rule::Flow { from, to });
    }

    fn points_of(&self, cell: Cell, targets: Vec<Origin>) -> Points {
        let plain = |origin| {
            self.objects
                .contents(origin)
                .iter()
                .all(|byte| byte.cell().origin == Origin::Number)
        };
        let merged = |origin| match origin {
            Origin::Table(_) if plain(origin) => PLAIN_TABLE,
            _ => origin,
        };
        Points {
            raw: targets.is_empty() || self.objects.is_stray(cell),
            targets: targets.into_iter().map(merged).collect(),
        }
    }

    fn node(&mut self, word: WordId, operand: Operand) -> Node {
        match operand {
            Operand::Value(value) => Node(self.first_value[&word].0 + value.0),
            Operand::Constant(cell) => self.constant(cell),
        }
    }

    fn constant(&mut self, cell: Cell) -> Node {
        if cell.origin == Origin::Number {
            return OUTSIDE;
        }
        if !self.constants.contains_key(&cell) {
            let node = self.add_nodes(1);
            self.nodes[node] = self.points_of(cell, self.objects.pointees(cell));
            self.constants.insert(cell, node);
        }
        self.constants[&cell]
    }

    /// The node for the address of a load or store.
    fn address(&mut self, word: WordId, instruction: &Instruction) -> Option<Node> {
        let (Op::Load(access) | Op::Store(access)) = instruction.op else {
            return None;
        };
        let operand = *instruction.arguments.last()?;
        let Some(cell) = operand
            .constant()
            .filter(|cell| cell.origin != Origin::Number)
        else {
            return Some(self.node(word, operand));
        };
        let node = self.add_nodes(1);
        self.nodes[node] = self.points_of(cell, self.objects.touched(cell, access.width as u16));
        Some(node)
    }

    fn content(&mut self, origin: Origin) -> Node {
        if origin == PLAIN_TABLE || !matches!(origin, Origin::Data(_) | Origin::Table(_)) {
            return OUTSIDE;
        }
        if !self.contents.contains_key(&origin) {
            let node = self.add_nodes(1);
            self.contents.insert(origin, node);
            let cells = self.objects.contents(origin).iter().map(|byte| byte.cell());
            let sources: BTreeSet<_> = cells.map(|cell| self.constant(cell)).collect();
            sources
                .into_iter()
                .for_each(|source| self.flow(source, node));
        }
        self.contents[&origin]
    }

    fn result(&mut self, word: WordId, index: usize) -> Node {
        if !self.results.contains_key(&(word, index)) {
            let node = self.add_nodes(1);
            self.results.insert((word, index), node);
        }
        self.results[&(word, index)]
    }

    fn expose(&mut self, origin: Origin) {
        if self.exposed.insert(origin) {
            let content = self.content(origin);
            self.flow(content, OUTSIDE);
            self.flow(OUTSIDE, content);
        }
    }

    fn add_function(&mut self, module: &Module, word: WordId) {
        let function = &module.functions[&word];
        for block in &function.blocks {
            block
                .instructions
                .iter()
                .for_each(|instruction| self.add_instruction(module, word, instruction));
            for edge in block.exit.edges() {
                for (&argument, &parameter) in
                    edge.arguments.iter().zip(&function[edge.to].parameters)
                {
                    let (from, to) = (self.node(word, argument), self.node(word, parameter.into()));
                    self.flow(from, to);
                }
            }
            if let Exit::Return(operands) = &block.exit {
                for (index, &operand) in operands.iter().enumerate() {
                    let (from, to) = (self.node(word, operand), self.result(word, index));
                    self.flow(from, to);
                }
            }
        }
    }

    fn add_instruction(&mut self, module: &Module, word: WordId, instruction: &Instruction) {
        let inputs: Vec<_> = instruction
            .arguments
            .iter()
            .map(|&operand| self.node(word, operand))
            .collect();
        let outputs: Vec<_> = instruction
            .results
            .iter()
            .map(|&value| self.node(word, value.into()))
            .collect();
        match (instruction.op, self.address(word, instruction)) {
            (Op::Load(_), Some(address)) => self.add_rule(Rule::Load {
                address,
                to: outputs[0],
            }),
            (Op::Store(_), Some(address)) => self.add_rule(Rule::Store {
                from: inputs[0],
                address,
            }),
            (Op::Copy | Op::Renew, _) => self.flow(inputs[0], outputs[0]),
            (Op::Binary(Binary::Add), _) => {
                self.add_rule(Rule::Sum {
                    left: inputs[0],
                    right: inputs[1],
                    to: outputs[0],
                });
            }
            (Op::Binary(Binary::Subtract), _) => {
                self.flow(inputs[0], outputs[0]);
                self.add_rule(Rule::Mix {
                    from: inputs[1],
                    to: outputs[0],
                });
            }
            (Op::PushReturn, _) => self.flow(inputs[0], OUTSIDE),
            (Op::Call(_) | Op::Dispatch(_), _) => {
                for callee in module.callees(&instruction.op) {
                    let Some(function) = module.functions.get(&callee) else {
                        continue;
                    };
                    for (&from, &parameter) in inputs.iter().zip(function.parameters()) {
                        let to = self.node(callee, parameter.into());
                        self.flow(from, to);
                    }
                    for (index, &to) in outputs.iter().enumerate() {
                        let from = self.result(callee, index);
                        self.flow(from, to);
                    }
                }
            }
            (op, _) => {
                for &to in &outputs {
                    self.flow(OUTSIDE, to);
                    if matches!(op, Op::Binary(_) | Op::WideMultiply | Op::Divide) {
                        inputs
                            .iter()
                            .for_each(|&from| self.add_rule(Rule::Mix { from, to }));
                    }
                }
            }
        }
    }

    fn merge(&mut self, from: Node, raw: bool, to: Node) {
        let known = |origin: &&Origin| self.nodes[to].targets.contains(origin);
        let news: Vec<_> = self.nodes[from]
            .targets
            .iter()
            .filter(|origin| !known(origin))
            .copied()
            .collect();
        let before = (self.nodes[to].targets.len(), self.nodes[to].raw);
        self.nodes[to].raw |= raw;
        for origin in news {
            if to != OUTSIDE && self.nodes[to].targets.len() < TARGET_LIMIT {
                self.nodes[to].targets.insert(origin);
            } else {
                self.nodes[to].raw = true;
                self.expose(origin);
            }
        }
        if before != (self.nodes[to].targets.len(), self.nodes[to].raw) {
            self.pending.extend(&self.readers[to]);
        }
    }

    /// The nodes for what an address may hold.
    fn behind(&mut self, address: Node) -> Vec<Node> {
        let Points { targets, raw } = self.nodes[address].clone();
        let contents = targets.into_iter().map(|origin| self.content(origin));
        contents.chain(raw.then_some(OUTSIDE)).collect()
    }

    fn apply(&mut self, rule: RuleId) {
        match self.rules[rule] {
            Rule::Flow { from, to } => self.merge(from, self.nodes[from].raw, to),
            Rule::Mix { from, to } => self.merge(from, !self.nodes[from].targets.is_empty(), to),
            Rule::Sum { left, right, to } => {
                let raw = self.nodes[left].raw && self.nodes[right].raw;
                self.merge(left, raw, to);
                self.merge(right, raw, to);
            }
            Rule::Load { address, to } => {
                for content in self.behind(address) {
                    self.readers[content].insert(rule);
                    self.merge(content, self.nodes[content].raw, to);
                }
            }
            Rule::Store { from, address } => {
                for content in self.behind(address) {
                    self.merge(from, self.nodes[from].raw, content);
                }
            }
        }
    }

    /// Each site of `execute`, with the node of its token.
    fn sites(&mut self, module: &Module) -> Vec<(WordId, Node)> {
        let mut sites = Vec::new();
        for (&word, function) in &module.functions {
            for instruction in function.instructions() {
                if let (Op::Dispatch(site) | Op::Try(site), Some(&last)) =
                    (instruction.op, instruction.arguments.last())
                {
                    sites.push((site, self.node(word, last)));
                }
            }
        }
        sites
    }

    /// Data that is run as machine code may use all that it holds. Gives the sites that run it.
    fn expose_executed_data(&mut self, module: &Module) -> BTreeSet<WordId> {
        let mut sites = self.sites(module);
        sites.retain(|&(_, node)| {
            let Points { targets, raw } = &self.nodes[node];
            !raw && !targets.is_empty() && targets.iter().filter_map(token).next().is_none()
        });
        for &(_, node) in &sites {
            self.flow(node, OUTSIDE);
            self.flow(OUTSIDE, node);
        }
        self.solve();
        sites.into_iter().map(|(site, _)| site).collect()
    }

    fn dispatch_targets(&mut self, module: &Module) -> (Targets, BTreeSet<WordId>) {
        let (mut targets, mut open_sites) = (Targets::new(), BTreeSet::new());
        for (site, node) in self.sites(module) {
            let words = targets.entry(site).or_default();
            words.extend(self.nodes[node].targets.iter().filter_map(token));
            if self.nodes[node].raw {
                words.extend(self.exposed.iter().filter_map(token));
                open_sites.insert(site);
            }
        }
        (targets, open_sites)
    }

    fn mark_places(&mut self, module: &mut Module) {
        let callees = |word: WordId| {
            let instructions = module
                .functions
                .get(&word)
                .into_iter()
                .flat_map(|function| function.instructions());
            instructions
                .flat_map(|instruction| module.callees(&instruction.op))
                .collect()
        };
        let in_handler = components(module.interrupt, callees).into_iter();
        let in_handler: HashSet<_> = in_handler.flat_map(|component| component.words).collect();
        let mut usage = Usage::default();
        let mut accesses = Vec::new();
        for (&word, function) in &module.functions {
            for instruction in function.instructions() {
                if let Some(node) = self.address(word, instruction) {
                    usage.add(
                        &self.nodes[node],
                        matches!(instruction.op, Op::Store(_)),
                        in_handler.contains(&word),
                    );
                    accesses.push(node);
                }
            }
        }
        let blocks = module
            .functions
            .values_mut()
            .flat_map(|function| &mut function.blocks);
        let ops = blocks
            .flat_map(|block| &mut block.instructions)
            .map(|instruction| &mut instruction.op);
        let places = ops.filter_map(|op| match op {
            Op::Load(access) | Op::Store(access) => Some(&mut access.place),
            _ => None,
        });
        for (place, node) in places.zip(accesses) {
            *place = usage.place(&self.nodes[node], &self.exposed);
        }
    }
}

fn token(origin: &Origin) -> Option<WordId> {
    match *origin {
        Origin::Xt(word) => Some(word),
        _ => None,
    }
}
