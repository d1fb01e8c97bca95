//! Gives X and Y to the temporaries that gain most, and loads the indexes that got neither.
//!
//! ```example registers
//! create row 256 allot
//! b0:                    │ b0:
//!   stz t0               │   ldx #0
//!   jmp b1               │   jmp b1
//! b1:                    │ b1:
//!   stz &row, t0 [&row]  │   stz &row, x [&row]
//!   inc t0               │   inx
//!   bne b1 else b2       │   bne b1 else b2
//! b2:                    │ b2:
//!   rts                  │   rts
//! ```
//!
//! ```example indexes
//! create row 256 allot
//! b0:                          │ b0:
//!   lda &row, s0 [&row]        │   ldx s0
//!   sta (s2, s3), #1 [shared]  │   lda &row, x [&row]
//!   rts                        │   ldy #1
//!                              │   sta (s2, s3), y [shared]
//!                              │   rts
//! ```

use std::cmp::Reverse;

use fixedbitset::FixedBitSet;
use foldhash::HashMap;
use typed_index_collections::TiVec;

use super::interference::{Role, roles};
use super::liveness::{After, Liveness};
use super::{A, Address, Argument, Code, Index, Instruction, NZ, Temp, X, Y};
use crate::compiler::ssa::BlockId;
use crate::isa::Mnemonic::*;

/// The registers that can index an instruction.
fn index_registers(instruction: &Instruction) -> &'static [Temp] {
    match (instruction.argument, instruction.mnemonic) {
        (Argument::Memory(Address::Indirect { .. }, _), _) => &[Y],
        (_, Lda | Sta | Adc | Sbc | And | Ora | Eor | Cmp) => &[X, Y],
        _ => &[X],
    }
}

/// The load with which the operand of the last instruction can change places.
fn swappable_load(instructions: &[Instruction]) -> Option<usize> {
    let (last, earlier) = instructions.split_last()?;
    let load = earlier
        .iter()
        .rposition(|instruction| !instruction.is(Clc))?;
    let commutes = [Adc, And, Ora, Eor]
        .into_iter()
        .any(|mnemonic| last.is(mnemonic));
    (commutes && earlier[load].is(Lda) && earlier[load].argument != last.argument).then_some(load)
}

/// The cycles saved at one instruction if its argument is in a register; `None` if it cannot be.
fn gain(instructions: &[Instruction], after: &[After], index: usize) -> Option<i64> {
    let instruction = &instructions[index];
    let sets_flags_from_a = |earlier: &Instruction| {
        earlier.guard.is_none()
            && earlier.writes().starts_with(&[A, NZ])
            && !matches!(earlier.mnemonic, Xba | Jsr)
    };
    let previous = index.checked_sub(1).map(|index| &instructions[index]);
    let takes_register = |next: &Instruction| {
        (next.is(Cmp) || next.is(Sta)) && next.argument.is_plain() && !after[index + 1].has(A)
    };
    Some(match instruction.mnemonic {
        Lda if instructions.get(index + 1).is_some_and(takes_register) => 3,
        Lda => 1,
        Sta | Stz
            if after[index].has(NZ)
                && !(instruction.is(Sta) && previous.is_some_and(sets_flags_from_a)) =>
        {
            return None;
        }
        Sta if previous.is_some_and(|load| load.is(Lda) && load.argument.is_plain())
            && !after[index].has(A) =>
        {
            3
        }
        Sta | Stz => 1,
        Inc | Dec => 3,
        _ if swappable_load(&instructions[..=index]).is_some() => 1,
        Adc | Sbc | And | Ora | Eor | Cmp => -3,
        _ => return None,
    })
}

/// The places of the code are numbered: one before each block's instructions, and one after each.
struct Survey {
    gains: TiVec<Temp, Option<i64>>,
    /// Where each temporary or register is live or written.
    extents: TiVec<Temp, FixedBitSet>,
    /// The place before each indexed instruction, its index, and the registers that would do.
    indexed: Vec<(usize, Index, &'static [Temp])>,
}

impl Survey {
    fn of(code: &Code) -> Self {
        let liveness = Liveness::of(code);
        let places = code
            .blocks
            .iter()
            .map(|block| block.instructions.len() + 1)
            .sum();
        let free = roles(code)
            .into_iter_enumerated()
            .map(|(temp, role)| temp >= code.first_free && role == Role::Plain);
        let mut survey = Self {
            gains: free.map(|free| free.then_some(0)).collect(),
            extents: code.per_temp(FixedBitSet::with_capacity(places)),
            indexed: Vec::new(),
        };
        let mut start = 0;
        for (id, block) in code.blocks.iter_enumerated() {
            let after = liveness.after_each(block);
            liveness.at_entry[id]
                .iter()
                .for_each(|temp| survey.extents[temp].insert(start));
            liveness.walk(block, |index, instruction, live| {
                live.iter()
                    .chain(instruction.writes())
                    .for_each(|temp| survey.extents[temp].insert(start + index + 1));
                let pending = instruction.argument.pending_index();
                survey.indexed.extend(
                    pending.map(|pending| (start + index, pending, index_registers(instruction))),
                );
                let (temp, gain) = match (instruction.argument, pending) {
                    (Argument::Temp(temp), _) => (temp, gain(&block.instructions, &after, index)),
                    (_, Some(Index::Temp(temp))) => (temp, Some(3)),
                    _ => return,
                };
                survey.gains[temp] = survey.gains[temp]
                    .zip(gain)
                    .map(|(sum, gain)| sum + gain * block.weight as i64);
            });
            start += block.instructions.len() + 1;
        }
        survey
    }

