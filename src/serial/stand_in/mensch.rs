//! The Mensch Monitor of the W65C265S: `S` loads S28 records, and `G` runs.

use super::{Ram, StandIn};
use crate::asm::Format;
use crate::serial::upload::mensch::END_RECORD;

const PROMPT: &[u8] = b"\rREADY\r>";
const ADDRESS_DIGITS: usize = 6;

#[derive(Default)]
pub struct Mensch {
    /// `S` or `G`, while that command is in hand.
    command: Option<u8>,
    text: String,
    records: u16,
}

impl Mensch {
    fn finish_command(&mut self, answer: &mut Vec<u8>) {
        *self = Self::default();
        answer.extend(PROMPT);
    }

    /// Each byte is read back, so a record for anything but RAM is bad.
    fn store(record: &str, ram: &mut Ram) -> bool {
        let Ok(image) = Format::S28.read(format!("{record}\r{END_RECORD}").as_bytes()) else {
            return false;
        };
        let segments = image.segments.iter();
        let mut bytes = segments.flat_map(|segment| segment.range().zip(&segment.bytes));
        bytes.all(|(address, &byte)| {
            ram.write(address, byte);
            ram.read(address) == byte
        })
    }

    fn load(&mut self, ram: &mut Ram, answer: &mut Vec<u8>) {
        let line = std::mem::take(&mut self.text);
        match line.trim() {
            "" => {}
            record if record.starts_with("S8") => self.finish_command(answer),
            record if record.starts_with("S2") && !Self::store(record, ram) => answer.push(b'?'),
            _ => {
                self.records += 1;
                answer.extend(format!(".{:04X}", self.records).bytes());
            }
        }
    }
}

impl StandIn for Mensch {
    fn receive(&mut self, byte: u8, ram: &mut Ram, answer: &mut Vec<u8>) -> Option<u16> {
        match (self.command, byte.to_ascii_uppercase()) {
            (None, b'S') => {
                (self.command, self.text) = (Some(b'S'), "S".into());
                answer.extend(b"S  ");
            }
            (None, b'G') => {
                self.command = Some(b'G');
                answer.extend(b"G  \rEnter Address  BB:AAAA ");
            }
            (Some(b'S'), b'\r') => self.load(ram, answer),
            (Some(b'S'), key) => self.text.push(key.into()),
            (Some(_), digit) if digit.is_ascii_hexdigit() => {
                self.text.push(digit.into());
                answer.push(digit);
                if self.text.len() == 2 {
                    answer.push(b':');
                } else if self.text.len() == ADDRESS_DIGITS {
                    let start = u16::from_str_radix(&self.text, 16).ok();
                    return start.or_else(|| {
                        self.finish_command(answer);
                        None
                    });
                }
            }
            _ => {
                answer.extend([byte, b'?']);
                self.finish_command(answer);
            }
        }
        None
    }
}
