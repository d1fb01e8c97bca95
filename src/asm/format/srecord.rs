//! Motorola S-records: `S`, a digit for the kind, then length, address, data and checksum.

use super::text::{RECORD_SIZE, big_endian, for_each_line, from_hex, start_address, sum, to_hex};
use super::{Image, Segment};
use crate::source::Diagnostic;

fn record(kind: usize, address: u16, address_size: usize, data: &[u8]) -> String {
    let length = (address_size + data.len() + 1) as u8;
    let address = &u32::from(address).to_be_bytes()[4 - address_size..];
    let bytes = [&[length], address, data].concat();
    format!("S{kind}{}{:02X}\r\n", to_hex(&bytes), !sum(&bytes))
}

/// Addresses of 2 bytes give S1 and S9 records; those of 3 bytes give S2 and S8.
pub fn write(image: &Image, address_size: usize) -> String {
    // The Mensch Monitor may lose the first line, so that one carries no data.
    let mut file = record(0, 0, 2, b"forth65");
    for (address, data) in image.chunks(RECORD_SIZE) {
        file += &record(address_size - 1, address, address_size, data);
    }
    file + &record(11 - address_size, image.start, address_size, &[])
}

pub fn read(bytes: &[u8]) -> Result<Image, Diagnostic> {
    let (mut pieces, mut end_address) = (Vec::new(), None);
    for_each_line(bytes, |line| {
        let (kind, address_size) = match *line.as_bytes() {
            _ if end_address.is_some() => {
                return Err(Diagnostic::new("a record follows the end record"));
            }
            [b'S', kind @ (b'0' | b'1' | b'5' | b'9'), ..] => (kind, 2),
            [b'S', kind @ (b'2' | b'6' | b'8'), ..] => (kind, 3),
            [b'S', kind @ (b'3' | b'7'), ..] => (kind, 4),
            _ => return Err(Diagnostic::new("expected an S-record")),
        };
        let record = from_hex(&line[2..])?;
        if record.len() < address_size + 2 || usize::from(record[0]) != record.len() - 1 {
            return Err(Diagnostic::new("the record's length is wrong"));
        }
        let (address, data) = record[1..record.len() - 1].split_at(address_size);
        match kind {
            _ if sum(&record) != 0xFF => return Err(Diagnostic::new("the checksum is wrong")),
            b'1'..=b'3' => pieces.push(Segment::new(big_endian(address), data)?),
            b'7'..=b'9' => end_address = Some(start_address(big_endian(address))?),
            _ => {}
        }
        Ok(())
    })?;
    match end_address {
        // Tools write 0 when they know no start address.
        Some(start) => Ok(Image::new(pieces, (start != 0).then_some(start))),
        None => Err(Diagnostic::new(
            "the file is cut short: it has no end record",
        )),
    }
}
