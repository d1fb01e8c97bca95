//! Runs the table of passes: from stack code through SSA to machine code.

mod checks;
mod inspection;
pub mod internal;
mod lowering;
mod pass;
mod table;

pub use inspection::{Inspection, named as pass_named, pass_names, skippable_passes};
pub use lowering::BuiltIn;
pub use pass::{Action, Mode, Pass};

use crate::compiler::codegen::functions::{self, Compiled, Failure, Target};
use crate::compiler::codegen::machine::{Allocation, Effort};
use crate::compiler::ir::blame::{blame, catch};
use crate::compiler::ir::{Optimize, Program, WordId};
use crate::compiler::optimize::{Optimized, Optimizer, Surroundings, refusal};
use crate::compiler::stack::recursion::Cares;
use crate::compiler::stack::{balance, comments};
use crate::source::Diagnostic;
use internal::crashed;
use lowering::{Lowering, Setting};
use pass::Skip;
use table::PASSES;

#[derive(Clone, Copy)]
pub struct Pipeline<'a> {
    pub goal: Optimize,
    pub inspection: &'a Inspection,
    pub cares: &'a Cares,
    /// Whether the optimizer has found nothing to refuse in the same program.
    pub is_vetted: bool,
}

impl<'a> Pipeline<'a> {
    pub fn new(goal: Optimize, inspection: &'a Inspection) -> Self {
        static NO_CARES: Cares = Cares::new();
        Self {
            goal,
            inspection,
            cares: &NO_CARES,
            is_vetted: false,
        }
    }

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
        let main = program.main.unwrap_or(surroundings.main);
        let unbalanced = balance::slips(program);
        let stated = comments::inputs_needed(program, main);
        let (optimized, inputs) = self.optimize(program, Setting::Standalone(surroundings))?;
        refusal::check(program, &optimized, surroundings, unbalanced)?;
        refusal::check_main(program, main, inputs.max(stated))?;
        Ok(optimized)
    }

    /// Gives the rewritten copy of the program too.
    pub fn built_in(self, words: &BuiltIn) -> Result<(Program, Optimized), Diagnostic> {
        let mut program = words.program.clone();
        let (optimized, _) = self.optimize(&mut program, Setting::BuiltIn(words))?;
        Ok((program, optimized))
    }

    pub fn machine_code(
        self,
        program: &Program,
        optimized: &Optimized,
        target: Target,
    ) -> Result<Compiled, Failure> {
        let allocate = |word, allocation: &mut Allocation| {
            let goal = match allocation.effort {
                Effort::None => Optimize::None,
                // The library's functions are optimized even at `--opt none`, or they would be large.
                Effort::Full | Effort::ShortPointers => Optimize::Speed,
            };
            let mut passes = PASSES.iter().filter(|pass| pass.serves(goal));
            passes.try_for_each(|pass| self.run_on_machine_code(pass, program, word, allocation))
        };
        let compiled =
            catch(|| functions::compile(program, optimized, target, self.goal, allocate));
        compiled
            .unwrap_or_else(|crash| Err(Failure::Other(crashed(&table::SELECT, program, crash))))
    }

    /// Gives the cells that the first root is sure to need too.
    fn optimize(
        self,
        program: &mut Program,
        setting: Setting,
    ) -> Result<(Optimized, usize), Diagnostic> {
        let passes = || {
            let wanted = |pass: &&Pass| pass.serves(self.goal) && pass.runs_in(setting.mode());
            PASSES.iter().filter(wanted)
        };
        let mut lowering = Lowering::new(program, setting, self.goal, self.cares);
        lowering.is_vetted = self.is_vetted;
        for pass in passes() {
            if let Some(Action::Stack(run)) = self.action(pass) {
                catch(|| run(&mut lowering)).map_err(|it| crashed(pass, lowering.program, it))?;
                self.check_stack_code(
                    pass,
                    lowering.program,
                    || lowering.words(),
                    lowering.has_sites,
                )?;
            }
        }
        let built = catch(|| lowering.build());
        let (module, inputs) = built.map_err(|it| crashed(&table::SSA, program, it))?;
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
        self.check_finished(&optimizer)?;
        Ok((optimizer.finish(), inputs))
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
        let program = optimizer.program;
        optimizer.scope = (pass.scope)(optimizer);
        if pass.enlarges() {
            optimizer.scope.retain(|&word| !program[word].is_compact);
        }
        if let Some(Action::Ssa(run)) = self.action(pass).filter(|_| !optimizer.scope.is_empty()) {
            catch(|| run(optimizer)).map_err(|it| crashed(pass, program, it))?;
        }
        // A change to one function can break the calls in any other.
        self.check_ssa(pass, optimizer, &optimizer.all())?;
        for tidying in pass.then {
            if let Some(Action::Ssa(run)) = self.action(tidying) {
                catch(|| run(optimizer)).map_err(|it| crashed(tidying, program, it))?;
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
                let outcome = catch(|| blame(word, || run(allocation)));
                outcome.map_err(|it| crashed(pass, program, it))?;
            }
            if allocation.fits {
                self.check_machine_code(pass, program, word, allocation)?;
            }
        }
        Ok(())
    }
}
