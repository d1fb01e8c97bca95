//! The words that are written in assembly, and what they lead to.

use std::collections::{BTreeMap, BTreeSet};

use foldhash::HashMap;

use super::callbacks;
use crate::asm::{self, Instruction, Item, Pool, Section, SectionId, Symbol};
use crate::compiler::codegen::emit::implied;
use crate::compiler::codegen::machine::{Temp, X, Y};
use crate::compiler::codegen::select::Callee;
use crate::compiler::ir::symbols;
use crate::compiler::ir::{Known, Op, Origin, Program, Reach, WordId};
use crate::compiler::optimize::{Surroundings, chain_of_calls};
use crate::isa::Mnemonic::*;
use crate::isa::{Cpu, Mode};
use crate::source::{Diagnostic, Kind};

/// What the back end supplies to the library's assembly.
pub const INTERRUPT_CALL: &str = Known::InterruptCall.name();
pub const INITIALIZE: &str = "(initialize)";

#[derive(Default)]
pub struct Assembly {
    pool: Pool,
    sections: HashMap<WordId, SectionId>,
    words: BTreeMap<SectionId, WordId>,
}

pub struct Closure {
    pub words: BTreeSet<WordId>,
    /// The symbols that no assembly defines.
    pub outside: BTreeSet<Symbol>,
}

impl Assembly {
    pub fn of(program: &Program) -> Self {
        let mut words = Vec::from_iter(program.ids().filter(|&id| program[id].assembly.is_some()));
        // A word that was overridden may have the same labels as the one that took its name.
        words.sort_by_key(|&word| program.owns_its_name(word));
        let mut assembly = Self::default();
        for word in words {
            let section = assembly.pool.add(Section {
                lines: program[word].assembly.clone().unwrap_or_default(),
                ..Section::new(symbols::code(program, word), program[word].group())
            });
            assembly.sections.insert(word, section);
            assembly.words.insert(section, word);
        }
        assembly.pool.disown(INTERRUPT_CALL);
        assembly
    }

    pub fn closure(&self, symbols: impl IntoIterator<Item = Symbol>) -> Closure {
        let asm::Closure { sections, outside } = self.pool.closure(&Vec::from_iter(symbols));
        let words = sections.iter().map(|section| self.words[section]).collect();
        Closure { words, outside }
    }

    fn section(&self, word: WordId) -> &Section {
        &self.pool[self.sections[&word]]
    }

    /// Code that is given as data may do anything.
    fn is_opaque(&self, word: WordId) -> bool {
        self.section(word)
            .items()
            .any(|item| matches!(item, Item::Byte(_) | Item::Bytes(_)))
    }

    pub fn uses_zero_page(&self, word: WordId) -> bool {
        let on_page = |mode: Mode| {
            mode == Mode::ZeroPageRelative
                || mode.operand_size() == 1 && !matches!(mode, Mode::Immediate | Mode::Relative)
        };
        self.is_opaque(word)
            || self
                .section(word)
                .instructions()
                .any(|instruction| on_page(instruction.mode))
    }

    /// `scratch_slots` lie where the resident system's assembly keeps its own scratch.
    pub fn callee(&self, program: &Program, word: WordId, scratch_slots: usize) -> Callee {
        let words = self.closure([symbols::code(program, word)]).words;
        let scratch = if words.iter().any(|&word| self.uses_zero_page(word)) {
            scratch_slots
        } else {
            0
        };
        let pushes = words
            .iter()
            .flat_map(|&word| self.section(word).instructions())
            .map(|instruction| instruction.mnemonic.most_pushed());
        Callee {
            runs_anything: false,
            clobbers: [X, Y].into_iter().chain(Temp::slots(scratch)).collect(),
            stack_bytes: program[word].module.is_some().then(|| pushes.sum()),
        }
    }

