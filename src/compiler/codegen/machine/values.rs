//! Tracks which registers, temporaries and bytes of memory hold the same value.
//!
//! ```example operands
//! variable total
//! b0:                    │ b0:
//!   lda &total [&total]  │   lda s0
//!   sta t0               │   eor &total [&total]
//!   lda s0               │   rts a
//!   eor t0               │
//!   rts a                │
//! ```
//!
//! ```example loads
//! b0:               │ b0:
//!   sta s0          │   tax
//!   ldx s0          │   bcs b2 else b1
//!   lda s0          │ b1:
//!   bcs b2 else b1  │   adc #3
//! b1:               │   jmp b2
//!   clc             │ b2:
//!   adc #3          │   rts a, x
//!   jmp b2          │
//! b2:               │
//!   rts a, x        │
//! ```
//!
//! ```example preload
//! b0:               │ b0:
//!   jmp b1          │   jmp b3
//! b1:               │ b1:
//!   lda s0          │   lda s0
//!   asl             │   asl
//!   sta s0          │   sta s0
//!   bcc b1 else b2  │   bcc b1 else b2
//! b2:               │ b2:
//!   rts             │   rts
//!                   │ b3:
//!                   │   lda s0
//!                   │   jmp b1
//! ```

use std::collections::BTreeSet;

use typed_index_collections::TiVec;

use super::liveness::{After, Liveness};
use super::{A, Address, Argument, Block, CARRY, Code, Exit, Index, Instruction, NZ, Temp, X, Y};
use crate::compiler::ssa::BlockId;
use crate::isa::Cpu;
use crate::isa::Mnemonic::{self, *};

/// Holders remembered at one time.
const LIMIT: usize = 40;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Goal {
    /// Only replaces operands, which leaves each operation with the load that starts it.
    Operands,
    Loads,
}

/// Holders, oldest first, each with the number of its value. `NZ` holds the value that set it.
#[derive(Clone, Default, PartialEq)]
struct State(Vec<(Argument, usize)>);

const fn held(temp: Temp) -> Argument {
    Argument::Temp(temp)
}

impl State {
    fn value(&self, holder: Argument) -> Option<usize> {
        self.0
            .iter()
            .find(|entry| entry.0 == holder)
            .map(|entry| entry.1)
    }

    fn same(&self, a: Argument, b: Argument) -> bool {
        self.value(a)
            .is_some_and(|value| self.value(b) == Some(value))
    }

    fn equals(&self, holder: Argument) -> impl Iterator<Item = Argument> + '_ {
        let value = self.value(holder);
        self.0
            .iter()
            .filter(move |entry| Some(entry.1) == value)
            .map(|entry| entry.0)
    }

    fn forget(&mut self, temp: Temp) {
        self.0.retain(|(holder, _)| match holder {
            Argument::Temp(own) => *own != temp,
            Argument::Memory(..) => !holder.temps().contains(&temp),
            _ => true,
        });
    }

    /// Notes that `to`, which holds nothing known, now equals `from`.
    fn copy(&mut self, from: Argument, to: Argument) {
        if from.is_volatile() || to.is_volatile() {
            return;
        }
        let value = self.value(from).unwrap_or_else(|| {
            let fresh = self.0.iter().map(|entry| entry.1 + 1).max().unwrap_or(0);
            self.0.push((from, fresh));
            fresh
        });
        self.0.retain(|entry| entry.0 != to);
        self.0.push((to, value));
        self.0.drain(..self.0.len().saturating_sub(LIMIT));
    }

    /// The equalities that hold in both, numbered by their first holder.
    fn meet(&self, other: &Self) -> Self {
        let pairs: Vec<_> = self
            .0
            .iter()
            .filter_map(|&(holder, value)| Some((holder, (value, other.value(holder)?))))
            .collect();
        let shared: Vec<_> = pairs
            .iter()
            .filter(|a| pairs.iter().filter(|b| a.1 == b.1).count() > 1)
            .collect();
        Self(
            shared
                .iter()
                .map(|a| (a.0, shared.iter().position(|b| a.1 == b.1).unwrap_or(0)))
                .collect(),
        )
    }

    fn apply(&mut self, instruction: &Instruction, width: u16) {
        if instruction.call.is_some() {
            return self.0.clear();
        }
        let (argument, writes) = (instruction.argument, instruction.writes());
        writes.iter().for_each(|&temp| self.forget(temp));
        if argument.pending_index().is_some() {
            // Either register may be taken for the index.
            [X, Y]
                .into_iter()
                .for_each(|register| self.forget(register));
        }
        if instruction.writes_argument() {
            self.0.retain(|entry| !entry.0.overlaps(argument, width));
        }
        if instruction.guard.is_some() || instruction.narrow {
            return;
        }
        if let Some((from, to)) = movement(instruction) {
            self.copy(from, to);
        }
        match instruction.mnemonic {
            Cmp | Cpx | Cpy | Xba | Sta | Stx | Sty | Stz | Clc | Sec | Pha | Phx | Phy => {}
            _ if instruction.writes_argument() => self.copy(argument, held(NZ)),
            _ => self.copy(held(writes[0]), held(NZ)),
        }
    }
}

