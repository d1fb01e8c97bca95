//! What the text formats share.

use crate::source::Diagnostic;

/// Data bytes to a line.
pub const RECORD_SIZE: usize = 16;

/// Calls `read` for each line that is not blank, and adds the line's number to its error.
pub fn for_each_line(
    bytes: &[u8],
    mut read: impl FnMut(&str) -> Result<(), Diagnostic>,
) -> Result<(), Diagnostic> {
    let text = String::from_utf8_lossy(bytes).replace("\r\n", "\n");
    // Some tools leave a byte-order mark in front or Ctrl-Z behind.
    let text = text.trim_start_matches('\u{FEFF}').trim_end_matches('\x1A');
    for (line, number) in text.split(['\n', '\r']).map(str::trim).zip(1_usize..) {
        if !line.is_empty() {
            read(line).map_err(|error| Diagnostic::new(format!("line {number}: {error}")))?;
        }
    }
    Ok(())
}

pub fn to_hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02X}")).collect()
}

pub fn from_hex(digits: &str) -> Result<Vec<u8>, Diagnostic> {
    let digit = |byte: u8| char::from(byte).to_digit(16);
    let pair = |pair: &[u8]| Some((digit(pair[0])? << 4 | digit(*pair.get(1)?)?) as u8);
    let bytes: Option<_> = digits.as_bytes().chunks(2).map(pair).collect();
    bytes.ok_or_else(|| Diagnostic::new("expected pairs of hex digits"))
}

pub fn sum(bytes: &[u8]) -> u8 {
    bytes.iter().fold(0, |sum, &byte| sum.wrapping_add(byte))
}

/// At most four bytes, the high one first.
pub fn big_endian(bytes: &[u8]) -> usize {
    bytes
        .iter()
        .fold(0, |value, &byte| value << 8 | usize::from(byte))
}

pub fn start_address(address: usize) -> Result<u16, Diagnostic> {
    u16::try_from(address)
        .map_err(|_| Diagnostic::new(format!("the start address ${address:X} is past $FFFF")))
}
