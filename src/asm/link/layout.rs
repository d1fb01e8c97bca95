//! The size and address of every item, and relaxation.

use std::collections::BTreeMap;
use std::ops::Range;

use foldhash::HashMap;

use crate::asm::{Expr, Item, Section, Symbol};
use crate::isa::{Cpu, Mnemonic};
use crate::source::Diagnostic;

pub const BRANCH_SIZE: usize = 2;
pub const JMP_SIZE: usize = 3;

/// One item. A choice is followed by the slots of its near arm, then those of its far arm.
pub struct Slot<'a> {
    pub item: &'a Item,
    pub section: usize,
    pub line: usize,
    pub address: i32,
    /// Whether a jump or a choice has its far form.
    pub is_far: bool,
    pub size: usize,
    /// How many of the arms around it are not chosen.
    hidden: u32,
}

/// A jump or a choice that still has its near form.
struct Candidate {
    slot: usize,
    near_arm: Range<usize>,
    far_arm: Range<usize>,
}

#[derive(Clone, Copy)]
enum Definition {
    Section(usize),
    Slot(usize),
}

pub struct Layout<'a> {
    cpu: Cpu,
    sections: &'a [Section],
    section_slots: Vec<Range<usize>>,
    section_addresses: Vec<i32>,
    slots: Vec<Slot<'a>>,
    candidates: Vec<Candidate>,
    labels: HashMap<&'a Symbol, Definition>,
}

/// The offset from the end of a branch to its target. The program counter wraps at 64 KiB.
pub fn branch_offset(end: i32, target: i32) -> i32 {
    (target.wrapping_sub(end) as i16).into()
}

/// The branch on a flag that a jump's condition names; `bra` counts as no condition.
pub fn flag_branch(condition: Option<Mnemonic>) -> Option<Mnemonic> {
    condition.filter(|&branch| branch != Mnemonic::Bra)
}

fn far_jump_size(condition: Option<Mnemonic>) -> usize {
    JMP_SIZE + flag_branch(condition).map_or(0, |_| BRANCH_SIZE)
}

impl<'a> Layout<'a> {
    pub fn new(cpu: Cpu, sections: &'a [Section]) -> Result<Self, Diagnostic> {
        let mut layout = Self {
            cpu,
            sections,
            section_slots: Vec::new(),
            section_addresses: Vec::new(),
            slots: Vec::new(),
            candidates: Vec::new(),
            labels: HashMap::default(),
        };
        for (index, section) in sections.iter().enumerate() {
            let first = layout.slots.len();
            for (number, line) in section.lines.iter().enumerate() {
                layout.add(&line.item, index, number, 0);
            }
            layout.section_slots.push(first..layout.slots.len());
        }
        layout.index_labels()?;
        Ok(layout)
    }

