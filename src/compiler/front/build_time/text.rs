//! Parsing, comments, strings and output.

use std::ops::Range;

use super::BuildTimeWord;
use crate::compiler::front::Front;
use crate::compiler::front::fault::{self, Fault, Outcome};
use crate::compiler::ir::{Cell, Known, Op};
use crate::source::Diagnostic;

/// Bytes that the source may print at build time.
const OUTPUT_LIMIT: usize = 16 << 20;
const STRING_LIMIT: usize = 8192;

pub const WORDS: &[BuildTimeWord] = &[
    BuildTimeWord::immediate("\\", Front::skip_line),
    BuildTimeWord::immediate("(", Front::skip_comment),
    BuildTimeWord::new("parse", |f| {
        let ends = f.pop_delimiter()?;
        let span = f.parse_until(ends);
        f.push_span(span)
    }),
    BuildTimeWord::new("parse-name", |f| {
        let span = f.parse_name_span();
        f.push_span(span)
    }),
    BuildTimeWord::compiling("[char]", |f| {
        let first = f.require_name()?.as_bytes()[0];
        f.compile(Op::Literal(Cell::number(first.into())))
    }),
    BuildTimeWord::immediate("s\"", |f| {
        let text = f.parse_quoted()?;
        if f.is_compiling() {
            f.compile_string(&text)
        } else {
            f.push_string(&text)
        }
    }),
    BuildTimeWord::compiling("sliteral", |f| {
        f.pop_string().and_then(|text| f.compile_string(&text))
    }),
    BuildTimeWord::compiling(".\"", |f| f.compile_message(Known::Type)),
    BuildTimeWord::compiling("abort\"", |f| f.compile_message(Known::AbortQuote)),
    BuildTimeWord::new("emit", |f| {
        let character = f.pop_number()? as u8;
        f.print(&[character])
    }),
    BuildTimeWord::new("type", |f| f.pop_string().and_then(|text| f.print(&text))),
    BuildTimeWord::new("cr", |f| f.print(b"\n")),
];

impl Front {
    pub(super) fn push_span(&mut self, span: Range<usize>) -> Outcome {
        let address = self.source_address().plus(span.start as u16);
        self.push_all(&[address, Cell::number(span.len() as u16)])
    }

    /// Takes a delimiter, and gives the test for it. A space stands for the control characters too.
    pub(super) fn pop_delimiter(&mut self) -> Outcome<impl Fn(u8) -> bool + use<>> {
        let delimiter = self.pop_number()?;
        let is_space = delimiter == b' '.into();
        Ok(move |byte: u8| delimiter == byte.into() || is_space && byte < b' ')
    }

    pub(super) fn skip_line(&mut self) -> Outcome {
        self.parse_until(|_| false);
        Ok(())
    }

    fn skip_comment(&mut self) -> Outcome {
        let start = self.position();
        while self.parse_until(|byte| byte == b')').end == self.input().text.len() {
            if !self.input().is_file {
                break;
            }
            if !self.refill()? {
                return Err(Fault::new(fault::STRING_OVERFLOW, "`(` has no `)`").at(&start));
            }
        }
        Ok(())
    }

    /// With Tali's words in, a string goes on over the end of its line.
    fn parse_quoted(&mut self) -> Outcome<Vec<u8>> {
        let spans_lines = self.modules.contains("tali") && self.input().is_file;
        let (start, mut text) = (self.position(), Vec::new());
        loop {
            let closed = self.rest_of_line().contains(&b'"');
            text.extend(self.parse(b'"'));
            if closed || !spans_lines {
                return Ok(text);
            }
            if text.len() > STRING_LIMIT || !self.refill()? {
                let message = "the string has no closing quote";
                return Err(Fault::new(fault::STRING_OVERFLOW, message).at(&start));
            }
        }
    }

    fn compile_string(&mut self, text: &[u8]) -> Outcome {
        let address = self.program.memory.add_string(text);
        self.compile(Op::Literal(address))?;
        self.compile(Op::Literal(Cell::number(text.len() as u16)))
    }

    fn compile_message(&mut self, consumer: Known) -> Outcome {
        let text = self.parse_quoted()?;
        self.compile_string(&text)?;
        self.compile_known(consumer)
    }

    fn print(&mut self, text: &[u8]) -> Outcome {
        if self.output.len() > OUTPUT_LIMIT {
            let message = format!("printed over {} MiB at build time", OUTPUT_LIMIT >> 20);
            return Err(Diagnostic::new(message).into());
        }
        self.output.extend(text);
        Ok(())
    }
}
