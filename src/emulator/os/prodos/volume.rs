//! A host folder seen as the ProDOS volume `/HOST`.
//!
//! Only files and folders whose names ProDOS could hold are seen, in any letter case. Bytes are
//! not translated. The host cannot store a file's type, so what a command sets lasts for the run.

use std::collections::HashMap;
use std::fs;
use std::io::{self, ErrorKind, Read};
use std::path::{Path, PathBuf};
use std::time::{SystemTime, UNIX_EPOCH};

use super::code;
use crate::asm::format::davex;
use crate::asm::format::prodos::{self, BLOCK_SIZE, Entry, Name, storage};
use crate::emulator::Root;

pub const VOLUME_NAME: &str = "HOST";
pub const VOLUME_BLOCKS: u16 = 0xFFFF;
pub const DIRECTORY_TYPE: u8 = 0x0F;
pub const LONGEST_FILE: u32 = 0xFF_FFFF;
const BINARY_TYPE: u8 = 0x06;
const SYSTEM_TYPE: u8 = 0xFF;
const PATH_LIMIT: usize = 64;
const READ_ONLY: u8 = 0x21;

/// The error is a ProDOS code.
pub type Status<T = ()> = Result<T, u8>;

/// A path relative to the root, spelled as on the host.
pub type Place = PathBuf;

/// What ProDOS stores about a file and the host does not.
#[derive(Clone, Copy)]
pub struct Attributes {
    pub access: u8,
    pub file_type: u8,
    pub aux_type: u16,
    /// Zeros for the host's own date.
    pub modified: [u8; 4],
}

#[derive(Clone, Default)]
pub struct HostVolume {
    root: Option<Root>,
    pub prefix: Option<Place>,
    pub attributes: HashMap<Place, Attributes>,
}

pub fn error_code(error: io::Error) -> u8 {
    match error.kind() {
        ErrorKind::NotFound => code::NO_FILE,
        ErrorKind::AlreadyExists => code::DUPLICATE,
        ErrorKind::PermissionDenied | ErrorKind::DirectoryNotEmpty => code::LOCKED,
        ErrorKind::ReadOnlyFilesystem => code::WRITE_PROTECTED,
        ErrorKind::StorageFull | ErrorKind::QuotaExceeded => code::VOLUME_FULL,
        _ => code::IO_ERROR,
    }
}

/// The volume's own name for the root.
fn name_of(place: &Path) -> Option<Name> {
    Name::new(
        place
            .file_name()
            .map_or(Some(VOLUME_NAME), |it| it.to_str())?,
    )
}

impl HostVolume {
    pub fn mount(&mut self, root: Root) {
        self.root = Some(root);
        self.prefix = Some(Place::new());
    }

    pub fn is_mounted(&self) -> bool {
        self.root.is_some()
    }

    pub fn host_path(&self, place: &Path) -> Status<PathBuf> {
        let root = self.root.as_ref().ok_or(code::NO_VOLUME)?;
        root.resolve(place).map_err(error_code)
    }

    /// The place that a ProDOS path names, and whether something is there. A partial path starts
    /// at `base`, or else at the prefix.
    pub fn locate(&self, path: &[u8], base: Option<&Place>) -> Status<(Place, bool)> {
        let path: String = path.iter().map(|&byte| char::from(byte & 0x7F)).collect();
        let (is_full, rest) = path
            .strip_prefix('/')
            .map_or((false, &*path), |it| (true, it));
        let names: Vec<_> = rest.strip_suffix('/').unwrap_or(rest).split('/').collect();
        if path.len() > PATH_LIMIT || names.iter().any(|name| Name::new(name).is_none()) {
            return Err(code::BAD_PATH);
        }
        let mut place = match base.or(self.prefix.as_ref()) {
            _ if is_full && self.is_mounted() && names[0].eq_ignore_ascii_case(VOLUME_NAME) => {
                Place::new()
            }
            _ if is_full => return Err(code::NO_VOLUME),
            start => start.ok_or(code::BAD_PATH)?.clone(),
        };
        let mut exists = true;
        for name in &names[usize::from(is_full)..] {
            let children = self.children(&place).map_err(|_| code::NO_DIRECTORY)?;
            let child = children
                .into_iter()
                .find(|it| name_of(it) == Name::new(name));
            exists = child.is_some();
            place = child.unwrap_or_else(|| place.join(name));
        }
        Ok((place, exists))
    }

    pub fn find(&self, path: &[u8], base: Option<&Place>) -> Status<Place> {
        match self.locate(path, base)? {
            (place, true) => Ok(place),
            _ => Err(code::NO_FILE),
        }
    }

