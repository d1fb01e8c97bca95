//! Keeps a variable in a value throughout a function that changes it in a loop.
//!
//! ```example variables
//! variable total
//! b0:                               │ b0:
//!   jump b1                         │   v3 = load.cell &total [&total]
//! b1:                               │   jump b1(v3)
//!   v0 = load.cell &total [&total]  │ b1(v4):
//!   v1 = add v0, 1                  │   v0 = copy v4
//!   store.cell v1, &total [&total]  │   v1 = add v0, 1
//!   if v1 = 9 then b2 else b1       │   v5 = copy v1
//! b2:                               │   if v1 = 9 then b2 else b1(v5)
//!   return                          │ b2:
//!                                   │   store.cell v5, &total [&total]
//!                                   │   return
//! ```

use std::collections::BTreeMap;

use fixedbitset::FixedBitSet;
use foldhash::HashMap;

use crate::compiler::ir::{Memory, ObjectId, WordId};
use crate::compiler::ssa::ENTRY;
use crate::compiler::ssa::cfg::Cfg;
use crate::compiler::ssa::{
    Access, Exit, Function, Instruction, Module, Op, Operand, Place, Width, repair,
};

/// The object of an access that nothing else can reach.
fn private_object(instruction: &Instruction) -> Option<ObjectId> {
    match instruction.op {
        Op::Load(Access {
            place: Place::Object { id, shared: false },
            ..
        })
        | Op::Store(Access {
            place: Place::Object { id, shared: false },
            ..
        }) => Some(id),
        _ => None,
    }
}

pub fn run(module: &mut Module, memory: &Memory) {
    // A `throw` would skip the store at the end.
    if module
        .functions
        .values()
        .flat_map(Function::instructions)
        .any(|instruction| matches!(instruction.op, Op::Try(_)))
    {
        return;
    }
    let count = memory.objects().count();
    let mut touched = HashMap::<WordId, FixedBitSet>::default();
    for component in module.call_order() {
        let (mut own, mut by_callees) = (
            FixedBitSet::with_capacity(count),
            FixedBitSet::with_capacity(count),
        );
        for instruction in component
            .words
            .iter()
            .flat_map(|word| module.functions[word].instructions())
        {
            own.extend(private_object(instruction).map(|id| id.0 as usize));
            module
                .callees(&instruction.op)
                .iter()
                .filter_map(|callee| touched.get(callee))
                .for_each(|set| by_callees.union_with(set));
        }
        if !component.recursive
            && let Some(function) = module.functions.get_mut(&component.words[0])
        {
            promote(function, |id| !by_callees.contains(id.0 as usize));
        }
        own.union_with(&by_callees);
        touched.extend(component.words.iter().map(|&word| (word, own.clone())));
    }
}

struct Candidate {
    access: Access,
    /// `None` once the object is used in two ways.
    address: Option<Operand>,
    stored_in_loop: bool,
}

fn promote(function: &mut Function, is_own: impl Fn(ObjectId) -> bool) {
    let depths = Cfg::of(function).loop_depths();
    let mut candidates = BTreeMap::new();
    for (block, depth) in function.blocks.iter().zip(depths) {
        for instruction in &block.instructions {
            if let (Some(id), Op::Load(access) | Op::Store(access)) =
                (private_object(instruction), instruction.op)
            {
                let address = instruction
                    .arguments
                    .last()
                    .copied()
                    .filter(|address| address.known().is_some() && access.width == Width::Cell);
                let candidate = candidates.entry(id).or_insert(Candidate {
                    access,
                    address,
                    stored_in_loop: false,
                });
                candidate.address = candidate.address.filter(|_| candidate.address == address);
                candidate.stored_in_loop |= depth > 0 && instruction.results.is_empty();
            }
        }
    }
    candidates.retain(|&id, candidate| is_own(id) && candidate.stored_in_loop);
    for (&id, candidate) in &candidates {
        let Some(address) = candidate.address else {
            continue;
        };
        let value = function.new_value();
        for block in &mut function.blocks {
            for instruction in block
                .instructions
                .iter_mut()
                .filter(|instruction| private_object(instruction) == Some(id))
            {
                *instruction = match instruction.results[..] {
                    [result] => Instruction::copy(value.into(), result),
                    _ => Instruction::copy(instruction.arguments[0], value),
                };
            }
            if let Exit::Return(_) = block.exit {
                let (arguments, position) = (vec![value.into(), address], block.position.clone());
                block.instructions.push(Instruction {
                    op: Op::Store(candidate.access),
                    arguments,
                    results: Vec::new(),
                    position,
                });
            }
        }
        function[ENTRY].instructions.insert(
            0,
            Instruction {
                op: Op::Load(candidate.access),
                ..Instruction::copy(address, value)
            },
        );
    }
    if !candidates.is_empty() {
        repair::run(function);
    }
}
