//! The words of a definition, without its comments and strings.

use crate::compiler::ir::StackComment;
use crate::source::Position;

/// Words that parse up to a character.
const TEXTS: [(&str, char); 8] = [
    ("(", ')'),
    (".(", ')'),
    (".\"", '"'),
    ("s\"", '"'),
    ("s\\\"", '"'),
    ("c\"", '"'),
    ("abort\"", '"'),
    ("\\", '\n'),
];

/// Words that take the next name as their operand.
const NAMERS: [&str; 7] = [
    "postpone",
    "[compile]",
    "[']",
    "[char]",
    "to",
    "is",
    "action-of",
];

pub struct Word {
    /// In lower case.
    pub name: String,
    pub position: Position,
}

/// Reads each line from its position's column on.
pub fn read(lines: &[Position]) -> Vec<Word> {
    let mut words: Vec<Word> = Vec::new();
    let mut in_comment = false;
    for start in lines {
        let line = start.file.line(start.line).unwrap_or_default();
        let mut rest = line.get(start.column as usize - 1..).unwrap_or_default();
        if in_comment {
            (rest, in_comment) = past(rest, ')', false);
        }
        let mut is_operand = false;
        loop {
            rest = rest.trim_ascii_start();
            let column = (line.len() - rest.len()) as u32 + 1;
            let Some(name) = rest.split_ascii_whitespace().next() else {
                break;
            };
            rest = &rest[name.len()..];
            if std::mem::take(&mut is_operand) {
                continue;
            }
            let name = name.to_lowercase();
            is_operand = NAMERS.contains(&name.as_str());
            if let Some(&(_, end)) = TEXTS.iter().find(|(word, _)| *word == name) {
                let ran_out;
                (rest, ran_out) = past(rest, end, name == "s\\\"");
                in_comment = ran_out && name == "(";
                if name == "(" || name == "\\" {
                    continue;
                }
            }
            let position = Position::new(&start.file, start.line, column);
            words.push(Word { name, position });
        }
    }
    words
}

/// Whether a stack comment comes next, and tells of the return stack.
pub fn names_return_stack(start: &Position) -> bool {
    let line = start.file.line(start.line).unwrap_or_default();
    let rest = line.get(start.column as usize - 1..).unwrap_or_default();
    let comment = rest.trim_ascii_start().strip_prefix("( ");
    let comment = comment.and_then(|text| text.split(')').next());
    (comment.and_then(StackComment::parse)).is_some_and(|it| it.names_return_stack())
}

/// What follows `end`, and whether the line ran out first.
fn past(text: &str, end: char, has_escapes: bool) -> (&str, bool) {
    let mut characters = text.chars();
    while let Some(character) = characters.next() {
        if character == end {
            return (characters.as_str(), false);
        }
        if has_escapes && character == '\\' {
            characters.next();
        }
    }
    ("", true)
}
