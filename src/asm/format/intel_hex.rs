//! Intel HEX: `:`, then length, address, kind, data and checksum.

use super::text::{RECORD_SIZE, big_endian, for_each_line, from_hex, start_address, sum, to_hex};
use super::{Image, Segment};
use crate::source::Diagnostic;

const DATA: u8 = 0;
const END: u8 = 1;
const SEGMENT_BASE: u8 = 2;
const SEGMENT_START: u8 = 3;
const LINEAR_BASE: u8 = 4;
const LINEAR_START: u8 = 5;

fn record(kind: u8, address: u16, data: &[u8]) -> String {
    let [high, low] = address.to_be_bytes();
    let bytes = [&[data.len() as u8, high, low, kind], data].concat();
    format!(":{}{:02X}\r\n", to_hex(&bytes), sum(&bytes).wrapping_neg())
}

pub fn write(image: &Image) -> String {
    let records = image
        .chunks(RECORD_SIZE)
        .map(|(address, data)| record(DATA, address, data));
    let mut file: String = records.collect();
    // Simple loaders know only data and end records, so this one is left out where it can be.
    if image.start != image.implied_start() {
        file += &record(LINEAR_START, 0, &u32::from(image.start).to_be_bytes());
    }
    file + &record(END, 0, &[])
}

pub fn read(bytes: &[u8]) -> Result<Image, Diagnostic> {
    let (mut pieces, mut start, mut base, mut has_ended) = (Vec::new(), None, 0, false);
    for_each_line(bytes, |line| {
        let digits = line
            .strip_prefix(':')
            .ok_or_else(|| Diagnostic::new("expected `:`"))?;
        let record = from_hex(digits)?;
        let (address, kind, data) = match record[..] {
            _ if has_ended => return Err(Diagnostic::new("a record follows the end record")),
            [length, high, low, kind, ref data @ .., _] if data.len() == usize::from(length) => {
                (big_endian(&[high, low]), kind, data)
            }
            _ => return Err(Diagnostic::new("the record's length is wrong")),
        };
        match (kind, data.len()) {
            _ if sum(&record) != 0 => return Err(Diagnostic::new("the checksum is wrong")),
            (DATA, _) => pieces.push(Segment::new(base + address, data)?),
            (END, 0) => has_ended = true,
            (SEGMENT_BASE, 2) => base = big_endian(data) << 4,
            (LINEAR_BASE, 2) => base = big_endian(data) << 16,
            (SEGMENT_START, 4) => {
                start = Some(start_address(
                    (big_endian(&data[..2]) << 4) + big_endian(&data[2..]),
                )?);
            }
            (LINEAR_START, 4) => start = Some(start_address(big_endian(data))?),
            _ => {
                return Err(Diagnostic::new(format!(
                    "not a valid record of type {kind}"
                )));
            }
        }
        Ok(())
    })?;
    match has_ended {
        true => Ok(Image::new(pieces, start)),
        false => Err(Diagnostic::new(
            "the file is cut short: it has no end record",
        )),
    }
}
