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
fn every_bundled_board_loads_under_its_name() {
    for name in Board::bundled_names() {
        assert_eq!(Board::load(&name).unwrap().name, name);
    }
}

#[test]
fn py65mon_keeps_code_out_of_its_hole() {
    let board = Board::load("py65mon").unwrap();
    assert_eq!(board.code_regions(), [0x8000..=0xEFFF, 0xF020..=0xFFFF]);
    assert_eq!(board.data_space(), 0x0300..=0x7FFF);
    assert!(board.constants().contains(&("console-in", 0xF004)));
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

#[test]
fn wrong_wiring_points_at_its_device() {
    let eater = Board::load("eater").unwrap();
    for (old, new, expected) in [
        ("0x5000", "0x3FF0", "13:1: this device overlaps `ram`"),
        ("0x6000", "0x9000", "20:1: this device overlaps `rom`"),
        ("0x6000", "0x5002", "20:1: this device overlaps the one at"),
        ("19200", "38400", "13:1: with a crystal of 1843200 Hz"),
        ("\"pa0\"", "\"rts\"", "13:1: raising this chip's RTS"),
        ("\"pa0\"", "\"pc0\"", "18:16: `pc0` is neither"),
        ("irq = true", "", "13:1: `flow_control` needs"),
        ("$8000-$FFFF", "$8000-$BFFF", "6:7: `rom` must reach $FFFF"),
        (
            "format",
            "driver = \"none.fs\"#",
            "9:10: cannot read none.fs",
        ),
    ] {
        let text = eater.source.text().replace(old, new);
        let error = Board::parse(&SourceFile::new("mine.toml", &text)).unwrap_err();
        let error = error.to_string();
        assert!(
            error.starts_with(&format!("mine.toml:{expected}")),
            "{error}"
        );
    }
}

#[test]
fn a_board_needs_a_console() {
    let error = error_after_replacing("chip = \"py65mon\"", "chip = \"host-files\"");
    let expected = "mine.toml:14:1: the board has no console";
    assert!(error.starts_with(expected), "{error}");
}
