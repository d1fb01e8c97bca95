//! Woz monitor commands: `0300: A9 00` stores bytes, `: 60` carries on, and `0300R` runs.

use super::text::{RECORD_SIZE, for_each_line};
use super::{Image, Segment};
use crate::source::Diagnostic;

pub fn write(image: &Image) -> String {
    let store = |(address, data): (u16, &[u8])| {
        let bytes: String = data.iter().map(|byte| format!(" {byte:02X}")).collect();
        format!("{address:04X}:{bytes}\r")
    };
    let stores: String = image.chunks(RECORD_SIZE).map(store).collect();
    format!("{stores}{:04X}R\r", image.start)
}

pub fn read(bytes: &[u8]) -> Result<Image, Diagnostic> {
    let (mut pieces, mut start, mut next) = (Vec::new(), None, None);
    for_each_line(bytes, |line| {
        if let Some(address) = line.strip_suffix(['R', 'r']) {
            start = Some(hex(address.trim())?);
            return Ok(());
        }
        let (address, data) = line.split_once(':').unwrap_or((line, ""));
        let address = match address.trim() {
            "" => next.ok_or_else(|| Diagnostic::new("no address has been given"))?,
            digits => hex::<u16>(digits)?.into(),
        };
        let data: Vec<u8> = data.split_whitespace().map(hex).collect::<Result<_, _>>()?;
        pieces.push(Segment::new(address, &data)?);
        next = Some(address + data.len());
        Ok(())
    })?;
    Ok(Image::new(pieces, start))
}

fn hex<T: TryFrom<u32>>(digits: &str) -> Result<T, Diagnostic> {
    let value = u32::from_str_radix(digits, 16)
        .ok()
        .and_then(|value| value.try_into().ok());
    let most = 2 * size_of::<T>();
    value.ok_or_else(|| Diagnostic::new(format!("expected a hex number of up to {most} digits")))
}
