//! ProDOS's machine language interface: `jsr $BF00`, a call number, the address of a list.

use std::fs;
use std::time::SystemTime;

use super::volume::{
    Attributes, Place, Status, VOLUME_BLOCKS, VOLUME_NAME, date_and_time, error_code,
};
use super::{CLOCK, FILE_LEVEL, HasProdos, code};
use crate::asm::format::prodos::storage;
use crate::emulator::Stop;
use crate::emulator::os::call::{Call, Outcome};

/// Slot 7, drive 1.
const HOST_UNIT: u8 = 0x70;
const MAY_DESTROY: u8 = 0x80;
const MAY_RENAME: u8 = 0x40;
const NEEDS_BACKUP: u8 = 0x20;
const GET_TIME: u8 = 0x82;

/// ProDOS reports a code to the command; a stop ends it.
enum Failure {
    Code(u8),
    Stop(Stop),
}

impl From<u8> for Failure {
    fn from(code: u8) -> Self {
        Self::Code(code)
    }
}

impl From<Stop> for Failure {
    fn from(stop: Stop) -> Self {
        Self::Stop(stop)
    }
}

type Reply<T = ()> = Result<T, Failure>;

/// A call and its parameter list. Fields are named by their offsets.
struct Request<'c, 'a, System> {
    call: &'c mut Call<'a, System>,
    list: u16,
}

impl<System: HasProdos> Call<'_, System> {
    pub fn call_prodos(&mut self) -> Outcome {
        let (number, list) = (self.inline_byte()?, self.inline_word()?);
        self.keep_index_registers();
        self.load_a(0);
        match (Request { call: self, list }).serve(number) {
            Ok(()) => self.report(Ok(())),
            Err(Failure::Code(code)) => self.report(Err(code)),
            Err(Failure::Stop(stop)) => return Err(stop),
        }
        Ok(())
    }
}

impl<System: HasProdos> Request<'_, '_, System> {
    fn serve(&mut self, number: u8) -> Reply {
        let (count, action): (u8, fn(&mut Self) -> Reply) = match number {
            GET_TIME => {
                self.call.put(CLOCK, &date_and_time(SystemTime::now()));
                return Ok(());
            }
            0x80 | 0x81 => (3, Self::transfer_block),
            0xC0 => (7, Self::create),
            0xC1 => (1, Self::destroy),
            0xC2 => (2, Self::rename),
            0xC3 => (7, Self::set_file_info),
            0xC4 => (10, Self::get_file_info),
            0xC5 => (2, Self::on_line),
            0xC6 => (1, Self::set_prefix),
            0xC7 => (1, Self::get_prefix),
            0xC8 => (3, Self::open),
            0xC9 => (3, Self::newline),
            0xCA => (4, Self::read),
            0xCB => (4, Self::write),
            0xCC => (1, Self::close),
            0xCD => (1, Self::flush),
            0xCE => (2, Self::set_mark),
            0xCF => (2, Self::get_mark),
            0xD0 => (2, Self::set_eof),
            0xD1 => (2, Self::get_eof),
            _ => return Err(code::BAD_CALL.into()),
        };
        match self.byte(0)? == count {
            true => action(self),
            false => Err(code::BAD_COUNT.into()),
        }
    }

    fn field<const SIZE: usize>(&self, offset: u16) -> Reply<[u8; SIZE]> {
        let address = self.list.wrapping_add(offset);
        let bytes = self.call.read_bytes(address, SIZE as u16)?;
        Ok(std::array::from_fn(|index| bytes[index]))
    }

    fn byte(&self, offset: u16) -> Reply<u8> {
        self.field(offset).map(u8::from_le_bytes)
    }

    fn word(&self, offset: u16) -> Reply<u16> {
        self.field(offset).map(u16::from_le_bytes)
    }

    fn position(&self) -> Reply<u32> {
        let [low, middle, high] = self.field(2)?;
        Ok(u32::from_le_bytes([low, middle, high, 0]))
    }

    fn path(&self, offset: u16) -> Reply<Vec<u8>> {
        Ok(self.call.read_counted(self.word(offset)?)?)
    }

    fn place(&self) -> Reply<Place> {
        Ok(self.call.state.prodos().volume.find(&self.path(1)?, None)?)
    }

