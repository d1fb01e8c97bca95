//! What a program keeps alive.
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

pub use crate::compiler::ir::Objects;
use crate::compiler::ir::{Origin, WordId};
use crate::compiler::ssa::{Module, Op, Operand};

impl Objects<'_> {
    /// Drops the functions that nothing leads to, and gives all that the others refer to.
    pub fn prune(&self, module: &mut Module) -> BTreeSet<Origin> {
        let mut origins: Vec<_> = module.exposed.iter().copied().map(Origin::Data).collect();
        origins.extend(
            module
                .dispatch
                .named_by_code
                .iter()
                .copied()
                .map(Origin::Xt),
        );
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
