//! The linker: sections in, bytes at addresses out.
//!
//! Every jump and choice starts in its near form. Each round places the sections and moves what
//! is out of reach to its far form. Nothing moves back, so the rounds come to an end. Then
//! movable sections change places, to keep their branches within pages.

mod encode;
mod layout;
mod pages;
mod place;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use super::{Item, Section, Segment, Symbol};
use crate::isa::Cpu;
use crate::source::{Diagnostic, Position};
use encode::Encoder;
use layout::Layout;

#[derive(Clone, Debug, Default)]
pub struct Linked {
    /// In order of address; sections that touch share a segment.
    pub segments: Vec<Segment>,
    pub symbols: BTreeMap<Symbol, u16>,
    /// In the order given to the linker.
    pub sections: Vec<PlacedSection>,
    /// One for each line of each section, in the order given to the linker.
    pub lines: Vec<PlacedLine>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PlacedSection {
    pub name: Symbol,
    pub group: String,
    pub address: u16,
    pub size: usize,
}

#[derive(Clone, Debug)]
pub struct PlacedLine {
    pub address: u16,
    pub size: usize,
    pub position: Option<Position>,
    /// Whether it holds machine code. A far jump is two instructions.
    pub is_instruction: bool,
}

/// Places the fixed sections, then the aligned ones, then the others in order, each in the first
/// gap of `regions` that holds it.
pub fn link(
    cpu: Cpu,
    sections: &[Section],
    regions: &[RangeInclusive<u16>],
) -> Result<Linked, Diagnostic> {
    let mut layout = Layout::new(cpu, sections)?;
    loop {
        let sizes = layout.section_sizes();
        let mut plan = place::place(sections, &sizes, regions);
        layout.assign_addresses(&plan.addresses);
        if layout.relax()? {
            continue;
        }
        plan.check(sections, &sizes, regions)?;
        // A 65816 in native mode pays nothing for crossing a page.
        if cpu != Cpu::W65816 {
            pages::arrange(sections, &layout, &sizes, &mut plan.addresses);
            layout.assign_addresses(&plan.addresses);
            if layout.relax()? {
                continue;
            }
        }
        return emit(cpu, sections, &layout);
    }
}

fn emit(cpu: Cpu, sections: &[Section], layout: &Layout) -> Result<Linked, Diagnostic> {
    let mut linked = Linked {
        symbols: layout.symbols(),
        ..Linked::default()
    };
    let mut pieces = Vec::new();
    for (index, section) in sections.iter().enumerate() {
        let start = layout.section_address(index);
        let mut encoder = Encoder::new(cpu, layout);
        let first_line = linked.lines.len();
        for slot in layout.chosen_slots(index) {
            let before = encoder.bytes.len();
            encoder
                .slot(slot)
                .map_err(|error| section.locate(error, Some(slot.line)))?;
            // A choice and the items of its arm are one line.
            if linked.lines.len() == first_line + slot.line {
                linked.lines.push(PlacedLine {
                    address: slot.address as u16,
                    size: 0,
                    position: section.lines[slot.line].position.clone(),
                    is_instruction: false,
                });
            }
            let line = &mut linked.lines[first_line + slot.line];
            line.size += encoder.bytes.len() - before;
            line.is_instruction |= matches!(slot.item, Item::Instruction(_) | Item::Jump { .. });
        }
        linked.sections.push(PlacedSection {
            name: section.name.clone(),
            group: section.group.clone(),
            address: start as u16,
            size: encoder.bytes.len(),
        });
        pieces.push(Segment {
            address: start as u16,
            bytes: encoder.bytes,
        });
    }
    linked.segments = Segment::join(pieces);
    Ok(linked)
}
