//! What follows each pass: its dump, and then the verifier, so that faulty code can be read too.

use super::internal::{after_pass, in_word};
use super::pass::Pass;
use super::{Pipeline, table};
use crate::compiler::codegen::machine::{self, Allocation};
use crate::compiler::ir::text::{self, Names};
use crate::compiler::ir::{Known, Program, WordId};
use crate::compiler::optimize::Optimizer;
use crate::compiler::{ssa, stack};
use crate::source::Diagnostic;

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
        verify_ssa(pass, optimizer, changed)
    }

    /// Every build verifies once, as code that is not well formed would go wrong silently.
    pub(super) fn check_finished(self, optimizer: &Optimizer) -> Checked {
        verify_ssa(&table::SSA, optimizer, &optimizer.all())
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

fn verify_ssa(pass: &Pass, optimizer: &Optimizer, words: &[WordId]) -> Checked {
    let (program, module, words) = (optimizer.program, &optimizer.module, words.iter().copied());
    ssa::verify::functions(program, module, words, optimizer.is_standalone).map_err(|it| {
        let flaw = it.describe(&Names::of(program));
        let error = match program
            .main
            .filter(|_| program.is(it.function, Known::Main))
        {
            Some(main) => after_pass(
                pass,
                format!("{flaw}, which holds `{}`", program[main].name),
            ),
            None => after_pass(pass, flaw),
        };
        let own = it.instruction.and_then(|instruction| instruction.position);
        let positions = own.iter().chain(&program.shown(it.function).position);
        positions.fold(error, Diagnostic::at)
    })
}
