//! Reorders movable sections so that their branches stay within a page.
//!
//! On the 8-bit CPUs a branch into another page takes a cycle more. Without this, any edit would
//! shift some hot loop onto a boundary. Sections without branches fill the places where no other
//! lies well, so it costs no bytes.

use std::ops::Range;

use super::layout::{BRANCH_SIZE, JMP_SIZE, Layout, Slot, flag_branch};
use crate::asm::{Expr, Item, Placement, Section};
use crate::isa::{Mnemonic, Mode};

const PAGE: usize = 0x100;
/// How much more often a branch is taken to run for each loop around it.
const LOOP_WEIGHT: u32 = 6;
const DEEPEST_LOOP: usize = 5;
/// A branch to another section mostly leads to an error, so the others count this much more.
const OWN_WEIGHT: u32 = 4;
const SHORT_RUN: usize = 40;

/// Neighbours that must stay within reach of each other, and so move as one.
struct Cluster {
    sections: Vec<usize>,
    addresses: Range<usize>,
    is_movable: bool,
    /// For each place in a page at which it may start: what that costs more than the best place.
    costs: Option<[u32; PAGE]>,
}

impl Cluster {
    fn cost_at(&self, address: usize) -> u32 {
        self.costs.as_ref().map_or(0, |costs| costs[address % PAGE])
    }
}

/// Two addresses that should lie in one page.
struct Stretch {
    ends: [usize; 2],
    weight: u32,
}

/// Changes the `addresses` that `layout` has now. Each run of movable sections keeps its extent.
pub fn arrange(sections: &[Section], layout: &Layout, sizes: &[usize], addresses: &mut [usize]) {
    let clusters = clusters(sections, layout, sizes, addresses);
    let adjoin = |a: &Cluster, b: &Cluster| {
        a.is_movable && b.is_movable && a.addresses.end == b.addresses.start
    };
    for run in clusters.chunk_by(adjoin) {
        let mut address = run[0].addresses.start;
        for cluster in best_order(run) {
            for &section in &cluster.sections {
                addresses[section] = addresses[section] - cluster.addresses.start + address;
            }
            address += cluster.addresses.len();
        }
    }
}

/// Never costs more than the order in which the clusters lie now.
fn best_order(run: &[Cluster]) -> Vec<&Cluster> {
    let total = |order: &Vec<&Cluster>| {
        let mut address = run[0].addresses.start;
        let cost = |cluster: &&Cluster| {
            address += cluster.addresses.len();
            u64::from(cluster.cost_at(address - cluster.addresses.len()))
        };
        order.iter().map(cost).sum::<u64>()
    };
    let mut best = std::cmp::min_by_key(Vec::from_iter(run), greedy_order(run), total);
    // A short run has too few fillers, so single moves are tried as long as one helps.
    while run.len() <= SHORT_RUN && total(&best) > 0 {
        let moved = |(from, to): (usize, usize)| {
            let mut order = best.clone();
            let cluster = order.remove(from);
            order.insert(to, cluster);
            order
        };
        let moves = (0..run.len()).flat_map(|from| (0..run.len()).map(move |to| (from, to)));
        match moves.map(moved).min_by_key(total) {
            Some(better) if total(&better) < total(&best) => best = better,
            _ => break,
        }
    }
    best
}

/// Takes the choosiest cluster that lies well at the next address, or else the smallest filler.
fn greedy_order(run: &[Cluster]) -> Vec<&Cluster> {
    let (mut choosy, mut fillers): (Vec<_>, Vec<_>) = run.iter().partition(|it| it.costs.is_some());
    let good_places = |it: &&Cluster| it.costs.iter().flatten().filter(|&&it| it == 0).count();
    choosy.sort_by_cached_key(good_places);
    fillers.sort_by_key(|filler| filler.addresses.len());
    let (mut fillers, mut order) = (fillers.into_iter(), Vec::new());
    let mut address = run[0].addresses.start;
    while !choosy.is_empty() {
        let cost = |&index: &usize| choosy[index].cost_at(address);
        let best = (0..choosy.len()).min_by_key(cost).unwrap_or_default();
        let filler = (cost(&best) > 0).then(|| fillers.next()).flatten();
        let next = filler.unwrap_or_else(|| choosy.remove(best));
        address += next.addresses.len();
        order.push(next);
    }
    let mut rest = Vec::from_iter(fillers);
    rest.sort_by_key(|filler| filler.addresses.start);
    order.extend(rest);
    order
}

