//! Reads one line of a text form, token by token.

use std::str::FromStr;
use std::sync::Arc;

use super::Names;
use super::names::{COMMENT, PUNCTUATION, QUOTE, address_of, split_offset, start};
use crate::compiler::ir::{Cell, FormulaId, MixId, ObjectId, Origin, TableId, WordId};
use crate::source::{Diagnostic, Position, SourceFile};

pub struct Reader<'a> {
    file: &'a Arc<SourceFile>,
    number: u32,
    line: &'a str,
    rest: &'a str,
    /// The column of the last token that was taken.
    column: usize,
}

impl<'a> Reader<'a> {
    /// A reader for each line that has a token.
    pub fn lines(file: &'a Arc<SourceFile>) -> impl Iterator<Item = Self> {
        let lines = file
            .text()
            .lines()
            .zip(1..)
            .map(move |(line, number)| Self {
                file,
                number,
                line,
                rest: line.trim_start(),
                column: 0,
            });
        lines.filter(|reader| !reader.is_at_end())
    }

    /// The next token, which is empty at the end of the line.
    pub fn peek(&self) -> &'a str {
        let mut in_quotes = false;
        let mut ends = self.rest.char_indices().filter(|&(_, c)| {
            in_quotes ^= c == QUOTE;
            !in_quotes && (c.is_whitespace() || c == COMMENT || PUNCTUATION.contains(c))
        });
        match ends.next() {
            Some((0, c)) if c != COMMENT => &self.rest[..1],
            Some((end, _)) => &self.rest[..end],
            None => self.rest,
        }
    }

    pub fn take(&mut self) -> &'a str {
        let token = self.peek();
        self.column = self.line.len() - self.rest.len();
        self.rest = self.rest[token.len()..].trim_start();
        token
    }

    pub fn is_at_end(&self) -> bool {
        self.peek().is_empty()
    }

    /// Takes the next token if it is this one.
    pub fn skip(&mut self, token: &str) -> bool {
        self.peek() == token && self.take() == token
    }

    pub fn expect(&mut self, token: &str) -> Result<(), Diagnostic> {
        let wanted = match token {
            "" => "the end of the line".into(),
            _ => format!("`{token}`"),
        };
        self.token(&wanted, |found| (found == token).then_some(()))
    }

    /// Takes a token, which `read` must understand.
    pub fn token<T>(
        &mut self,
        wanted: &str,
        read: impl FnOnce(&'a str) -> Option<T>,
    ) -> Result<T, Diagnostic> {
        let token = self.take();
        read(token).ok_or_else(|| match token {
            "" => self.error(format!("expected {wanted}")),
            _ => self.error(format!("expected {wanted}, not `{token}`")),
        })
    }

    /// An error at the last token.
    pub fn error(&self, message: impl Into<String>) -> Diagnostic {
        let position = Position::new(self.file, self.number, self.column as u32 + 1);
        Diagnostic::new(message).at(&position)
    }

    /// Whether the next token is `prefix` and a number, as `v3` is.
    pub fn sees_index(&self, prefix: &str) -> bool {
        index(self.peek(), prefix).is_some()
    }

    pub fn index<T: From<usize>>(&mut self, prefix: &str) -> Result<T, Diagnostic> {
        let wanted = format!("`{prefix}` and a number");
        self.token(&wanted, |token| index(token, prefix).map(T::from))
    }

    /// Items with commas between them. There may be none before a `)` or the end of the line.
    pub fn list<T>(
        &mut self,
        mut item: impl FnMut(&mut Self) -> Result<T, Diagnostic>,
    ) -> Result<Vec<T>, Diagnostic> {
        let mut items = Vec::new();
        let mut goes_on = !matches!(self.peek(), "" | ")");
        while goes_on {
            items.push(item(self)?);
            goes_on = self.skip(",");
        }
        Ok(items)
    }

    pub fn in_brackets<T>(
        &mut self,
        inner: impl FnOnce(&mut Self) -> Result<T, Diagnostic>,
    ) -> Result<T, Diagnostic> {
        self.expect("(")?;
        let value = inner(self)?;
        self.expect(")").map(|()| value)
    }

    pub fn number<T: FromStr>(&mut self) -> Result<T, Diagnostic> {
        self.token("a number", |token| token.parse().ok())
    }

    pub fn word(&mut self, names: &Names) -> Result<WordId, Diagnostic> {
        self.token("a word", |token| names.by_name.get(token).copied())
    }

    pub fn object(&mut self, names: &Names) -> Result<ObjectId, Diagnostic> {
        match self.cell(names)?.origin {
            Origin::Data(id) => Ok(id),
            _ => Err(self.error("expected an object in data space")),
        }
    }

    fn derived(&mut self, names: &Names, origin: fn(u32) -> Origin) -> Result<Origin, Diagnostic> {
        let origin = Some(origin(self.number()?));
        let known = origin.filter(|&origin| names.program.memory.derived.has(origin));
        known.ok_or_else(|| self.error("the program has no such value"))
    }

    pub fn cell(&mut self, names: &Names) -> Result<Cell, Diagnostic> {
        let program = names.program;
        let word = |reader: &mut Self| reader.word(names);
        let origin = if self.skip("&") {
            return self.token("the name of an object or a table", |token| {
                let (name, offset) = split_offset(token);
                let address = address_of(program, *names.by_name.get(name)?)?;
                Some(address.plus(offset.unwrap_or(0) as u16))
            });
        } else if self.skip("marker") {
            return self.in_brackets(|reader| {
                let origin = Origin::Return(reader.word(names)?);
                let value = reader.expect(",").and_then(|()| reader.number())?;
                Ok(Cell { value, origin })
            });
        } else if self.skip("mangled") {
            let (value, origin) = (self.in_brackets(Self::number)?, Origin::Mangled);
            return Ok(Cell { value, origin });
        } else if self.skip("from") {
            return self.in_brackets(|reader| {
                let origin = Origin::Mixed(MixId::Of(reader.object(names)?));
                let value = reader.expect(",").and_then(|()| reader.number())?;
                Ok(Cell { value, origin })
            });
        } else if self.skip("mixed") {
            return self.in_brackets(|reader| {
                let origin = reader.derived(names, |id| Origin::Mixed(MixId::Listed(id)))?;
                let value = reader.expect(",").and_then(|()| reader.number())?;
                Ok(Cell { value, origin })
            });
        } else if self.skip("formula") {
            self.in_brackets(|reader| reader.derived(names, |id| Origin::Formula(FormulaId(id))))?
        } else if self.skip("xt") {
            Origin::Xt(self.in_brackets(word)?)
        } else if self.skip("nt") {
            Origin::Name(self.in_brackets(word)?)
        } else if self.skip("table") {
            Origin::Table(TableId(self.in_brackets(Self::number)?))
        } else if self.skip("object") {
            let id = ObjectId(self.in_brackets(Self::number)?);
            let known = program.memory.objects().find(|&known| known == id);
            Origin::Data(known.ok_or_else(|| self.error("there is no such object"))?)
        } else {
            return self.token("an operand", number).map(Cell::number);
        };
        let offset = match split_offset(self.peek()) {
            ("", Some(_)) => self.number::<i16>()?,
            _ => 0,
        };
        Ok(start(&program.memory, origin).plus(offset as u16))
    }
}

/// The limit keeps a slip of the finger from asking for gigabytes.
fn index(token: &str, prefix: &str) -> Option<usize> {
    let number = token.strip_prefix(prefix)?.parse().ok();
    number.filter(|&number| number < 1 << 20)
}

fn number(token: &str) -> Option<u16> {
    match token.strip_prefix('$') {
        Some(digits) => u16::from_str_radix(digits, 16).ok(),
        None => (token.parse().ok()).or_else(|| Some(token.parse::<i16>().ok()? as u16)),
    }
}
