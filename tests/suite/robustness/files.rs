//! One source and one board file, saved in every usual way.

use std::fs;

use forth65::board::Board;
use forth65::source::SourceFile;
use forth65::workbench::Script;

use crate::command::Folder;
use crate::support::Forth;

const SOURCE: &str = "\\ carré\n: square ( n -- n ) dup * ;\n: go 7 square . .\" é\" ;\n";

fn variants(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let utf16 = format!("\u{feff}{text}")
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    vec![
        ("plain", text.into()),
        ("byte-order mark", format!("\u{feff}{text}").into()),
        ("UTF-16", utf16),
        ("Windows-1252", text.chars().map(|c| c as u8).collect()),
        ("CR LF", text.replace('\n', "\r\n").into()),
        ("CR", text.replace('\n', "\r").into()),
        (
            "tabs",
            text.replace(" = ", "\t=\t")
                .replace(" dup ", "\tdup\t")
                .into(),
        ),
        ("no final newline", text.trim_end().into()),
        ("Ctrl-Z", format!("{text}\x1a").into()),
        ("script", format!("#!/usr/bin/env forth65\n{text}").into()),
        ("no-break spaces", text.replace(' ', "\u{a0}").into()),
    ]
}

#[test]
fn source_means_the_same_however_it_is_saved() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("mes mots à moi.fs");
    let mut sources = variants(SOURCE);
    sources.push(("upper case", SOURCE.to_ascii_uppercase().into()));
    sources.push(("curly quotes", SOURCE.replace('"', "”").into()));
    for (how, bytes) in sources {
        fs::write(&path, bytes).unwrap();
        let file = SourceFile::read(&path).unwrap();
        let run =
            Forth::py65mon().play(Script::of([file.clone(), SourceFile::new("-e", "go")]), "");
        assert_eq!(
            (run.output.as_str(), run.error.is_none()),
            ("49 é", true),
            "{how}"
        );
        let board = Board::load("py65mon").unwrap();
        let mut front = forth65::compiler::load_system(&board, &Default::default()).unwrap();
        front.load_user(&file).unwrap();
        front.load_user(&SourceFile::new("-e", "go")).unwrap();
        assert_eq!(front.output(), "49 é".as_bytes(), "{how}");
    }
}

#[test]
fn a_board_file_means_the_same_however_it_is_saved() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("ma carte à moi.toml");
    let original = Board::load("py65mon").unwrap();
    for (how, bytes) in variants(&format!("# carte câblée\n{}", original.source.text())) {
        fs::write(&path, bytes).unwrap();
        let board =
            Board::load(path.to_str().unwrap()).unwrap_or_else(|error| panic!("{how}: {error}"));
        assert_eq!(board.code_regions(), original.code_regions(), "{how}");
    }
}

#[test]
fn piped_source_means_the_same_however_it_is_saved() {
    let folder = Folder::with(&[]);
    let pipe = |bytes: &[u8]| folder.pipe(bytes, &["--minimal"]).printed();
    for (how, bytes) in variants(&format!("{SOURCE}go\n")) {
        assert_eq!(pipe(&bytes), "49 é", "{how}");
    }
    assert_eq!(pipe(&b"1 .\r2 .\r".map(|byte| byte | 0x80)), "1 2 ");
    let data = folder.pipe(b"\xff\xfe", &["--minimal", "-e", "key . key ."]);
    assert_eq!(data.printed(), "255 254 ");
}

#[test]
fn names_in_a_board_file_may_be_capitals_or_numbers() {
    let text = Board::load("eater").unwrap().source.text().to_owned();
    let parse = |text: &str| Board::parse(&SourceFile::new("b.toml", text));
    let changed = text.replace("65c02", "65C02").replace("w65c51n", "W65C51N");
    let changed = changed.replace("crlf", "CRLF").replace("\"6522\"", "6522");
    assert_eq!(
        parse(&changed).unwrap().devices,
        parse(&text).unwrap().devices
    );
    let error = parse(&text.replace("0x5000", "$5000")).unwrap_err();
    assert!(error.message.contains("as 0x5000"), "{error}");
}

#[test]
fn a_lookalike_character_is_named() {
    assert!(
        Forth::py65mon()
            .error("’ dup")
            .contains("curly apostrophe (U+2019)")
    );
    assert!(Forth::py65mon().error("5 –1 +").contains("dash (U+2013)"));
    let error = Board::parse(&SourceFile::new("b.toml", "cpu = “65c02”")).unwrap_err();
    assert!(error.to_string().contains("curly quote"), "{error}");
}