/// From where to where an instruction copies.
fn movement(instruction: &Instruction) -> Option<(Argument, Argument)> {
    let argument = instruction.argument;
    Some(match instruction.mnemonic {
        Lda => (argument, held(A)),
        Ldx => (argument, held(X)),
        Ldy => (argument, held(Y)),
        Sta => (held(A), argument),
        Stx => (held(X), argument),
        Sty => (held(Y), argument),
        Stz => (Argument::number(0), argument),
        Tax => (held(A), held(X)),
        Tay => (held(A), held(Y)),
        Txa => (held(X), held(A)),
        Tya => (held(Y), held(A)),
        Clc => (Argument::number(0), held(CARRY)),
        Sec => (Argument::number(1), held(CARRY)),
        _ => return None,
    })
}

struct Tracker<'a> {
    code: &'a Code,
    goal: Goal,
    after: TiVec<BlockId, Vec<After>>,
    read_counts: TiVec<Temp, usize>,
}

impl<'a> Tracker<'a> {
    fn new(code: &'a Code, liveness: &Liveness, goal: Goal) -> Self {
        let mut read_counts = code.per_temp(0);
        code.instructions()
            .flat_map(Instruction::reads)
            .for_each(|temp| read_counts[temp] += 1);
        let after = code
            .blocks
            .iter()
            .map(|block| liveness.after_each(block))
            .collect();
        Self {
            code,
            goal,
            after,
            read_counts,
        }
    }

    /// An older holder of what a temporary holds, so that the temporary may become needless.
    fn original(
        &self,
        state: &State,
        temp: Temp,
        instruction: &Instruction,
        after: After,
    ) -> Option<Argument> {
        let usable = |holder: &Argument| match *holder {
            Argument::Temp(other) => !other.is_register(),
            Argument::Memory(Address::Direct(_), _) => {
                self.read_counts[temp] <= 2 && temp >= self.code.first_free
            }
            _ => {
                self.goal == Goal::Operands
                    && !(holder.pending_index().is_some() && after.has(Y))
                    && !after.argument
                    && self.read_counts[temp] == 1
                    && !matches!(instruction.mnemonic, Ldx | Ldy)
            }
        };
        let constant = state
            .equals(held(temp))
            .find(|holder| matches!(holder, Argument::Immediate(_)));
        constant.or_else(|| state.equals(held(temp)).find(usable))
    }

    /// `None` if the instruction can go.
    fn rewrite(
        &self,
        state: &State,
        instruction: &Instruction,
        after: After,
    ) -> Option<Instruction> {
        let mut instruction = instruction.clone();
        if instruction.guard.is_some() || instruction.call.is_some() {
            return Some(instruction);
        }
        if let Some(temp) = instruction
            .argument
            .temp()
            .filter(|_| !instruction.writes_argument())
        {
            instruction.argument = self
                .original(state, temp, &instruction, after)
                .unwrap_or(held(temp));
        }
        if let Some(Index::Temp(temp)) = instruction.argument.pending_index() {
            let oldest = state
                .equals(held(temp))
                .filter_map(Argument::temp)
                .find(|&other| !other.is_register());
            instruction
                .argument
                .index_mut()
                .into_iter()
                .for_each(|index| *index = Index::Temp(oldest.unwrap_or(temp)));
        }
        let Some((from, to)) = movement(&instruction).filter(|_| self.goal == Goal::Loads) else {
            return Some(instruction);
        };
        let register = to.temp().filter(|&temp| temp.is_register());
        let flags_are_right =
            matches!(register, None | Some(CARRY)) || !after.has(NZ) || state.same(from, held(NZ));
        let unread = register.is_some_and(|register| !after.has(register)) && !from.is_volatile();
        if (state.same(from, to) || unread) && flags_are_right && !instruction.narrow {
            return None;
        }
        let takes_stz = self.code.cpu != Cpu::Nmos6502
            && (to.is_plain()
                || matches!(to, Argument::Memory(Address::Indexed(_, Index::Temp(X)), _)));
        let is_in = |register| {
            matches!(from, Argument::Temp(_) | Argument::Memory(..))
                && state.same(from, held(register))
        };
        let (mnemonic, argument): (Mnemonic, _) = match instruction.mnemonic {
            Sta if takes_stz && state.same(from, Argument::number(0)) => (Stz, to),
            Lda if is_in(X) => (Txa, Argument::None),
            Lda if is_in(Y) => (Tya, Argument::None),
            Ldx if is_in(A) => (Tax, Argument::None),
            Ldy if is_in(A) => (Tay, Argument::None),
            _ => return Some(instruction),
        };
        Some(Instruction {
            mnemonic,
            argument,
            ..instruction
        })
    }

