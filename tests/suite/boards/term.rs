//! Source on its way to a board: pasted, and through the terminal.

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::Duration;

use forth65::board::Board;
use forth65::serial::Port;
use forth65::serial::term::{Link, Terminal};
use forth65::source::{Diagnostic, SourceFile};
use forth65::workbench::{KeySource, NoKeys, Screen};

use super::cable::{Cable, has_serial_link, long_source};
use crate::support::Forth;

/// The screen, and the error that ended the sending.
pub fn send_file(cable: &mut Cable, file: &Arc<SourceFile>) -> (String, Option<String>) {
    let (rates, keys, mut screen) = ([cable.baud()], &mut NoKeys, Vec::new());
    let mut link = Link::new(cable, keys, &mut screen);
    link.timeout = Duration::from_secs(10);
    let outcome = (link.connect(&rates)).and_then(|()| Terminal::new(link).send_file(file));
    let error = outcome.err().map(|error| error.to_string());
    (String::from_utf8_lossy(&screen).into(), error)
}

pub fn send(cable: &mut Cable, source: &str) -> (String, Option<String>) {
    send_file(cable, &SourceFile::new("sent.fs", source))
}

/// A board that signals, and one that has only Tali's echo and prompts.
fn both_dialects() -> [Cable; 2] {
    ["planck", "py65mon"].map(|board| Cable::to(&Forth::on(board)))
}

#[test]
fn a_paste_into_eater_loses_nothing_with_flow_control() {
    let (source, sum) = long_source(20 << 10);
    let mut cable = Cable::to(&Forth::on("eater"));
    cable.use_flow_control();
    let screen = cable.paste(&source);
    assert!(screen.ends_with(&format!("sum {sum}  ok\n")), "{screen}");
    let mut lines = source.lines().zip(screen.lines());
    assert!(lines.all(|(sent, echoed)| echoed.starts_with(sent)));
    assert_eq!(cable.faults(), 0);
}

#[test]
fn the_same_paste_is_spoilt_without_flow_control() {
    let source = &long_source(2000).0;
    for board in ["eater", "planck", "w65c265sxb"] {
        let screen = Cable::to(&Forth::on(board)).paste(source);
        let mut lines = source.lines().zip(screen.lines());
        assert!(!lines.all(|(sent, echoed)| echoed.starts_with(sent)));
    }
}

/// `cargo bench -- sending` does this with 20 KB.
#[test]
fn the_terminal_loses_nothing_on_any_serial_board() {
    let (source, sum) = long_source(2000);
    let names = Board::bundled_names().into_iter();
    for board in names.filter(|name| has_serial_link(name)) {
        let mut cable = Cable::to(&Forth::on(&board));
        let (screen, error) = send(&mut cable, &source);
        assert_eq!((error, cable.faults()), (None, 0), "{board}");
        assert!(screen.ends_with(&format!("sum {sum}  ok\n")), "{board}");
    }
}

#[test]
fn sending_stops_at_the_first_error() {
    for mut cable in both_dialects() {
        let (screen, error) = send(&mut cable, ": a 1\n 2 ;\na + . oops 4 .\n5 .\n");
        let expected = "sent.fs:3:7: >oops< Undefined word or invalid number";
        assert_eq!(error.as_deref(), Some(expected));
        assert!(screen.starts_with(": a 1  compiled\n 2 ;  ok\n") && !screen.contains('5'));
        let (_, error) = send(&mut cable, ": no 1 abort\" too hot\" ;\nno\n");
        assert!(error.unwrap().ends_with("too hot"));
    }
}

#[test]
fn lines_that_give_no_prompt_are_no_errors() {
    for mut cable in both_dialects() {
        let source = "0 [if]\nskipped\n[then] pad 9 accept\nabc\n.\n";
        let (screen, error) = send(&mut cable, source);
        assert_eq!(error, None);
        assert!(screen.ends_with("\n. 3  ok\n"), "{screen}");
    }
}

#[test]
fn forth65_tells_a_silent_abort_from_a_slow_line() {
    let source = ": slow 3 0 do .\"  ok\" cr 900 ms key? abort\" a key\" loop ;\nslow\nabort\n";
    let (_, error) = send(&mut Cable::to(&Forth::on("eater").with("facility")), source);
    assert_eq!(error.as_deref(), Some("sent.fs:3:1: aborted"));
}

