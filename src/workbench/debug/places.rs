//! Addresses and places in the source, as the user writes them.

use std::path::Path;

use super::Debugger;
use super::traps::Trap;
use crate::source::nearest_name;

/// Decimal, or hexadecimal after `$` or `0x`.
pub fn number(text: &str) -> Option<u16> {
    match text.strip_prefix('$').or_else(|| text.strip_prefix("0x")) {
        Some(digits) => u16::from_str_radix(digits, 16).ok(),
        None => text
            .parse()
            .ok()
            .or_else(|| Some(text.parse::<i16>().ok()? as u16)),
    }
}

impl Debugger {
    /// A number, a name, or `name+number`.
    pub(super) fn parse_address(&self, text: &str) -> Result<u16, String> {
        let plain = |text: &str| number(text).or_else(|| self.session().code().address_of(text));
        let sum = || {
            let (base, offset) = text.rsplit_once('+')?;
            Some(plain(base)?.wrapping_add(number(offset)?))
        };
        plain(text)
            .or_else(sum)
            .ok_or_else(|| match self.is_in_source(text) {
                true if self.session().target().is_resident() => {
                    format!("`{text}` has no address here; run past its definition first")
                }
                true => format!("`{text}` has no address: it is inlined or unused"),
                false => self.unknown(text),
            })
    }

    /// Gives a breakpoint, and a remark on it.
    pub(super) fn parse_place(&self, text: &str) -> Result<(Trap, &'static str), String> {
        let (file, line) = text.rsplit_once(':').unwrap_or(("", text));
        if let Ok(line) = line.parse() {
            return self.line_trap(file, line);
        }
        let (session, word) = (self.session(), Trap::Word(text.into()));
        let target = session.target();
        let mut routines = session.code().routines();
        if target.built().is_some() && routines.any(|it| it.name.eq_ignore_ascii_case(text)) {
            return Ok((word, ""));
        }
        match self.parse_address(text) {
            Ok(address) => Ok((Trap::Address(address), "")),
            Err(_) if target.is_resident() => match self.is_in_source(text) || self.may_grow() {
                true => Ok((word, ", which is not defined yet")),
                false => Err(self.unknown(text)),
            },
            Err(error) => Err(error),
        }
    }

    fn line_trap(&self, name: &str, line: u32) -> Result<(Trap, &'static str), String> {
        let file = match name {
            "" => self.position().map(|at| at.file),
            _ => self
                .sources
                .iter()
                .find(|file| Path::new(file.name()).ends_with(name))
                .cloned(),
        };
        match file {
            Some(file) if file.line(line).is_none() => {
                Err(format!("{} has no line {line}", file.name()))
            }
            Some(file) => Ok((
                Trap::Line {
                    file: file.name().into(),
                    line,
                },
                "",
            )),
            None if name.is_empty() => Err("there is no source; an address starts with `$`".into()),
            None if self.may_grow() => Ok((
                Trap::Line {
                    file: name.into(),
                    line,
                },
                ", if that file is included",
            )),
            None => Err(format!("no file is named {name}")),
        }
    }

    fn source_words(&self) -> impl Iterator<Item = &str> {
        self.sources
            .iter()
            .flat_map(|file| file.text().split_whitespace())
    }

    fn is_in_source(&self, name: &str) -> bool {
        self.source_words()
            .any(|word| word.eq_ignore_ascii_case(name))
    }

    /// Whether source may come that the command line does not name.
    fn may_grow(&self) -> bool {
        let includers = ["include", "included", "require", "required"];
        let typed = self.sources.is_empty() && self.session().target().is_resident();
        typed || includers.iter().any(|word| self.is_in_source(word))
    }

    fn unknown(&self, name: &str) -> String {
        let routines = self
            .session()
            .code()
            .routines()
            .map(|routine| routine.name.as_str());
        match nearest_name(name, self.source_words().chain(routines)) {
            Some(near) => format!("nothing is named `{name}`; did you mean `{near}`?"),
            None => format!("nothing is named `{name}`"),
        }
    }
}
