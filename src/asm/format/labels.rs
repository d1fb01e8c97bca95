//! Label files as VICE reads them: `al C:8000 .name`.

use std::collections::BTreeMap;

use super::text::for_each_line;
use crate::asm::Symbol;
use crate::source::Diagnostic;

/// In order of address. Monitors take only identifiers, so any other byte of a name is spelt as
/// `_` and two hex digits: `2dup` becomes `_32dup`, and `c@` becomes `c_40`.
pub fn write(symbols: &BTreeMap<Symbol, u16>) -> String {
    let mut labels: Vec<_> = symbols
        .iter()
        .map(|(name, &address)| (address, name))
        .collect();
    labels.sort();
    let line = |(address, name): (u16, &Symbol)| {
        format!("al C:{address:04x} .{}\n", identifier(name.as_str()))
    };
    labels.into_iter().map(line).collect()
}

fn identifier(name: &str) -> String {
    let spell = |(index, byte): (usize, u8)| match byte {
        b'a'..=b'z' | b'A'..=b'Z' | b'_' => char::from(byte).to_string(),
        b'0'..=b'9' if index > 0 => char::from(byte).to_string(),
        _ => format!("_{byte:02X}"),
    };
    name.bytes().enumerate().map(spell).collect()
}

/// Takes the files of 64tass and ld65 too. Names stay as they are spelt. Other monitor commands
/// and values past $FFFF are skipped.
pub fn read(bytes: &[u8]) -> Result<BTreeMap<Symbol, u16>, Diagnostic> {
    let mut symbols = BTreeMap::new();
    for_each_line(bytes, |line| {
        let mut words = line.split_whitespace();
        if !matches!(words.next(), Some("al" | "add_label")) {
            return Ok(());
        }
        let digits = words
            .next()
            .map(|word| word.trim_start_matches("C:").trim_start_matches("c:"));
        let address = digits.and_then(|digits| u32::from_str_radix(digits, 16).ok());
        let (Some(address), Some(name)) = (address, words.next()) else {
            return Err(Diagnostic::new("expected `al ADDRESS .NAME`"));
        };
        if let Ok(address) = u16::try_from(address) {
            symbols.insert(Symbol::new(name.strip_prefix('.').unwrap_or(name)), address);
        }
        Ok(())
    })?;
    match symbols.is_empty() {
        true => Err(Diagnostic::new(
            "the file holds no labels of the form `al ADDRESS .NAME`",
        )),
        false => Ok(symbols),
    }
}
