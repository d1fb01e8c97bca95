//! Where slots and variables lie.
//!
//! ```text
//! zero page:  | slots | page slots, each after its constant | the busiest variables | stack |
//! ```
//!
//! The stack is there only for the sake of words in assembly. On the 65816 this is the direct page.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use super::functions::Compiled;
use super::machine::slots::ZeroPage;
use super::machine::{Address, Argument, FIRST_SLOT, Immediate, PAGES, Temp};
use crate::asm::Symbol;
use crate::board::Board;
use crate::compiler::backend::resident::data::preset;
use crate::compiler::ir::{Cell, Definition, ObjectId, Origin, Program};
use crate::compiler::passes::analysis::objects::Objects;
use crate::compiler::passes::{Optimize, Optimized};
use crate::compiler::ssa::{Op, Operand, RealStack};
use crate::compiler::symbols;
use crate::isa::{Cpu, Mode};
use crate::source::Diagnostic;

/// The bytes at the start of zero page that the resident system's assembly may change.
const RESIDENT_SCRATCH: u16 = 0x1a;

/// The largest object that may move to zero page.
const VARIABLE_LIMIT: usize = 32;

pub fn ram_is_full() -> Diagnostic {
    Diagnostic::new("the program's data leaves no RAM for its stack and its temporary values")
}

/// The part of zero page that the program has for itself.
#[derive(Clone)]
pub struct ZeroPageMap {
    free: Range<u16>,
    /// The bytes in a slot.
    width: u16,
    scratch: u16,
    pub direct_page: u16,
    /// The stack pointer of an empty stack, if the stack is in zero page.
    pub stack_empty: Option<u16>,
}

impl ZeroPageMap {
    pub fn of(program: &Program, board: &Board, with_stack: bool, with_scratch: bool) -> Self {
        let usable = board.usable_zero_page();
        let (free, stack_empty) = match (board.cpu, with_stack) {
            _ if board.runs_davex() => (0xe0..0x100, None),
            (Cpu::W65816, true) => (0..0x40, Some(0xee)),
            (Cpu::W65816, false) => (0..0x100, None),
            (Cpu::W65c02, true) => (usable.start..usable.start + 0x30, Some(0x78)),
            _ => (usable, None),
        };
        Self {
            scratch: if with_scratch { RESIDENT_SCRATCH } else { 0 },
            free,
            width: if board.cpu == Cpu::W65816 { 2 } else { 1 },
            direct_page: program
                .runtime_value("direct-page")
                .map_or(0, |cell| cell.value),
            stack_empty,
        }
    }

    pub fn scratch_slots(&self) -> usize {
        (self.scratch / self.width).into()
    }

    pub fn empty(&self) -> ZeroPage {
        let page_limit = if self.width == 1 {
            PAGES.len().min(self.free.len() / 10)
        } else {
            0
        };
        let slot_limit = (self.free.len() - 2 * page_limit) / usize::from(self.width);
        ZeroPage {
            slot_limit,
            page_limit,
            pages: Vec::new(),
            slots_used: self.scratch_slots(),
        }
    }
}

/// What a standalone program takes besides its image.
#[derive(Clone, Debug)]
pub struct Footprint {
    pub ram_bytes: usize,
    pub zero_page_bytes: usize,
    pub zero_page_free: usize,
    /// `None` where it depends on the data.
    pub return_stack_bytes: Option<usize>,
    pub uses_data_stack: bool,
    pub stack: RealStack,
    /// The address of each object that the program keeps.
    pub addresses: BTreeMap<ObjectId, u16>,
}

impl Footprint {
    /// The names of the data that the program keeps, with their final addresses.
    pub fn labels<'a>(&'a self, program: &'a Program) -> impl Iterator<Item = (Symbol, u16)> + 'a {
        program
            .ids()
            .filter_map(|word| match program[word].definition {
                Definition::Created { body, .. } => Some((
                    symbols::part(program, word, "data"),
                    *self.addresses.get(&object(body.origin)?)?,
                )),
                _ => None,
            })
    }
}

pub struct Storage {
    map: ZeroPageMap,
    slots_on_page: usize,
    /// Where the other slots lie.
    overflow: Range<u16>,
    first_page: u16,
    pub pages: Vec<Immediate>,
    /// How far each variable that is in zero page has moved.
    moved: BTreeMap<ObjectId, u16>,
    next_free: u16,
}

impl Storage {
    pub fn plan(
        program: &mut Program,
        optimized: &Optimized,
        compiled: &Compiled,
        map: &ZeroPageMap,
        goal: Optimize,
    ) -> Result<Self, Diagnostic> {
        let ZeroPage {
            slot_limit,
            slots_used,
            ref pages,
            ..
        } = compiled.zero_page;
        let slots_on_page = slots_used.min(slot_limit);
        let spilled = (slots_used - slots_on_page) * usize::from(map.width);
        let start = program
            .memory
            .reserve(spilled)
            .ok_or_else(ram_is_full)?
            .value;
        preset(program, "dictionary-end", 0, start.into())?;
        let first_page = map.free.start + slots_on_page as u16 * map.width;
        let mut storage = Self {
            map: map.clone(),
            slots_on_page,
            overflow: start..start + spilled as u16,
            first_page,
            pages: pages.clone(),
            moved: BTreeMap::new(),
            next_free: first_page + 2 * pages.len() as u16,
        };
        for id in movable_by_use(program, optimized, compiled)
            .into_iter()
            .filter(|_| goal != Optimize::None)
        {
            let addresses = &program.memory.object(id).addresses;
            if addresses.len() <= usize::from(map.free.end - storage.next_free).min(VARIABLE_LIMIT)
            {
                storage
                    .moved
                    .insert(id, storage.next_free.wrapping_sub(addresses.start as u16));
                storage.next_free += addresses.len() as u16;
            }
        }
        Ok(storage)
    }