    /// Runs through a block as it will be after rewriting, so that the states stay true of that.
    fn block(&self, id: BlockId, state: &mut State) -> Vec<Instruction> {
        let instructions = self.code.blocks[id]
            .instructions
            .iter()
            .zip(&self.after[id]);
        let rewritten = instructions.filter_map(|(instruction, &after)| {
            let instruction = self.rewrite(state, instruction, after)?;
            state.apply(&instruction, self.code.width());
            Some(instruction)
        });
        rewritten.collect()
    }

    /// Gives each block's new instructions, and the state along each of its edges.
    fn solve(&self) -> TiVec<BlockId, (Vec<Instruction>, Vec<State>)> {
        let cfg = self.code.cfg();
        let mut results = self.code.per_block((Vec::new(), Vec::new()));
        let mut at_entry = self.code.per_block(None);
        let mut stale = BTreeSet::from([0]);
        while let Some(rank) = stale.pop_first() {
            let id = cfg.order[rank];
            let mut state: State = at_entry[id].clone().unwrap_or_default();
            results[id] = (self.block(id, &mut state), Vec::new());
            let exit = &self.code.blocks[id].exit;
            for (side, &to) in exit.successors().iter().enumerate() {
                let mut leaving = state.clone();
                if let Exit::Branch(branch @ (Bcc | Bcs), _) = *exit {
                    leaving.copy(
                        Argument::number(((branch == Bcs) == (side == 0)).into()),
                        held(CARRY),
                    );
                }
                let met = Some(at_entry[to].as_ref().unwrap_or(&leaving).meet(&leaving));
                if met != at_entry[to] {
                    at_entry[to] = met;
                    stale.insert(cfg.rank[to]);
                }
                results[id].1.push(leaving);
            }
        }
        results
    }
}

pub fn run(code: &mut Code, goal: Goal) {
    let results = Tracker::new(code, &Liveness::of(code), goal).solve();
    for (block, (instructions, _)) in code.blocks.iter_mut().zip(results) {
        block.instructions = instructions;
    }
}

/// Where a loop starts by loading what its end leaves in the register anyway, loads it before the
/// loop as well. The next [`run`] can then drop the load within.
pub fn preload(code: &mut Code) {
    const REACH: usize = 4;
    let (cfg, liveness) = (code.cfg(), Liveness::of(code));
    let loops = cfg.loops();
    if loops.is_empty() {
        return;
    }
    let results = Tracker::new(code, &liveness, Goal::Loads).solve();
    for found in loops
        .iter()
        .filter(|found| !liveness.at_entry[found.header][NZ])
    {
        let head = &code.blocks[found.header].instructions;
        let is_kept = |&(index, instruction): &(usize, &Instruction)| {
            let Some((from, Argument::Temp(register))) =
                movement(instruction).filter(|_| instruction.is(instruction.mnemonic))
            else {
                return false;
            };
            let first = head[..index]
                .iter()
                .all(|earlier| !earlier.writes().contains(&register));
            let kept = found
                .back_edges
                .iter()
                .all(|&(block, side)| results[block].1[side].same(from, held(register)));
            register.is_register()
                && first
                && kept
                && from.is_plain()
                && !liveness.at_entry[found.header][register]
        };
        let instructions: Vec<_> = head
            .iter()
            .enumerate()
            .take(REACH)
            .filter(is_kept)
            .map(|(_, load)| load.clone())
            .collect();
        if let (false, &[(from, side)]) = (instructions.is_empty(), &found.entries[..]) {
            let weight = code.blocks[from].weight;
            code.blocks[from].exit.successors_mut()[side] = code.blocks.next_key();
            code.blocks.push(Block {
                instructions,
                exit: Exit::Jump(found.header),
                position: None,
                weight,
            });
        }
    }
}
