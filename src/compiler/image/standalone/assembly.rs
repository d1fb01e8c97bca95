//! The words that are written in assembly, and what they lead to.

use std::collections::{BTreeSet, HashMap};

use crate::asm::{Instruction, Item, Line, Section, Symbol};
use crate::compiler::codegen::emit::{implied, zero_page};
use crate::compiler::codegen::machine::{Temp, X, Y};
use crate::compiler::codegen::select::Callee;
use crate::compiler::ir::symbols;
use crate::compiler::ir::{Known, ObjectId, Program, WordId};
use crate::compiler::optimize::analysis::objects::Objects;
use crate::compiler::optimize::chain_of_calls;
use crate::compiler::stack::calls::Reach;
use crate::isa::Mnemonic::*;
use crate::isa::{Cpu, Mode};
use crate::source::Diagnostic;

/// What the back end supplies to the library's assembly.
pub const INTERRUPT_CALL: &str = Known::InterruptCall.name();
pub const INITIALIZE: &str = "(initialize)";

pub struct Assembly {
    sections: HashMap<WordId, Section>,
    owners: HashMap<Symbol, WordId>,
}

#[derive(Default)]
pub struct Closure {
    pub words: BTreeSet<WordId>,
    /// The symbols that no assembly defines.
    pub outside: BTreeSet<Symbol>,
}

impl Assembly {
    pub fn of(program: &Program) -> Self {
        let section = |word: WordId| {
            let lines: Vec<Line> = program[word].assembly.clone()?;
            Some((
                word,
                Section {
                    lines,
                    ..Section::new(symbols::code(program, word), program[word].group())
                },
            ))
        };
        let sections: HashMap<_, _> = program.ids().filter_map(section).collect();
        // A word that was overridden may have the same labels as the one that took its name.
        let mut words = Vec::from_iter(sections.keys().copied());
        words.sort_by_key(|&word| (program.owns_its_name(word), word));
        let labels = words.into_iter().flat_map(|word| {
            sections[&word]
                .labels()
                .map(move |label| (label.clone(), word))
        });
        let mut owners: HashMap<_, _> = labels.collect();
        owners.remove(INTERRUPT_CALL);
        Self { sections, owners }
    }

    pub fn closure(&self, symbols: impl IntoIterator<Item = Symbol>) -> Closure {
        let mut closure = Closure::default();
        let mut pending = Vec::from_iter(symbols);
        while let Some(symbol) = pending.pop() {
            match self.owners.get(&symbol) {
                Some(word) if closure.words.insert(*word) => {
                    pending.extend(self.sections[word].references().cloned())
                }
                Some(_) => {}
                None => drop(closure.outside.insert(symbol)),
            }
        }
        closure
    }

    fn items(&self, word: WordId) -> Vec<&Item> {
        let mut items = Vec::new();
        self.sections[&word]
            .lines
            .iter()
            .for_each(|line| line.item.walk(&mut |item| items.push(item)));
        items
    }

    fn instructions(&self, word: WordId) -> impl Iterator<Item = &Instruction> {
        self.items(word).into_iter().filter_map(|item| match item {
            Item::Instruction(instruction) => Some(instruction),
            _ => None,
        })
    }

    /// Code that is given as data may do anything.
    fn is_opaque(&self, word: WordId) -> bool {
        self.items(word)
            .iter()
            .any(|item| matches!(item, Item::Byte(_) | Item::Bytes(_)))
    }

    pub fn uses_zero_page(&self, word: WordId) -> bool {
        let on_page = |mode: Mode| {
            mode == Mode::ZeroPageRelative
                || mode.operand_size() == 1 && !matches!(mode, Mode::Immediate | Mode::Relative)
        };
        self.is_opaque(word)
            || self
                .instructions(word)
                .any(|instruction| on_page(instruction.mode))
    }

    /// The objects whose addresses occur in a word, whole or as two bytes.
    pub fn objects_named(&self, word: WordId, objects: &Objects) -> Vec<ObjectId> {
        let (mut addresses, mut halves) = (Vec::new(), BTreeSet::new());
        for item in self.items(word) {
            match item {
                Item::Instruction(instruction)
                    if instruction.size() == 2 && instruction.mode != Mode::Immediate => {}
                Item::Instruction(instruction) if instruction.size() == 2 => {
                    halves.extend(instruction.operand.as_number())
                }
                Item::Instruction(Instruction { operand: value, .. }) | Item::Word(value) => {
                    addresses.extend(value.as_number())
                }
                Item::Byte(value) => halves.extend(value.as_number()),
                Item::Bytes(bytes) => halves.extend(bytes.iter().map(|&byte| i32::from(byte))),
                _ => {}
            }
        }
        addresses.extend(
            halves
                .iter()
                .flat_map(|low| halves.iter().map(move |high| high << 8 | low)),
        );
        // An indexed loop may name the byte before its table.
        let near = addresses
            .into_iter()
            .flat_map(|address| [address, address + 1]);
        near.filter_map(|address| objects.containing(address as u16))
            .collect()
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
            .flat_map(|&word| self.instructions(word))
            .map(|instruction| match instruction.mnemonic {
                Jsr | Pha | Phx | Phy | Php | Pea | Pei => 2,
                _ => 0,
            });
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
        reach: &Reach,
    ) -> Result<Vec<Section>, Diagnostic> {
        for &(word, _) in &called {
            let outside = self.closure([symbols::code(program, word)]).outside;
            if let Some(symbol) = outside
                .iter()
                .find(|symbol| ![INTERRUPT_CALL, INITIALIZE].contains(&symbol.as_str()))
            {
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
            .map(|word| self.sections[word].clone())
            .chain(adapters)
            .collect())
    }
}

/// Goes from the real stack's pointer in X to what the CPU's resident system has in its registers.
fn adapter(program: &Program, cpu: Cpu, word: WordId) -> Section {
    let mut section = Section::new(symbols::part(program, word, "call"), program[word].group());
    let target = symbols::code(program, word).into();
    if cpu != Cpu::W65816 {
        section.push(Instruction::new(Jmp, Mode::Absolute, target));
        return section;
    }
    let top = |mnemonic| Instruction {
        mode: Mode::ZeroPageX,
        ..zero_page(mnemonic, 0)
    };
    let call = Instruction::new(Jsr, Mode::Absolute, target);
    for instruction in [
        top(Ldy),
        implied(Inx),
        implied(Inx),
        call,
        implied(Dex),
        implied(Dex),
        top(Sty),
        implied(Rts),
    ] {
        section.push(instruction);
    }
    section
}
