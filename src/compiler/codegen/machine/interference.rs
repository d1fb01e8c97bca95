//! Which temporaries cannot share a slot, and which would gain by it.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use typed_index_collections::TiVec;

use super::liveness::Liveness;
use super::{A, Address, Argument, Code, Immediate, Instruction, LowByte, Temp, TempSet};
use crate::isa::Mnemonic::*;

/// What a temporary's place must allow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Plain,
    /// Half of a pointer, with the other half.
    Low(Temp),
    High(Temp),
    /// The high half of a pointer whose low half is this constant.
    Page(Immediate),
}

pub struct Interference {
    /// The temporaries and slots that each may not share.
    pub neighbours: TiVec<Temp, TempSet>,
    /// Pairs that would gain, the best first.
    pub affinities: Vec<(Temp, Temp)>,
    pub roles: TiVec<Temp, Role>,
    pub weights: TiVec<Temp, u64>,
}

pub fn roles(code: &Code) -> TiVec<Temp, Role> {
    let mut roles = code.per_temp(Role::Plain);
    for instruction in code.instructions() {
        match instruction.argument {
            Argument::Memory(
                Address::Indirect {
                    low: LowByte::Temp(low),
                    high,
                    ..
                },
                _,
            ) => {
                (roles[low], roles[high]) = (Role::Low(high), Role::High(low));
            }
            Argument::Memory(
                Address::Indirect {
                    low: LowByte::Constant(low),
                    high,
                    ..
                },
                _,
            ) => roles[high] = Role::Page(low),
            _ => {}
        }
    }
    roles
}

/// For a store of A, the temporaries that A was made from, and whether it is a plain copy.
fn sources(instructions: &[Instruction]) -> Option<(Vec<Temp>, bool)> {
    const REACH: usize = 4;
    let (store, earlier) = instructions.split_last()?;
    store.argument.temp().filter(|_| store.is(Sta))?;
    let mut sources = Vec::new();
    for (distance, instruction) in earlier.iter().rev().take(REACH).enumerate() {
        if instruction.is(Lda) {
            sources.splice(..0, instruction.argument.temp());
            return Some((sources, distance == 0));
        }
        if instruction.writes().contains(&A)
            && matches!(instruction.mnemonic, Adc | And | Ora | Eor)
        {
            sources.extend(instruction.argument.temp());
        }
    }
    None
}

impl Interference {
    pub fn of(code: &Code) -> Self {
        let clobbers = code
            .instructions()
            .filter_map(|instruction| instruction.call.as_ref()?.clobbers.last());
        debug_assert!(clobbers.max().is_none_or(|&slot| slot < code.first_free));
        let mut neighbours = code.per_temp(TempSet::with_capacity(code.temp_count));
        let mut weights = code.per_temp(0);
        let mut gains = BTreeMap::<(Temp, Temp), u64>::new();
        let liveness = Liveness::of(code);
        for block in &code.blocks {
            liveness.walk(block, |index, instruction, live| {
                let (sources, is_copy) = sources(&block.instructions[..=index]).unwrap_or_default();
                for written in instruction
                    .writes()
                    .into_iter()
                    .filter(|&temp| !temp.is_register())
                {
                    let same = sources
                        .first()
                        .copied()
                        .filter(|&source| is_copy && !neighbours[written][source]);
                    neighbours[written].union_with(live);
                    same.into_iter()
                        .for_each(|source| neighbours[written].remove(source));
                    for &source in &sources {
                        *gains.entry((source, written)).or_default() +=
                            block.weight * if is_copy { 4 } else { 1 };
                    }
                }
                if let Some(call) = &instruction.call {
                    for temp in live.iter().filter(|&temp| temp >= code.first_free) {
                        neighbours[temp].extend(call.clobbers.iter().copied());
                    }
                }
                instruction
                    .argument
                    .temps()
                    .into_iter()
                    .for_each(|temp| weights[temp] += block.weight);
            });
        }
        for temp in code.temps() {
            for other in neighbours[temp].clone().iter() {
                neighbours[other].insert(temp);
            }
            neighbours[temp].remove(temp);
        }
        let mut affinities: Vec<_> = gains.keys().copied().collect();
        affinities.sort_by_key(|pair| Reverse(gains[pair]));
        Self {
            neighbours,
            affinities,
            roles: roles(code),
            weights,
        }
    }
}
