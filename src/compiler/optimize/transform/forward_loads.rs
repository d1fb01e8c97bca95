//! Reuses what was last loaded from or stored to an address, and drops stores that are overwritten.
//!
//! ```example forward-loads
//! variable total
//! b0(v0):                           │ b0(v0):
//!   store.cell 5, &total [&total]   │   store.cell v0, &total [&total]
//!   store.cell v0, &total [&total]  │   return v0
//!   v1 = load.cell &total [&total]  │
//!   return v1                       │
//! ```

use foldhash::HashSet;

use crate::compiler::ssa::cfg::Cfg;
use crate::compiler::ssa::{
    Access, Binary, BlockId, Function, Instruction, Op, Operand, Place, Width,
};

/// Bounds on the addresses remembered, and on the blocks searched where paths meet.
const MEMORY_LIMIT: usize = 32;
const SEARCH_LIMIT: usize = 64;

#[derive(Clone, Copy)]
struct Held {
    access: Access,
    address: Operand,
    value: Operand,
    /// Stored as a byte, so its high half is not in memory.
    truncated: bool,
}

/// Whether two accesses are at constant addresses that do not overlap.
fn apart((a, a_width): (Operand, Width), (b, b_width): (Operand, Width)) -> bool {
    let distance = a
        .known()
        .zip(b.known())
        .map(|(a, b)| i32::from(b) - i32::from(a));
    distance.is_some_and(|distance| distance >= a_width as i32 || -distance >= b_width as i32)
}

fn forget_overwritten(held: &mut Vec<Held>, instruction: &Instruction) {
    held.retain(
        |held| match (instruction.op, instruction.arguments.last()) {
            (Op::Store(store), Some(&address))
                if apart((address, store.width), (held.address, held.access.width)) =>
            {
                true
            }
            (op, _) => !op.may_write(held.access.place),
        },
    );
}

pub fn run(function: &mut Function) {
    let cfg = Cfg::of(function);
    let mut at_exit = function.per_block(Vec::new());
    for &block in &cfg.order {
        let mut held = at_exit[cfg.dominator[block]].clone();
        forget_on_the_way(function, &cfg, block, &mut held);
        for instruction in &mut function[block].instructions {
            forward(instruction, &mut held);
        }
        drop_overwritten_stores(&mut function[block].instructions);
        at_exit[block] = held;
    }
}

/// Applies the stores on every path from the block's dominator to it.
fn forget_on_the_way(function: &Function, cfg: &Cfg, block: BlockId, held: &mut Vec<Held>) {
    let mut seen = HashSet::from_iter([cfg.dominator[block]]);
    let mut pending = cfg.incoming[block].clone();
    while let Some((from, _)) = pending.pop().filter(|_| !held.is_empty()) {
        if seen.insert(from) {
            function[from]
                .instructions
                .iter()
                .for_each(|instruction| forget_overwritten(held, instruction));
            pending.extend(&cfg.incoming[from]);
        }
        if seen.len() > SEARCH_LIMIT {
            held.clear();
        }
    }
}

fn forward(instruction: &mut Instruction, held: &mut Vec<Held>) {
    forget_overwritten(held, instruction);
    let (access, address, value, truncated) = match (instruction.op, &instruction.arguments[..]) {
        (Op::Load(access), &[address]) => (access, address, instruction.results[0].into(), false),
        (Op::Store(access), &[value, address]) => {
            (access, address, value, access.width == Width::Byte)
        }
        _ => return,
    };
    if access.place == Place::Volatile {
        return;
    }
    let same = |held: &&Held| held.address == address && held.access.width == access.width;
    match held
        .iter()
        .find(same)
        .filter(|_| matches!(instruction.op, Op::Load(_)))
    {
        Some(found) if found.truncated => {
            instruction.op = Op::Binary(Binary::And);
            instruction.arguments = vec![found.value, Operand::number(0xff)];
        }
        Some(found) => *instruction = Instruction::copy(found.value, instruction.results[0]),
        None => {
            held.drain(..held.len().saturating_sub(MEMORY_LIMIT));
            held.push(Held {
                access,
                address,
                value,
                truncated,
            });
        }
    }
}

fn drop_overwritten_stores(instructions: &mut Vec<Instruction>) {
    let mut later: Vec<(Access, Operand)> = Vec::new();
    instructions.reverse();
    instructions.retain(|instruction| {
        match (instruction.op, instruction.arguments.last()) {
            (Op::Store(access), Some(&address)) if later.contains(&(access, address)) => {
                return false;
            }
            (Op::Store(access), Some(&address))
                if access.place != Place::Volatile && later.len() < MEMORY_LIMIT =>
            {
                later.push((access, address))
            }
            (Op::Load(access), _) => later.retain(|(store, _)| !store.place.overlaps(access.place)),
            (op, _) if op.is_call() => later.clear(),
            _ => {}
        }
        true
    });
    instructions.reverse();
}
