//! An external command of the Davex shell: a header, then code, loaded whole at a fixed address.
//!
//! ```text
//! $60 $EE $EE  version  oldest Davex  hardware  description  load  entry  oldest'  0 0 0  parameters
//! ```

use super::{Argument, Command, Image, Segment};
use crate::asm::{Expr, Item, Placement, Section, Symbol};
use crate::source::Diagnostic;

pub const FILE_TYPE: u8 = 0x2E;
pub const AUX_TYPE: u16 = 0x8001;

const SIGNATURE: [u8; 3] = [0x60, 0xEE, 0xEE];
const VERSION: u8 = 0x10;
/// Davex 1.25 has every entry point; its last digit is stored apart.
const OLDEST_DAVEX: [u8; 2] = [0x12, 0x05];
const ANY_HARDWARE: u8 = 0;
const LOAD_OFFSET: usize = 8;
const ENTRY_OFFSET: usize = 10;
const PARAMETERS_OFFSET: usize = 16;

/// A row of the header's parameter table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Parameter {
    /// The option's letter with bit 7 set, or 0 for a positional parameter.
    pub option: u8,
    pub kind: u8,
}

impl Parameter {
    /// A positional path, which may be left out.
    pub const PATH: Self = Self { option: 0, kind: 3 };
    const STRING: Self = Self { option: 0, kind: 5 };

    fn switch(letter: u8) -> Self {
        Self {
            option: letter | 0x80,
            kind: 0,
        }
    }
}

pub(super) fn command_header(command: &Command) -> Section {
    let rows = command.arguments.iter().map(|argument| match *argument {
        Argument::Path => Parameter::PATH,
        Argument::Text => Parameter::STRING,
        Argument::Switch(letter) => Parameter::switch(letter),
    });
    let entry = command.entry.clone().into();
    header(entry, &command.title, &Vec::from_iter(rows))
}

/// The start of a command that Davex enters, by `jsr`, at `entry`. Davex's `what` shows the
/// description, which is cut to 255 characters.
pub fn header(entry: Expr, description: &str, parameters: &[Parameter]) -> Section {
    let (start, text) = (Symbol::new("(command)"), Symbol::new("(description)"));
    let mut section = Section {
        placement: Placement::First,
        ..Section::new(start.clone(), "kernel")
    };
    let description = &description.as_bytes()[..description.len().min(255)];
    let requirements = [VERSION, OLDEST_DAVEX[0], ANY_HARDWARE];
    section.push(Item::Bytes([SIGNATURE, requirements].concat()));
    section.push(Item::Word(text.clone().into()));
    section.push(Item::Word(start.into()));
    section.push(Item::Word(entry));
    section.push(Item::Bytes(vec![OLDEST_DAVEX[1], 0, 0, 0]));
    let rows = parameters.iter().flat_map(|row| [row.option, row.kind]);
    section.push(Item::Bytes(rows.chain([0, 0]).collect()));
    section.push(Item::Label(text));
    section.push(Item::Bytes(
        [&[description.len() as u8], description].concat(),
    ));
    section
}

pub fn is_command(file: &[u8]) -> bool {
    file.starts_with(&SIGNATURE) && file.len() >= PARAMETERS_OFFSET + 2
}

/// The parameter table of a file for which [`is_command`] holds.
pub fn parameters(file: &[u8]) -> Vec<Parameter> {
    let rows = file[PARAMETERS_OFFSET..].chunks_exact(2);
    rows.take_while(|row| row != &[0, 0])
        .map(|row| Parameter {
            option: row[0],
            kind: row[1],
        })
        .collect()
}

pub fn read(file: &[u8]) -> Result<Image, Diagnostic> {
    if !is_command(file) {
        return Err(Diagnostic::new(
            "not a Davex command: the header is missing",
        ));
    }
    let word = |offset: usize| u16::from_le_bytes([file[offset], file[offset + 1]]);
    let segment = Segment::new(word(LOAD_OFFSET).into(), file)?;
    Ok(Image::new(vec![segment], Some(word(ENTRY_OFFSET))))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::asm::link;
    use crate::isa::Cpu;

    #[test]
    fn a_header_tells_davex_where_to_load_and_enter() {
        let section = header(Expr::Number(0x8A00), "Hi", &[Parameter::PATH]);
        let linked = link(Cpu::Nmos6502, &[section], &[0x8900..=0xAFFF]).unwrap();
        let file = &linked.segments[0].bytes;
        assert_eq!(
            file,
            b"\x60\xEE\xEE\x10\x12\0\x14\x89\0\x89\0\x8A\x05\0\0\0\0\x03\0\0\x02Hi"
        );
        let image = read(file).unwrap();
        assert_eq!((image.segments[0].address, image.start), (0x8900, 0x8A00));
        assert_eq!(parameters(file), [Parameter::PATH]);
        assert!(read(&file[1..]).is_err());
    }
}
