//! Finds the `include`s in source that is on its way to a board, which has no disk to serve them.
//!
//! ```text
//! 1 . include lib.fs 2 .     is sent as     "1 .",  the lines of lib.fs,  "2 ."
//! ```

#[derive(Debug, PartialEq, Eq)]
pub enum Piece<'a> {
    Text(&'a str),
    Include { name: &'a str, once: bool },
}

/// Words that take the next word as a name.
const NAMING_WORDS: [&str; 12] = [
    "'",
    "char",
    "[']",
    "[char]",
    "postpone",
    "[defined]",
    "[undefined]",
    "see",
    "create",
    "variable",
    "constant",
    "defer",
];

#[derive(Clone, Default)]
pub struct Scanner {
    compiling: bool,
}

/// Each with its offset.
pub fn words(line: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut next = 0;
    let parts = line.split([' ', '\t']).map(move |part| {
        let offset = next;
        next += part.len() + 1;
        (offset, part)
    });
    parts.filter(|(_, part)| !part.is_empty())
}

/// Whether a word includes a file only once, if it is one of `names`.
fn once(word: &str, names: [&str; 2]) -> Option<bool> {
    let index = names.iter().position(|it| word.eq_ignore_ascii_case(it))?;
    Some(index == 1)
}

impl Scanner {
    /// Each piece comes with its offset. A line with no `include` is one piece, even if empty.
    pub fn split<'a>(&mut self, line: &'a str) -> Vec<(usize, Piece<'a>)> {
        let mut pieces = Vec::new();
        let (mut unsent, mut cursor) = (0, 0);
        while let Some((start, word)) = next_word(line, &mut cursor) {
            let interpreting = !self.compiling;
            let request = self.step(word, line, &mut cursor);
            if let Some(include) = request.filter(|_| interpreting) {
                pieces.push((unsent, Piece::Text(&line[unsent..start])));
                pieces.push((start, include));
                unsent = cursor;
            }
        }
        pieces.push((unsent, Piece::Text(&line[unsent..])));
        if pieces.len() > 1 {
            pieces.retain(|(_, it)| !matches!(it, Piece::Text(text) if text.trim().is_empty()));
        }
        pieces
    }

    /// Moves past whatever `word` parses, and gives the file that it asks for, if any.
    fn step<'a>(&mut self, word: &str, line: &'a str, cursor: &mut usize) -> Option<Piece<'a>> {
        match word.to_ascii_lowercase().as_str() {
            "\\" => *cursor = line.len(),
            "(" | ".(" => drop(parse(line, cursor, ')')),
            ".\"" | "c\"" | "abort\"" | "s\\\"" => drop(parse(line, cursor, '"')),
            "s\"" => {
                let name = parse(line, cursor, '"');
                let mut after = *cursor;
                let once = once(next_word(line, &mut after)?.1, ["included", "required"])?;
                *cursor = after;
                return Some(Piece::Include { name, once });
            }
            ":" => {
                self.compiling = true;
                next_word(line, cursor);
            }
            ":noname" | "]" => self.compiling = true,
            ";" | "[" => self.compiling = false,
            word if NAMING_WORDS.contains(&word) => drop(next_word(line, cursor)),
            word if !self.compiling => {
                let once = once(word, ["include", "require"])?;
                let (_, name) = next_word(line, cursor)?;
                return Some(Piece::Include { name, once });
            }
            _ => {}
        }
        None
    }
}

fn next_word<'a>(line: &'a str, cursor: &mut usize) -> Option<(usize, &'a str)> {
    let (offset, word) = words(&line[*cursor..]).next()?;
    let start = *cursor + offset;
    *cursor = start + word.len();
    Some((start, word))
}

/// Takes the text from after the blank at `cursor` up to `delimiter`, or to the end of the line.
fn parse<'a>(line: &'a str, cursor: &mut usize, delimiter: char) -> &'a str {
    let start = line.len().min(*cursor + 1);
    let text = line[start..].split(delimiter).next().unwrap_or_default();
    *cursor = line.len().min(start + text.len() + 1);
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    fn names(line: &str) -> Vec<String> {
        let show = |(_, piece)| match piece {
            Piece::Text(text) => text.trim().to_string(),
            Piece::Include { name, once } => format!("<{name} {once}>"),
        };
        Scanner::default()
            .split(line)
            .into_iter()
            .map(show)
            .collect()
    }

    #[test]
    fn a_line_is_cut_at_each_include() {
        assert_eq!(names("1 INCLUDE a.fs 2"), ["1", "<a.fs false>", "2"]);
        assert_eq!(names("s\" a b.fs\" required"), ["<a b.fs true>"]);
    }

    #[test]
    fn only_an_include_that_would_run_counts() {
        for line in [
            "\\ include a",
            "( include a )",
            ".( include a) s\" include a\" type",
            ": include include a ;",
            ": load s\" a\" included ;",
            "' include drop",
            "",
        ] {
            assert_eq!(names(line), [line]);
        }
    }
}
