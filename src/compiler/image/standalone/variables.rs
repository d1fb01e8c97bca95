//! Moves the busiest variables to zero page.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use crate::compiler::codegen::functions::Compiled;
use crate::compiler::codegen::machine::{Address, Argument};
use crate::compiler::codegen::storage::{Storage, object};
use crate::compiler::ir::{ObjectId, Origin, Program};
use crate::compiler::optimize::Optimized;
use crate::compiler::optimize::analysis::objects::Objects;
use crate::compiler::ssa::{Op, Operand};

/// The largest object that may move.
const SIZE_LIMIT: usize = 32;

pub fn move_to_zero_page(
    program: &Program,
    optimized: &Optimized,
    compiled: &Compiled,
    storage: &mut Storage,
) {
    for id in movable_by_use(program, optimized, compiled) {
        let addresses = &program.memory.object(id).addresses;
        if addresses.len() <= SIZE_LIMIT {
            storage.move_to_page(id, addresses);
        }
    }
}

/// The objects whose addresses are only ever used directly, the busiest first.
fn movable_by_use(program: &Program, optimized: &Optimized, compiled: &Compiled) -> Vec<ObjectId> {
    let objects = Objects::new(&program.memory);
    let stored = optimized
        .alive
        .iter()
        .flat_map(|&origin| objects.contents(origin))
        .map(|byte| byte.cell());
    let mut pinned: BTreeSet<_> = stored.flat_map(|cell| objects.pointees(cell)).collect();
    pinned.extend(optimized.module.exposed.iter().copied().map(Origin::Data));
    for block in optimized
        .module
        .functions
        .values()
        .flat_map(|function| &function.blocks)
    {
        let mut operands: Vec<_> = block.exit.operands().collect();
        for instruction in &block.instructions {
            operands.extend(&instruction.arguments);
            if let (Op::Load(access) | Op::Store(access), Some(&Operand::Constant(address))) =
                (instruction.op, instruction.arguments.last())
            {
                operands.pop();
                let inside = (0..access.width as u16).all(|offset| {
                    objects.containing(address.plus(offset).value) == object(address.origin)
                });
                pinned.extend(
                    objects
                        .touched(address, access.width as u16)
                        .into_iter()
                        .filter(|_| !inside),
                );
            }
        }
        pinned.extend(
            operands
                .into_iter()
                .filter_map(Operand::constant)
                .flat_map(|cell| objects.pointees(cell)),
        );
    }
    let mut uses = BTreeMap::<ObjectId, u64>::new();
    for block in compiled.functions.iter().flat_map(|(_, code)| &code.blocks) {
        for instruction in &block.instructions {
            if let Argument::Memory(Address::Direct(cell), _) = instruction.argument
                && let Some(id) = object(cell.origin)
            {
                *uses.entry(id).or_default() += block.weight;
            }
        }
    }
    let mut movable: Vec<_> = uses
        .keys()
        .copied()
        .filter(|&id| !pinned.contains(&Origin::Data(id)))
        .collect();
    movable.sort_by_key(|id| {
        Reverse(uses[id] / program.memory.object(*id).addresses.len().max(1) as u64)
    });
    movable
}
