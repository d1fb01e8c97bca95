//! A device that only the emulator has: the files under a root folder, and the time of day.
//!
//! | Register | Use |
//! |---|---|
//! | 0 | Action, as [`Files::act`] numbers them |
//! | 1 | Status: 0, or $FF for an unknown action or when no folder is mounted |
//! | 2, 3 | Address of four cells, which hold the operands as `2!` stores two pairs |
//!
//! The first pair is overwritten with the result, and the cell after it with a `throw` code or 0.

use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use super::{Context, Device};
use crate::emulator::{Root, Storage};

const LAST_ACTION: u8 = 13;
const OPEN_LIMIT: usize = 16;
const READS: u16 = 1;
const WRITES: u16 = 2;

#[derive(Clone, Copy)]
enum Failure {
    InvalidPosition = -36,
    InputOutput = -37,
    NoSuchFile = -38,
    TooManyOpen = -69,
    OutsideRoot = -258,
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            ErrorKind::NotFound | ErrorKind::NotADirectory => Self::NoSuchFile,
            _ => Self::InputOutput,
        }
    }
}

/// The position is kept here, so that a snapshot of the machine has its own.
#[derive(Clone)]
struct OpenFile {
    file: Arc<File>,
    access: u16,
    position: u32,
}

impl OpenFile {
    fn at_position(&self, access: u16) -> Result<&File, Failure> {
        if self.access & access == 0 {
            return Err(Failure::InputOutput);
        }
        let mut file = &*self.file;
        file.seek(SeekFrom::Start(self.position.into()))?;
        Ok(file)
    }

    fn advance(&mut self, bytes: usize) -> Result<u32, Failure> {
        let after = self.position.checked_add(bytes as u32);
        self.position = after.ok_or(Failure::InvalidPosition)?;
        Ok(bytes as u32)
    }
}

#[derive(Clone, Default)]
pub struct Files {
    registers: [u8; 4],
    root: Option<Root>,
    open: [Option<OpenFile>; OPEN_LIMIT],
}

impl Files {
    fn act(&mut self, cells: [u16; 4], context: &mut Context<'_>) -> Result<u32, Failure> {
        let [first, second, third, fourth] = cells;
        let double = u32::from(second) << 16 | u32::from(first);
        let done = |outcome: io::Result<()>| outcome.map(|()| 0).map_err(Failure::from);
        match self.registers[0] {
            action @ (1 | 2) => self.open(&self.path(context, first, second)?, third, action == 2),
            3 => self
                .slot(third)?
                .take()
                .map(|_| 0)
                .ok_or(Failure::InputOutput),
            4 => {
                let (open, mut bytes) = (self.file(third)?, Vec::new());
                open.at_position(READS)?
                    .take(second.into())
                    .read_to_end(&mut bytes)?;
                context.store(first, &bytes)?;
                open.advance(bytes.len())
            }
            5 => {
                let open = self.file(third)?;
                open.at_position(WRITES)?
                    .write_all(&context.load(first, second))?;
                open.advance(second.into())
            }
            6 => Ok(self.file(third)?.position),
            7 => self
                .file(third)
                .map(|open| std::mem::replace(&mut open.position, double)),
            8 => {
                let size = self.file(third)?.file.metadata()?.len();
                size.try_into().map_err(|_| Failure::InvalidPosition)
            }
            9 => done(
                self.file(third)?
                    .at_position(WRITES)?
                    .set_len(double.into()),
            ),
            10 => self.file(third).map(|_| 0),
            11 => done(fs::remove_file(self.path(context, first, second)?)),
            12 => {
                let from = self.path(context, first, second)?;
                done(fs::rename(from, self.path(context, third, fourth)?))
            }
            _ => Ok(SystemTime::UNIX_EPOCH
                .elapsed()
                .map_or(0, |time| time.as_secs() as u32)),
        }
    }

    fn path(&self, context: &Context<'_>, address: u16, length: u16) -> Result<PathBuf, Failure> {
        let root = self.root.as_ref().ok_or(Failure::NoSuchFile)?;
        let name = String::from_utf8(context.load(address, length));
        let name = name.map_err(|_| Failure::NoSuchFile)?;
        match root.resolve(Path::new(&name)) {
            Ok(path) if path == root.folder() => Err(Failure::NoSuchFile),
            Err(error) if error.kind() == ErrorKind::PermissionDenied => Err(Failure::OutsideRoot),
            resolved => Ok(resolved?),
        }
    }

    fn open(&mut self, path: &Path, access: u16, creates: bool) -> Result<u32, Failure> {
        let free = self.open.iter().position(Option::is_none);
        let free = free.ok_or(Failure::TooManyOpen)?;
        // Opening a pipe or a device could block for ever.
        if !(READS..=READS | WRITES).contains(&access) || path.exists() && !path.is_file() {
            return Err(Failure::InputOutput);
        }
        let file = OpenOptions::new()
            .read(access & READS != 0)
            .write(access & WRITES != 0 || creates)
            .create(creates)
            .truncate(creates)
            .open(path)?;
        self.open[free] = Some(OpenFile {
            file: Arc::new(file),
            access,
            position: 0,
        });
        Ok(free as u32 + 1)
    }

    fn slot(&mut self, id: u16) -> Result<&mut Option<OpenFile>, Failure> {
        let slot = self.open.get_mut(usize::from(id.wrapping_sub(1)));
        slot.ok_or(Failure::InputOutput)
    }

    fn file(&mut self, id: u16) -> Result<&mut OpenFile, Failure> {
        self.slot(id)?.as_mut().ok_or(Failure::InputOutput)
    }

    fn serve(&mut self, context: &mut Context<'_>) -> io::Result<()> {
        let [action, _, address @ ..] = self.registers;
        if self.root.is_none() || !(1..=LAST_ACTION).contains(&action) {
            return Err(ErrorKind::Unsupported.into());
        }
        let address = u16::from_le_bytes(address);
        let cell = |offset: u16| context.memory.peek_word(address.wrapping_add(offset));
        let (result, code) = match self.act([2, 0, 6, 4].map(cell), context) {
            Ok(result) => (result, 0),
            Err(failure) => (0, failure as i16),
        };
        let cells = [(result >> 16) as u16, result as u16, code as u16];
        context.store(address, cells.map(u16::to_le_bytes).as_flattened())
    }
}

impl Device for Files {
    fn read(&mut self, register: u16, _: &mut Context<'_>) -> u8 {
        self.registers[usize::from(register)]
    }

    fn write(&mut self, register: u16, byte: u8, context: &mut Context<'_>) {
        self.registers[usize::from(register)] = byte;
        if register == 0 {
            context.activity.progressed = true;
            self.registers[1] = if self.serve(context).is_ok() { 0 } else { 0xff };
        }
    }

    fn mount(&mut self, storage: &Storage) {
        self.root.clone_from(&storage.root);
    }
}
