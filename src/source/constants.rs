//! Numbers that Rust and Forth share. They stand once, in a Forth file of lines such as
//! `$BF00 constant prodos-entry`, which Rust reads while it is compiled.

/// The value that `source` gives `name`. In a `const`, a missing name stops the compilation.
pub const fn forth_constant(source: &str, name: &str) -> u16 {
    let mut text = source.as_bytes();
    while !text.is_empty() {
        let (value, rest) = number(text);
        if rest.len() < text.len()
            && let Some(rest) = after(rest, b" constant ")
            && let Some([b' ' | b'\r' | b'\n', ..]) = after(rest, name.as_bytes())
        {
            return value;
        }
        text = next_line(text);
    }
    panic!("the Forth file has no such constant")
}

/// Takes a number, hexadecimal after a `$`, from the start of `text`.
const fn number(text: &[u8]) -> (u16, &[u8]) {
    let (is_negative, base, mut text) = match text {
        [b'$', rest @ ..] => (false, 16, rest),
        [b'-', rest @ ..] => (true, 10, rest),
        _ => (false, 10, text),
    };
    let mut value = 0;
    while let [first, rest @ ..] = text
        && let Some(digit) = (*first as char).to_digit(base)
    {
        (value, text) = (value * base + digit, rest);
    }
    let value = if is_negative {
        value.wrapping_neg()
    } else {
        value
    };
    (value as u16, text)
}

const fn after<'a>(mut text: &'a [u8], mut prefix: &[u8]) -> Option<&'a [u8]> {
    while let [wanted, later @ ..] = prefix {
        match text {
            [first, rest @ ..] if *first == *wanted => (text, prefix) = (rest, later),
            _ => return None,
        }
    }
    Some(text)
}

const fn next_line(mut text: &[u8]) -> &[u8] {
    while let [first, rest @ ..] = text {
        text = rest;
        if *first == b'\n' {
            break;
        }
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    const SOURCE: &str =
        "\\ 9 constant top\n$B0 constant top-page\r\n12 constant top \\ Why.\n-2 constant file\n";

    #[test]
    fn a_constant_is_found_by_its_whole_name() {
        let values = ["top-page", "top", "file"].map(|name| forth_constant(SOURCE, name));
        assert_eq!(values, [0xB0, 12, 0xFFFE]);
    }

    #[test]
    #[should_panic(expected = "no such constant")]
    fn a_missing_constant_is_an_error() {
        forth_constant(SOURCE, "to");
    }
}
