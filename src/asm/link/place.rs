//! Finding an address for each section.

use std::collections::BTreeMap;
use std::ops::{Range, RangeInclusive};

use crate::asm::{Placement, Section};
use crate::source::{Diagnostic, Kind};

const MEMORY_SIZE: usize = 0x1_0000;

pub struct Plan {
    /// What does not fit is put past the last region, so that its size can still be worked out.
    pub addresses: Vec<usize>,
    first_misfit: Option<usize>,
}

/// The free parts of the regions, in the order in which they are filled.
struct Gaps(Vec<Range<usize>>);

impl Gaps {
    fn new(regions: &[RangeInclusive<u16>]) -> Self {
        let mut gaps = Self(Vec::new());
        for region in regions.iter().filter(|region| !region.is_empty()) {
            // Regions may overlap; their common bytes must be handed out once only.
            let mut fresh = Self(vec![span(region)]);
            gaps.0.iter().for_each(|earlier| fresh.reserve(earlier));
            gaps.0.extend(fresh.0);
        }
        gaps
    }

    fn reserve(&mut self, taken: &Range<usize>) {
        for index in (0..self.0.len()).rev() {
            if self.0[index].start < taken.end && taken.start < self.0[index].end {
                self.cut(index, taken);
            }
        }
    }

    fn cut(&mut self, index: usize, taken: &Range<usize>) {
        if !taken.is_empty() {
            let rest = [
                self.0[index].start..taken.start,
                taken.end..self.0[index].end,
            ];
            self.0.splice(
                index..=index,
                rest.into_iter().filter(|gap| !gap.is_empty()),
            );
        }
    }

    fn take(&mut self, size: usize, alignment: usize) -> Option<usize> {
        let start_in = |gap: &Range<usize>| gap.start.next_multiple_of(alignment);
        let index = self
            .0
            .iter()
            .position(|gap| start_in(gap) + size <= gap.end)?;
        let start = start_in(&self.0[index]);
        self.cut(index, &(start..start + size));
        Some(start)
    }

    fn total(&self) -> usize {
        self.0.iter().map(Range::len).sum()
    }
}

fn span(region: &RangeInclusive<u16>) -> Range<usize> {
    usize::from(*region.start())..usize::from(*region.end()) + 1
}

pub fn place(sections: &[Section], sizes: &[usize], regions: &[RangeInclusive<u16>]) -> Plan {
    let mut plan = Plan {
        addresses: vec![0; sections.len()],
        first_misfit: None,
    };
    let mut gaps = Gaps::new(regions);
    let mut front = regions.first().map_or(0..0, span);
    let mut overflow = regions.last().map_or(0, |region| span(region).end);
    let mut top = front.start;
    let mut order: Vec<usize> = (0..sections.len()).collect();
    order.sort_by_key(|&index| match sections[index].placement {
        Placement::At(_) | Placement::First => 0,
        Placement::Aligned(_) => 1,
        Placement::Anywhere | Placement::Movable | Placement::InOnePage => 2,
        Placement::Last => 3,
    });
    for index in order {
        let (placement, size) = (sections[index].placement, sizes[index]);
        let found = match placement {
            Placement::At(address) => Some(address.into()),
            Placement::First => {
                front.start += size;
                (front.start <= front.end).then_some(front.start - size)
            }
            Placement::Aligned(alignment) => gaps.take(size, alignment.max(1).into()),
            Placement::Last => {
                gaps.reserve(&(0..top));
                gaps.take(size, 1).or((size == 0).then_some(top))
            }
            Placement::Anywhere | Placement::Movable | Placement::InOnePage => {
                gaps.take(size, 1).or((size == 0).then_some(overflow))
            }
        };
        if let (Some(start), Placement::At(_) | Placement::First) = (found, placement) {
            gaps.reserve(&(start..start + size));
        }
        plan.addresses[index] = found.unwrap_or(overflow);
        if size > 0 && !matches!(placement, Placement::At(_)) {
            top = top.max(plan.addresses[index] + size);
        }
        if found.is_none() {
            plan.first_misfit.get_or_insert(index);
            overflow += size;
        }
    }
    plan
}

impl Plan {
    /// Refuses a plan in which sections do not fit or overlap.
    pub fn check(
        &self,
        sections: &[Section],
        sizes: &[usize],
        regions: &[RangeInclusive<u16>],
    ) -> Result<(), Diagnostic> {
        if let Some(misfit) = self.first_misfit {
            return Err(out_of_room(misfit, sections, sizes, regions));
        }
        let mut order: Vec<usize> = (0..sections.len())
            .filter(|&index| sizes[index] > 0)
            .collect();
        order.sort_by_key(|&index| self.addresses[index]);
        let end = |index: usize| self.addresses[index] + sizes[index];
        let describe = |index: usize| {
            let (name, start) = (&sections[index].name, self.addresses[index]);
            format!("`{name}` at ${start:04X}-${:04X}", end(index) - 1)
        };
        for (rank, &index) in order.iter().enumerate() {
            let message = match order.get(rank + 1) {
                Some(&next) if self.addresses[next] < end(index) => {
                    format!("{} overlaps {}", describe(index), describe(next))
                }
                _ if end(index) > MEMORY_SIZE => format!("{} runs past $FFFF", describe(index)),
                _ => continue,
            };
            return Err(sections[index].locate(Diagnostic::new(message), None));
        }
        Ok(())
    }
}

fn out_of_room(
    misfit: usize,
    sections: &[Section],
    sizes: &[usize],
    regions: &[RangeInclusive<u16>],
) -> Diagnostic {
    let mut gaps = Gaps::new(regions);
    let available = gaps.total();
    let mut groups: BTreeMap<&str, usize> = BTreeMap::new();
    for (section, &size) in sections.iter().zip(sizes) {
        // A fixed section counts only as far as it lies in the regions.
        let mut counted = size;
        if let Placement::At(address) = section.placement {
            let before = gaps.total();
            gaps.reserve(&(address.into()..usize::from(address) + size));
            counted = before - gaps.total();
        }
        *groups.entry(&section.group).or_default() += counted;
    }
    let needed: usize = groups.values().sum();
    let is_located = sections[misfit].position().is_some();
    // A table that the compiler has made means nothing to the user.
    let subject = match is_located || needed <= available {
        true => format!("`{}`", without_number(sections[misfit].name.as_str())),
        false => "the code".into(),
    };
    let size = sizes[misfit];
    let reason = match sections[misfit].placement {
        _ if needed > available => {
            format!("the image needs {needed} bytes and {available} are available")
        }
        Placement::First => format!("its {size} bytes must come first, before any hole"),
        _ => format!("no gap that it may go in holds its {size} bytes"),
    };
    let error = Diagnostic::new(format!("{subject} does not fit: {reason}"));
    let mut error = error.of(Kind::DoesNotFit { needed });
    let mut groups: Vec<_> = groups.into_iter().filter(|&(_, size)| size > 0).collect();
    groups.sort_by_key(|&(_, size)| std::cmp::Reverse(size));
    error.notes.extend(
        groups
            .iter()
            .map(|(group, size)| format!("{size:>6} bytes  {group}")),
    );
    match is_located {
        true => sections[misfit].locate(error, None),
        false => error,
    }
}

/// The compiler numbers the user's words, as in `go#12`, to keep their symbols apart.
fn without_number(symbol: &str) -> &str {
    match symbol.rsplit_once('#') {
        Some((name, number)) if number.parse::<u32>().is_ok() => name,
        _ => symbol,
    }
}
