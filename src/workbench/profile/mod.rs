//! Exact cycles and calls for each word.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ops::ControlFlow;

use foldhash::HashMap;

use super::calls::{CallStack, Callee, Listener, Moment};
use super::code_map::CodeMap;
use super::{KeySource, Pause, Session};
use crate::emulator::{Memory, Observer, Registers};
use crate::source::Position;

/// Past this many distinct chains of calls, a new one counts as a call from the top.
const NODE_LIMIT: usize = 100_000;
const ROOT: usize = 0;

pub struct Profiler {
    calls: CallStack,
    tree: CallTree,
    places: Option<Places>,
}

/// Cycles by address in the user's code. Those of the library go to the address that called it.
struct Places {
    cycles: Vec<u64>,
    current: Option<u16>,
    booked: u64,
}

/// One node for each chain of calls. A word that calls itself stays in its node.
struct CallTree {
    nodes: Vec<Node>,
    accounts: Vec<Account>,
    account_of: HashMap<Callee, usize>,
    /// The active nodes, outermost first.
    path: Vec<usize>,
    /// The cycles up to here have been booked.
    booked: u64,
}

#[derive(Default)]
struct Node {
    account: usize,
    own: u64,
    children: Vec<(Callee, usize)>,
}

#[derive(Default)]
struct Account {
    /// `None` for all that runs outside the user's words.
    callee: Option<Callee>,
    calls: u64,
    inclusive: u64,
    /// Only the outermost of recursive calls adds to `inclusive`.
    active: u32,
    since: u64,
}

#[derive(Clone, Debug)]
pub struct Row {
    pub name: String,
    pub position: Option<Position>,
    pub calls: u64,
    pub own: u64,
    pub inclusive: u64,
}

pub struct Profile {
    /// The costliest first. Their own cycles add up to `total`.
    pub rows: Vec<Row>,
    pub total: u64,
    /// Each chain of calls, outermost first, as indexes into `names`, with its own cycles.
    pub chains: Vec<(Vec<usize>, u64)>,
    pub names: Vec<String>,
    /// Source lines with their cycles, the costliest first; empty unless they were counted.
    pub lines: Vec<(Position, u64)>,
}

impl Profiler {
    pub fn new(session: &Session) -> Self {
        Self {
            calls: CallStack::new(session.target()),
            places: None,
            tree: CallTree {
                nodes: vec![Node::default()],
                accounts: vec![Account::default()],
                account_of: HashMap::default(),
                path: Vec::new(),
                booked: 0,
            },
        }
    }

    /// Also counts the cycles of each source line, which takes longer.
    pub fn count_lines(&mut self, session: &mut Session) {
        session.map_source();
        self.places = Some(Places {
            cycles: vec![0; 1 << 16],
            current: None,
            booked: 0,
        });
    }

    /// Stands in for `Session::advance`.
    pub fn advance(
        &mut self,
        session: &mut Session,
        keys: &mut dyn KeySource,
        limit: u64,
    ) -> Pause {
        session.advance_by(keys, |machine, console, scene| {
            let (profiler, code) = (&mut *self, scene.code);
            machine.run_observed(console, limit, &mut Sampler { profiler, code })
        })
    }

    pub fn finish(mut self, session: &Session) -> Profile {
        let (total, code) = (session.machine.cycles(), session.code());
        self.calls.truncate(0, total, &mut self.tree);
        let tree = &mut self.tree;
        tree.book(total);
        (tree.accounts[ROOT].calls, tree.accounts[ROOT].inclusive) = (1, total);
        let outside = match session.target().is_resident() {
            true => "(interpreter)",
            false => "(start-up)",
        };
        let row = |account: &Account| Row {
            name: account.callee.map_or(outside.into(), |it| it.name(code)),
            position: match account.callee {
                Some(Callee::Word(id)) => code.routine(id).position.clone(),
                _ => None,
            },
            calls: account.calls,
            own: 0,
            inclusive: account.inclusive,
        };
        let mut rows: Vec<Row> = tree.accounts.iter().map(row).collect();
        for node in &tree.nodes {
            rows[node.account].own += node.own;
        }
        let names = rows.iter().map(|row| row.name.clone()).collect();
        rows.sort_by_key(|row| Reverse((row.own, row.inclusive)));
        Profile {
            rows,
            total,
            chains: tree.chains(),
            names,
            lines: self
                .places
                .map(|places| places.by_line(code))
                .unwrap_or_default(),
        }
    }
}

