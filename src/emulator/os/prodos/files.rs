//! The files that a program has open, by reference number.

use std::fs;
use std::io::{Read, Seek, SeekFrom, Write};
use std::ops::RangeInclusive;
use std::sync::Arc;

use super::volume::{LONGEST_FILE, Place, Status, error_code};
use super::{FILE_LEVEL, HasProdos, Prodos, code};
use crate::asm::format::prodos::storage;
use crate::emulator::os::call::{Call, Outcome};

pub const BUFFER_SIZE: u16 = 1024;
const MAY_WRITE: u8 = 0x02;

#[derive(Clone)]
enum Contents {
    File(Arc<fs::File>),
    Directory(Vec<u8>),
}

#[derive(Clone)]
pub struct OpenFile {
    place: Place,
    contents: Contents,
    writable: bool,
    buffer: RangeInclusive<u16>,
    level: u8,
    pub mark: u32,
    /// A read ends after a byte that, under the mask, is the character.
    pub newline: Option<(u8, u8)>,
}

#[derive(Clone, Default)]
pub struct OpenFiles([Option<OpenFile>; 8]);

impl OpenFiles {
    pub fn get(&mut self, reference: u8) -> Status<&mut OpenFile> {
        let slot = self.0.get_mut(usize::from(reference).wrapping_sub(1));
        slot.and_then(Option::as_mut).ok_or(code::BAD_REFERENCE)
    }

    pub fn is_open(&self, place: &Place) -> bool {
        self.0.iter().flatten().any(|file| file.place == *place)
    }

    /// Whether ProDOS keeps its calls from writing there.
    pub fn protects(&self, address: u16) -> bool {
        let mut buffers = self.0.iter().flatten().map(|file| &file.buffer);
        matches!(address >> 8, 0 | 1 | 4..=7 | 0xBF..) || buffers.any(|it| it.contains(&address))
    }
}

impl OpenFile {
    pub fn length(&self) -> Status<u32> {
        let length = match &self.contents {
            Contents::File(file) => file.metadata().map_err(error_code)?.len(),
            Contents::Directory(bytes) => bytes.len() as u64,
        };
        Ok(length.min(LONGEST_FILE.into()) as u32)
    }

    pub fn read(&mut self, wanted: u16) -> Status<Vec<u8>> {
        let left = self.length()?.saturating_sub(self.mark);
        if left == 0 {
            return Err(code::END_OF_FILE);
        }
        let mut bytes = vec![0; left.min(wanted.into()) as usize];
        match &self.contents {
            Contents::Directory(image) => (&image[self.mark as usize..]).read_exact(&mut bytes),
            Contents::File(file) => self.at_mark(file)?.read_exact(&mut bytes),
        }
        .map_err(error_code)?;
        if let Some((mask, character)) = self.newline
            && let Some(end) = bytes.iter().position(|byte| byte & mask == character)
        {
            bytes.truncate(end + 1);
        }
        self.mark += bytes.len() as u32;
        Ok(bytes)
    }

    pub fn write(&mut self, bytes: &[u8]) -> Status {
        let end = self.mark + bytes.len() as u32;
        if end > LONGEST_FILE {
            return Err(code::BAD_POSITION);
        }
        let mut file = self.at_mark(self.for_writing()?)?;
        file.write_all(bytes).map_err(error_code)?;
        self.mark = end;
        Ok(())
    }

    pub fn set_length(&mut self, length: u32) -> Status {
        let file = self.for_writing()?;
        file.set_len(length.into()).map_err(error_code)?;
        self.mark = self.mark.min(length);
        Ok(())
    }

    fn for_writing(&self) -> Status<&fs::File> {
        match &self.contents {
            Contents::File(file) if self.writable => Ok(file),
            _ => Err(code::LOCKED),
        }
    }

    fn at_mark<'a>(&self, mut file: &'a fs::File) -> Status<&'a fs::File> {
        let mark = SeekFrom::Start(self.mark.into());
        file.seek(mark).map(|_| file).map_err(error_code)
    }
}

impl<System: HasProdos> Call<'_, System> {
    /// Gives the reference number. The buffer is ProDOS's until the file is closed.
    pub fn open_file(&mut self, path: &[u8], buffer: u16) -> Outcome<Status<u8>> {
        let buffer = buffer..=buffer.saturating_add(BUFFER_SIZE - 1);
        let opened = self.prepare_to_open(path, buffer.clone());
        let (index, file) = match opened {
            Ok(opened) => opened,
            Err(code) => return Ok(Err(code)),
        };
        let noise: Vec<u8> = buffer.clone().map(|_| self.noise()).collect();
        self.write(*buffer.start(), &noise)?;
        self.machine.set_open(buffer, false);
        self.state.prodos_mut().files.0[index] = Some(file);
        Ok(Ok(index as u8 + 1))
    }

    fn prepare_to_open(
        &self,
        path: &[u8],
        buffer: RangeInclusive<u16>,
    ) -> Status<(usize, OpenFile)> {
        let Prodos { volume, files } = self.state.prodos();
        let place = volume.find(path, None)?;
        let entry = volume.entry(&place)?;
        let is_directory = entry.storage == storage::DIRECTORY;
        let writable = entry.access & MAY_WRITE != 0 && !is_directory;
        if writable && files.is_open(&place) {
            return Err(code::FILE_OPEN);
        }
        let index = files.0.iter().position(Option::is_none);
        let index = index.ok_or(code::TOO_MANY_FILES)?;
        if buffer.start() & 0xFF != 0 || buffer.clone().any(|address| files.protects(address)) {
            return Err(code::BAD_BUFFER);
        }
        let contents = if is_directory {
            Contents::Directory(volume.directory_image(&place)?)
        } else {
            let host_path = volume.host_path(&place)?;
            let open = |write| fs::File::options().read(true).write(write).open(&host_path);
            let file = open(writable).or_else(|_| open(false));
            Contents::File(file.map_err(error_code)?.into())
        };
        let file = OpenFile {
            place,
            contents,
            writable,
            buffer,
            level: self.machine.peek(FILE_LEVEL),
            mark: 0,
            newline: None,
        };
        Ok((index, file))
    }

    pub fn close_file(&mut self, reference: u8) -> Status {
        let buffer = self.state.prodos_mut().files.get(reference)?.buffer.clone();
        self.state.prodos_mut().files.0[usize::from(reference) - 1] = None;
        self.machine.set_open(buffer, true);
        Ok(())
    }

    /// Closes the files that were opened at `level` or above.
    pub fn close_all(&mut self, level: u8) {
        for slot in &mut self.state.prodos_mut().files.0 {
            if let Some(file) = slot.take_if(|file| file.level >= level) {
                self.machine.set_open(file.buffer, true);
            }
        }
    }
}
