//! From bytes to text, however the file was saved.

use encoding_rs::{Decoder, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Follows a byte-order mark. Otherwise it knows UTF-16 by its zero bytes and Apple II text by
/// bit 7, takes UTF-8 if that is valid, and else Windows-1252.
pub fn decode(bytes: &[u8]) -> String {
    let encoding = match evident_encoding(bytes) {
        Some(encoding) => encoding,
        None if std::str::from_utf8(bytes).is_ok() => UTF_8,
        None if is_apple_text(bytes) => {
            return bytes.iter().map(|byte| char::from(byte & 0x7f)).collect();
        }
        None => WINDOWS_1252,
    };
    encoding.decode(bytes).0.into_owned()
}

/// Gives a stream the line ends of ASCII, so that its lines can be decoded one by one.
#[derive(Default)]
pub struct StreamDecoder(Stream);

enum Stream {
    /// With the bytes so far, which are too few to tell by.
    Starting(Vec<u8>),
    Unicode(Decoder),
    Apple,
    Plain,
}

impl Default for Stream {
    fn default() -> Self {
        Self::Starting(Vec::new())
    }
}

impl StreamDecoder {
    pub fn convert(&mut self, bytes: &[u8]) -> Vec<u8> {
        match &mut self.0 {
            Stream::Starting(start) => {
                let start = [start, bytes].concat();
                self.0 = match evident_encoding(&start) {
                    // Half of a byte-order mark.
                    _ if matches!(start[..], [0xfe | 0xff]) => {
                        self.0 = Stream::Starting(start);
                        return Vec::new();
                    }
                    Some(encoding) if start.len() > 1 => Stream::Unicode(encoding.new_decoder()),
                    _ if is_apple_text(&start) && std::str::from_utf8(&start).is_err() => {
                        Stream::Apple
                    }
                    _ => Stream::Plain,
                };
                self.convert(&start)
            }
            Stream::Unicode(decoder) => {
                let room = decoder.max_utf8_buffer_length(bytes.len());
                let mut text = String::with_capacity(room.unwrap_or_default());
                // With that much room it takes all of the bytes.
                let _ = decoder.decode_to_string(bytes, &mut text, false);
                text.into()
            }
            Stream::Apple => bytes.iter().map(|byte| byte & 0x7f).collect(),
            Stream::Plain => bytes.into(),
        }
    }
}

fn evident_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let marked = Encoding::for_bom(bytes).map(|(encoding, _)| encoding);
    marked.or_else(|| utf16_order(bytes))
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
    use super::{StreamDecoder, decode};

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
    fn a_stream_may_be_cut_anywhere() {
        let text = "\u{feff}1 .\r\n.( é🙂)\r\n";
        let utf16 = Vec::from_iter(text.encode_utf16().flat_map(u16::to_le_bytes));
        let apple = b"1 .\r2 .\r".map(|byte| byte | 0x80);
        for (bytes, expected) in [(&utf16[..], &text[3..]), (&apple, "1 .\r2 .\r")] {
            for size in 1..=bytes.len() {
                let mut decoder = StreamDecoder::default();
                let chunks = bytes.chunks(size).flat_map(|chunk| decoder.convert(chunk));
                assert_eq!(Vec::from_iter(chunks), expected.as_bytes(), "{size}");
            }
        }
    }

    #[test]
    fn apple_text_loses_bit_7() {
        assert_eq!(decode(&b"1 2 + .\r".map(|byte| byte | 0x80)), "1 2 + .\r");
    }
}
