//! Which objects a constant may point into, and what a program keeps alive.
//!
//! ```example prune
//! root start-here      │ root start-here
//! function start-here  │ function start-here
//! b0:                  │ b0:
//!   return             │   return
//! function left-over   │
//! b0:                  │
//!   return             │
//! ```

use std::collections::{BTreeMap, BTreeSet};

use crate::compiler::ir::{Byte, Cell, Memory, ObjectId, Origin, WordId};
use crate::compiler::ssa::{Module, Op, Operand};

/// How far outside its object a constant may lie and still be a base for indexing it.
const NEAR: usize = 256;

pub struct Objects<'a> {
    pub memory: &'a Memory,
    by_start: BTreeMap<usize, ObjectId>,
}

impl<'a> Objects<'a> {
    pub fn new(memory: &'a Memory) -> Self {
        let sized = memory
            .objects()
            .filter(|&id| !memory.object(id).addresses.is_empty());
        let by_start = sized
            .map(|id| (memory.object(id).addresses.start, id))
            .collect();
        Self { memory, by_start }
    }

    pub fn containing(&self, address: u16) -> Option<ObjectId> {
        let (_, &id) = self.by_start.range(..=usize::from(address)).next_back()?;
        self.memory
            .object(id)
            .addresses
            .contains(&address.into())
            .then_some(id)
    }

    /// Whether a constant is too far from its object to be an address in it. The distance
    /// between two objects is such a constant.
    pub fn is_stray(&self, cell: Cell) -> bool {
        let Origin::Data(id) = cell.origin else {
            return false;
        };
        let addresses = &self.memory.object(id).addresses;
        let near = addresses.start.saturating_sub(NEAR)..addresses.end + NEAR;
        addresses.is_empty() || !near.contains(&cell.value.into())
    }

    pub fn pointees(&self, cell: Cell) -> Vec<Origin> {
        match cell.origin {
            Origin::Data(id) if self.is_stray(cell) => {
                let start = self.memory.object(id).addresses.start as u16;
                let guesses = [
                    cell.value,
                    cell.value.wrapping_sub(1),
                    start.wrapping_sub(cell.value),
                ];
                let others = guesses
                    .into_iter()
                    .filter_map(|address| self.containing(address));
                others.chain([id]).map(Origin::Data).collect()
            }
            Origin::Number => Vec::new(),
            origin => vec![origin],
        }
    }

    /// What an access at a constant address touches.
    pub fn touched(&self, address: Cell, bytes: u16) -> Vec<Origin> {
        let mut origins = self.pointees(address);
        if let Origin::Data(_) = address.origin {
            let hit = (0..bytes).filter_map(|offset| self.containing(address.plus(offset).value));
            origins.extend(hit.map(Origin::Data));
        }
        origins
    }

    pub fn contents(&self, origin: Origin) -> &'a [Byte] {
        match origin {
            Origin::Data(id) => self.memory.object_bytes(id),
            Origin::Table(id) => self.memory.table(id),
            _ => &[],
        }
    }

    /// Drops the functions that nothing leads to, and gives all that the others refer to.
    pub fn prune(&self, module: &mut Module) -> BTreeSet<Origin> {
        let mut origins: Vec<_> = module.exposed.iter().copied().map(Origin::Data).collect();
        let mut words: Vec<WordId> = module.roots.clone();
        let (mut alive, mut kept) = (BTreeSet::new(), BTreeMap::new());
        loop {
            if let Some(origin) = origins.pop() {
                if alive.insert(origin) {
                    origins.extend(
                        self.contents(origin)
                            .iter()
                            .flat_map(|byte| self.pointees(byte.cell())),
                    );
                    if let Origin::Xt(word) = origin {
                        words.extend(module.dispatch.entries.get(&word));
                    }
                }
            } else if let Some(word) = words.pop() {
                let Some(function) = module.functions.remove(&word) else {
                    continue;
                };
                let operands = function.blocks.iter().flat_map(|block| block.operands());
                origins.extend(
                    operands
                        .filter_map(Operand::constant)
                        .flat_map(|cell| self.pointees(cell)),
                );
                for instruction in function.instructions() {
                    match (instruction.op, instruction.arguments.last()) {
                        (Op::Call(callee), _) => words.push(callee),
                        (
                            Op::Load(access) | Op::Store(access),
                            Some(&Operand::Constant(address)),
                        ) => {
                            origins.extend(self.touched(address, access.width as u16));
                        }
                        _ => {}
                    }
                }
                kept.insert(word, function);
            } else {
                module.functions = kept;
                return alive;
            }
        }
    }
}
