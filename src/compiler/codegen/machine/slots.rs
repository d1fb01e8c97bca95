//! Gives each temporary a slot: a fixed byte of zero page, or of RAM once that is full.
//!
//! Functions are done callees first, so a value that outlives a call simply avoids the slots that
//! the callee uses. Words that are never active together thus share their slots.
//!
//! ```example slots
//! b0:                           │ b0:
//!   sta t0                      │   sta s2
//!   jsr other clobbers(s0, s1)  │   jsr other clobbers(s0, s1)
//!   stx t1                      │   stx s0
//!   lda t0                      │   lda s2
//!   eor t1                      │   eor s0
//!   rts a                       │   rts a
//! ```

use std::cmp::Reverse;

use typed_index_collections::TiVec;

use super::interference::{Interference, Role};
use super::{Allocation, Code, FIRST_SLOT, Immediate, Temp, TempSet};

#[derive(Clone)]
pub struct ZeroPage {
    /// How many slots lie in zero page.
    pub slot_limit: usize,
    pub page_limit: usize,
    /// The constant low byte of each page slot in use.
    pub pages: Vec<Immediate>,
    /// How many slots the program needs so far.
    pub slots_used: usize,
}

pub fn run(allocation: &mut Allocation) {
    allocation.code.compact();
    allocation.is_placed = assign(&mut allocation.code, allocation.zero_page).is_some();
    allocation.fits &= allocation.is_placed;
}

/// `None` if a pointer finds no room in zero page.
fn assign(code: &mut Code, zero_page: &mut ZeroPage) -> Option<()> {
    let graph = Interference::of(code);
    let mut partners = code.per_temp(Vec::new());
    for &(a, b) in &graph.affinities {
        partners[a].push(b);
        partners[b].push(a);
    }
    let mut slots: TiVec<Temp, _> = code
        .temps()
        .map(|temp| (temp < code.first_free).then_some(temp))
        .collect();
    let mut order = Vec::from_iter(code.free_temps());
    order.sort_by_key(|&temp| {
        (
            graph.roles[temp] == Role::Plain,
            Reverse(graph.weights[temp]),
        )
    });
    let mut pages = zero_page.pages.clone();
    for temp in order {
        let taken = |temp: Temp| -> TempSet {
            graph.neighbours[temp]
                .iter()
                .filter_map(|other| slots[other])
                .collect()
        };
        let own = taken(temp);
        let wishes = partners[temp]
            .iter()
            .filter_map(|&partner| slots[partner])
            .filter(|&slot| slot >= FIRST_SLOT);
        match graph.roles[temp] {
            Role::Plain => {
                slots[temp] = wishes.chain((0..).map(Temp::slot)).find(|&slot| !own[slot])
            }
            Role::High(_) => {}
            Role::Low(high) => {
                let (other, end) = (taken(high), Temp::slot(zero_page.slot_limit));
                let fits = |&slot: &Temp| slot.plus(1) < end && !own[slot] && !other[slot.plus(1)];
                let slot = wishes.chain(Temp::slots(zero_page.slot_limit)).find(fits)?;
                (slots[temp], slots[high]) = (Some(slot), Some(slot.plus(1)));
            }
            Role::Page(low) => {
                let mut candidates = Temp::pages().take(zero_page.page_limit).enumerate();
                let (index, slot) = candidates.find(|&(index, slot)| {
                    pages.get(index).is_none_or(|&page| page == low) && !own[slot]
                })?;
                pages.resize(pages.len().max(index + 1), low);
                slots[temp] = Some(slot);
            }
        }
    }
    code.map_temps(|temp| slots[temp].expect("every temporary has a slot by now"));
    let used = code
        .instructions()
        .flat_map(|instruction| instruction.argument.temps())
        .max()
        .map_or(FIRST_SLOT, |slot| slot.plus(1));
    code.first_free = code.first_free.max(used);
    code.temp_count = code.first_free.0;
    zero_page.pages = pages;
    zero_page.slots_used = zero_page.slots_used.max(code.first_free.0 - FIRST_SLOT.0);
    Some(())
}
