//! What the two bytecodes for cold words have in common, before each chooses its own tokens.

use crate::compiler::ir::{Cell, Label, Op, Program, WordId};

/// One op for each step of a word. Constants become literals, and a jump to an exit becomes an exit.
pub fn ops(program: &Program, word: WordId) -> Vec<Op> {
    let steps = program[word].steps().unwrap_or_default();
    let leads_to_exit = |label: Label| {
        let ops = steps.iter().map(|step| step.op);
        let mut from_label = ops.skip_while(|&op| op != Op::Label(label));
        from_label.find(|op| !matches!(op, Op::Label(_))) == Some(Op::Exit)
    };
    let ops = steps.iter().map(|step| match program.folded(step.op) {
        Op::Jump(label) if leads_to_exit(label) => Op::Exit,
        op => op,
    });
    ops.collect()
}

/// Whether a call of it just before an exit may become a jump to its bytecode.
pub fn allows_tail_call(program: &Program, word: WordId) -> bool {
    program[word].is_cold() && !program[word].flags.never_inlined
}

/// Where a cell points within the first page of data space, whose variables are cheapest to reach.
pub fn data_offset(program: &Program, cell: Cell) -> Option<u8> {
    let page = program.memory.first() & 0xff00;
    cell.known()?.checked_sub(page)?.try_into().ok()
}
