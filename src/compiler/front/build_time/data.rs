//! Data space.

use super::BuildTimeWord;
use crate::compiler::front::Front;
use crate::compiler::front::fault::{self, Fault, Outcome};
use crate::compiler::ir::Byte;
use crate::source::Kind;

pub const DATA_IN_DEFINITION: &str = "data cannot be laid down inside a definition";

pub const WORDS: &[BuildTimeWord] = &[
    BuildTimeWord::new("here", |f| {
        let code = f.code_here()?;
        f.push(code.unwrap_or(f.program.memory.here()))
    }),
    BuildTimeWord::new("unused", |f| f.push(f.program.memory.unused() as u16)),
    BuildTimeWord::new("allot", |f| {
        let bytes = f.pop_number()? as i16;
        f.allot(bytes.into())
    }),
    BuildTimeWord::new(",", |f| {
        let cell = f.pop()?;
        f.append(&f.program.memory.halves(cell))
    }),
    BuildTimeWord::new("c,", |f| {
        let cell = f.pop()?;
        f.append(&f.program.memory.halves(cell)[..1])
    }),
    // In Rust so that addresses and execution tokens survive being copied.
    BuildTimeWord::new("move", |f| {
        let [from, to, length] = f.take()?;
        f.push_all(&[from, length])?;
        let bytes = f.pop_bytes()?;
        f.store_bytes(to, &bytes)
    }),
];

impl Front {
    fn allot(&mut self, bytes: isize) -> Outcome {
        if self.open.is_some() || self.code.is_some() {
            return Err(Fault::target_only(DATA_IN_DEFINITION));
        }
        if bytes > 0 {
            self.close_gap();
        }
        let allotted = self.program.memory.allot(bytes);
        allotted.ok_or_else(|| self.no_room(bytes))
    }

    pub(super) fn no_room(&self, bytes: isize) -> Fault {
        let unused = self.program.memory.unused();
        let message = format!("cannot allot {bytes} bytes; {unused} bytes of RAM are free");
        Fault::new(fault::DICTIONARY_OVERFLOW, message).of(Kind::RamFull)
    }

    pub(super) fn append(&mut self, bytes: &[Byte]) -> Outcome {
        if self.append_code(bytes)? {
            return Ok(());
        }
        self.allot(bytes.len() as isize)?;
        let address = (self.program.memory.here()).plus((bytes.len() as u16).wrapping_neg());
        self.store_bytes(address, bytes)
    }
}
