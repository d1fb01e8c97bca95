//! Stand-ins for the library's words that look into headers, of which there are none yet.

use super::Action;
use super::names::name_token;
use crate::compiler::front::Front;
use crate::compiler::front::fault::{Fault, Outcome};
use crate::compiler::ir::{Cell, WordId, WordList};
use crate::isa::Cpu;

pub const STAND_INS: &[(&str, Action)] = &[
    ("wordlist>head", |f| {
        let list = WordList(f.pop_number()? as u8);
        f.push_link(list, None)
    }),
    ("name>link", |f| {
        let word = f.pop_name_token()?;
        f.push_link(f.program[word].wordlist, Some(word))
    }),
    ("name>string", |f| {
        let word = f.pop_name_token()?;
        let mut name = f.program[word].name.clone();
        // As the threaded system's headers have it.
        if f.cpu == Cpu::Nmos6502 {
            name.make_ascii_uppercase();
        }
        f.push_string(name.as_bytes())
    }),
    ("name>interpret", |f| {
        let word = f.pop_name_token()?;
        match f.program[word].flags.compile_only {
            true => f.push(0),
            false => f.push(Cell::xt(word)),
        }
    }),
    ("last", |f| f.push(name_token(f.latest))),
    ("never-compile", |f| f.set_inlining(false, true)),
    ("wordsize", no_code_yet),
    ("words&sizes", no_code_yet),
    ("see", no_code_yet),
    ("jump-to-cell", no_code_yet),
    ("jump-to-cell-unless", no_code_yet),
];

fn no_code_yet(_: &mut Front) -> Outcome {
    Err(Fault::target_only(
        "words have no code until the image is made",
    ))
}

impl Front {
    /// Pushes the address of a cell that leads to the newest word of a list, or the one before
    /// `later`.
    fn push_link(&mut self, list: WordList, later: Option<WordId>) -> Outcome {
        let older = (0..later.map_or(self.program.ids().count() as u32, |word| word.0)).rev();
        let unfinished = self.open.as_ref().map(|open| open.owner);
        let word = older.map(WordId).find(|&id| {
            let has_header = self.program[id].public || self.is_marker(id);
            has_header && self.program[id].wordlist == list && Some(id) != unfinished
        });
        let link = self.program.memory.halves(name_token(word));
        let address = self.program.memory.add_table(link);
        self.push(address)
    }
}
