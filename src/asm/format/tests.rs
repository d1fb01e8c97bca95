use super::*;
use crate::asm::Symbol;

fn segment(address: u16, bytes: &[u8]) -> Segment {
    Segment::new(address.into(), bytes).unwrap()
}

fn small() -> Image {
    Image::new(vec![segment(0x0300, &[0xA9, 0x00, 0x60])], Some(0x0302))
}

#[test]
fn a_small_image_in_each_format() {
    for (format, expected) in [
        (Format::Raw, &b"\xA9\x00\x60"[..]),
        (
            Format::Hex,
            b":03030000A90060F1\r\n:0400000500000302F2\r\n:00000001FF\r\n",
        ),
        (
            Format::S19,
            b"S00A0000666F727468363567\r\nS1060300A90060ED\r\nS9030302F7\r\n",
        ),
        (
            Format::S28,
            b"S00A0000666F727468363567\r\nS207000300A90060EC\r\nS804000302F6\r\n",
        ),
        (Format::Woz, b"0300: A9 00 60\r0302R\r"),
        (
            Format::Wdc,
            b"Z\x00\x03\x00\x03\x00\x00\xA9\x00\x60\0\0\0\0\0\0",
        ),
        (
            Format::Neo,
            b"\x03NEO\0\0\x02\x03\x00\x00\x03\x03\x00\x00\xA9\x00\x60",
        ),
    ] {
        let file = format.write(&small());
        assert_eq!(
            file.escape_ascii().to_string(),
            expected.escape_ascii().to_string()
        );
    }
}

#[test]
fn a_raw_rom_covers_its_span_and_starts_at_its_reset_vector() {
    let pieces = vec![segment(0xFFF9, &[1]), segment(0xFFFC, &[0xF9, 0xFF])];
    let image = Image {
        span: Some(0xFFF8..=0xFFFF),
        fill: 7,
        ..Image::new(pieces, None)
    };
    let file = Format::Raw.write(&image);
    assert_eq!(file, [7, 1, 7, 7, 0xF9, 0xFF, 7, 7]);
    let back = Format::Raw.read(&file).unwrap();
    assert_eq!((back.start, back.span), (0xFFF9, image.span));
}

#[test]
fn images_survive_writing_and_reading() {
    let noise: Vec<u8> = (0..0x1_0000_u32)
        .map(|index| (index * 7 + index / 256) as u8)
        .collect();
    let scattered = vec![segment(0x200, &noise[..100]), segment(0xFFEF, &noise[..17])];
    for pieces in [scattered, vec![segment(0, &noise)]] {
        for format in Format::ALL
            .into_iter()
            .filter(|&format| ![Format::Raw, Format::P8c, Format::Po].contains(&format))
        {
            let image = Image::new(pieces.clone(), (format != Format::Wdc).then_some(0x210));
            assert!(
                format.read(&format.write(&image)).unwrap() == image,
                "{format:?}"
            );
        }
    }
}

#[test]
fn bad_files_are_explained() {
    for (format, file, expected) in [
        (Format::Raw, &b""[..], "the image holds no data"),
        (
            Format::Raw,
            &[0; 65537],
            "a raw image has at most 65536 bytes, not 65537",
        ),
        (
            Format::Hex,
            b"\r\n:03030000A90060F2",
            "line 2: the checksum is wrong",
        ),
        (
            Format::Hex,
            b":03030000A90060F1",
            "the file is cut short: it has no end record",
        ),
        (
            Format::Hex,
            b":02FFFF000102FD",
            "line 1: the data at $FFFF goes past $FFFF",
        ),
        (
            Format::S19,
            b"S1070300A90060ED",
            "line 1: the record's length is wrong",
        ),
        (
            Format::S28,
            b"S205010000FFFA",
            "line 1: the data at $10000 goes past $FFFF",
        ),
        (
            Format::Woz,
            b"300: A9 100",
            "line 1: expected a hex number of up to 2 digits",
        ),
        (
            Format::Wdc,
            b"Z\0\x03\0\x09\0\0\x01",
            "the file is cut short",
        ),
        (
            Format::Neo,
            b"NEO",
            "not a Neo6502 file: the signature is missing",
        ),
    ] {
        assert_eq!(format.read(file).unwrap_err().message, expected);
    }
}

#[test]
fn a_damaged_file_is_refused_or_stays_within_memory() {
    let mut random = fastrand::Rng::with_seed(3);
    for format in Format::ALL {
        for _ in 0..1000 {
            let mut file = format.write(&small());
            let at = random.usize(..file.len());
            match random.u8(..3) {
                0 => file.truncate(at),
                1 => file[at] = random.u8(..),
                _ => file.insert(at, random.choice(*b"0F:S\r\xFF").unwrap()),
            }
            if let Ok(image) = format.read(&file) {
                assert!(!image.extent().is_empty() && image.extent().end <= 0x1_0000);
            }
        }
    }
}

#[test]
fn woz_lines_may_carry_on() {
    assert_eq!(Format::Woz.read(b"300:a9\n:0 60\n302 R").unwrap(), small());
}

#[test]
fn extensions_name_formats() {
    assert_eq!(Format::from_extension("S28"), Some(Format::S28));
    assert_eq!(Format::from_extension("fs"), None);
}

#[test]
fn labels_are_written_as_identifiers() {
    let symbols = [("2dup", 0x8000), ("c@", 0x8010), ("tmp_1", 4)];
    let file = labels::write(
        &symbols
            .map(|(name, address)| (Symbol::new(name), address))
            .into(),
    );
    assert_eq!(
        file,
        "al C:0004 .tmp_1\nal C:8000 ._32dup\nal C:8010 .c_40\n"
    );
    assert_eq!(labels::read(file.as_bytes()).unwrap()["c_40"], 0x8010);
}

#[test]
fn other_tools_labels_are_read() {
    let symbols =
        labels::read(b"al 00C000 .reset\r\nbreak c000\nal f001 .io\nal 123456 .far").unwrap();
    assert_eq!(
        symbols,
        [("reset".into(), 0xC000), ("io".into(), 0xF001)].into()
    );
    assert!(
        labels::read(b"al zz .x")
            .unwrap_err()
            .message
            .starts_with("line 1")
    );
}