    /// Whether a temporary can have a register, and still leave every instruction one for its index.
    fn fits(&self, temp: Temp, register: Temp, given: &HashMap<Temp, Temp>) -> bool {
        let other = register.other_index();
        let served = |&(place, index, allowed): &(usize, Index, &[Temp])| match index {
            Index::Temp(own) if own == temp => allowed.contains(&register),
            Index::Temp(own) if given.contains_key(&own) => true,
            _ => {
                !self.extents[temp][place]
                    || allowed.contains(&other) && !self.extents[other][place]
            }
        };
        self.extents[temp].is_disjoint(&self.extents[register]) && self.indexed.iter().all(served)
    }
}

pub fn promote(code: &mut Code) {
    let mut survey = Survey::of(code);
    let mut candidates: Vec<_> = code
        .temps()
        .filter(|&temp| survey.gains[temp] > Some(0))
        .collect();
    candidates.sort_by_key(|&temp| Reverse(survey.gains[temp]));
    let mut given = HashMap::default();
    for temp in candidates {
        if let Some(register) = [X, Y]
            .into_iter()
            .find(|&register| survey.fits(temp, register, &given))
        {
            given.insert(temp, register);
            let extent = survey.extents[temp].clone();
            survey.extents[register].union_with(&extent);
        }
    }
    for id in code.blocks.keys() {
        let mut old = std::mem::take(&mut code.blocks[id].instructions);
        let register_of =
            |argument: Argument| argument.temp().and_then(|temp| given.get(&temp)).copied();
        for index in 0..old.len() {
            if let Some(load) =
                register_of(old[index].argument).and_then(|_| swappable_load(&old[..=index]))
            {
                (old[load].argument, old[index].argument) =
                    (old[index].argument, old[load].argument);
            }
        }
        for mut instruction in old {
            match register_of(instruction.argument) {
                Some(register) => use_register(code, id, instruction, register),
                None => {
                    instruction
                        .argument
                        .map_temps(|temp| given.get(&temp).copied().unwrap_or(temp));
                    code.blocks[id].instructions.push(instruction);
                }
            }
        }
    }
}

fn use_register(code: &mut Code, block: BlockId, instruction: Instruction, register: Temp) {
    let either = |on_x, on_y| if register == X { on_x } else { on_y };
    let (mnemonic, argument) = match instruction.mnemonic {
        Lda => (either(Txa, Tya), Argument::None),
        Sta => (either(Tax, Tay), Argument::None),
        Stz => (either(Ldx, Ldy), Argument::number(0)),
        Inc => (either(Inx, Iny), Argument::None),
        Dec => (either(Dex, Dey), Argument::None),
        mnemonic => {
            let scratch = Argument::Temp(code.new_temp());
            code.blocks[block]
                .instructions
                .push(instruction.instead(either(Stx, Sty), scratch));
            (mnemonic, scratch)
        }
    };
    code.blocks[block].instructions.push(Instruction {
        mnemonic,
        argument,
        ..instruction
    });
}

/// Loads each index that is in no register into a free one: if possible, one that has it already.
/// `None` if both are taken.
pub fn load_indexes(code: &mut Code) -> Option<()> {
    let liveness = Liveness::of(code);
    for block in &mut code.blocks {
        let after = liveness.after_each(block);
        let mut recent: Vec<(Temp, Index)> = Vec::new();
        for (mut instruction, after) in std::mem::take(&mut block.instructions)
            .into_iter()
            .zip(after)
        {
            if let Some(index) = instruction.argument.pending_index() {
                let free = index_registers(&instruction)
                    .iter()
                    .copied()
                    .filter(|&register| {
                        !after.has(register) || instruction.writes().contains(&register)
                    });
                let age = |&register: &Temp| {
                    recent
                        .iter()
                        .rposition(|entry| entry.0 == register)
                        .map(|at| (recent[at].1 != index, at + 1))
                        .unwrap_or((true, 0))
                };
                let register = free.min_by_key(age)?;
                recent.push((register, index));
                let source = match index {
                    Index::Temp(temp) => Argument::Temp(temp),
                    Index::Constant(value) => Argument::number(value.into()),
                };
                block
                    .instructions
                    .push(instruction.instead(if register == X { Ldx } else { Ldy }, source));
                instruction
                    .argument
                    .index_mut()
                    .into_iter()
                    .for_each(|index| *index = Index::Temp(register));
            }
            block.instructions.push(instruction);
        }
    }
    Some(())
}
