//! From bytes to text, however the file was saved.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Follows a byte-order mark. Otherwise it knows UTF-16 by its zero bytes and Apple II text by
/// bit 7, takes UTF-8 if that is valid, and else Windows-1252.
pub fn decode(bytes: &[u8]) -> String {
    let encoding = match Encoding::for_bom(bytes) {
        Some((marked, _)) => marked,
        None => match utf16_order(bytes) {
            Some(order) => order,
            None if std::str::from_utf8(bytes).is_ok() => UTF_8,
            None if is_apple_text(bytes) => {
                return bytes.iter().map(|byte| char::from(byte & 0x7f)).collect();
            }
            None => WINDOWS_1252,
        },
    };
    encoding.decode(bytes).0.into_owned()
}

/// Source is mostly ASCII, so in UTF-16 most of one column of bytes is zero, and little of the other.
fn utf16_order(bytes: &[u8]) -> Option<&'static Encoding> {
    let mostly_zero = |column: usize| {
        let zeros = bytes
            .iter()
            .skip(column)
            .step_by(2)
            .filter(|&&byte| byte == 0);
        zeros.count() * 4 > bytes.len()
    };
    match (mostly_zero(0), mostly_zero(1)) {
        (false, true) => Some(UTF_16LE),
        (true, false) => Some(UTF_16BE),
        _ => None,
    }
}

/// Some Apple II editors leave bit 7 clear in spaces and line ends, but none does in letters.
fn is_apple_text(bytes: &[u8]) -> bool {
    bytes.iter().all(|&byte| byte <= b' ' || byte >= 0x80)
}

#[cfg(test)]
mod tests {
    use super::decode;

    #[test]
    fn every_encoding_gives_the_same_text() {
        let text = ": a 1 ; \\ café\n";
        let utf16 =
            |bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
        let (little, big) = (utf16(u16::to_le_bytes), utf16(u16::to_be_bytes));
        let forms = [
            text.into(),
            [b"\xef\xbb\xbf", text.as_bytes()].concat(),
            [b"\xff\xfe", &little[..]].concat(),
            [b"\xfe\xff", &big[..]].concat(),
            little,
            big,
            b": a 1 ; \\ caf\xe9\n".to_vec(),
        ];
        for bytes in forms {
            assert_eq!(decode(&bytes), text);
        }
    }

    #[test]
    fn apple_text_loses_bit_7() {
        assert_eq!(decode(&b"1 2 + .\r".map(|byte| byte | 0x80)), "1 2 + .\r");
    }
}