    /// In order of name. Of names that differ only in case, one is seen.
    fn children(&self, directory: &Path) -> Status<Vec<Place>> {
        let entries =
            fs::read_dir(self.host_path(directory)?).map_err(|error| match error.kind() {
                ErrorKind::NotADirectory => code::NOT_A_DIRECTORY,
                _ => error_code(error),
            })?;
        let is_plain = |path: PathBuf| path.is_file() || path.is_dir();
        let mut places: Vec<_> = entries
            .filter_map(|entry| Some(directory.join(entry.ok()?.file_name())))
            .filter(|place| name_of(place).is_some() && self.host_path(place).is_ok_and(is_plain))
            .collect();
        places.sort_by_key(|place| (name_of(place), place.clone()));
        places.dedup_by_key(|place| name_of(place));
        Ok(places)
    }

    pub fn list(&self, directory: &Path) -> Status<Vec<Entry>> {
        let places = self.children(directory)?;
        Ok(places.iter().flat_map(|place| self.entry(place)).collect())
    }

    /// What a read of the directory as a file gives.
    pub fn directory_image(&self, directory: &Path) -> Status<Vec<u8>> {
        let name = name_of(directory).ok_or(code::BAD_PATH)?;
        let size = directory.file_name().is_none().then_some(VOLUME_BLOCKS);
        Ok(prodos::directory_blocks(
            &name,
            size,
            &self.list(directory)?,
        ))
    }

    pub fn entry(&self, place: &Path) -> Status<Entry> {
        let (name, path) = (
            name_of(place).ok_or(code::BAD_PATH)?,
            self.host_path(place)?,
        );
        let metadata = path.metadata().map_err(error_code)?;
        let mut entry = if metadata.is_dir() {
            let count = self.children(place).map_or(0, |children| children.len());
            let blocks = prodos::directory_size(count);
            Entry {
                storage: storage::DIRECTORY,
                blocks: blocks as u16,
                ..Entry::file(name, DIRECTORY_TYPE, 0, (blocks * BLOCK_SIZE) as u32)
            }
        } else {
            let (file_type, aux_type) = guess_type(&name, &path);
            let length = metadata.len().min(LONGEST_FILE.into()) as u32;
            Entry::file(name, file_type, aux_type, length)
        };
        entry.modified = metadata.modified().map_or([0; 4], date_and_time);
        if let Some(stored) = self.attributes.get(place) {
            (entry.file_type, entry.aux_type) = (stored.file_type, stored.aux_type);
            entry.access = stored.access;
            if stored.modified != [0; 4] {
                entry.modified = stored.modified;
            }
        }
        if metadata.permissions().readonly() {
            entry.access &= READ_ONLY;
        }
        Ok(entry)
    }

    /// In upper case with both slashes, or empty.
    pub fn prefix_text(&self) -> String {
        let Some(prefix) = &self.prefix else {
            return String::new();
        };
        let names = prefix.iter().map(|name| name.to_string_lossy() + "/");
        format!("/{VOLUME_NAME}/{}", names.collect::<String>()).to_ascii_uppercase()
    }
}

fn guess_type(name: &Name, path: &Path) -> (u8, u16) {
    let mut start = Vec::new();
    let read = fs::File::open(path).and_then(|file| file.take(512).read_to_end(&mut start));
    let is_text = |text: &str| text.chars().all(|c| !c.is_control() || c.is_whitespace());
    if davex::is_command(&start) {
        (davex::FILE_TYPE, davex::AUX_TYPE)
    } else if name.as_str().ends_with(".SYSTEM") {
        (SYSTEM_TYPE, 0x2000)
    } else if read.is_ok() && is_text(&String::from_utf8_lossy(&start)) {
        (prodos::TEXT_TYPE, 0)
    } else {
        (BINARY_TYPE, 0)
    }
}

/// The two ProDOS words, in UTC; zeros after 2039, which they cannot hold.
pub fn date_and_time(time: SystemTime) -> [u8; 4] {
    let since_1970 = time.duration_since(UNIX_EPOCH).unwrap_or_default();
    let minutes = since_1970.as_secs() / 60;
    let mut day = minutes / (24 * 60);
    for year in 1970..2040 {
        let february = 28 + u64::from(year % 4 == 0);
        for (month, days) in (1..).zip([31, february, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]) {
            if day < days {
                let [low, high] =
                    u16::to_le_bytes((year % 100) << 9 | month << 5 | (day as u16 + 1));
                return [low, high, (minutes % 60) as u8, (minutes / 60 % 24) as u8];
            }
            day -= days;
        }
    }
    [0; 4]
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_host_time_becomes_the_prodos_words() {
        let time = std::time::UNIX_EPOCH + std::time::Duration::from_secs(1_709_629_500);
        assert_eq!(super::date_and_time(time), [0x65, 0x30, 5, 9]);
    }
}
