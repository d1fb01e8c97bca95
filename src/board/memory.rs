//! What lies where in a board's memory.
//!
//! ```text
//! $0000 zero page | $0100 the CPU's stack | $0200 work page | $0300 data space ... | return stack
//! ```
//!
//! The work page is the input line, or on a 65816 the direct page. Only a 65816 has a return stack
//! outside page 1. Those two move out of the way of `holes`; zero page and page 1 can only shrink.

use std::ops::{Range, RangeInclusive};

use super::{Board, Device, region};
use crate::isa::Cpu;
use crate::source::Diagnostic;

/// Where the half of zero page begins that a system leaves to the user.
pub const USERS_ZERO_PAGE: u16 = 0x80;
/// Any more would leave the 65c02 too small a data stack.
const MOST_KEPT_ZERO_PAGE: u16 = 16;
const STACK_PAGE: RangeInclusive<u16> = 0x0100..=0x01FF;
/// The half of it that fills first, which no board can keep.
const STACK_TOP: RangeInclusive<u16> = 0x0180..=0x01FF;
const DATA_SPACE_START: u16 = 0x0300;
const LOW_PAGES: RangeInclusive<u16> = 0..=DATA_SPACE_START - 1;

/// The bytes of a 65816's return stack, for an image in RAM.
const SMALL_RETURN_STACK: u16 = 0x0180;
/// An image in ROM leaves RAM to spare.
const LARGE_RETURN_STACK: u16 = 0x0600;

fn page(start: u16) -> RangeInclusive<u16> {
    start..=start + 0xFF
}

/// Gives an empty range at `start` if there are no `parts`.
fn largest(parts: Vec<RangeInclusive<u16>>, start: u16) -> RangeInclusive<u16> {
    let none = RangeInclusive::new(start, start.wrapping_sub(1));
    parts.into_iter().max_by_key(|it| it.len()).unwrap_or(none)
}

impl Board {
    /// Finds the return stack and the work page their places, once all the keys have been read.
    pub(super) fn with_places(mut self) -> Self {
        if self.cpu == Cpu::W65816 {
            self.return_stack = self.place_for_return_stack();
        }
        self.work_page = self.place_for_work_page();
        self
    }

    /// As high as it can be.
    fn place_for_return_stack(&self) -> Option<RangeInclusive<u16>> {
        let size = match self.load {
            Some(_) => SMALL_RETURN_STACK,
            None => LARGE_RETURN_STACK,
        };
        let free = region::subtract(self.ram.clone(), self.reserved().chain([LOW_PAGES]));
        let part = free.into_iter().rfind(|part| part.len() >= size.into())?;
        Some(part.end() - (size - 1)..=*part.end())
    }

    /// An input line can be a buffer like any other, but a direct page needs a page: the lowest
    /// outside `load`, or else the highest within it.
    fn place_for_work_page(&self) -> Option<u16> {
        let is_free = |&start: &u16| {
            let is_taken = self.reserved().any(|it| region::overlap(&it, &page(start)));
            region::encloses(&self.ram, &page(start)) && !is_taken
        };
        let is_loaded = |start| (self.load.iter()).any(|load| region::overlap(load, &page(start)));
        let is_spare = |start: &u16| is_free(start) && !is_loaded(*start);
        let usual = self.platform.work_page.filter(is_spare);
        if self.cpu != Cpu::W65816 {
            return usual;
        }
        let pages = || (DATA_SPACE_START..=0xFF00).step_by(0x100);
        usual
            .or_else(|| pages().find(is_spare))
            .or_else(|| pages().rfind(is_free))
    }

    /// What gets neither code nor data.
    fn reserved(&self) -> impl Iterator<Item = RangeInclusive<u16>> {
        let registers = self.devices.iter().map(Device::addresses);
        let vector = self.irq_vector.map(|low| low..=low.saturating_add(1));
        let holes = self.holes.iter().cloned();
        let own = self.return_stack.clone().into_iter();
        let own = own.chain(self.work_page.map(page));
        holes.chain(registers).chain(vector).chain(own)
    }

    /// Where the linker may put code, lowest first.
    pub fn code_regions(&self) -> Vec<RangeInclusive<u16>> {
        let home = self.load.clone().or(self.rom.clone());
        home.map_or_else(Vec::new, |home| region::subtract(home, self.reserved()))
    }

    /// The largest stretch of RAM that is free for variables and the dictionary.
    pub fn data_space(&self) -> RangeInclusive<u16> {
        self.largest_ram_without(self.load.clone())
    }

    /// The same for a resident system, whose code lies in it on a board that `shares_ram`.
    pub fn resident_data_space(&self) -> RangeInclusive<u16> {
        if !self.shares_ram {
            return self.data_space();
        }
        // The buffers at the top keep their distance from a return stack that overflows.
        let margin = |stack: &RangeInclusive<u16>| {
            stack.end().saturating_sub(LARGE_RETURN_STACK - 1)..=*stack.end()
        };
        self.largest_ram_without(self.return_stack.as_ref().map(margin))
    }

