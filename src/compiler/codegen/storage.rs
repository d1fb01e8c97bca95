//! Where slots and variables lie.
//!
//! ```text
//! zero page:  | slots | page slots, each after its constant | the busiest variables | stack |
//! ```
//!
//! The stack is there only for the sake of words in assembly. On the 65816 this is the direct page.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use super::functions::Compiled;
use super::machine::slots::ZeroPage;
use super::machine::{Immediate, Temp};
use crate::board::Board;
use crate::compiler::ir::{Cell, Known, ObjectId, Origin, Program, WordId};
use crate::isa::{Cpu, Mode};
use crate::source::{Diagnostic, Kind};

/// What is left for slots and variables where a data stack shares the page with them.
const BESIDE_STACK_65C02: u16 = 0x30;
const BESIDE_STACK_65816: u16 = 0x40;

pub fn ram_is_full() -> Diagnostic {
    Diagnostic::new("the program's data leaves no RAM for its stack and its temporary values")
        .of(Kind::RamFull)
}

pub fn no_room_for_pointers(program: &Program, word: WordId) -> Diagnostic {
    let word = program.shown(word);
    let name = &word.name;
    let message = format!("zero page has no room for the pointers of `{name}`");
    let error = Diagnostic::new(message).of(Kind::NoRoomInZeroPage);
    word.position.iter().fold(error, Diagnostic::at)
}

/// The part of zero page that the program has for itself.
#[derive(Clone)]
pub struct ZeroPageMap {
    free: Range<u16>,
    /// The bytes in a slot.
    width: u16,
    scratch: u16,
    /// Whether bytes can be set aside for good, as page slots need.
    has_pages: bool,
    pub direct_page: u16,
    /// The stack pointer of an empty stack, if the stack is in zero page.
    pub stack_empty: Option<u16>,
}

impl ZeroPageMap {
    pub fn of(program: &Program, board: &Board, with_stack: bool, with_scratch: bool) -> Self {
        let value = |word: Known| program.value(word).map_or(0, |cell| cell.value);
        let (usable, empty) = (board.usable_zero_page(), value(Known::EmptyStack));
        let (free, stack_empty) = match (board.cpu, with_stack) {
            _ if board.platform.zero_page.is_some() => (usable, None),
            // The resident system's empty stack has a cell in Y, which here lies in memory.
            (Cpu::W65816, true) => (0..BESIDE_STACK_65816, Some(empty - 2)),
            (Cpu::W65816, false) => (0..0x100, None),
            (Cpu::W65c02, true) => (usable.start..usable.start + BESIDE_STACK_65C02, Some(empty)),
            _ => (usable, None),
        };
        Self {
            scratch: if with_scratch {
                value(Known::AssemblyScratchSize)
            } else {
                0
            },
            free,
            has_pages: board.cpu != Cpu::W65816,
            width: if board.cpu == Cpu::W65816 { 2 } else { 1 },
            direct_page: value(Known::DirectPage),
            stack_empty,
        }
    }

    /// The scratch cells of a resident system, which any call may change.
    pub fn resident(cpu: Cpu, scratch: Range<u16>, direct_page: u16) -> Self {
        Self {
            free: scratch,
            width: if cpu == Cpu::W65816 { 2 } else { 1 },
            scratch: 0,
            has_pages: false,
            direct_page,
            stack_empty: None,
        }
    }

    /// Makes room for a data stack of more than `cells`, if it shares the page.
    pub fn give_stack(&mut self, cells: u16) {
        if let Some(empty) = self.stack_empty {
            self.free.end = self.free.end.min(empty.saturating_sub(2 * (cells + 1)));
        }
    }

    pub fn scratch_slots(&self) -> usize {
        (self.scratch / self.width).into()
    }

    pub fn empty(&self) -> ZeroPage {
        let page_limit = if self.has_pages {
            Temp::pages().len().min(self.free.len() / 10)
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
        compiled: &Compiled,
        map: &ZeroPageMap,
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
        let first_page = map.free.start + slots_on_page as u16 * map.width;
        Ok(Self {
            map: map.clone(),
            slots_on_page,
            overflow: start..start + spilled as u16,
            first_page,
            pages: pages.clone(),
            moved: BTreeMap::new(),
            next_free: first_page + 2 * pages.len() as u16,
        })
    }

    /// Moves a variable to zero page, if there is room.
    pub fn move_to_page(&mut self, id: ObjectId, addresses: &Range<usize>) {
        if addresses.len() <= self.zero_page_free() {
            let distance = self.next_free.wrapping_sub(addresses.start as u16);
            self.moved.insert(id, distance);
            self.next_free += addresses.len() as u16;
        }
    }

    pub fn is_moved(&self, id: ObjectId) -> bool {
        self.moved.contains_key(&id)
    }

    /// The bytes of zero page that are in use.
    pub fn zero_page(&self) -> Range<u16> {
        self.map.free.start..self.next_free
    }

    pub fn zero_page_free(&self) -> usize {
        (self.map.free.end - self.next_free).into()
    }

    /// The bytes of the slots that lie in RAM.
    pub fn overflow_bytes(&self) -> usize {
        self.overflow.len()
    }

    pub fn slot(&self, slot: Temp) -> (Mode, u16) {
        match slot.slot_number() {
            None => (
                Mode::ZeroPage,
                self.first_page
                    + 2 * slot.page_number().expect("a register has no address") as u16
                    + 1,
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
}

pub fn object(origin: Origin) -> Option<ObjectId> {
    match origin {
        Origin::Data(id) => Some(id),
        _ => None,
    }
}
