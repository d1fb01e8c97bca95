//! Board files of a user's own, and the bundled ones.

use forth65::board::Board;

use super::cable::{Cable, long_source};
use crate::support::Forth;

pub const CPUS: [&str; 3] = ["6502", "65c02", "65816"];

/// The blocks of docs/porting.md that name their file.
pub fn files_of_the_porting_page() -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    for block in include_str!("../../../docs/porting.md")
        .split("```")
        .skip(1)
        .step_by(2)
    {
        let (heading, text) = block.split_once('\n').unwrap();
        if let Some((_language, name)) = heading.split_once(' ') {
            std::fs::write(folder.path().join(name), text).unwrap();
        }
    }
    folder
}

pub fn variant(folder: &tempfile::TempDir, name: &str, text: &str) -> Forth {
    let path = folder.path().join(name);
    std::fs::write(&path, text).unwrap();
    Forth::on(path.to_str().unwrap())
}

fn assert_boots(forth: &Forth) {
    let screen = forth.typed(": square dup * ;\n12 square .\nbye\nunread\n");
    assert!(
        screen.contains("12 square . 144  ok\n"),
        "{}: {screen}",
        forth.board
    );
    assert!(!screen.contains("unread"), "{}: {screen}", forth.board);
}

#[test]
fn every_bundled_board_boots_to_a_prompt() {
    Forth::boards().for_each(|forth| assert_boots(&forth));
}

#[test]
fn the_porting_page_reaches_a_prompt_with_each_kind_of_driver() {
    let folder = files_of_the_porting_page();
    let board = std::fs::read_to_string(folder.path().join("teapot.toml")).unwrap();
    assert_boots(&variant(&folder, "plain.toml", &board));
    for cpu in CPUS {
        for driver in ["teapot.fs", "teapot.s"] {
            let text = format!("driver = \"{driver}\"\n{}", board.replace("65c02", cpu));
            let forth = variant(&folder, &format!("{cpu}-{driver}.toml"), &text);
            assert_boots(&forth);
            let program = forth.built_with(": go key 3 * . key . ;").main("go");
            assert_eq!(program.typed("AB"), "195 66 ", "{cpu} {driver}");
        }
    }
}

#[test]
fn a_driver_that_lacks_a_word_is_told_so() {
    let folder = files_of_the_porting_page();
    let board = std::fs::read_to_string(folder.path().join("teapot.toml")).unwrap();
    std::fs::write(
        folder.path().join("half.fs"),
        ": console-init ; : console-emit drop ;",
    )
    .unwrap();
    let forth = variant(
        &folder,
        "half.toml",
        &format!("driver = \"half.fs\"\n{board}"),
    );
    let error = forth.build().err().unwrap().to_string();
    assert!(
        error.contains("half.fs does not define `console-poll`"),
        "{error}"
    );
}

#[test]
fn every_acia_takes_a_paste_by_interrupts_on_both_6502s() {
    let folder = tempfile::tempdir().unwrap();
    let eater = Board::load("eater").unwrap();
    let source = &long_source(2000).0;
    for cpu in ["65c02", "6502"] {
        for (chip, baud, pin) in [("6551", "9600", "pb3"), ("6850", "28800", "rts")] {
            let text = eater
                .source
                .text()
                .replace("65c02", cpu)
                .replace("w65c51n", chip);
            let text = text.replace("19200", baud).replace("pa0", pin);
            let mut cable = Cable::to(&variant(&folder, &format!("{cpu}-{chip}.toml"), &text));
            cable.use_flow_control();
            let screen = cable.paste(source);
            assert_eq!(screen.lines().count(), source.lines().count());
            let mut lines = source.lines().zip(screen.lines());
            assert!(
                lines.all(|(sent, echoed)| echoed.starts_with(sent)),
                "{cpu} {chip}"
            );
        }
    }
}

#[test]
fn the_system_leaves_alone_the_zero_page_that_a_board_keeps() {
    let folder = tempfile::tempdir().unwrap();
    let planck = Board::load("planck").unwrap();
    let text = planck
        .source
        .text()
        .replace("holes = [", "holes = [\"$00-$0E\", ");
    for cpu in ["65c02", "6502"] {
        let forth = variant(&folder, &format!("{cpu}.toml"), &text.replace("65c02", cpu));
        let source = format!("0 15 77 fill {} work drop", super::interrupts::WORK);
        let machine = forth.run(&source, "").session.machine;
        assert!((0..15).all(|address| machine.peek(address) == 77), "{cpu}");
        forth.check(": sum 0 99 0 do 9 0 do i j * + loop loop ; sum u.", "43564");
        let source = ": go 0 15 77 fill  key 0 do i 7 * . loop  15 0 do i c@ emit loop ;";
        let screen = forth.built_with(source).main("go").typed("\x02");
        assert_eq!(screen, format!("0 7 {}", "M".repeat(15)), "{cpu}");
    }
}

#[test]
fn what_only_a_build_can_find_points_at_its_line() {
    let folder = tempfile::tempdir().unwrap();
    let eater = Board::load("eater").unwrap();
    for (old, new, expected) in [
        ("$80-$FF", "$40-$FF", ":7:1: `free_zero_page` overlaps"),
        (
            "format",
            "modules = [\"tols\"]\nformat",
            ":9:1: no module is named `tols`",
        ),
    ] {
        let forth = variant(
            &folder,
            "wrong.toml",
            &eater.source.text().replace(old, new),
        );
        let error = forth.build().err().unwrap().to_string();
        assert!(error.contains(expected), "{error}");
    }
}

#[test]
fn a_write_to_nothing_stops_the_run() {
    let error = Forth::on("eater").error("1 $4000 c!");
    assert!(error.contains("no memory at $004000"), "{error}");
}
