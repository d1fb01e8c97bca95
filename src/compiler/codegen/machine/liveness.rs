//! Which temporaries may still be read, and the removal of instructions that feed none.
//!
//! A read counts only if the reader is needed itself, so the high byte of a counter goes away when
//! only its low byte is used:
//!
//! ```example dead-instructions
//! b0:       │ b0:
//!   lda s0  │   lda s0
//!   clc     │   clc
//!   adc #1  │   adc #1
//!   sta t0  │   sta t0
//!   lda s1  │   lda t0
//!   adc #0  │   rts a
//!   sta t1  │
//!   lda t0  │
//!   rts a   │
//! ```

use fixedbitset::FixedBitSet;
use typed_index_collections::TiVec;

use super::{Block, Code, Instruction, Temp, TempSet, X};
use crate::compiler::ssa::{BlockId, ENTRY};

pub struct Liveness {
    pub at_entry: TiVec<BlockId, TempSet>,
    keeps_x: bool,
}

/// What is live after one instruction.
#[derive(Clone, Copy, Default)]
pub struct After {
    registers: u8,
    /// The temporary that is the instruction's argument.
    pub argument: bool,
}

impl After {
    pub fn has(self, register: Temp) -> bool {
        self.registers >> register.0 & 1 != 0
    }

    pub fn has_any(self, registers: &[Temp]) -> bool {
        registers.iter().any(|&register| self.has(register))
    }
}

/// Steps back over an instruction, and gives whether it is needed.
pub fn step_back(instruction: &Instruction, live: &mut TempSet, keep_all: bool) -> bool {
    let writes = instruction.writes();
    let needed = keep_all || instruction.has_effect() || writes.iter().any(|&temp| live[temp]);
    if needed {
        writes
            .into_iter()
            .filter(|_| instruction.guard.is_none())
            .for_each(|temp| live.remove(temp));
        live.extend(instruction.reads());
    }
    needed
}

impl Liveness {
    pub fn of(code: &Code) -> Self {
        Self::solve(code, true)
    }

    /// Counts only the reads of instructions that are needed themselves.
    pub fn of_needed(code: &Code) -> Self {
        Self::solve(code, false)
    }

    fn solve(code: &Code, keep_all: bool) -> Self {
        let count = code.blocks.len();
        let mut liveness = Self {
            at_entry: code.per_block(TempSet::with_capacity(code.temp_count)),
            keeps_x: code.keeps_x,
        };
        let mut predecessors = code.per_block(Vec::new());
        for (id, block) in code.blocks.iter_enumerated() {
            block
                .exit
                .successors()
                .iter()
                .for_each(|&to| predecessors[to].push(id.0));
        }
        let mut stale = FixedBitSet::with_capacity(count);
        stale.insert_range(..);
        while let Some(id) = stale.maximum().map(BlockId) {
            stale.remove(id.0);
            let mut live = liveness.at_exit(&code.blocks[id]);
            code.blocks[id]
                .instructions
                .iter()
                .rev()
                .for_each(|instruction| _ = step_back(instruction, &mut live, keep_all));
            if live != liveness.at_entry[id] {
                liveness.at_entry[id] = live;
                stale.extend(predecessors[id].iter().copied());
            }
        }
        liveness
    }

    /// Before the block's exit, which may read a flag or the results.
    pub fn at_exit(&self, block: &Block) -> TempSet {
        let mut live = TempSet::with_capacity(self.at_entry[ENTRY].capacity());
        block
            .exit
            .successors()
            .iter()
            .for_each(|&to| live.union_with(&self.at_entry[to]));
        live.extend(block.exit.reads());
        live.extend(self.keeps_x.then_some(X));
        live
    }

    /// Visits the instructions last to first, each with what is live after it.
    pub fn walk(&self, block: &Block, mut visit: impl FnMut(usize, &Instruction, &TempSet)) {
        let mut live = self.at_exit(block);
        for (index, instruction) in block.instructions.iter().enumerate().rev() {
            visit(index, instruction, &live);
            step_back(instruction, &mut live, true);
        }
    }

    pub fn after_each(&self, block: &Block) -> Vec<After> {
        let mut all = vec![After::default(); block.instructions.len()];
        self.walk(block, |index, instruction, live| {
            let registers = live.iter().take_while(|&temp| temp.is_register());
            all[index] = After {
                registers: registers.fold(0, |mask, register| mask | 1 << register.0),
                argument: instruction.argument.temp().is_some_and(|temp| live[temp]),
            };
        });
        all
    }
}

pub fn remove_dead(code: &mut Code) {
    let liveness = Liveness::of_needed(code);
    for block in &mut code.blocks {
        let mut live = liveness.at_exit(block);
        block.instructions.reverse();
        block
            .instructions
            .retain(|instruction| step_back(instruction, &mut live, false));
        block.instructions.reverse();
    }
}
