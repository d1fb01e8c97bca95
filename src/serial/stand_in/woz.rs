//! The Woz monitor: `300` examines, `.3FF` up to there, `: A9 0` stores and `R` runs.

use super::{Ram, StandIn};

const ESCAPE: u8 = 0x1B;
const LONGEST_LINE: usize = 127;

#[derive(Default)]
pub struct Woz {
    line: Vec<u8>,
    examined: u16,
    store_at: u16,
}

impl Woz {
    /// `Err` for a line that the monitor gives up on.
    fn obey(&mut self, ram: &mut Ram, answer: &mut Vec<u8>) -> Result<Option<u16>, ()> {
        let line = std::mem::take(&mut self.line);
        let (mut rest, mut mode) = (&line[..], b' ');
        while let Some(&first) = rest.first() {
            let digits = rest.iter().take_while(|it| it.is_ascii_hexdigit()).count();
            let number = rest[..digits].iter().fold(0u16, |number, &digit| {
                number << 4 | char::from(digit).to_digit(16).unwrap_or(0) as u16
            });
            rest = &rest[digits.max(1)..];
            match (first, mode) {
                (b'.' | b':', _) => mode = first,
                (b'R', _) => return Ok(Some(self.examined)),
                (..b'.', _) => {}
                _ if digits == 0 => return Err(()),
                (_, b':') => {
                    ram.write(self.store_at.into(), number as u8);
                    self.store_at = self.store_at.wrapping_add(1);
                }
                (_, b'.') => {
                    for address in (self.examined..=number).skip(1) {
                        self.examine(address, address % 8 == 0, ram, answer);
                    }
                    mode = b' ';
                }
                _ => {
                    self.store_at = number;
                    self.examine(number, true, ram, answer);
                }
            }
        }
        Ok(None)
    }

    fn examine(&mut self, address: u16, new_line: bool, ram: &Ram, answer: &mut Vec<u8>) {
        self.examined = address;
        if new_line {
            answer.extend(format!("\r{address:04X}:").bytes());
        }
        answer.extend(format!(" {:02X}", ram.read(address.into())).bytes());
    }
}

impl StandIn for Woz {
    fn receive(&mut self, byte: u8, ram: &mut Ram, answer: &mut Vec<u8>) -> Option<u16> {
        // The keyboard has seven bits and no lower case.
        let key = (byte & 0x7F).to_ascii_uppercase();
        answer.push(key);
        let outcome = match key {
            b'\r' => self.obey(ram, answer),
            _ if key == ESCAPE || self.line.len() == LONGEST_LINE => Err(()),
            _ => {
                self.line.push(key);
                return None;
            }
        };
        self.line.clear();
        match outcome {
            Ok(Some(start)) => return Some(start),
            Ok(None) => answer.push(b'\r'),
            Err(()) => answer.extend(b"\\\r"),
        }
        None
    }
}