    fn largest_ram_without(&self, more: Option<RangeInclusive<u16>>) -> RangeInclusive<u16> {
        let taken = self.reserved().chain(more).chain([LOW_PAGES]);
        largest(region::subtract(self.ram.clone(), taken), DATA_SPACE_START)
    }

    /// Whether the only RAM for data is what the code leaves of `load`.
    pub fn data_follows_code(&self) -> bool {
        self.load.is_some() && self.data_space().is_empty()
    }

    /// The largest stretch of `load` that code which ends before `end` leaves.
    pub fn space_after(&self, end: usize) -> RangeInclusive<u16> {
        let last = end.saturating_sub(1) as u16;
        let parts = self.code_regions().into_iter();
        let parts = parts.flat_map(|part| region::subtract(part, [0..=last]));
        largest(parts.collect(), last.saturating_add(1))
    }

    /// Whether a program has just the room that its platform gives it.
    pub fn has_stock_room(&self) -> bool {
        self.load == self.platform.program_space && self.data_follows_code()
    }

    /// Where the file names neither memory nor a device nor a hole.
    pub fn gaps(&self) -> Vec<RangeInclusive<u16>> {
        let memory = self.rom.clone().into_iter().chain([self.ram.clone()]);
        region::subtract(0..=u16::MAX, self.reserved().chain(memory))
    }

    /// The bytes of page 1 above any hole there, to which an 8-bit CPU's stack can grow.
    pub fn stack_room(&self) -> usize {
        let holes = self.holes.iter().filter(|_| !self.platform.lends_stack);
        let holes = holes.filter(|hole| region::overlap(hole, &STACK_PAGE));
        let room_above = |hole: &RangeInclusive<u16>| STACK_PAGE.end().saturating_sub(*hole.end());
        holes
            .map(room_above)
            .min()
            .map_or(STACK_PAGE.len(), usize::from)
    }

    /// Fails if `holes` leaves no place for the CPU's stack or a 65816's direct page.
    pub fn check_holes(&self) -> Result<(), Diagnostic> {
        let message = match self.cpu {
            Cpu::W65816 if self.return_stack.is_none() => {
                "the RAM has no stretch that is long enough for the return stack"
            }
            Cpu::W65816 if self.work_page.is_none() => {
                "the RAM has no whole page free for the direct page"
            }
            Cpu::W65816 => return Ok(()),
            _ if self.stack_room() < STACK_TOP.len() => {
                "`holes` overlaps $0180-$01FF, where this CPU must have its stack"
            }
            _ => return Ok(()),
        };
        let key = if self.holes.is_empty() {
            "ram"
        } else {
            "holes"
        };
        Err(Diagnostic::new(message).at(&self.position_of(key)))
    }

    /// The parts of zero page that the system must leave alone, each with the key that says so.
    fn kept_zero_page(&self) -> impl Iterator<Item = (&'static str, &RangeInclusive<u16>)> {
        let free = self.free_zero_page.iter().map(|it| ("free_zero_page", it));
        free.chain(self.holes.iter().map(|hole| ("holes", hole)))
    }

    /// The first even address of zero page after the few that a board's ROM may keep.
    pub fn zero_page_start(&self) -> u16 {
        let ends = self.kept_zero_page().map(|(_, kept)| *kept.end());
        let last = ends.filter(|&end| end < MOST_KEPT_ZERO_PAGE).max();
        last.map_or(0, |last| (last + 1).next_multiple_of(2))
    }

    /// What the platform lends. Or else from `zero_page_start` up to the next part that is kept,
    /// or to the user's half.
    pub fn usable_zero_page(&self) -> Range<u16> {
        if let Some(lent) = &self.platform.zero_page {
            return *lent.start()..lent.end() + 1;
        }
        let start = self.zero_page_start();
        let later = self.kept_zero_page().map(|(_, kept)| kept);
        let later = later.filter(|kept| *kept.end() >= start);
        let end = later.fold(USERS_ZERO_PAGE, |end, kept| end.min(*kept.start()));
        start..end.max(start)
    }

    /// Fails if the file keeps any of what a system uses, from `zero_page_start` up to `end`.
    pub fn check_zero_page(&self, end: u16) -> Result<(), Diagnostic> {
        let used = self.zero_page_start()..=end - 1;
        let mut kept = self.kept_zero_page();
        let Some((key, _)) = kept.find(|(_, kept)| region::overlap(kept, &used)) else {
            return Ok(());
        };
        let message = format!("`{key}` overlaps the zero page that the system needs");
        let hint = format!(
            "it can spare the first {MOST_KEPT_ZERO_PAGE} bytes, and here all from ${end:02X} up"
        );
        Err(Diagnostic::new(message)
            .at(&self.position_of(key))
            .note(hint))
    }
}
