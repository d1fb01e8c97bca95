//! Changes to the library's words that suit them to this machine.

use super::code::{absolute, xt};
use crate::asm::Item;
use crate::compiler::ir::{
    Cell, Convention, Definition, Known, Linkage, Op, Origin, Program, Reach, Word, WordId,
};
use crate::isa::Mnemonic::{Jmp, Jsr};
use crate::source::Diagnostic;

/// That of the machine code that is made here.
const THREADED: Linkage = Linkage {
    leaves_caller: false,
    jumps_indirectly: false,
    convention: Convention::Threaded,
    resident_only: true,
    rank: None,
};

/// Threads are laid down by xt, so a word that is postponed needs no header.
///
/// ```text
/// name-of drop  name,      becomes      ['] drop  ,
/// ```
pub fn postponed_calls(program: &mut Program) -> Result<(), Diagnostic> {
    let (by_name, by_xt) = (
        program.need(Known::CompileName)?,
        program.need(Known::CompileXt)?,
    );
    for id in program.ids() {
        let Some(mut steps) = program[id].steps().map(<[_]>::to_vec) else {
            continue;
        };
        for index in 1..steps.len() {
            if let (Op::Literal(cell), Op::Call(callee)) = (steps[index - 1].op, steps[index].op)
                && let (Origin::Name(word), true) = (cell.origin, callee == by_name)
            {
                steps[index - 1].op = Op::Literal(Cell::xt(word));
                steps[index].op = Op::Call(by_xt);
            }
        }
        program[id].definition = Definition::Colon(steps.into());
    }
    Ok(())
}

/// `(does>)` wants code that a word's `jsr` can go to, so each action gets a lead-in.
///
/// ```text
/// ['] action (does>)      becomes      ['] lead-in (does>)      lead-in: jsr do-does  jmp action
/// ```
pub fn actions(program: &mut Program, reach: &Reach) -> Result<(), Diagnostic> {
    let attach = Op::Call(program.need(Known::AttachAction)?);
    for &id in reach.words.keys() {
        let Some(mut steps) = program[id].steps().map(<[_]>::to_vec) else {
            continue;
        };
        for index in (0..steps.len())
            .filter(|&at| steps[at].op == attach)
            .collect::<Vec<_>>()
        {
            let action = match index.checked_sub(1).map(|before| steps[before].op) {
                Some(Op::Literal(cell)) => cell.word(),
                _ => None,
            };
            let message = "on this machine `(does>)` must follow the xt of its action directly";
            let action =
                action.ok_or_else(|| Diagnostic::new(message).at(&steps[index].position))?;
            steps[index - 1].op = Op::Literal(Cell::xt(lead_in(program, action)));
        }
        program[id].definition = Definition::Colon(steps.into());
    }
    Ok(())
}

fn lead_in(program: &mut Program, action: WordId) -> WordId {
    let code = [
        absolute(Jsr, Known::DoDoes.symbol()),
        absolute(Jmp, xt(program, action)),
    ];
    program.add(Word {
        assembly: Some(code.map(Item::into).into()),
        linkage: THREADED,
        ..Word::new(&program[action].name, Some(program[action].group().into()))
    })
}

/// A jump is shorter and quicker than a definition that only calls a word with a code field.
///
/// ```text
/// : cells 2* ;      becomes      cells: jmp 2*
/// ```
pub fn aliases(program: &mut Program, reach: &Reach) {
    for (&id, uses) in &reach.words {
        let word = &program[id];
        if !word.is_cold() || word.flags.never_inlined || !(uses.xt || uses.native_call) {
            continue;
        }
        let steps = word.steps().unwrap_or_default().iter();
        let ops: Vec<Op> = steps.map(|step| program.folded(step.op)).collect();
        let target = match ops[..] {
            [Op::Exit] => Known::Next.symbol(),
            [Op::Call(callee), Op::Exit]
                if !program[callee].is_cold() || program[callee].public =>
            {
                xt(program, callee)
            }
            _ => continue,
        };
        program[id].assembly = Some(vec![absolute(Jmp, target).into()]);
        program[id].linkage = THREADED;
    }
}
