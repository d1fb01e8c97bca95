//! The model of the target's memory.
//!
//! Data space has its final addresses from the start, so a program may compute with them in any
//! way. Strings and tables that go with the code are placed by the linker.
//!
//! ```text
//! first                      here              limit                  last
//! | objects, by create and allot | free ...     | heap | reserved buffers |
//! ```

use std::collections::BTreeSet;
use std::ops::{Range, RangeInclusive};
use std::sync::Arc;

use super::{Cell, Derived, Origin};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ObjectId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct TableId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Byte {
    /// Allotted, never written: start-up leaves it alone.
    Unset,
    Low(Cell),
    High(Cell),
}

impl Byte {
    pub fn number(value: u8) -> Self {
        Self::Low(Cell::number(value.into()))
    }

    /// The cell of which this is a half.
    pub fn cell(self) -> Cell {
        match self {
            Self::Unset => Cell::number(0),
            Self::Low(cell) | Self::High(cell) => cell,
        }
    }

    pub fn value(self) -> u8 {
        self.cell().value.to_le_bytes()[usize::from(matches!(self, Self::High(_)))]
    }

    /// The value, if it owes nothing to an address.
    pub fn as_number(self) -> Option<u8> {
        (self.cell().origin == Origin::Number).then(|| self.value())
    }

    /// The cell of a low and a high byte. It is mangled unless both are numbers, or halves of one.
    pub fn join([low, high]: [Self; 2]) -> Cell {
        let origin = match (low, high) {
            (Self::Low(a), Self::High(b)) if a == b => a.origin,
            _ if low.as_number().and(high.as_number()).is_some() => Origin::Number,
            _ => Origin::Mangled,
        };
        let value = u16::from_le_bytes([low.value(), high.value()]);
        Cell { value, origin }
    }
}

/// The data space from one `create` to the next.
#[derive(Clone, Debug)]
pub struct DataObject {
    pub addresses: Range<usize>,
}

#[derive(Clone)]
pub struct Memory {
    space: RangeInclusive<u16>,
    limit: usize,
    ram: Vec<Byte>,
    objects: Vec<DataObject>,
    /// The object that `here` is at the end of.
    growing: ObjectId,
    /// All that `allocate` has taken at build time, as one object.
    heap: Option<ObjectId>,
    tables: Vec<Vec<Byte>>,
    /// The tables that may change at build time.
    writable: BTreeSet<TableId>,
    /// The table that machine code is being assembled in.
    open: Option<TableId>,
    diversion: Option<Diversion>,
    /// How many of the objects are the library's, if `end_library` has said.
    library_size: u32,
    /// The objects that a standalone program leads to, once that is known.
    pub reached: Option<BTreeSet<ObjectId>>,
    pub derived: Derived,
}

pub type ObjectFilter = Arc<dyn Fn(ObjectId) -> bool + Send + Sync>;

/// A second area for objects. It holds the state of whichever area is not in use.
#[derive(Clone)]
struct Diversion {
    applies_to: ObjectFilter,
    is_in_use: bool,
    end: usize,
    limit: usize,
}

impl Memory {
    pub fn new(space: RangeInclusive<u16>) -> Self {
        let first = usize::from(*space.start());
        let addresses = first..first;
        Self {
            limit: usize::from(*space.end()) + 1,
            space,
            ram: vec![Byte::Unset; 0x1_0000],
            objects: vec![DataObject { addresses }],
            growing: ObjectId(0),
            heap: None,
            tables: Vec::new(),
            writable: BTreeSet::new(),
            diversion: None,
            library_size: 0,
            open: None,
            reached: None,
            derived: Derived::default(),
        }
    }

    pub fn first(&self) -> u16 {
        *self.space.start()
    }

    pub fn here(&self) -> Cell {
        Cell {
            value: self.object(self.growing).addresses.end as u16,
            origin: Origin::Data(self.growing),
        }
    }

    /// The address after the free space.
    pub fn limit(&self) -> u16 {
        self.limit as u16
    }

    pub fn unused(&self) -> usize {
        self.limit - self.object(self.growing).addresses.end
    }

    /// Starts an object at `here`.
    pub fn create(&mut self) -> Cell {
        let mut end = self.object(self.growing).addresses.end;
        let next = ObjectId(self.objects.len() as u32);
        if let Some(other) = &mut self.diversion
            && (other.applies_to)(next) != other.is_in_use
        {
            other.is_in_use = !other.is_in_use;
            std::mem::swap(&mut other.end, &mut end);
            std::mem::swap(&mut other.limit, &mut self.limit);
        }
        self.growing = self.add_object(end..end);
        self.here()
    }

