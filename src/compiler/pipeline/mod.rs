//! Runs the table of passes: from stack code through SSA to machine code.

mod checks;
mod inspection;
mod lowering;
mod pass;
mod table;

pub use inspection::{Inspection, named as pass_named, pass_names, skippable_passes};
pub use lowering::BuiltIn;
pub use pass::{Action, Mode, Pass};

use crate::compiler::codegen::functions::{self, Compiled, Failure, Target};
use crate::compiler::codegen::machine::{Allocation, Effort};
use crate::compiler::ir::{Optimize, Program, WordId};
use crate::compiler::optimize::{Optimized, Optimizer, Surroundings, refusal};
use crate::source::Diagnostic;
use lowering::{Lowering, Setting};
use pass::Skip;
use table::PASSES;

#[derive(Clone, Copy)]
pub struct Pipeline<'a> {
    pub goal: Optimize,
    pub inspection: &'a Inspection,
}

impl Pipeline<'_> {
    /// Starts the dumps afresh, with the user's words as the front end has left them.
    pub fn begin(self, program: &Program) -> Result<(), Diagnostic> {
        self.inspection.take_dumps();
        let users = || Vec::from_iter(program.ids().filter(|&it| program[it].module.is_none()));
        let mut read = PASSES
            .iter()
            .filter(|pass| matches!(pass.action, Action::Read));
        read.try_for_each(|pass| self.check_stack_code(pass, program, users, false))
    }

    /// Rewrites the definitions in `program` on its way.
    pub fn standalone(
        self,
        program: &mut Program,
        surroundings: &Surroundings,
    ) -> Result<Optimized, Diagnostic> {
        let optimized = self.optimize(program, Setting::Standalone(surroundings))?;
        refusal::check(
            program,
            &optimized.module,
            &optimized.alive,
            &surroundings.reach,
        )?;
        Ok(optimized)
    }

    /// Gives the rewritten copy of the program too.
    pub fn built_in(self, words: &BuiltIn) -> Result<(Program, Optimized), Diagnostic> {
        let mut program = words.program.clone();
        let optimized = self.optimize(&mut program, Setting::BuiltIn(words))?;
        Ok((program, optimized))
    }

    pub fn machine_code(
        self,
        program: &Program,
        optimized: &Optimized,
        target: Target,
    ) -> Result<Compiled, Failure> {
        functions::compile(program, optimized, target, self.goal, |word, allocation| {
            let goal = match allocation.effort {
                Effort::None => Optimize::None,
                // The library's functions are optimized even at `--opt none`, or they would be large.
                Effort::Full | Effort::ShortPointers => Optimize::Speed,
            };
            let mut passes = PASSES.iter().filter(|pass| pass.serves(goal));
            passes.try_for_each(|pass| self.run_on_machine_code(pass, program, word, allocation))
        })
    }

    fn optimize(self, program: &mut Program, setting: Setting) -> Result<Optimized, Diagnostic> {
        let passes = || {
            let wanted = |pass: &&Pass| pass.serves(self.goal) && pass.runs_in(setting.mode());
            PASSES.iter().filter(wanted)
        };
        let mut lowering = Lowering::new(program, setting, self.goal);
        for pass in passes() {
            if let Some(Action::Stack(run)) = self.action(pass) {
                run(&mut lowering);
                self.check_stack_code(
                    pass,
                    lowering.program,
                    || lowering.words(),
                    lowering.has_sites,
                )?;
            }
        }
        let module = lowering.build();
        let mut optimizer = Optimizer::new(program, module, self.goal);
        match setting {
            Setting::Standalone(it) => optimizer.wide_registers = it.wide_registers,
            Setting::BuiltIn(it) => {
                optimizer.is_standalone = false;
                optimizer.wide_registers = it.wide_registers;
                optimizer.has_unseen_handlers = it.has_handlers;
            }
        }
        passes().try_for_each(|pass| self.run_on_ssa(pass, &mut optimizer))?;
        Ok(optimizer.finish())
    }

    fn action(self, pass: &Pass) -> Option<Action> {
        match pass.skip {
            Skip::LeavesOut if self.inspection.skips(pass) => None,
            Skip::RunsInstead(action) if self.inspection.skips(pass) => Some(action),
            _ => Some(pass.action),
        }
    }

    /// Runs a pass and those that tidy up after it. A pass of another stage does nothing.
    pub fn run_on_ssa(self, pass: &Pass, optimizer: &mut Optimizer) -> Result<(), Diagnostic> {
        if !matches!(pass.action, Action::BuildSsa | Action::Ssa(_)) {
            return Ok(());
        }
        optimizer.scope = (pass.scope)(optimizer);
        if let Some(Action::Ssa(run)) = self.action(pass).filter(|_| !optimizer.scope.is_empty()) {
            run(optimizer);
        }
        // A change to one function can break the calls in any other.
        self.check_ssa(pass, optimizer, &optimizer.all())?;
        for tidying in pass.then {
            if let Some(Action::Ssa(run)) = self.action(tidying) {
                run(optimizer);
                self.check_ssa(tidying, optimizer, &optimizer.scope)?;
            }
        }
        Ok(())
    }

    /// The same for a function of machine code, as long as it fits.
    pub fn run_on_machine_code(
        self,
        pass: &Pass,
        program: &Program,
        word: WordId,
        allocation: &mut Allocation,
    ) -> Result<(), Diagnostic> {
        if !matches!(pass.action, Action::Select | Action::Machine(_)) {
            return Ok(());
        }
        for pass in [pass].into_iter().chain(pass.then) {
            if let Some(Action::Machine(run)) = self.action(pass).filter(|_| allocation.fits) {
                run(allocation);
            }
            if allocation.fits {
                self.check_machine_code(pass, program, word, allocation)?;
            }
        }
        Ok(())
    }
}
