//! What follows each pass: its dump, and then the verifier, so that faulty code can be read too.

use super::Pipeline;
use super::pass::Pass;
use crate::compiler::codegen::machine::{self, Allocation};
use crate::compiler::ir::text::{self, Names};
use crate::compiler::ir::{Program, WordId};
use crate::compiler::optimize::Optimizer;
use crate::compiler::{ssa, stack};
use crate::source::{Diagnostic, Kind};

type Checked = Result<(), Diagnostic>;

impl Pipeline<'_> {
    pub(super) fn check_stack_code(
        self,
        pass: &Pass,
        program: &Program,
        words: impl Fn() -> Vec<WordId>,
        has_sites: bool,
    ) -> Checked {
        let with_code = || {
            words()
                .into_iter()
                .filter_map(|it| Some((it, program[it].steps()?)))
        };
        self.inspection.show(pass, || {
            let names = Names::of(program);
            let texts = with_code().map(|(word, _)| text::stack_code(program, &names, word));
            texts.collect()
        });
        if !self.inspection.verifies() {
            return Ok(());
        }
        with_code().try_for_each(|(word, steps)| {
            let mut checked = stack::verify::steps(steps);
            if has_sites {
                checked = checked.and(stack::verify::sites(program, steps));
            }
            checked.map_err(|flaw| in_word(pass, program, word, flaw))
        })
    }

    /// Verifies the functions in `changed`.
    pub(super) fn check_ssa(
        self,
        pass: &Pass,
        optimizer: &Optimizer,
        changed: &[WordId],
    ) -> Checked {
        let (program, module) = (optimizer.program, &optimizer.module);
        self.inspection.show(pass, || {
            let names = Names::of(program);
            let functions = module.functions.iter();
            let texts =
                functions.map(|(&word, function)| ssa::text::function(&names, word, function));
            [ssa::text::heading(&names, module)]
                .into_iter()
                .chain(texts)
                .collect()
        });
        if !self.inspection.verifies() {
            return Ok(());
        }
        let words = changed.iter().copied();
        ssa::verify::functions(program, module, words, optimizer.is_standalone).map_err(|it| {
            let error = internal(pass, it.describe(&Names::of(program)));
            let own = it.instruction.and_then(|instruction| instruction.position);
            let positions = own.iter().chain(&program[it.function].position);
            positions.fold(error, Diagnostic::at)
        })
    }

    pub(super) fn check_machine_code(
        self,
        pass: &Pass,
        program: &Program,
        word: WordId,
        allocation: &Allocation,
    ) -> Checked {
        let code = &allocation.code;
        let text = || vec![machine::text::print(&Names::of(program), word, code)];
        self.inspection.show(pass, text);
        if !self.inspection.verifies() {
            return Ok(());
        }
        let checked = machine::verify::code(code, allocation.is_placed);
        checked.map_err(|flaw| in_word(pass, program, word, flaw))
    }
}

fn in_word(pass: &Pass, program: &Program, word: WordId, flaw: impl ToString) -> Diagnostic {
    let name = &program[word].name;
    let error = internal(pass, format!("{}, in `{name}`", flaw.to_string()));
    program[word].position.iter().fold(error, Diagnostic::at)
}

fn internal(pass: &Pass, flaw: String) -> Diagnostic {
    let name = pass.name;
    let error = Diagnostic::new(format!("internal error after the pass `{name}`: {flaw}"));
    let hint = format!("this is a fault of forth65; `build --dump-after {name}` shows the code");
    error.of(Kind::Internal).note(hint)
}
