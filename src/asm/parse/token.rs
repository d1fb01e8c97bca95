//! A line of assembly as tokens.

use crate::source::{Diagnostic, Position};

/// Longest first, so that `<<` is not read as two `<`.
const PUNCTUATION: [&str; 19] = [
    "<<", ">>", "<", ">", "+", "-", "*", "/", "&", "|", "^", "~", "(", ")", "[", "]", ",", "#", ":",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token<'a> {
    Identifier(&'a str),
    /// Between backquotes.
    Quoted(&'a str),
    /// After `@`.
    Local(&'a str),
    /// After `.`.
    Directive(&'a str),
    Number(i32),
    Text(&'a str),
    Punctuation(&'static str),
    End,
}

pub struct Tokens<'a> {
    /// Each with its byte offset; the last is `End`.
    tokens: Vec<(Token<'a>, usize)>,
    next: usize,
    line: Position,
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str, line: Position) -> Result<Self, Diagnostic> {
        let mut this = Self {
            tokens: Vec::new(),
            next: 0,
            line,
        };
        let mut rest = text.trim_start();
        while !rest.is_empty() && !rest.starts_with(';') {
            let offset = text.len() - rest.len();
            let (token, after) = scan(rest).map_err(|error| error.at(&this.position_of(offset)))?;
            this.tokens.push((token, offset));
            rest = after.trim_start();
        }
        this.tokens.push((Token::End, text.len() - rest.len()));
        Ok(this)
    }

    pub fn peek(&self) -> Token<'a> {
        self.ahead(0)
    }

    pub fn ahead(&self, distance: usize) -> Token<'a> {
        self.tokens
            .get(self.next + distance)
            .map_or(Token::End, |&(token, _)| token)
    }

    pub fn skip(&mut self, count: usize) {
        self.next = (self.next + count).min(self.tokens.len() - 1);
    }

    /// Takes the next token if it is this punctuation.
    pub fn eat(&mut self, punctuation: &'static str) -> bool {
        let found = self.peek() == Token::Punctuation(punctuation);
        self.skip(found.into());
        found
    }

    pub fn expect(&mut self, punctuation: &'static str) -> Result<(), Diagnostic> {
        match self.eat(punctuation) {
            true => Ok(()),
            false => Err(self.error(format!("expected `{punctuation}`"))),
        }
    }

    /// Whether the token at this distance is the identifier `name`, in any letter case.
    pub fn is_word(&self, distance: usize, name: &str) -> bool {
        matches!(self.ahead(distance), Token::Identifier(word) if word.eq_ignore_ascii_case(name))
    }

    /// Takes `,x` or the like.
    pub fn eat_index(&mut self, register: &str) -> bool {
        let found = self.peek() == Token::Punctuation(",") && self.is_word(1, register);
        self.skip(2 * usize::from(found));
        found
    }

    /// Where the next token is.
    pub fn position(&self) -> Position {
        self.position_of(self.tokens[self.next].1)
    }

    fn position_of(&self, offset: usize) -> Position {
        Position::new(&self.line.file, self.line.line, offset as u32 + 1)
    }

    pub fn error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(message).at(&self.position())
    }
}

/// The token at the start of `text`, and what follows it.
fn scan(text: &str) -> Result<(Token<'_>, &str), Diagnostic> {
    let mut characters = text.chars();
    let first = characters.next().unwrap_or_default();
    let after = characters.as_str();
    let unclosed = || Diagnostic::new(format!("no closing {first}"));
    match first {
        '$' => number(after, 16),
        '%' => number(after, 2),
        '0'..='9' => number(text, 10),
        'a'..='z' | 'A'..='Z' | '_' => name(text, Token::Identifier),
        '@' => name(after, Token::Local),
        '.' => name(after, Token::Directive),
        '`' => match after.split_once('`').ok_or_else(unclosed)? {
            ("", _) => Err(Diagnostic::new("expected a name")),
            (name, rest) => Ok((Token::Quoted(name), rest)),
        },
        '"' => {
            let (string, rest) = after.split_once('"').ok_or_else(unclosed)?;
            Ok((Token::Text(string), rest))
        }
        '\'' => match (characters.next(), characters.next()) {
            (Some(character), Some('\'')) if character.is_ascii() => {
                Ok((Token::Number(character as i32), characters.as_str()))
            }
            _ => Err(Diagnostic::new(
                "expected one ASCII character between single quotes",
            )),
        },
        _ => PUNCTUATION
            .iter()
            .find_map(|&mark| Some((Token::Punctuation(mark), text.strip_prefix(mark)?)))
            .ok_or_else(|| Diagnostic::new(format!("unexpected character {first:?}"))),
    }
}

fn split_word(text: &str) -> (&str, &str) {
    let end = text.find(|character: char| !character.is_ascii_alphanumeric() && character != '_');
    text.split_at(end.unwrap_or(text.len()))
}

fn name<'a>(
    text: &'a str,
    token: fn(&'a str) -> Token<'a>,
) -> Result<(Token<'a>, &'a str), Diagnostic> {
    match split_word(text) {
        ("", _) => Err(Diagnostic::new("expected a name")),
        (name, rest) => Ok((token(name), rest)),
    }
}

fn number(text: &str, radix: u32) -> Result<(Token<'_>, &str), Diagnostic> {
    let (digits, rest) = split_word(text);
    let value = i32::from_str_radix(digits, radix).map_err(|_| {
        Diagnostic::new(format!("`{digits}` is not a 31-bit number in base {radix}"))
    })?;
    Ok((Token::Number(value), rest))
}