impl Places {
    fn book(&mut self, calls: &CallStack, cycles: u64) {
        if let Some(address) = self.current {
            self.cycles[usize::from(address)] += cycles - self.booked;
        }
        self.booked = cycles;
        self.current = calls.user_place().or(calls.floor().and(self.current));
    }

    /// Inlined code of the library counts with the user's line before it.
    fn by_line(&self, code: &CodeMap) -> Vec<(Position, u64)> {
        let mut lines: BTreeMap<_, (&Position, u64)> = BTreeMap::new();
        for (address, &cycles) in (0..=u16::MAX).zip(&self.cycles).filter(|it| *it.1 > 0) {
            if let Some(at) = code.position_at(address) {
                lines.entry((at.file.name(), at.line)).or_insert((at, 0)).1 += cycles;
            }
        }
        let mut lines =
            Vec::from_iter(lines.into_values().map(|(at, cycles)| (at.clone(), cycles)));
        lines.sort_by_key(|line| Reverse(line.1));
        lines
    }
}

impl CallTree {
    #[inline]
    fn current(&self) -> usize {
        self.path.last().copied().unwrap_or(ROOT)
    }

    #[inline]
    fn book(&mut self, cycles: u64) {
        let node = self.current();
        self.nodes[node].own += cycles - self.booked;
        self.booked = cycles;
    }

    fn child(&mut self, parent: usize, callee: Callee) -> usize {
        let children = &mut self.nodes[parent].children;
        if let Some(found) = children.iter().position(|child| child.0 == callee) {
            // Frequent callees drift to the front.
            children.swap(found, found / 2);
            return children[found / 2].1;
        }
        let account = *self.account_of.entry(callee).or_insert_with(|| {
            self.accounts.push(Account {
                callee: Some(callee),
                ..Account::default()
            });
            self.accounts.len() - 1
        });
        let node = if self.nodes[parent].account == account {
            parent
        } else if self.nodes.len() >= NODE_LIMIT && parent != ROOT {
            return self.child(ROOT, callee);
        } else {
            self.nodes.push(Node {
                account,
                ..Node::default()
            });
            self.nodes.len() - 1
        };
        self.nodes[parent].children.push((callee, node));
        node
    }

    fn chains(&self) -> Vec<(Vec<usize>, u64)> {
        let mut chains = Vec::new();
        let mut pending = vec![(ROOT, vec![ROOT])];
        while let Some((index, chain)) = pending.pop() {
            let node = &self.nodes[index];
            for &(_, child) in node.children.iter().filter(|child| child.1 != index) {
                pending.push((child, [&chain[..], &[self.nodes[child].account]].concat()));
            }
            chains.push((chain, node.own));
        }
        chains
    }
}

impl Listener for CallTree {
    #[inline]
    fn enter(&mut self, callee: Callee, cycles: u64) {
        if callee == Callee::Helper {
            return;
        }
        self.book(cycles);
        let node = self.child(self.current(), callee);
        self.path.push(node);
        let account = &mut self.accounts[self.nodes[node].account];
        account.calls += 1;
        account.active += 1;
        if account.active == 1 {
            account.since = cycles;
        }
    }

    #[inline]
    fn leave(&mut self, callee: Callee, cycles: u64) {
        if callee == Callee::Helper {
            return;
        }
        self.book(cycles);
        let node = self.path.pop().unwrap_or(ROOT);
        let account = &mut self.accounts[self.nodes[node].account];
        account.active -= 1;
        if account.active == 0 {
            account.inclusive += cycles - account.since;
        }
    }
}

struct Sampler<'a> {
    profiler: &'a mut Profiler,
    code: &'a CodeMap,
}

impl Observer for Sampler<'_> {
    #[inline(always)]
    fn instruction(
        &mut self,
        registers: &Registers,
        opcode: u8,
        cycles: u64,
        memory: &Memory,
    ) -> ControlFlow<()> {
        let now = Moment::new(registers, opcode, cycles, memory, self.code);
        self.profiler.calls.observe(now, &mut self.profiler.tree);
        if let Some(places) = &mut self.profiler.places {
            places.book(&self.profiler.calls, cycles);
        }
        ControlFlow::Continue(())
    }

    fn interrupt(&mut self, registers: &Registers, cycles: u64) {
        let Profiler { calls, tree, .. } = self.profiler;
        calls.interrupt(registers, cycles, tree);
    }
}