#[test]
fn includes_come_from_the_disk() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::create_dir(folder.path().join("lib")).unwrap();
    for (name, text) in [
        (
            "main.fs",
            "1 include lib/a.fs .\nrequire lib/b.fs\ninclude lib/c.fs",
        ),
        ("lib/a.fs", "require b.fs +"),
        ("lib/b.fs", "20 .( b)"),
        ("lib/c.fs", "\ninclude ../main.fs"),
    ] {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    let main = SourceFile::read(&folder.path().join("main.fs")).unwrap();
    for mut cable in both_dialects() {
        let (screen, error) = send_file(&mut cable, &main);
        assert!(screen.contains(". 21  ok") && screen.matches(".( b)").count() == 1);
        assert!(
            error
                .unwrap()
                .contains("c.fs:2:1: the files include each other")
        );
        let (_, error) = send(&mut cable, "\n  include missing.fs");
        assert!(error.unwrap().starts_with("sent.fs:2:3: cannot read"));
    }
}

#[test]
fn a_wrong_baud_rate_is_told_and_the_right_one_found() {
    for (board, wrong) in [("eater", 9_600), ("eater", 115_200), ("planck", 19_200)] {
        let mut cable = Cable::to(&Forth::on(board));
        let right = cable.baud();
        cable.set_baud(wrong).unwrap();
        let error = send(&mut cable, "1 .").1.unwrap();
        assert!(error.contains("baud rate"), "{error}");
        let (keys, screen) = (&mut NoKeys, &mut Vec::new());
        let found = Link::new(&mut cable, keys, screen).connect(&[wrong, right]);
        assert!(found.is_ok() && cable.baud() == right);
        assert_eq!(send(&mut cable, "1 ."), ("1 . 1  ok\n".into(), None));
    }
}

#[test]
fn a_board_that_falls_silent_ends_the_sending() {
    let mut cable = Cable::to(&Forth::on("eater"));
    cable.cut_after = 200;
    let error = send(&mut cable, &long_source(4000).0).1.unwrap();
    assert!(error.contains(": no answer from the Forth"), "{error}");
    let error = send(&mut Cable::to(&Forth::on("eater")), ": x begin again ;\nx").1;
    assert!(
        error
            .unwrap()
            .starts_with("sent.fs:2:1: the board has been silent")
    );
}

#[test]
fn sending_goes_on_after_a_restart() {
    let (screen, error) = send(&mut Cable::to(&Forth::on("eater")), "cold\n1 .\noops");
    assert!(screen.contains("1 . 1  ok") && error.unwrap().starts_with("sent.fs:3:1"));
}

/// Gives each chunk after a pause, and ends after another.
struct Typist(VecDeque<Vec<u8>>, u32);

impl KeySource for Typist {
    fn fetch(&mut self, _wait: bool) -> Option<Vec<u8>> {
        self.1 += 1;
        match self.1 % 2_000 {
            0 => self.0.pop_front(),
            _ => Some(Vec::new()),
        }
    }
}

#[derive(Default)]
struct Transcript(String);

impl Screen for Transcript {
    fn show(&mut self, bytes: &[u8]) -> Result<(), Diagnostic> {
        self.0 += &String::from_utf8_lossy(bytes);
        Ok(())
    }

    fn fail(&mut self, error: Diagnostic) -> Result<(), Diagnostic> {
        self.show(format!("[{error}]").as_bytes())
    }
}

#[test]
fn the_keyboard_types_pastes_and_includes() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(file.path(), ": seven 7 ;").unwrap();
    let include = format!("include {}", file.path().display());
    let chunks = [
        &include,
        "\r",
        "seven x",
        "\x7f.\r",
        "key .\r",
        "A",
        "1 2 + .\r\noops\r\n4 .\r\n",
    ];
    let mut cable = Cable::to(&Forth::on("planck"));
    let keys = &mut Typist(chunks.map(Vec::from).into(), 0);
    let mut screen = Transcript::default();
    let mut link = Link::new(&mut cable, keys, &mut screen);
    link.connect(&[115_200]).unwrap();
    Terminal::new(link).converse(None).unwrap();
    let expected = ": seven 7 ;  ok\nseven x\x08 \x08. 7  ok\nkey . 65  ok\n1 2 + . 3  ok\n\
        oops >oops< Undefined word or invalid number\n[the rest of the pasted text was not sent]";
    assert!(screen.0.ends_with(expected), "{:?}", screen.0);
    assert_eq!(cable.faults(), 0);
}