    pub fn slot(&self, slot: Temp) -> (Mode, u16) {
        match slot.checked_sub(FIRST_SLOT) {
            None => (
                Mode::ZeroPage,
                self.first_page + 2 * (slot - PAGES.start) as u16 + 1,
            ),
            Some(index) if index < self.slots_on_page => (
                Mode::ZeroPage,
                self.map.free.start + index as u16 * self.map.width,
            ),
            Some(index) => (
                Mode::Absolute,
                self.overflow.start + (index - self.slots_on_page) as u16 * self.map.width,
            ),
        }
    }

    /// Where an address lies in zero page, if it does.
    pub fn on_page(&self, address: Cell) -> Option<u16> {
        match address.origin {
            Origin::Data(id) => Some(address.value.wrapping_add(*self.moved.get(&id)?)),
            Origin::Number => address
                .value
                .checked_sub(self.map.direct_page)
                .filter(|&offset| offset < 0xff),
            _ => None,
        }
    }

    pub fn direct_page(&self) -> u16 {
        self.map.direct_page
    }

    pub fn stack_is_on_page(&self) -> bool {
        self.map.stack_empty.is_some()
    }

    /// The final address of each object that is alive.
    pub fn addresses(
        &self,
        program: &Program,
        alive: &BTreeSet<Origin>,
    ) -> BTreeMap<ObjectId, u16> {
        let address = |id: ObjectId| {
            let start = program.memory.object(id).addresses.start as u16;
            self.moved.get(&id).map_or(start, |distance| {
                self.map.direct_page + start.wrapping_add(*distance)
            })
        };
        alive
            .iter()
            .filter_map(|origin| object(*origin))
            .map(|id| (id, address(id)))
            .collect()
    }

    pub fn footprint(
        &self,
        program: &Program,
        optimized: &Optimized,
        compiled: &Compiled,
        stack: RealStack,
    ) -> Footprint {
        let addresses = self.addresses(program, &optimized.alive);
        let in_ram = addresses.keys().filter(|id| !self.moved.contains_key(id));
        let uses_data_stack = optimized.alive.contains(&stack.pointer.origin);
        let stack_bytes = if uses_data_stack {
            usize::from(stack.empty)
        } else {
            0
        };
        let (stack_on_page, stack_in_ram) = if self.stack_is_on_page() {
            (
                stack_bytes - usize::from(self.map.free.end).min(stack_bytes),
                0,
            )
        } else {
            (0, stack_bytes)
        };
        let own = |word| compiled.callees[&word].stack_bytes;
        let handler = optimized.module.interrupt.map_or(Some(0), |word| {
            Some(own(word)? + super::interrupt::stack_bytes(compiled, word))
        });
        Footprint {
            ram_bytes: in_ram
                .map(|&id| program.memory.object(id).addresses.len())
                .sum::<usize>()
                + self.overflow.len()
                + stack_in_ram,
            zero_page_bytes: usize::from(self.next_free - self.map.free.start) + stack_on_page,
            zero_page_free: (self.map.free.end - self.next_free).into(),
            return_stack_bytes: own(optimized.module.main)
                .zip(handler)
                .map(|(main, handler)| main + handler),
            uses_data_stack,
            stack,
            addresses,
        }
    }
}

fn object(origin: Origin) -> Option<ObjectId> {
    match origin {
        Origin::Data(id) => Some(id),
        _ => None,
    }
}

/// The objects whose addresses are only ever used directly, the busiest first.
fn movable_by_use(program: &Program, optimized: &Optimized, compiled: &Compiled) -> Vec<ObjectId> {
    let objects = Objects::new(&program.memory);
    let stored = optimized
        .alive
        .iter()
        .flat_map(|&origin| objects.contents(origin))
        .map(|byte| byte.cell());
    let mut pinned: BTreeSet<_> = stored.flat_map(|cell| objects.pointees(cell)).collect();
    pinned.extend(optimized.module.exposed.iter().copied().map(Origin::Data));
    for block in optimized
        .module
        .functions
        .values()
        .flat_map(|function| &function.blocks)
    {
        let mut operands: Vec<_> = block.exit.operands().collect();
        for instruction in &block.instructions {
            operands.extend(&instruction.arguments);
            if let (Op::Load(access) | Op::Store(access), Some(&Operand::Constant(address))) =
                (instruction.op, instruction.arguments.last())
            {
                operands.pop();
                let inside = (0..access.width as u16).all(|offset| {
                    objects.containing(address.plus(offset).value) == object(address.origin)
                });
                pinned.extend(
                    objects
                        .touched(address, access.width as u16)
                        .into_iter()
                        .filter(|_| !inside),
                );
            }
        }
        pinned.extend(
            operands
                .into_iter()
                .filter_map(Operand::constant)
                .flat_map(|cell| objects.pointees(cell)),
        );
    }
    let mut uses = BTreeMap::<ObjectId, u64>::new();
    for block in compiled.functions.iter().flat_map(|(_, code)| &code.blocks) {
        for instruction in &block.instructions {
            if let Argument::Memory(Address::Direct(cell), _) = instruction.argument
                && let Some(id) = object(cell.origin)
            {
                *uses.entry(id).or_default() += block.weight;
            }
        }
    }
    let mut movable: Vec<_> = uses
        .keys()
        .copied()
        .filter(|&id| !pinned.contains(&Origin::Data(id)))
        .collect();
    movable.sort_by_key(|id| {
        Reverse(uses[id] / program.memory.object(*id).addresses.len().max(1) as u64)
    });
    movable
}
