//! What an image needs, with a check that it all has code.

use crate::asm::Line;
use crate::compiler::ir::{Cell, Definition, Known, Op, Program, Reach, WordId};
use crate::source::Diagnostic;

/// Starts from the public words, the initial data, `routines`, and all that `code` refers to.
pub fn needed<'a>(
    program: &Program,
    routines: &[Known],
    code: impl IntoIterator<Item = &'a Line>,
) -> Result<Reach, Diagnostic> {
    let roots = routines.iter().map(|&routine| program.need(routine));
    let reach = Reach::of_resident(program, &roots.collect::<Result<Vec<_>, _>>()?, code);
    let lacks_code = |&id: &WordId| {
        let word = &program[id];
        let is_bare = matches!(word.definition, Definition::None | Definition::Primitive(_));
        is_bare && word.assembly.is_none() && word.within.is_none()
    };
    let lacking = reach.words().find(lacks_code);
    lacking.map_or(Ok(reach), |word| Err(undefined(program, word)))
}

fn undefined(program: &Program, id: WordId) -> Diagnostic {
    let word = &program[id];
    let calls = |op: Op| op == Op::Call(id) || op == Op::Literal(Cell::xt(id));
    let mut steps = program
        .ids()
        .rev()
        .filter_map(|user| program[user].steps())
        .flatten();
    let position = steps.find(|step| calls(step.op)).map(|step| &step.position);
    let error = Diagnostic::new(format!("this image has no code for `{}`", word.name));
    match position.or(word.position.as_ref()) {
        Some(position) => error.at(position),
        None => error,
    }
}
