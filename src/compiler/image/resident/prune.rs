//! Drops the sections that nothing refers to.

use std::collections::HashMap;

use crate::asm::{Placement, Section, Symbol};

/// Keeps what can be reached from the sections that have a place of their own.
pub fn prune(sections: Vec<Section>) -> Vec<Section> {
    let mut owners: HashMap<&Symbol, usize> = HashMap::new();
    for (index, section) in sections.iter().enumerate() {
        owners.extend(section.labels().map(|label| (label, index)));
    }
    let is_root =
        |section: &Section| matches!(section.placement, Placement::At(_) | Placement::First);
    let mut kept: Vec<bool> = sections.iter().map(is_root).collect();
    let mut pending: Vec<usize> = (0..sections.len()).filter(|&index| kept[index]).collect();
    while let Some(index) = pending.pop() {
        for &owner in sections[index]
            .references()
            .filter_map(|symbol| owners.get(symbol))
        {
            if !std::mem::replace(&mut kept[owner], true) {
                pending.push(owner);
            }
        }
    }
    let marked = sections.into_iter().zip(kept);
    marked
        .filter_map(|(section, kept)| kept.then_some(section))
        .collect()
}
