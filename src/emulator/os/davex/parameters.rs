//! The command's parameters, parsed by the table in its header.

use super::DavexFault;
use super::memory_map::FIRST_PARAMETER;
use super::texts::{self, code};
use super::{Call, Outcome};
use crate::asm::format::davex::Parameter;
use crate::emulator::flag;
use crate::emulator::os::prodos;

const BUFFER_SIZE: u16 = 128;
const BUFFER_COUNT: usize = 6;

mod kind {
    pub const SWITCH: u8 = 0;
    pub const INTEGER_16: u8 = 1;
    pub const INTEGER_24: u8 = 2;
    pub const PATH: u8 = 3;
    pub const WILDCARD: u8 = 4;
    pub const STRING: u8 = 5;
    pub const INTEGER_8: u8 = 6;
    pub const YES_OR_NO: u8 = 7;
    pub const FILE_TYPE: u8 = 8;
    pub const DEVICE: u8 = 9;
}

#[derive(Clone)]
pub struct Value {
    option: u8,
    /// A, X and Y.
    registers: [u8; 3],
}

/// Splits at spaces outside quotes.
fn words(line: &str) -> Vec<String> {
    let (mut words, mut quote) = (vec![String::new()], None);
    for character in line.chars() {
        match (quote, character) {
            (None, '"' | '\'') => quote = Some(character),
            (Some(open), _) if open == character => quote = None,
            (None, ' ') => words.push(String::new()),
            _ => words.last_mut().into_iter().for_each(|w| w.push(character)),
        }
    }
    words.retain(|word| !word.is_empty());
    words
}

/// Pairs each parameter with its text: all the positional ones, then the options given.
fn assign(declared: &[Parameter], line: &str) -> Result<Vec<(Parameter, String)>, u8> {
    let positional = declared.iter().filter(|row| row.option == 0);
    let mut pairs: Vec<_> = positional.map(|&row| (row, String::new())).collect();
    let mut free_places = 0..pairs.len();
    let mut words = words(line).into_iter();
    while let Some(word) = words.next() {
        if let [b'-', letter, ..] = word.as_bytes() {
            let option = letter.to_ascii_lowercase() | 0x80;
            let row = declared.iter().find(|row| row.option == option);
            let row = *row.ok_or(code::ILLEGAL_OPTION)?;
            let text = match word.get(2..).unwrap_or_default() {
                "" if row.kind != kind::SWITCH => words.next().unwrap_or_default(),
                joined => joined.into(),
            };
            pairs.push((row, text));
        } else {
            pairs[free_places.next().ok_or(code::TOO_MANY_PARAMETERS)?].1 = word;
        }
    }
    match pairs.len() {
        ..=BUFFER_COUNT => Ok(pairs),
        _ => Err(code::TOO_MANY_PARAMETERS),
    }
}

fn integer(text: &str, bits: u32) -> Result<[u8; 3], u8> {
    let number = match text.strip_prefix('$') {
        Some(digits) => u32::from_str_radix(digits, 16),
        None => text.parse(),
    };
    let number = number.map_err(|_| code::BAD_NUMBER)?;
    let [_, bytes @ ..] = number.to_be_bytes();
    (number >> bits == 0)
        .then_some(bytes)
        .ok_or(code::NUMBER_TOO_BIG)
}

fn file_type(text: &str) -> Result<u8, u8> {
    let named = texts::file_types().find(|(_, name)| name.eq_ignore_ascii_case(text));
    let numbered = || integer(text, 8).ok().map(|bytes| bytes[2]);
    let found = named.map(|(number, _)| number).or_else(numbered);
    found.ok_or(code::UNKNOWN_FILE_TYPE)
}

impl Call<'_> {
    pub fn parse_parameters(&mut self) -> Outcome {
        let pairs = assign(&self.state.declared, &self.state.arguments);
        self.state.parameters.clear();
        for (index, (row, text)) in (0..).zip(pairs.map_err(DavexFault::Aborted)?) {
            let registers = self.convert(row.kind, &text, FIRST_PARAMETER - index * BUFFER_SIZE);
            self.state.parameters.push(Value {
                option: row.option,
                registers: registers.map_err(DavexFault::Aborted)?,
            });
        }
        Ok(())
    }

    fn convert(&mut self, kind: u8, text: &str, buffer: u16) -> Result<[u8; 3], u8> {
        let in_a = |byte| Ok([byte, 0, 0]);
        let mut in_buffer = |text: &str, x| {
            if text.len() >= BUFFER_SIZE.into() {
                return Err(prodos::code::BAD_PATH);
            }
            self.put_counted(buffer, text.as_bytes());
            let [high, low] = buffer.to_be_bytes();
            Ok([high, x, low])
        };
        match (kind, text.to_ascii_lowercase().as_bytes()) {
            (kind::SWITCH, _) => in_a(0),
            (kind::INTEGER_8, _) => integer(text, 8),
            (kind::INTEGER_16, _) => integer(text, 16),
            (kind::INTEGER_24, _) => integer(text, 24),
            (kind::STRING, _) => in_buffer(text, 0),
            (kind::PATH | kind::WILDCARD, _) => match text.split_once(':') {
                Some((path, name)) => in_buffer(path, file_type(name)?),
                None => in_buffer(text, 0),
            },
            (kind::YES_OR_NO, b"y") => in_a(0xFF),
            (kind::YES_OR_NO, b"n") => in_a(0),
            (kind::YES_OR_NO, _) => Err(code::NOT_YES_OR_NO),
            (kind::FILE_TYPE, _) => in_a(file_type(text)?),
            (kind::DEVICE, &[b'.', slot @ b'1'..=b'7', drive @ (b'1' | b'2')]) => {
                in_a((drive - b'1') << 7 | (slot - b'0') << 4)
            }
            (kind::DEVICE, _) => Err(code::BAD_DEVICE),
            _ => Err(code::BAD_PARAMETER_TYPE),
        }
    }

    /// Carry says that it is absent.
    pub fn give_parameter(&mut self, index: usize) {
        let registers = self.state.parameters.get(index).map(|it| it.registers);
        if let Some(registers) = registers {
            [self.out.a, self.out.x, self.out.y] = registers.map(u16::from);
        }
        self.set_flag(flag::CARRY, registers.is_none());
    }

    pub fn parameter_by_number(&mut self) -> Outcome {
        self.give_parameter(self.a().into());
        Ok(())
    }

    pub fn parameter_by_letter(&mut self) -> Outcome {
        let mut values = self.state.parameters.iter();
        let index = values.position(|value| value.option == self.a());
        self.give_parameter(index.unwrap_or(usize::MAX));
        Ok(())
    }

    pub fn count_parameters(&mut self) -> Outcome {
        self.keep_index_registers();
        self.set_a(self.state.parameters.len() as u8);
        Ok(())
    }
}
