//! Finds the functions that are called from the user's loops and recursions.

use foldhash::HashSet;

use crate::compiler::ir::{Program, WordId};
use crate::compiler::ssa::Module;
use crate::compiler::ssa::cfg::Cfg;

pub fn functions(program: &Program, module: &Module) -> HashSet<WordId> {
    let mut hot = HashSet::default();
    for component in module.call_order().into_iter().rev() {
        hot.extend(component.words.iter().filter(|_| component.recursive));
        // What the library calls is mostly printing, which waits for a terminal anyway.
        for word in component
            .words
            .iter()
            .filter(|&&word| program[word].module.is_none())
        {
            let function = &module.functions[word];
            let is_hot = hot.contains(word);
            let blocks = function.blocks.iter().zip(Cfg::of(function).loop_depths());
            let repeated = blocks
                .filter(|&(_, depth)| is_hot || depth > 0)
                .flat_map(|(block, _)| &block.instructions);
            hot.extend(repeated.flat_map(|instruction| module.callees(&instruction.op)));
        }
    }
    hot
}