    /// `called` has each word that compiled code calls, and whether it is given the stack.
    pub fn sections(
        &self,
        program: &Program,
        cpu: Cpu,
        started: &[Symbol],
        called: BTreeSet<(WordId, bool)>,
        surroundings: &Surroundings,
    ) -> Result<Vec<Section>, Diagnostic> {
        let reach = &surroundings.reach;
        let tokens = callbacks::symbols(program, surroundings.machine_code.as_ref());
        for &(word, _) in &called {
            let outside = self.closure([symbols::code(program, word)]).outside;
            if let Some(symbol) = outside.iter().find(|symbol| {
                ![INTERRUPT_CALL, INITIALIZE].contains(&symbol.as_str())
                    && !tokens.contains(*symbol)
                    && !is_plain_table(program, symbol)
            }) {
                let (name, callee) = (
                    &program[word].name,
                    symbol.as_str().split('#').next().unwrap_or_default(),
                );
                let message = format!(
                    "`{name}` is assembly that refers to `{callee}`, \
                     which a standalone program does not have in that form"
                );
                let error = Diagnostic::new(message).note(chain_of_calls(program, reach, word));
                return Err(program[word].position.iter().fold(error, Diagnostic::at));
            }
        }
        let entries = called.iter().map(|&(word, _)| symbols::code(program, word));
        let words = self.closure(entries.chain(started.iter().cloned())).words;
        let adapters = called
            .iter()
            .filter(|(_, with_stack)| *with_stack)
            .map(|&(word, _)| adapter(program, cpu, word));
        Ok(words
            .iter()
            .map(|&word| self.section(word).clone())
            .chain(adapters)
            .collect())
    }
}

/// Refuses a call of machine code that returns to its caller's caller, unless the caller is sure to
/// have a return address, and to have it just below that of the machine code.
pub fn check_returns(
    program: &Program,
    cpu: Cpu,
    reach: &Reach,
    keeps_calls: bool,
) -> Result<(), Diagnostic> {
    for caller in reach.words().map(|word| &program[word]) {
        if cpu != Cpu::W65816 && (keeps_calls || caller.flags.never_inlined) {
            continue;
        }
        for step in caller.steps().unwrap_or_default() {
            if let Op::Call(word) = step.op
                && program[word].linkage.leaves_caller
            {
                let message = format!(
                    "the machine code of `{}` drops a return address, which `{}` need not have \
                     in a standalone program",
                    program[word].name, caller.name
                );
                let error = Diagnostic::new(message)
                    .of(Kind::Refused)
                    .at(&step.position);
                return Err(error.note("have it give a flag for `if exit then`"));
            }
        }
    }
    Ok(())
}

/// The tables that sections refer to.
pub fn tables_named(sections: &[Section]) -> impl Iterator<Item = Origin> {
    let symbols = sections.iter().flat_map(Section::references);
    symbols.filter_map(|symbol| symbols::table_named(symbol.as_str()).map(Origin::Table))
}

/// Whether it is a string, or a table that leads to nothing else.
fn is_plain_table(program: &Program, symbol: &Symbol) -> bool {
    let bytes = symbols::table_named(symbol.as_str()).map(|id| program.memory.table(id));
    bytes.is_some_and(|bytes| bytes.iter().all(|byte| byte.as_number().is_some()))
}

/// Goes from the real stack's pointer in X to what the CPU's resident system has in its registers.
fn adapter(program: &Program, cpu: Cpu, word: WordId) -> Section {
    let mut section = Section::new(symbols::part(program, word, "call"), program[word].group());
    let target = symbols::code(program, word).into();
    if cpu != Cpu::W65816 {
        section.push(Instruction::new(Jmp, Mode::Absolute, target));
        return section;
    }
    let (after, before) = callbacks::top_cell_moves(cpu);
    let call = vec![Instruction::new(Jsr, Mode::Absolute, target)];
    let code = [before, call, after, vec![implied(Rts)]].concat();
    code.into_iter().for_each(|it| section.push(it));
    section
}
