//! A data disk with one directory.
//!
//! ```text
//! block 0-1 no boot loader | 2-5 directory | 6 bitmap | 7... files
//! ```

use super::directory::{ENTRIES_PER_BLOCK, LINKS_SIZE};
use super::{BLOCK_SIZE, ENTRY_SIZE, Entry, Name, directory_blocks, storage};
use crate::source::Diagnostic;

/// A 5.25-inch disk and a 3.5-inch one. The first that holds the files is used.
const DISK_BLOCKS: [u16; 2] = [280, 1600];
const DIRECTORY: usize = 2;
const BITMAP: usize = 6;
const FIRST_FREE: usize = BITMAP + 1;
const FILE_LIMIT: usize = (BITMAP - DIRECTORY) * ENTRIES_PER_BLOCK - 1;
/// An index block holds the low bytes of its block numbers, then their high bytes.
const INDEX_SIZE: usize = BLOCK_SIZE / 2;

pub struct File {
    pub name: Name,
    pub file_type: u8,
    pub aux_type: u16,
    pub contents: Vec<u8>,
}

pub fn write(name: &Name, files: &[File]) -> Result<Vec<u8>, Diagnostic> {
    check_names(files)?;
    let mut disk = vec![0; FIRST_FREE * BLOCK_SIZE];
    let entries: Vec<_> = files.iter().map(|file| store(&mut disk, file)).collect();
    let used = disk.len() / BLOCK_SIZE;
    let Some(total) = DISK_BLOCKS.into_iter().find(|&size| used <= size.into()) else {
        return Err(Diagnostic::new(format!(
            "the files need {used} blocks, and an 800K volume has {}",
            DISK_BLOCKS[1]
        )));
    };
    disk.resize(usize::from(total) * BLOCK_SIZE, 0);
    disk[DIRECTORY * BLOCK_SIZE..BITMAP * BLOCK_SIZE].copy_from_slice(&directory_blocks(
        name,
        Some(total),
        &entries,
    ));
    for free in used..total.into() {
        disk[BITMAP * BLOCK_SIZE + free / 8] |= 0x80 >> (free % 8);
    }
    Ok(disk)
}

fn check_names(files: &[File]) -> Result<(), Diagnostic> {
    if files.len() > FILE_LIMIT {
        return Err(Diagnostic::new(format!(
            "a ProDOS volume's directory holds {FILE_LIMIT} files, not {}",
            files.len()
        )));
    }
    for (index, File { name, .. }) in files.iter().enumerate() {
        if files[..index].iter().any(|earlier| earlier.name == *name) {
            let message = format!("two files would have the ProDOS name {name}");
            return Err(Diagnostic::new(message));
        }
    }
    Ok(())
}

/// Appends the file's data, then each level of its index.
fn store(disk: &mut Vec<u8>, file: &File) -> Entry {
    let mut append = |bytes: &[u8]| {
        let number = disk.len() / BLOCK_SIZE;
        disk.extend(bytes);
        disk.resize((number + 1) * BLOCK_SIZE, 0);
        number as u16
    };
    let mut level: Vec<_> = file.contents.chunks(BLOCK_SIZE).map(&mut append).collect();
    while level.len() > 1 {
        let indexes = level.chunks(INDEX_SIZE).map(index_block);
        level = indexes.map(|index| append(&index)).collect();
    }
    let length = file.contents.len() as u32;
    Entry {
        key_block: level.pop().unwrap_or_else(|| append(&[])),
        ..Entry::file(file.name.clone(), file.file_type, file.aux_type, length)
    }
}

fn index_block(numbers: &[u16]) -> [u8; BLOCK_SIZE] {
    let mut block = [0; BLOCK_SIZE];
    for (index, number) in numbers.iter().enumerate() {
        [block[index], block[INDEX_SIZE + index]] = number.to_le_bytes();
    }
    block
}

/// The first file of this type in the top directory, if it is whole and of at most 128 KiB.
pub fn read_first(disk: &[u8], file_type: u8) -> Option<Vec<u8>> {
    let block = |low: u8, high: u8| match u16::from_le_bytes([low, high]) {
        0 => Some(&[0; BLOCK_SIZE][..]),
        number => disk.chunks_exact(BLOCK_SIZE).nth(number.into()),
    };
    let directory = disk.get(DIRECTORY * BLOCK_SIZE..BITMAP * BLOCK_SIZE)?;
    let entry = directory
        .chunks(BLOCK_SIZE)
        .flat_map(|block| block[LINKS_SIZE..].chunks_exact(ENTRY_SIZE))
        .skip(1)
        .find(|entry| entry[0] != 0 && entry[0x10] == file_type)?;
    let key = block(entry[0x11], entry[0x12])?;
    let contents = match entry[0] >> 4 {
        storage::SEEDLING => key.to_vec(),
        storage::SAPLING => {
            let blocks = (0..INDEX_SIZE).map(|index| block(key[index], key[INDEX_SIZE + index]));
            blocks.collect::<Option<Vec<_>>>()?.concat()
        }
        _ => return None,
    };
    let length = u32::from_le_bytes([entry[0x15], entry[0x16], entry[0x17], 0]);
    contents.get(..length as usize).map(<[u8]>::to_vec)
}
