use super::*;
use crate::asm::Segment;

fn command() -> Image {
    let mut file = b"\x60\xEE\xEE\x10\x12\0\0\0\0\x89\x20\x89\x05\0\0\0\0\0".to_vec();
    file.extend((0..2000).map(|index| (index % 251) as u8));
    Image::new(vec![Segment::new(0x8900, &file).unwrap()], Some(0x8920))
}

fn volume_with(texts: &[(&str, &[u8])]) -> Result<Vec<u8>, String> {
    let own = |&(name, text): &(&str, &[u8])| (name.into(), text.into());
    let texts: Vec<_> = texts.iter().map(own).collect();
    command_volume("forth", "forth", &command(), &texts).map_err(|error| error.message)
}

#[test]
fn the_command_is_read_back() {
    let disk = volume_with(&[]).unwrap();
    assert_eq!(disk.len(), 143_360);
    assert_eq!(read_command(&disk).unwrap(), command());
    assert!(read_command(&disk[..4000]).is_err());
}

#[test]
fn text_gets_prodos_line_ends() {
    let disk = volume_with(&[("a.fs", b"1\n2\r\n3\r")]).unwrap();
    assert_eq!(volume::read_first(&disk, TEXT_TYPE).unwrap(), b"1\r2\r3\r");
}

#[test]
fn names_are_made_legal() {
    for (given, prodos) in [
        ("my-words.fs", "MY.WORDS.FS"),
        ("2048.fs", "X2048.FS"),
        ("a_very_long_file_name", "A.VERY.LONG.FIL"),
    ] {
        assert_eq!(Name::new(prodos), Some(Name::nearest(given)));
        assert_eq!(Name::new(given), None);
    }
}

#[test]
fn what_a_volume_cannot_hold_is_refused() {
    let refusal = |texts: &[(&str, &[u8])]| volume_with(texts).unwrap_err();
    assert!(refusal(&[("a-b", b""), ("A.B", b"")]).contains("name A.B"));
    assert!(refusal(&[("Forth", b"")]).contains("name FORTH"));
    assert!(refusal(&[("a", "\n\u{e9}".as_bytes())]).starts_with("a:2:"));
    assert!(refusal(&[("a", &vec![b' '; 820_000])]).contains("800K"));
    assert!(refusal(&[("a", &b""[..]); 51]).contains("holds 51 files"));
}
