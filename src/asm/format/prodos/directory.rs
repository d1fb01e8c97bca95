//! Names, and the entries and blocks of a directory.

use std::fmt;

pub const BLOCK_SIZE: usize = 512;
pub const ENTRY_SIZE: usize = 39;
pub(super) const ENTRIES_PER_BLOCK: usize = 13;
/// Each block starts with the numbers of the one before and the one after.
pub(super) const LINKS_SIZE: usize = 4;
const NAME_LIMIT: usize = 15;

/// What an entry's key block is.
pub mod storage {
    /// The data.
    pub const SEEDLING: u8 = 1;
    /// An index of data blocks.
    pub const SAPLING: u8 = 2;
    /// An index of indexes.
    pub const TREE: u8 = 3;
    pub const DIRECTORY: u8 = 0x0D;
    pub const DIRECTORY_HEADER: u8 = 0x0E;
    pub const VOLUME_HEADER: u8 = 0x0F;
}

/// A letter, then up to 14 letters, digits and periods; in upper case.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Name(String);

impl Name {
    pub fn new(text: &str) -> Option<Self> {
        let is_valid = text.len() <= NAME_LIMIT
            && text.starts_with(|c: char| c.is_ascii_alphabetic())
            && text.chars().all(|c| c.is_ascii_alphanumeric() || c == '.');
        is_valid.then(|| Self(text.to_ascii_uppercase()))
    }

    /// Turns other characters into periods, puts an `X` before a first non-letter, and cuts.
    pub fn nearest(text: &str) -> Self {
        let lead = (!text.starts_with(|c: char| c.is_ascii_alphabetic())).then_some('X');
        let rest = text.chars().map(|c| match c.is_ascii_alphanumeric() {
            true => c.to_ascii_uppercase(),
            false => '.',
        });
        Self(lead.into_iter().chain(rest).take(NAME_LIMIT).collect())
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl fmt::Display for Name {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(&self.0)
    }
}

#[derive(Clone, Debug)]
pub struct Entry {
    pub storage: u8,
    pub name: Name,
    pub file_type: u8,
    pub aux_type: u16,
    pub key_block: u16,
    pub blocks: u16,
    pub length: u32,
    pub access: u8,
    /// Date and time words; zeros for none.
    pub modified: [u8; 4],
}

impl Entry {
    /// May be read, written, renamed and destroyed, and needs a backup.
    pub const UNLOCKED: u8 = 0xE3;

    /// A file with no date and no place yet.
    pub fn file(name: Name, file_type: u8, aux_type: u16, length: u32) -> Self {
        let data = (length as usize).div_ceil(BLOCK_SIZE).max(1);
        let (storage, indexes) = match data {
            1 => (storage::SEEDLING, 0),
            2..=256 => (storage::SAPLING, 1),
            _ => (storage::TREE, 1 + data.div_ceil(256)),
        };
        Self {
            storage,
            name,
            file_type,
            aux_type,
            key_block: 0,
            blocks: (data + indexes) as u16,
            length,
            access: Self::UNLOCKED,
            modified: [0; 4],
        }
    }

    /// `directory` is the first block of the directory that holds it.
    pub fn encode(&self, directory: u16) -> [u8; ENTRY_SIZE] {
        let mut bytes = named(self.storage, &self.name);
        bytes[0x10] = self.file_type;
        bytes[0x11..0x13].copy_from_slice(&self.key_block.to_le_bytes());
        bytes[0x13..0x15].copy_from_slice(&self.blocks.to_le_bytes());
        bytes[0x15..0x18].copy_from_slice(&self.length.to_le_bytes()[..3]);
        bytes[0x18..0x1C].copy_from_slice(&self.modified);
        bytes[0x1E] = self.access;
        bytes[0x1F..0x21].copy_from_slice(&self.aux_type.to_le_bytes());
        bytes[0x21..0x25].copy_from_slice(&self.modified);
        bytes[0x25..].copy_from_slice(&directory.to_le_bytes());
        bytes
    }
}

fn named(storage: u8, name: &Name) -> [u8; ENTRY_SIZE] {
    let mut bytes = [0; ENTRY_SIZE];
    bytes[0] = storage << 4 | name.0.len() as u8;
    bytes[1..=name.0.len()].copy_from_slice(name.0.as_bytes());
    bytes
}

/// The blocks that a header and this many entries take.
pub fn directory_size(entries: usize) -> usize {
    (entries + 1).div_ceil(ENTRIES_PER_BLOCK)
}

/// A directory in consecutive blocks from block 2. Given `volume_blocks`, it is the top one of a
/// volume of that size, and has at least four blocks.
pub fn directory_blocks(name: &Name, volume_blocks: Option<u16>, entries: &[Entry]) -> Vec<u8> {
    const FIRST: u16 = 2;
    const BITMAP: u8 = 6;
    let (mut header, least) = match volume_blocks {
        Some(_) => (named(storage::VOLUME_HEADER, name), 4),
        None => (named(storage::DIRECTORY_HEADER, name), 1),
    };
    header[0x1E..0x21].copy_from_slice(&[0xC3, ENTRY_SIZE as u8, ENTRIES_PER_BLOCK as u8]);
    header[0x21..0x23].copy_from_slice(&(entries.len() as u16).to_le_bytes());
    match volume_blocks.map(u16::to_le_bytes) {
        Some([low, high]) => header[0x23..].copy_from_slice(&[BITMAP, 0, low, high]),
        None => (header[0x10], header[0x26]) = (0x75, ENTRY_SIZE as u8),
    }
    let count = directory_size(entries.len()).max(least);
    let mut slots = std::iter::once(header).chain(entries.iter().map(|entry| entry.encode(FIRST)));
    let mut bytes = Vec::new();
    for index in 0..count {
        let number = FIRST + index as u16;
        let before = if index == 0 { 0 } else { number - 1 };
        let after = if index + 1 == count { 0 } else { number + 1 };
        bytes.extend([before, after].into_iter().flat_map(u16::to_le_bytes));
        bytes.extend(slots.by_ref().take(ENTRIES_PER_BLOCK).flatten());
        bytes.resize((index + 1) * BLOCK_SIZE, 0);
    }
    bytes
}
