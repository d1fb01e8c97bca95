//! Numbers as the text interpreter reads them.

/// One cell, or two for a number that ends in a dot.
pub fn parse(text: &str, base: u16) -> Option<Vec<u16>> {
    if let [b'\'', character, b'\''] = text.as_bytes() {
        return Some(vec![u16::from(*character)]);
    }
    let (base, text) = match text.split_at_checked(1)? {
        ("#", rest) => (10, rest),
        ("$", rest) => (16, rest),
        ("%", rest) => (2, rest),
        _ => (u32::from(base), text),
    };
    let unsigned = text.strip_prefix('-').unwrap_or(text);
    let digits = unsigned.strip_suffix('.').unwrap_or(unsigned);
    if digits.is_empty() {
        return None;
    }
    let mut value = digits.chars().try_fold(0u32, |value, character| {
        let digit = character.to_digit(36).filter(|&digit| digit < base)?;
        Some(value.wrapping_mul(base).wrapping_add(digit))
    })?;
    if unsigned != text {
        value = value.wrapping_neg();
    }
    let cells = if digits == unsigned { 1 } else { 2 };
    Some([value as u16, (value >> 16) as u16][..cells].into())
}
