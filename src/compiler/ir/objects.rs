//! Which objects a constant may point into.

use std::collections::BTreeMap;

use super::{Byte, Cell, Memory, Mix, ObjectId, Origin};

/// How far outside its object a constant may lie and still be a base for indexing it.
pub(super) const NEAR: usize = 256;

pub struct Objects<'a> {
    pub memory: &'a Memory,
    by_start: BTreeMap<usize, ObjectId>,
}

impl<'a> Objects<'a> {
    pub fn new(memory: &'a Memory) -> Self {
        // A constant that the optimizer has made may fall on any object by chance. That must not
        // bring in tokens, as the words to be compiled have been chosen by then.
        let may_be_met = |id: ObjectId| {
            let mut bytes = memory.object_bytes(id).iter();
            memory
                .reached
                .as_ref()
                .is_none_or(|reached| reached.contains(&id))
                || bytes.all(|byte| byte.as_number().is_some())
        };
        let sized = memory
            .objects()
            .filter(|&id| !memory.object(id).addresses.is_empty() && may_be_met(id));
        let by_start = sized
            .map(|id| (memory.object(id).addresses.start, id))
            .collect();
        Self { memory, by_start }
    }

    pub fn containing(&self, address: u16) -> Option<ObjectId> {
        let (_, &id) = self.by_start.range(..=usize::from(address)).next_back()?;
        self.memory
            .object(id)
            .addresses
            .contains(&address.into())
            .then_some(id)
    }

    /// Whether a constant that was made from addresses need not be an address in any of its
    /// pointees.
    pub fn is_stray(&self, cell: Cell) -> bool {
        let Origin::Data(id) = cell.origin else {
            return matches!(cell.origin, Origin::Mixed(_) | Origin::Formula(_));
        };
        let addresses = &self.memory.object(id).addresses;
        let near = addresses.start.saturating_sub(NEAR)..addresses.end + NEAR;
        addresses.is_empty() || !near.contains(&cell.value.into())
    }

    /// None of these is mixed or a formula.
    pub fn pointees(&self, cell: Cell) -> Vec<Origin> {
        let objects = match cell.origin {
            Origin::Number => Vec::new(),
            Origin::Data(id) if self.is_stray(cell) => {
                let around = [cell.value, cell.value.wrapping_sub(1)].into_iter();
                let around = around.filter_map(|address| self.containing(address));
                around.chain(self.labelled_by(id)).chain([id]).collect()
            }
            Origin::Data(id) if usize::from(cell.value) > self.memory.object(id).addresses.end => {
                self.containing(cell.value)
                    .into_iter()
                    .chain([id])
                    .collect()
            }
            Origin::Mixed(id) => {
                let mix = self.memory.derived.mix(id);
                let labelled = mix.objects.iter().flat_map(|&id| self.labelled_by(id));
                let own = mix.objects.iter().copied().chain(labelled);
                own.chain(self.between(&mix)).collect()
            }
            Origin::Formula(_) => {
                let leaves = self.memory.derived.leaves(cell).into_iter();
                return leaves.flat_map(|leaf| self.pointees(leaf)).collect();
            }
            origin => return vec![origin],
        };
        objects.into_iter().map(Origin::Data).collect()
    }

    /// The objects that a distance reaches over. A loop that it bounds may walk through them all
    /// from any one, with an address that owes nothing to the distance.
    pub fn spanned(&self, cell: Cell) -> Vec<ObjectId> {
        let Origin::Mixed(id) = cell.origin else {
            return Vec::new();
        };
        self.between(&self.memory.derived.mix(id)).collect()
    }

    fn between(&self, mix: &Mix) -> impl Iterator<Item = ObjectId> {
        let starts = (mix.objects.iter()).map(|&id| self.memory.object(id).addresses.start);
        let ends = starts.clone().min().zip(starts.max());
        let ends = ends.filter(|_| mix.is_distance).into_iter();
        ends.flat_map(|(first, last)| self.by_start.range(first..=last).map(|(_, &id)| id))
    }

    /// An empty object names the objects that follow it, as far as the next empty one.
    fn labelled_by(&self, label: ObjectId) -> impl Iterator<Item = ObjectId> {
        let is_empty = |id: &ObjectId| self.memory.object(*id).addresses.is_empty();
        let later = is_empty(&label).then(|| self.memory.objects().skip(label.0 as usize));
        let later = later.into_iter().flatten().skip_while(is_empty);
        later.take_while(move |id| !is_empty(id))
    }

    /// What an access at a constant address touches.
    pub fn touched(&self, address: Cell, bytes: u16) -> Vec<Origin> {
        let mut origins = self.pointees(address);
        if let Origin::Data(_) | Origin::Mixed(_) = address.origin {
            let hit = (0..bytes).filter_map(|offset| self.containing(address.plus(offset).value));
            origins.extend(hit.map(Origin::Data));
        }
        origins
    }

    pub fn contents(&self, origin: Origin) -> &'a [Byte] {
        match origin {
            Origin::Data(id) => self.memory.object_bytes(id),
            Origin::Table(id) => self.memory.table(id),
            _ => &[],
        }
    }
}