/// In the order of their addresses.
fn clusters(
    sections: &[Section],
    layout: &Layout,
    sizes: &[usize],
    addresses: &[usize],
) -> Vec<Cluster> {
    let extent = |section: usize| addresses[section]..addresses[section] + sizes[section];
    // Short references tie all that lies between their ends.
    let mut ties = Vec::new();
    for section in 0..sections.len() {
        if runs_on(layout, section) {
            ties.push((addresses[section], extent(section).end));
        }
        for reference in layout.chosen_slots(section).filter_map(short_reference) {
            reference.for_each_symbol(&mut |symbol| {
                let other = layout.section_of(symbol).filter(|&other| other != section);
                let ends = other.map(|other| (addresses[section], addresses[other]));
                ties.extend(ends.map(|(a, b)| (a.min(b), a.max(b))));
            });
        }
    }
    ties.sort_unstable();
    let mut ties = ties.into_iter().peekable();
    let mut order = Vec::from_iter((0..sections.len()).filter(|&section| sizes[section] > 0));
    order.sort_by_key(|&section| addresses[section]);

    let (mut clusters, mut tied_until) = (Vec::<Cluster>::new(), None);
    for section in order {
        let (extent, placement) = (extent(section), sections[section].placement);
        let is_movable = matches!(placement, Placement::Movable | Placement::InOnePage);
        match clusters.last_mut() {
            Some(cluster) if Some(extent.start) <= tied_until => {
                cluster.is_movable &= is_movable && cluster.addresses.end == extent.start;
                cluster.addresses.end = extent.end;
                cluster.sections.push(section);
            }
            _ => clusters.push(Cluster {
                sections: vec![section],
                addresses: extent.clone(),
                is_movable,
                costs: None,
            }),
        }
        while let Some((_, end)) = ties.next_if(|&(start, _)| start <= extent.start) {
            tied_until = tied_until.max(Some(end));
        }
    }
    for cluster in clusters.iter_mut().filter(|cluster| cluster.is_movable) {
        let of_section = |&section: &usize| match sections[section].placement {
            Placement::InOnePage => data_stretches(extent(section)),
            _ => branch_stretches(layout, section, extent(section)),
        };
        let stretches = Vec::from_iter(cluster.sections.iter().flat_map(of_section));
        // A branch to a fixed address reaches it only from here.
        let within = cluster.addresses.start..=cluster.addresses.end;
        let mut ends = stretches.iter().flat_map(|stretch| stretch.ends);
        cluster.is_movable = ends.all(|end| within.contains(&end));
        if cluster.is_movable {
            cluster.costs = costs(&stretches, cluster.addresses.start);
        }
    }
    clusters
}

/// Whether it ends in an instruction that goes on to the next, as hand-written code may.
fn runs_on(layout: &Layout, section: usize) -> bool {
    use Mnemonic::{Bra, Brk, Jmp, Rti, Rts};
    let slots = layout.chosen_slots(section).filter(|slot| slot.size > 0);
    slots.last().is_some_and(|slot| match slot.item {
        Item::Instruction(it) => !matches!(it.mnemonic, Bra | Brk | Jmp | Rti | Rts),
        Item::Jump { condition, .. } => flag_branch(*condition).is_some(),
        _ => false,
    })
}

/// What an item names by its distance.
fn short_reference<'a>(slot: &Slot<'a>) -> Option<&'a Expr> {
    match slot.item {
        _ if slot.is_far => None,
        Item::Jump { target, .. } => Some(target),
        Item::Choice { distance, .. } => Some(distance),
        Item::Instruction(instruction) => match instruction.mode {
            Mode::Relative => Some(&instruction.operand),
            Mode::ZeroPageRelative => instruction.second.as_ref(),
            _ => None,
        },
        _ => None,
    }
}

/// Where a branch or a jump leads.
fn target(layout: &Layout, slot: &Slot) -> Option<usize> {
    let target = match slot.item {
        Item::Jump { target, .. } => target,
        Item::Instruction(it) if (it.mnemonic, it.mode) == (Mnemonic::Jmp, Mode::Absolute) => {
            &it.operand
        }
        Item::Instruction(_) => short_reference(slot)?,
        _ => return None,
    };
    layout.evaluate(target, slot.address).ok()?.try_into().ok()
}

fn branch_stretches(layout: &Layout, section: usize, extent: Range<usize>) -> Vec<Stretch> {
    let with_target = |slot| Some((slot, target(layout, slot)?));
    let jumps = Vec::from_iter(layout.chosen_slots(section).filter_map(with_target));
    let loops = jumps.iter().map(|&(slot, to)| to..=slot.address as usize);
    let loops = Vec::from_iter(loops.filter(|body| extent.contains(body.start())));
    let stretch = |&(slot, to): &(&Slot, usize)| {
        let at = slot.address as usize;
        let ends = match slot.item {
            // The opposite branch, over a `jmp`.
            Item::Jump { condition, .. } if slot.is_far => {
                flag_branch(*condition).map(|_| [at + BRANCH_SIZE, at + BRANCH_SIZE + JMP_SIZE])?
            }
            _ => short_reference(slot).map(|_| [at + slot.size, to])?,
        };
        let depth = loops.iter().filter(|body| body.contains(&at)).count();
        let own = if extent.contains(&ends[1]) {
            OWN_WEIGHT
        } else {
            1
        };
        let weight = own * LOOP_WEIGHT.pow(depth.min(DEEPEST_LOOP) as u32);
        Some(Stretch { ends, weight })
    };
    jumps.iter().filter_map(stretch).collect()
}

/// The more of a section lies beyond the page of its start, the more often that costs a cycle.
fn data_stretches(extent: Range<usize>) -> Vec<Stretch> {
    let stretch = |byte| Stretch {
        ends: [extent.start, byte],
        weight: 1,
    };
    extent.clone().take(PAGE).map(stretch).collect()
}

/// `None` if every place is as good as any other.
fn costs(stretches: &[Stretch], start: usize) -> Option<[u32; PAGE]> {
    let mut costs = [0_u32; PAGE];
    for &Stretch {
        ends: [a, b],
        weight,
    } in stretches
    {
        // It crosses when a byte after its lower end, up to its upper, is the first of a page.
        for offset in a.min(b) + 1 - start..=a.max(b) - start {
            let place = &mut costs[offset.wrapping_neg() % PAGE];
            *place = place.saturating_add(weight);
        }
    }
    let least = costs.into_iter().min()?;
    let costs = costs.map(|cost| cost - least);
    costs.iter().any(|&cost| cost > 0).then_some(costs)
}
