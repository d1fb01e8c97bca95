//! The formats that are not text: raw, WDC's and the Neo6502's. Numbers go low byte first.

use super::{Image, Segment};
use crate::source::Diagnostic;

const WDC_SIGNATURE: &[u8] = b"Z";
const NEO_SIGNATURE: &[u8] = b"\x03NEO";
/// The oldest firmware that may load the file: any.
const NEO_VERSION: [u8; 2] = [0, 0];
const NEO_MORE_BLOCKS: u8 = 0x80;

pub fn write_raw(image: &Image) -> Vec<u8> {
    let extent = image.extent();
    let mut file = vec![image.fill; extent.len()];
    for segment in image
        .segments
        .iter()
        .filter(|segment| !segment.bytes.is_empty())
    {
        let offset = segment.range().start - extent.start;
        file[offset..][..segment.bytes.len()].copy_from_slice(&segment.bytes);
    }
    file
}

pub fn read_raw(bytes: &[u8]) -> Result<Image, Diagnostic> {
    let address = 0x1_0000_usize
        .checked_sub(bytes.len().max(1))
        .ok_or_else(|| {
            Diagnostic::new(format!(
                "a raw image has at most 65536 bytes, not {}",
                bytes.len()
            ))
        })?;
    let image = Image::new(vec![Segment::new(address, bytes)?], None);
    Ok(Image {
        span: Some(address as u16..=0xFFFF),
        ..image
    })
}

/// Each record is a 3-byte address, a 3-byte length and data. An empty one ends the file.
pub fn write_wdc(image: &Image) -> Vec<u8> {
    let mut file = WDC_SIGNATURE.to_vec();
    for (address, data) in image.chunks(0xFFFF).chain([(0, &[][..])]) {
        file.extend(&u32::from(address).to_le_bytes()[..3]);
        file.extend(&data.len().to_le_bytes()[..3]);
        file.extend(data);
    }
    file
}

pub fn read_wdc(bytes: &[u8]) -> Result<Image, Diagnostic> {
    let mut reader = Reader::after(WDC_SIGNATURE, bytes, "WDC")?;
    let mut pieces = Vec::new();
    while !reader.0.is_empty() {
        match (reader.number(3)?, reader.number(3)?) {
            (_, 0) => break,
            (address, length) => pieces.push(Segment::new(address, reader.take(length)?)?),
        }
    }
    Ok(Image::new(pieces, None))
}

/// Each block is a control byte, an address, a length, a zero-terminated comment and data.
pub fn write_neo(image: &Image) -> Vec<u8> {
    let mut file = [NEO_SIGNATURE, &NEO_VERSION, &image.start.to_le_bytes()].concat();
    let mut blocks = image.chunks(0xFFFF).peekable();
    while let Some((address, data)) = blocks.next() {
        file.push(blocks.peek().map_or(0, |_| NEO_MORE_BLOCKS));
        file.extend(address.to_le_bytes());
        file.extend((data.len() as u16).to_le_bytes());
        file.push(0);
        file.extend(data);
    }
    file
}

pub fn read_neo(bytes: &[u8]) -> Result<Image, Diagnostic> {
    let mut reader = Reader::after(NEO_SIGNATURE, bytes, "Neo6502")?;
    reader.take(NEO_VERSION.len())?;
    let start = reader.number(2)? as u16;
    let mut pieces = Vec::new();
    loop {
        let control = reader.number(1)? as u8;
        let (address, length) = (reader.number(2)?, reader.number(2)?);
        while reader.number(1)? != 0 {}
        pieces.push(Segment::new(address, reader.take(length)?)?);
        if control & NEO_MORE_BLOCKS == 0 {
            return Ok(Image::new(pieces, Some(start)));
        }
    }
}

/// The bytes not yet read.
struct Reader<'a>(&'a [u8]);

impl<'a> Reader<'a> {
    fn after(signature: &[u8], bytes: &'a [u8], kind: &str) -> Result<Self, Diagnostic> {
        let missing = || Diagnostic::new(format!("not a {kind} file: the signature is missing"));
        bytes.strip_prefix(signature).map(Self).ok_or_else(missing)
    }

    fn take(&mut self, count: usize) -> Result<&'a [u8], Diagnostic> {
        self.0
            .split_off(..count)
            .ok_or_else(|| Diagnostic::new("the file is cut short"))
    }

    fn number(&mut self, size: usize) -> Result<usize, Diagnostic> {
        let high_first = self.take(size)?.iter().rev();
        Ok(high_first.fold(0, |value, &byte| value << 8 | usize::from(byte)))
    }
}
