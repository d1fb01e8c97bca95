//! The block device of the c65 simulator.
//!
//! | Register | Use |
//! |---|---|
//! | 0 | Action: 0 probes, 1 reads, 2 writes |
//! | 1 | Status: 0, or $FF for a failure |
//! | 2, 3 | Block number |
//! | 4, 5 | Address of the buffer |

use std::fs::File;
use std::io::{self, ErrorKind, Read, Seek, SeekFrom, Write};
use std::sync::Arc;

use super::{Context, Device};
use crate::emulator::Storage;

const BLOCK_SIZE: u16 = 1024;

#[derive(Clone, Default)]
pub struct Blocks {
    registers: [u8; 6],
    file: Option<Arc<File>>,
}

impl Blocks {
    /// A write goes straight to the operating system, so it outlives this process.
    fn act(&self, context: &mut Context<'_>) -> io::Result<()> {
        let mut file: &File = self.file.as_ref().ok_or(ErrorKind::NotFound)?;
        let [action, _, number @ .., low, high] = self.registers;
        let offset = u64::from(u16::from_le_bytes(number)) * u64::from(BLOCK_SIZE);
        let buffer = u16::from_le_bytes([low, high]);
        match action {
            0 => Ok(()),
            1 => {
                let mut bytes = Vec::new();
                file.seek(SeekFrom::Start(offset))?;
                file.take(BLOCK_SIZE.into()).read_to_end(&mut bytes)?;
                context.store(buffer, &bytes)
            }
            2 => {
                file.seek(SeekFrom::Start(offset))?;
                file.write_all(&context.load(buffer, BLOCK_SIZE))
            }
            _ => Err(ErrorKind::Unsupported.into()),
        }
    }
}

impl Device for Blocks {
    fn read(&mut self, register: u16, _: &mut Context<'_>) -> u8 {
        self.registers[usize::from(register)]
    }

    fn write(&mut self, register: u16, byte: u8, context: &mut Context<'_>) {
        self.registers[usize::from(register)] = byte;
        if register == 0 {
            context.activity.progressed = true;
            self.registers[1] = if self.act(context).is_ok() { 0 } else { 0xff };
        }
    }

    fn mount(&mut self, storage: &Storage) {
        self.file.clone_from(&storage.blocks);
    }
}
