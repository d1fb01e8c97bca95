use super::*;

fn error_after_replacing(old: &str, new: &str) -> String {
    let text = Board::load("py65mon")
        .unwrap()
        .source
        .text()
        .replace(old, new);
    let error = Board::parse(&SourceFile::new("mine.toml", &text));
    error.unwrap_err().to_string()
}

#[test]
fn every_built_in_board_loads_under_its_name() {
    for name in Board::built_in_names() {
        assert_eq!(Board::load(&name).unwrap().name, name);
    }
}

#[test]
fn py65mon_keeps_code_out_of_its_hole() {
    let board = Board::load("py65mon").unwrap();
    assert_eq!(board.code_regions(), [0x8000..=0xEFFF, 0xF020..=0xFFFF]);
    assert_eq!(board.data_space(), 0x0300..=0x7FFF);
    assert!(board.constants().contains(&("console-in".into(), 0xF004)));
    let image = board.image(vec![Segment::new(0x9000, &[1]).unwrap()], 0x9000);
    assert_eq!((image.extent(), image.fill), (0x8000..0x1_0000, 0));
}

#[test]
fn errors_point_at_their_line() {
    for (old, new, expected) in [
        ("clock_hz", "clock", "mine.toml:3:1: unknown field `clock`"),
        (
            "$8000-$FFFF",
            "$7000-$FFFF",
            "mine.toml:6:7: `rom` overlaps",
        ),
        (
            "$8000-$FFFF",
            "$8000-$1FFFF",
            "mine.toml:6:7: `$8000-$1FFFF` runs past",
        ),
        ("$0000-$7FFF", "32K", "mine.toml:5:7: `32K` is not a range"),
        (
            "address =",
            "adress =",
            "mine.toml:16:1: unknown field `adress`",
        ),
        ("0xF000", "0xFFFE", "mine.toml:14:1: this device runs past"),
    ] {
        let error = error_after_replacing(old, new);
        assert!(error.starts_with(expected), "{error}");
    }
}

#[test]
fn an_unknown_name_lists_the_boards() {
    let error = Board::load("py66mon").unwrap_err().to_string();
    assert!(error.contains("py65mon"), "{error}");
}