    /// Moves the newest object, which is still empty. `None` if there is no room.
    pub fn shift(&mut self, bytes: isize) -> Option<Cell> {
        let start = usize::from(self.here().value).checked_add_signed(bytes);
        let start = start.filter(|&start| start <= self.limit)?;
        self.objects[self.growing.0 as usize].addresses = start..start;
        Some(self.here())
    }

    /// From now on, puts the objects that `applies_to` picks in `area`.
    pub fn divert(&mut self, area: RangeInclusive<u16>, applies_to: ObjectFilter) {
        let (first, last) = area.into_inner();
        self.space = first.min(*self.space.start())..=last.max(*self.space.end());
        self.diversion = Some(Diversion {
            applies_to,
            is_in_use: false,
            end: first.into(),
            limit: usize::from(last) + 1,
        });
    }

    /// Notes that the objects so far are the library's.
    pub fn end_library(&mut self) {
        self.library_size = self.objects.len() as u32;
        self.create();
    }

    pub fn objects(&self) -> impl Iterator<Item = ObjectId> + use<> {
        (0..self.objects.len() as u32).map(ObjectId)
    }

    pub fn library_objects(&self) -> impl Iterator<Item = ObjectId> + use<> {
        (0..self.library_size).map(ObjectId)
    }

    /// `None` if the newest object cannot grow or shrink that much.
    pub fn allot(&mut self, bytes: isize) -> Option<()> {
        let addresses = &mut self.objects[self.growing.0 as usize].addresses;
        let end = addresses.end.checked_add_signed(bytes)?;
        (addresses.start..=self.limit)
            .contains(&end)
            .then(|| addresses.end = end)
    }

    /// Gives back the data space from an earlier `here` on.
    pub fn rewind(&mut self, here: Cell) {
        let Origin::Data(growing) = here.origin else {
            return;
        };
        let (first, end) = (
            usize::from(here.value),
            self.object(self.growing).addresses.end,
        );
        for DataObject { addresses } in &mut self.objects[growing.0 as usize..] {
            if addresses.end > first && addresses.end <= end {
                self.ram[addresses.start.max(first)..addresses.end].fill(Byte::Unset);
                *addresses = addresses.start.min(first)..first;
            }
        }
        self.growing = growing;
        self.objects[growing.0 as usize].addresses.end = first;
    }

    /// Moves the start of the heap, which is the limit of free space, and gives it.
    pub fn move_heap_edge(&mut self, bytes: isize) -> Option<Cell> {
        if self.heap.is_none() {
            if self.is_about_to_divert() {
                self.create();
            }
            self.heap = Some(self.add_object(self.limit..self.limit));
        }
        let (heap, here) = (self.heap?, self.object(self.growing).addresses.end);
        let start = self.limit.checked_add_signed(bytes);
        let end = self.object(heap).addresses.end;
        let start = start.filter(|start| (here..=end).contains(start))?;
        self.ram[start.min(self.limit)..start.max(self.limit)].fill(Byte::Unset);
        (self.limit, self.objects[heap.0 as usize].addresses.start) = (start, start);
        Some(Cell {
            value: start as u16,
            origin: Origin::Data(heap),
        })
    }

    pub fn has_heap(&self) -> bool {
        self.heap.is_some()
    }

    fn is_about_to_divert(&self) -> bool {
        let next = ObjectId(self.objects.len() as u32);
        (self.diversion.as_ref()).is_some_and(|other| (other.applies_to)(next) != other.is_in_use)
    }

    /// Takes a buffer from the top, so that variables stay close together at the bottom. A heap
    /// must border on free space, so once there is one, buffers come from the bottom too.
    pub fn reserve(&mut self, bytes: usize) -> Option<Cell> {
        if self.has_heap() && bytes > 0 {
            let buffer = self.create();
            self.allot(bytes as isize)?;
            self.create();
            return Some(buffer);
        }
        let next = ObjectId(self.objects.len() as u32);
        let here = self.object(self.growing).addresses.end;
        let (end, limit) = match &mut self.diversion {
            Some(other) if (other.applies_to)(next) != other.is_in_use => {
                (other.end, &mut other.limit)
            }
            _ => (here, &mut self.limit),
        };
        let start = limit.checked_sub(bytes).filter(|&start| start >= end)?;
        *limit = start;
        let id = self.add_object(start..start + bytes);
        Some(Cell {
            value: start as u16,
            origin: Origin::Data(id),
        })
    }

