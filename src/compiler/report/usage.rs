//! The line with which a build ends: what the image takes and what it leaves.

use crate::board::{Board, USERS_ZERO_PAGE};
use crate::compiler::image::Built;
use crate::compiler::image::standalone::Footprint;

impl Built {
    pub fn usage(&self, board: &Board) -> String {
        let code: usize = self
            .linked
            .segments
            .iter()
            .map(|segment| segment.bytes.len())
            .sum();
        let room: usize = board.code_regions().iter().map(|region| region.len()).sum();
        let home = if board.load.is_some() { "image" } else { "ROM" };
        let memory = &self.program.memory;
        let taken: usize = memory
            .objects()
            .map(|id| memory.object(id).addresses.len())
            .sum();
        // Where the image lies in data space, the two have the same bytes free.
        let in_data_space = self
            .linked
            .segments
            .iter()
            .filter(|segment| (memory.here().value..memory.limit()).contains(&segment.address));
        let shared: usize = in_data_space.map(|segment| segment.bytes.len()).sum();
        let spare = self.unused_library_objects().into_iter();
        let spare = spare.map(|id| &memory.object(id).addresses);
        let spare =
            spare.filter(|addresses| board.data_space().contains(&(addresses.start as u16)));
        let spare: usize = spare.map(|addresses| addresses.len()).sum();
        let ram_free = memory.unused().saturating_sub(shared) + spare;
        let code_free = if shared > 0 {
            ram_free
        } else {
            room.saturating_sub(code)
        };
        let users = board
            .free_zero_page
            .as_ref()
            .map_or(0x100 - usize::from(USERS_ZERO_PAGE), |free| free.len());
        let (ram, zero_page, zero_page_free) = match &self.footprint {
            Some(footprint) => (
                footprint.ram_bytes,
                footprint.zero_page_bytes,
                footprint.zero_page_free,
            ),
            None => match &board.platform.zero_page {
                Some(lent) => (taken, lent.len(), 0),
                None => (taken, 0x100 - users, users),
            },
        };
        let stacks = self.footprint.as_ref().map_or(String::new(), stacks);
        format!(
            "{home} {code} bytes, {code_free} free; RAM {ram}, {ram_free} free; zero page {zero_page}, {zero_page_free} free{stacks}"
        )
    }
}

fn stacks(footprint: &Footprint) -> String {
    let returns = footprint
        .return_stack_bytes
        .map_or("depends on the data".into(), |bytes| {
            format!("at most {bytes} bytes")
        });
    let data = if footprint.uses_data_stack {
        "depends on the data"
    } else {
        "not needed"
    };
    format!("; return stack {returns}; data stack {data}")
}
