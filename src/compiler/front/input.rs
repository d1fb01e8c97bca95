//! Input sources and parsing.

use std::ops::Range;
use std::sync::Arc;

use super::Front;
use super::fault::{self, Fault, Outcome};
use crate::compiler::ir::{Byte, Cell};
use crate::source::{Position, SourceFile};

/// The longest line at build time; its addresses must fit a signed cell.
const LINE_LIMIT: usize = 16_384;
/// What a scan of the input counts as, so that a loop that parses meets the limit of steps as soon.
const PARSING_STEPS: u64 = 5;

pub struct Input {
    /// The last token parsed; for a string, where it was evaluated.
    pub position: Position,
    pub is_file: bool,
    pub text: Vec<u8>,
    /// Where Forth code can read the text, once it has asked.
    pub address: Option<Cell>,
    /// Tells it from other inputs, for `restore-input`.
    pub serial: u16,
}

impl Input {
    pub fn file(file: &Arc<SourceFile>) -> Self {
        Self {
            position: Position::new(file, 0, 1),
            is_file: true,
            text: Vec::new(),
            address: None,
            serial: 0,
        }
    }
}

impl Front {
    pub(super) fn input(&self) -> &Input {
        self.inputs.last().expect("words run only within an input")
    }

    pub(super) fn input_mut(&mut self) -> &mut Input {
        self.inputs
            .last_mut()
            .expect("words run only within an input")
    }

    pub(super) fn position(&self) -> Position {
        self.input().position.clone()
    }

    /// The place of the word that is being read, if a file is open.
    pub fn reading(&self) -> Option<&Position> {
        self.inputs.last().map(|input| &input.position)
    }

    /// Moves to the next line of a file; false at its end, or in a string.
    pub(super) fn refill(&mut self) -> Outcome<bool> {
        let input = self.input_mut();
        let file = Arc::clone(&input.position.file);
        let number = input.position.line + 1;
        let Some(line) = file.line(number).filter(|_| input.is_file) else {
            return Ok(false);
        };
        input.position = Position::new(&file, number, 1);
        if line.len() > LINE_LIMIT {
            let message = format!("the line is over {LINE_LIMIT} bytes long");
            return Err(Fault::new(fault::STRING_OVERFLOW, message).at(&input.position));
        }
        input.text = line.into();
        input.address = None;
        self.set_variable(self.to_in, 0);
        Ok(true)
    }

    /// Goes to the line of a file whose number has these low bits, and tells whether there is one.
    pub(super) fn seek_line(&mut self, low_bits: u16) -> Outcome<bool> {
        let now = self.input().position.line;
        let distance = low_bits.wrapping_sub(now as u16) as i16;
        let line = now
            .checked_add_signed(distance.into())
            .filter(|&line| line > 0);
        match line {
            _ if distance == 0 => Ok(true),
            Some(line)
                if self.input().is_file && self.input().position.file.line(line).is_some() =>
            {
                self.input_mut().position.line = line - 1;
                self.refill()
            }
            _ => Ok(false),
        }
    }

    pub(super) fn source_address(&mut self) -> Cell {
        let input = self
            .inputs
            .last_mut()
            .expect("words run only within an input");
        let memory = &mut self.program.memory;
        *input
            .address
            .get_or_insert_with(|| memory.add_buffer(input.text.iter().copied().map(Byte::number)))
    }

    fn parse_start(&self) -> usize {
        usize::from(self.variable(self.to_in)).min(self.input().text.len())
    }

    /// Where the run of bytes that `skips` ends. Reading and writing `>in` is left to the caller.
    fn scan(&mut self, start: usize, skips: impl Fn(u8) -> bool) -> usize {
        let rest = self.input().text[start..].iter();
        let skipped = rest.take_while(|&&byte| skips(byte)).count();
        self.steps += PARSING_STEPS + skipped as u64 / 4;
        start + skipped
    }

    pub(super) fn skip_while(&mut self, skips: impl Fn(u8) -> bool) {
        let next = self.scan(self.parse_start(), skips);
        self.set_variable(self.to_in, next as u16);
    }

    /// The text up to a delimiter, which is consumed too.
    pub(super) fn parse_until(&mut self, ends: impl Fn(u8) -> bool) -> Range<usize> {
        self.parse_from(self.parse_start(), ends)
    }

    fn parse_from(&mut self, start: usize, ends: impl Fn(u8) -> bool) -> Range<usize> {
        let end = self.scan(start, |byte| !ends(byte));
        let next = (end + 1).min(self.input().text.len());
        self.set_variable(self.to_in, next as u16);
        start..end
    }

    pub(super) fn parse(&mut self, delimiter: u8) -> Vec<u8> {
        let span = self.parse_until(|byte| byte == delimiter);
        self.input().text[span].into()
    }

    pub(super) fn parse_name_span(&mut self) -> Range<usize> {
        let start = self.scan(self.parse_start(), |byte| byte <= b' ');
        let span = self.parse_from(start, |byte| byte <= b' ');
        let input = self.input_mut();
        if input.is_file && !span.is_empty() {
            input.position.column = span.start as u32 + 1;
        }
        span
    }

    /// `None` at the end of the line.
    pub(super) fn parse_name(&mut self) -> Option<String> {
        let span = self.parse_name_span();
        let name = &self.input().text[span];
        (!name.is_empty()).then(|| String::from_utf8_lossy(name).into_owned())
    }

    pub(super) fn require_name(&mut self) -> Outcome<String> {
        self.parse_name()
            .ok_or_else(|| Fault::new(fault::MISSING_NAME, "a name must follow on this line"))
    }

    /// The unparsed text, left unparsed.
    pub(super) fn rest_of_line(&self) -> &[u8] {
        &self.input().text[self.parse_start()..]
    }
}