    fn add_object(&mut self, addresses: Range<usize>) -> ObjectId {
        self.objects.push(DataObject { addresses });
        ObjectId(self.objects.len() as u32 - 1)
    }

    pub fn object(&self, id: ObjectId) -> &DataObject {
        &self.objects[id.0 as usize]
    }

    /// An address as a cell, if it lies in an object.
    pub fn data_at(&self, value: u16) -> Option<Cell> {
        let holds = |&id: &ObjectId| self.object(id).addresses.contains(&value.into());
        let origin = Origin::Data(self.objects().find(holds)?);
        Some(Cell { value, origin })
    }

    pub fn object_bytes(&self, id: ObjectId) -> &[Byte] {
        &self.ram[self.object(id).addresses.clone()]
    }

    /// The bytes of data space that have been given a value, lowest first.
    pub fn written(&self) -> impl Iterator<Item = (u16, Byte)> {
        let bytes = self.space.clone().map(|at| (at, self.ram[usize::from(at)]));
        bytes.filter(|&(_, byte)| byte != Byte::Unset)
    }

    /// Adds a read-only table and gives its address.
    pub fn add_table(&mut self, bytes: impl IntoIterator<Item = Byte>) -> Cell {
        self.tables.push(bytes.into_iter().collect());
        Cell::unplaced(Origin::Table(TableId(self.tables.len() as u32 - 1)))
    }

    /// Adds a table that may change until the files have been read.
    pub fn add_buffer(&mut self, bytes: impl IntoIterator<Item = Byte>) -> Cell {
        self.writable.insert(TableId(self.tables.len() as u32));
        self.add_table(bytes)
    }

    pub fn open_table(&mut self) -> TableId {
        self.tables.push(Vec::new());
        *self.open.insert(TableId(self.tables.len() as u32 - 1))
    }

    /// Gives the table's new length.
    pub fn extend_open_table(&mut self, bytes: &[Byte]) -> usize {
        let table = self.open.map(|id| &mut self.tables[id.0 as usize]);
        table.map_or(0, |table| {
            table.extend(bytes);
            table.len()
        })
    }

    pub fn close_table(&mut self) {
        self.open = None;
    }

    pub fn add_string(&mut self, text: &[u8]) -> Cell {
        self.add_table(text.iter().copied().map(Byte::number))
    }

    pub fn table(&self, id: TableId) -> &[Byte] {
        &self.tables[id.0 as usize]
    }

    /// `None` for an address that does not exist at build time.
    pub fn byte(&self, address: Cell) -> Option<Byte> {
        if let Origin::Table(id) = address.origin {
            let offset = usize::try_from(address.offset()).ok()?;
            return self.table(id).get(offset).copied();
        }
        let address = address.known().filter(|at| self.space.contains(at))?;
        Some(self.ram[usize::from(address)])
    }

    /// `None` for an address outside data space.
    pub fn set_byte(&mut self, address: Cell, byte: Byte) -> Option<()> {
        if let Origin::Table(id) = address.origin
            && (self.open == Some(id) || self.writable.contains(&id))
        {
            let offset = usize::try_from(address.offset()).ok()?;
            return self.tables[id.0 as usize]
                .get_mut(offset)
                .map(|place| *place = byte);
        }
        let address = address.known().filter(|at| self.space.contains(at))?;
        self.ram[usize::from(address)] = byte;
        Some(())
    }

    /// See [`Byte::join`].
    pub fn fetch_char(&self, address: Cell) -> Option<Cell> {
        Some(Byte::join([self.byte(address)?, Byte::number(0)]))
    }

    /// See [`Byte::join`].
    pub fn fetch(&self, address: Cell) -> Option<Cell> {
        Some(Byte::join([
            self.byte(address)?,
            self.byte(address.plus(1))?,
        ]))
    }

    pub fn store(&mut self, address: Cell, cell: Cell) -> Option<()> {
        let [low, high] = self.halves(cell);
        self.set_byte(address, low)?;
        self.set_byte(address.plus(1), high)
    }

    /// Turns the newest object into a read-only table, and gives its data space back.
    pub fn freeze(&mut self) -> Cell {
        let addresses = self.object(self.growing).addresses.clone();
        let bytes = self.ram[addresses.clone()].to_vec();
        self.ram[addresses.clone()].fill(Byte::Unset);
        self.objects[self.growing.0 as usize].addresses.end = addresses.start;
        self.add_table(bytes)
    }
}