    fn add(&mut self, item: &'a Item, section: usize, line: usize, hidden: u32) {
        let lacks_bra = self.cpu == Cpu::Nmos6502;
        let (size, is_far) = match item {
            Item::Label(_) | Item::Choice { .. } => (0, false),
            Item::Instruction(instruction) => (instruction.size(), false),
            Item::Byte(_) => (1, false),
            Item::Word(_) => (2, false),
            Item::Bytes(bytes) => (bytes.len(), false),
            Item::Jump { condition, .. } if lacks_bra && flag_branch(*condition).is_none() => {
                (JMP_SIZE, true)
            }
            Item::Jump { .. } => (BRANCH_SIZE, false),
        };
        let slot = self.slots.len();
        self.slots.push(Slot {
            item,
            section,
            line,
            address: 0,
            is_far,
            size,
            hidden,
        });
        let mut add_arm = |items: &'a [Item], hidden| {
            let first = self.slots.len();
            items
                .iter()
                .for_each(|item| self.add(item, section, line, hidden));
            first..self.slots.len()
        };
        let (near_arm, far_arm) = match item {
            Item::Choice { near, far, .. } => (add_arm(near, hidden), add_arm(far, hidden + 1)),
            Item::Jump { .. } if !is_far => (0..0, 0..0),
            _ => return,
        };
        self.candidates.push(Candidate {
            slot,
            near_arm,
            far_arm,
        });
    }

    fn index_labels(&mut self) -> Result<(), Diagnostic> {
        self.labels.clear();
        for (index, section) in self.sections.iter().enumerate() {
            self.define(&section.name, Definition::Section(index))?;
            for slot in self.section_slots[index].clone() {
                if let (Item::Label(label), 0) = (self.slots[slot].item, self.slots[slot].hidden) {
                    self.define(label, Definition::Slot(slot))?;
                }
            }
        }
        Ok(())
    }

    fn define(&mut self, label: &'a Symbol, definition: Definition) -> Result<(), Diagnostic> {
        let Some(first) = self.labels.insert(label, definition) else {
            return Ok(());
        };
        let first = self.locate(Diagnostic::new("first defined here"), first);
        let error = Diagnostic::new(format!("`{label}` is defined twice"));
        Err(self.locate(error, definition).note(first.to_string()))
    }

    fn locate(&self, error: Diagnostic, place: Definition) -> Diagnostic {
        match place {
            Definition::Section(index) => self.sections[index].locate(error, None),
            Definition::Slot(index) => {
                let slot = &self.slots[index];
                self.sections[slot.section].locate(error, Some(slot.line))
            }
        }
    }

    /// The slots of a section, without the arms that are not chosen.
    pub fn chosen_slots(&self, section: usize) -> impl Iterator<Item = &Slot<'a>> {
        let slots = &self.slots[self.section_slots[section].clone()];
        slots.iter().filter(|slot| slot.hidden == 0)
    }

    pub fn section_sizes(&self) -> Vec<usize> {
        let size = |section| self.chosen_slots(section).map(|slot| slot.size).sum();
        (0..self.sections.len()).map(size).collect()
    }

    pub fn section_address(&self, section: usize) -> i32 {
        self.section_addresses[section]
    }

    pub fn assign_addresses(&mut self, section_addresses: &[usize]) {
        // Only a program far too big for any ROM can reach the limit, and that one is refused.
        let narrow = |address: usize| address.min(i32::MAX as usize / 2) as i32;
        self.section_addresses = section_addresses.iter().copied().map(narrow).collect();
        for (slots, mut address) in self
            .section_slots
            .iter()
            .zip(section_addresses.iter().copied())
        {
            for slot in self.slots[slots.clone()]
                .iter_mut()
                .filter(|slot| slot.hidden == 0)
            {
                slot.address = narrow(address);
                address += slot.size;
            }
        }
    }

    fn address(&self, definition: Definition) -> i32 {
        match definition {
            Definition::Section(index) => self.section_addresses[index],
            Definition::Slot(index) => self.slots[index].address,
        }
    }

    pub fn section_of(&self, label: &Symbol) -> Option<usize> {
        Some(match *self.labels.get(label)? {
            Definition::Section(index) => index,
            Definition::Slot(index) => self.slots[index].section,
        })
    }

    pub fn evaluate(&self, expr: &Expr, here: i32) -> Result<i32, Diagnostic> {
        expr.evaluate(here, &|symbol| {
            Some(self.address(*self.labels.get(symbol)?))
        })
    }

    /// A label just past $FFFF is listed as 0.
    pub fn symbols(&self) -> BTreeMap<Symbol, u16> {
        let labels = self.labels.iter();
        labels
            .map(|(&label, &place)| (label.clone(), self.address(place) as u16))
            .collect()
    }

    /// Gives the far form to all that is out of reach, and tells whether there was any.
    pub fn relax(&mut self) -> Result<bool, Diagnostic> {
        let (mut staying, mut growing) = (Vec::new(), Vec::new());
        for candidate in std::mem::take(&mut self.candidates) {
            match self.is_out_of_reach(&self.slots[candidate.slot]) {
                Ok(false) => staying.push(candidate),
                Ok(true) => growing.push(candidate),
                Err(error) => return Err(self.locate(error, Definition::Slot(candidate.slot))),
            }
        }
        self.candidates = staying;
        growing.iter().for_each(|candidate| self.grow(candidate));
        let mut in_arms = growing
            .iter()
            .flat_map(|grown| grown.near_arm.start..grown.far_arm.end);
        if in_arms.any(|slot| matches!(self.slots[slot].item, Item::Label(_))) {
            self.index_labels()?;
        }
        Ok(!growing.is_empty())
    }

    fn is_out_of_reach(&self, slot: &Slot) -> Result<bool, Diagnostic> {
        Ok(match slot.item {
            Item::Jump { target, .. } if slot.hidden == 0 => {
                let target = self.evaluate(target, slot.address)?;
                i8::try_from(branch_offset(slot.address + BRANCH_SIZE as i32, target)).is_err()
            }
            Item::Choice {
                distance, range, ..
            } if slot.hidden == 0 => !range.contains(&self.evaluate(distance, slot.address)?),
            _ => false,
        })
    }

    fn grow(&mut self, candidate: &Candidate) {
        let slot = &mut self.slots[candidate.slot];
        slot.is_far = true;
        if let Item::Jump { condition, .. } = slot.item {
            slot.size = far_jump_size(*condition);
        }
        candidate
            .near_arm
            .clone()
            .for_each(|slot| self.slots[slot].hidden += 1);
        candidate
            .far_arm
            .clone()
            .for_each(|slot| self.slots[slot].hidden -= 1);
    }
}
