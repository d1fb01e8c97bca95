//! Finds the recursions that could not go as deep as they do at the prompt.

use foldhash::HashMap;

use super::functions::Compiled;
use super::machine::Code;
use crate::compiler::ir::WordId;
use crate::compiler::optimize::Optimized;
use crate::compiler::optimize::analysis::levels;
use crate::compiler::ssa::Op;
use crate::compiler::stack::recursion::{Cares, Recursion, Room, TypedFrame};
use crate::isa::Mnemonic::{Pha, Phx, Phy};
use crate::source::Position;

const RETURN_ADDRESS_BYTES: usize = 2;
const CATCH_BYTES: usize = 8;
const INTERRUPT_BYTES: usize = 24;

/// The care with which their words are to be compiled again.
pub fn too_shallow(optimized: &Optimized, compiled: &Compiled, room: Room) -> Cares {
    let codes = HashMap::from_iter(compiled.functions.iter().map(|(word, code)| (*word, code)));
    let Optimized { module, ranges, .. } = optimized;
    let levels = |recursion: &Recursion| match recursion.words[..] {
        [word] => levels::most(word, module.functions.get(&word)?, &ranges.facts[&word]),
        _ => None,
    };
    let lacking = |it: &&Recursion| !room.suffices(&calls(it, &codes), levels(it));
    let mut cares = Cares::new();
    for recursion in module.recursions.iter().filter(lacking) {
        let more = recursion.care.more();
        cares.extend(
            recursion
                .words
                .iter()
                .filter_map(|&word| Some((word, more?))),
        );
    }
    cares
}

/// About what the longest chains of calls take, if no word is in one twice.
pub fn chain_bytes(optimized: &Optimized) -> usize {
    let (module, mut bytes) = (&optimized.module, HashMap::<WordId, usize>::default());
    for component in module.call_order() {
        let functions = component
            .words
            .iter()
            .filter_map(|word| module.functions.get(word));
        let ops = functions
            .flat_map(|function| function.instructions())
            .map(|it| it.op);
        let by_op = |op: Op| {
            let callees = module.callees(&op).into_iter();
            let deepest = callees.filter_map(|callee| bytes.get(&callee)).max();
            deepest.unwrap_or(&0) + if let Op::Try(_) = op { CATCH_BYTES } else { 0 }
        };
        let deepest = RETURN_ADDRESS_BYTES + ops.map(by_op).max().unwrap_or(0);
        bytes.extend(component.words.iter().map(|&word| (word, deepest)));
    }
    let of = |word: &WordId| bytes.get(word).copied().unwrap_or(0);
    let handler = module
        .interrupt
        .iter()
        .map(|word| INTERRUPT_BYTES + of(word));
    module.roots.iter().map(of).max().unwrap_or(0) + handler.sum::<usize>()
}

/// Each call that is left of a recursion, with the bytes that it takes on the CPU's stack.
fn calls<'a>(
    recursion: &'a Recursion,
    codes: &HashMap<WordId, &Code>,
) -> Vec<(&'a TypedFrame, usize)> {
    let mut calls = Vec::new();
    for word in &recursion.words {
        for (position, bytes) in codes.get(word).into_iter().flat_map(|code| frames(code)) {
            let is_there = |it: &&TypedFrame| it.caller == *word && it.position.is(position);
            calls.extend(
                recursion
                    .frames
                    .iter()
                    .filter(is_there)
                    .map(|it| (it, bytes)),
            );
        }
    }
    calls
}

/// The calls that may lead back to a function. What each keeps is pushed within its block.
fn frames(code: &Code) -> Vec<(&Position, usize)> {
    let mut frames = Vec::new();
    for block in &code.blocks {
        let calls = block.instructions.len() - usize::from(code.ends_in_tail_call(block));
        let mut pushes: usize = 0;
        for instruction in &block.instructions[..calls] {
            if instruction.pushes_or_pulls() {
                let is_push = matches!(instruction.mnemonic, Pha | Phx | Phy);
                pushes = pushes.saturating_add_signed(if is_push { 1 } else { -1 });
            } else if instruction.call.as_ref().is_some_and(|call| call.reenters) {
                let bytes = RETURN_ADDRESS_BYTES + pushes * usize::from(code.width());
                frames.extend(instruction.position.iter().map(|at| (at, bytes)));
            }
        }
    }
    frames
}