    fn file(&mut self) -> Reply<&mut super::files::OpenFile> {
        let reference = self.byte(1)?;
        Ok(self.call.state.prodos_mut().files.get(reference)?)
    }

    fn answer(&mut self, offset: u16, bytes: &[u8]) -> Reply {
        Ok(self.call.write(self.list.wrapping_add(offset), bytes)?)
    }

    fn check_buffer(&self, address: u16, size: usize) -> Status {
        let mut addresses = (0..size as u16).map(|offset| address.wrapping_add(offset));
        match addresses.any(|address| self.call.state.prodos().files.protects(address)) {
            true => Err(code::BAD_BUFFER),
            false => Ok(()),
        }
    }

    fn deliver(&mut self, address: u16, bytes: &[u8]) -> Reply {
        self.check_buffer(address, bytes.len())?;
        Ok(self.call.write(address, bytes)?)
    }

    /// A folder has no blocks.
    fn transfer_block(&mut self) -> Reply {
        Err(match self.byte(1)? & 0xF0 {
            HOST_UNIT => code::IO_ERROR.into(),
            _ => code::NO_DEVICE.into(),
        })
    }

    fn store_attributes(&mut self, place: Place, date_offset: u16) -> Reply {
        let attributes = Attributes {
            access: self.byte(3)? | NEEDS_BACKUP,
            file_type: self.byte(4)?,
            aux_type: self.word(5)?,
            modified: self.field(date_offset)?,
        };
        self.call
            .state
            .prodos_mut()
            .volume
            .attributes
            .insert(place, attributes);
        Ok(())
    }

    /// A name that is free both to ProDOS and on the host.
    fn new_place(&self, offset: u16) -> Reply<Place> {
        let volume = &self.call.state.prodos().volume;
        let (place, exists) = volume.locate(&self.path(offset)?, None)?;
        match exists || volume.host_path(&place)?.symlink_metadata().is_ok() {
            true => Err(code::DUPLICATE.into()),
            false => Ok(place),
        }
    }

    fn create(&mut self) -> Reply {
        let place = self.new_place(1)?;
        let path = self.call.state.prodos().volume.host_path(&place)?;
        match self.byte(7)? {
            ..=storage::TREE => fs::File::create_new(path).map(drop),
            storage::DIRECTORY => fs::create_dir(path),
            _ => return Err(code::BAD_STORAGE.into()),
        }
        .map_err(error_code)?;
        self.store_attributes(place, 8)
    }

    /// The place of a closed file whose access has `permission`.
    fn changeable_place(&self, permission: u8) -> Reply<Place> {
        let (place, prodos) = (self.place()?, self.call.state.prodos());
        if prodos.files.is_open(&place) {
            Err(code::FILE_OPEN.into())
        } else if place.file_name().is_none()
            || prodos.volume.entry(&place)?.access & permission == 0
        {
            Err(code::LOCKED.into())
        } else {
            Ok(place)
        }
    }

    fn destroy(&mut self) -> Reply {
        let place = self.changeable_place(MAY_DESTROY)?;
        let volume = &mut self.call.state.prodos_mut().volume;
        let path = volume.host_path(&place)?;
        match path.is_dir() && !path.is_symlink() {
            true => fs::remove_dir(path),
            false => fs::remove_file(path),
        }
        .map_err(error_code)?;
        volume.attributes.remove(&place);
        Ok(())
    }

    fn rename(&mut self) -> Reply {
        let (old, new) = (self.changeable_place(MAY_RENAME)?, self.new_place(3)?);
        if old.parent() != new.parent() {
            return Err(code::BAD_PATH.into());
        }
        let volume = &mut self.call.state.prodos_mut().volume;
        fs::rename(volume.host_path(&old)?, volume.host_path(&new)?).map_err(error_code)?;
        if let Some(attributes) = volume.attributes.remove(&old) {
            volume.attributes.insert(new, attributes);
        }
        Ok(())
    }

    fn set_file_info(&mut self) -> Reply {
        self.store_attributes(self.place()?, 10)
    }

