//! Undoes what editors, old systems and web pages do to source. Lines keep their numbers.

const CURLY_QUOTES: [char; 3] = ['“', '”', '„'];

/// The words that parse up to a double quote, without it.
const QUOTING_WORDS: [&str; 5] = [".", "s", "s\\", "c", "abort"];

/// Characters that look like others, or like nothing, and what Forth would want instead.
const LOOKALIKES: [(&str, &str, &str); 5] = [
    ("“”„", "a curly quote", "write \""),
    ("‘’´", "a curly apostrophe", "write '"),
    ("–—−‑", "a dash", "write -"),
    ("…", "an ellipsis", "write dots"),
    (
        "\u{200b}\u{200c}\u{200d}\u{2060}\u{feff}\u{ad}",
        "an invisible character",
        "delete it",
    ),
];

pub fn tidy(text: &str) -> String {
    // CP/M and DOS end a text with Ctrl-Z, and disks pad it.
    let text = text.trim_end_matches(['\x1a', '\0']);
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    if text.is_ascii() {
        return text;
    }
    let is_odd_space = |c: char| c.is_whitespace() && !c.is_ascii();
    let spaced = text.replace(is_odd_space, " ");
    spaced
        .split_inclusive('\n')
        .map(straighten_quotes)
        .collect()
}

/// A file that starts with `#!` is a script, and that line is not Forth.
pub fn without_shebang(text: &str) -> &str {
    match text.starts_with("#!") {
        true => text.trim_start_matches(|c| c != '\n'),
        false => text,
    }
}

/// Straightens the quotes that open and close a string, and leaves those within it.
fn straighten_quotes(line: &str) -> String {
    let is_quote = |c: char| c == '"' || CURLY_QUOTES.contains(&c);
    let (mut straight, mut rest) = (String::new(), line);
    while let Some((before, after)) = rest.split_once(is_quote) {
        let stem = before.rsplit(|c: char| c <= ' ').next().unwrap_or(before);
        let opens = QUOTING_WORDS
            .iter()
            .any(|word| word.eq_ignore_ascii_case(stem))
            && after.starts_with(' ');
        let was_straight = rest[before.len()..].starts_with('"');
        let closing = after.split_once('"').filter(|_| was_straight);
        match closing
            .or_else(|| after.split_once(is_quote))
            .filter(|_| opens)
        {
            Some((text, later)) => {
                straight.extend([before, "\"", text, "\""]);
                rest = later;
            }
            None => {
                straight.push_str(&rest[..rest.len() - after.len()]);
                rest = after;
            }
        }
    }
    straight + rest
}

/// A hint for an error on a line that has such a character.
pub fn lookalike_hint(line: &str) -> Option<String> {
    line.chars().filter(|c| !c.is_ascii()).find_map(|found| {
        let (_, name, advice) = LOOKALIKES.iter().find(|(set, ..)| set.contains(found))?;
        Some(format!(
            "this line has {name} (U+{:04X}); if it is meant as code, {advice}",
            u32::from(found)
        ))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quotes_that_delimit_a_string_are_straightened() {
        assert_eq!(tidy(": a .” hi” s“ x\" ;"), ": a .\" hi\" s\" x\" ;");
        assert_eq!(tidy(".\" hi” cr"), ".\" hi\" cr");
        for kept in [
            ".\" say “hi” now\" cr",
            "\\ “a remark”",
            "char \" emit \\ é",
        ] {
            assert_eq!(tidy(kept), kept);
        }
    }

    #[test]
    fn odd_spaces_line_ends_and_padding_go() {
        assert_eq!(tidy("1\u{a0}2\r\n3\r4\x1a\x1a"), "1 2\n3\n4");
        assert_eq!(without_shebang("#!/usr/bin/env forth65\n1"), "\n1");
    }
}