    fn get_file_info(&mut self) -> Reply {
        let (place, volume) = (self.place()?, &self.call.state.prodos().volume);
        let mut entry = volume.entry(&place)?;
        if place.file_name().is_none() {
            let add = |used: u16, blocks| used.saturating_add(blocks);
            let sizes = volume.list(&place)?.into_iter().map(|file| file.blocks);
            entry.blocks = sizes.fold(entry.blocks, add);
            (entry.storage, entry.aux_type) = (storage::VOLUME_HEADER, VOLUME_BLOCKS);
        }
        let fields: [&[u8]; 6] = [
            &[entry.access, entry.file_type],
            &entry.aux_type.to_le_bytes(),
            &[entry.storage],
            &entry.blocks.to_le_bytes(),
            &entry.modified,
            &entry.modified,
        ];
        self.answer(3, &fields.concat())
    }

    fn on_line(&mut self) -> Reply {
        let is_mounted = self.call.state.prodos().volume.is_mounted();
        let mut record = Vec::new();
        if is_mounted {
            record.push(HOST_UNIT | VOLUME_NAME.len() as u8);
            record.extend(VOLUME_NAME.bytes());
        }
        match self.byte(1)? & 0xF0 {
            0 => record.resize(256, 0),
            HOST_UNIT if is_mounted => record.resize(16, 0),
            _ => return Err(code::NO_DEVICE.into()),
        }
        self.deliver(self.word(2)?, &record)
    }

    fn set_prefix(&mut self) -> Reply {
        let prefix = match self.path(1)?[..] {
            [] | [b'/' | 0xAF] => None,
            _ => Some(self.place()?),
        };
        let volume = &mut self.call.state.prodos_mut().volume;
        if let Some(place) = &prefix
            && volume.entry(place)?.storage != storage::DIRECTORY
        {
            return Err(code::BAD_STORAGE.into());
        }
        volume.prefix = prefix;
        Ok(())
    }

    fn get_prefix(&mut self) -> Reply {
        let text = self.call.state.prodos().volume.prefix_text();
        let counted = [&[text.len() as u8], text.as_bytes()].concat();
        self.deliver(self.word(1)?, &counted)
    }

    fn open(&mut self) -> Reply {
        let (path, buffer) = (self.path(1)?, self.word(3)?);
        let reference = self.call.open_file(&path, buffer)??;
        self.answer(5, &[reference])
    }

    fn newline(&mut self) -> Reply {
        let [mask, character] = self.field(2)?;
        self.file()?.newline = (mask != 0).then_some((mask, character));
        Ok(())
    }

    fn read(&mut self) -> Reply {
        let (buffer, wanted) = (self.word(2)?, self.word(4)?);
        self.file()?;
        self.answer(6, &[0, 0])?;
        self.check_buffer(buffer, wanted.into())?;
        let bytes = self.file()?.read(wanted)?;
        self.deliver(buffer, &bytes)?;
        self.answer(6, &(bytes.len() as u16).to_le_bytes())
    }

    fn write(&mut self) -> Reply {
        let count = self.word(4)?;
        self.file()?;
        self.answer(6, &[0, 0])?;
        let bytes = self.call.read_bytes(self.word(2)?, count)?;
        self.file()?.write(&bytes)?;
        self.answer(6, &count.to_le_bytes())
    }

    fn close(&mut self) -> Reply {
        match self.byte(1)? {
            0 => self.call.close_all(self.call.machine.peek(FILE_LEVEL)),
            reference => self.call.close_file(reference)?,
        }
        Ok(())
    }

    /// Each write has gone to the host already.
    fn flush(&mut self) -> Reply {
        match self.byte(1)? {
            0 => Ok(()),
            _ => self.file().map(drop),
        }
    }

    fn set_mark(&mut self) -> Reply {
        let mark = self.position()?;
        let file = self.file()?;
        if mark > file.length()? {
            return Err(code::BAD_POSITION.into());
        }
        file.mark = mark;
        Ok(())
    }

    fn get_mark(&mut self) -> Reply {
        let mark = self.file()?.mark;
        self.answer(2, &mark.to_le_bytes()[..3])
    }

    fn set_eof(&mut self) -> Reply {
        let length = self.position()?;
        Ok(self.file()?.set_length(length)?)
    }

    fn get_eof(&mut self) -> Reply {
        let length = self.file()?.length()?;
        self.answer(2, &length.to_le_bytes()[..3])
    }
}
