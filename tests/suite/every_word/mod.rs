//! Every standard word means the same typed, built in and standalone, on each CPU, called by its
//! name or through its token, with operands that no optimizer can see.

mod table;

use std::collections::BTreeSet;

use forth65::compiler::Optimize;
use forth65::compiler::report::glossary;
use forth65::emulator::{Root, Storage};
use forth65::source::{Kind, SourceFile};
use forth65::workbench::{self, NoKeys, Script, Session};

use self::table::{Call, Row};
use crate::command::Folder;
use crate::support::Forth;

/// The manual's lists of what a standalone program cannot call: standard words, and others.
fn needing_the_dictionary() -> [Vec<&'static str>; 2] {
    let page = include_str!("../../../docs/standalone.md");
    let mut lists = page.split("```text\n").skip(1);
    [(); 2].map(|()| {
        let (list, _) = lists.next().unwrap().split_once("```").unwrap();
        list.split_whitespace().collect()
    })
}

/// Each ends a run, so they take turns at the end of the programs.
const ENDINGS: [&str; 2] = ["bye", "quit"];

/// The modules that hold the standard's word sets, and their words that are not the standard's.
const WORD_SETS: &str =
    "block,core-ext,double,exception,facility,file,locals,memory,search,string,tools";
const EXTRAS: &str = "\
    >order assembler-wordlist blkbuffer block-c65-init block-ramdrive-init block-read \
    block-read-vector block-write block-write-vector buffblocknum buffstatus case-sensitive cold \
    disasm editor-wordlist far! far-cmove far@ farc! farc@ highs lows root-wordlist words&sizes \
    wordsize";

const NMOS: &str = concat!(
    env!("CARGO_MANIFEST_DIR"),
    "/tests/suite/every_word/nmos.toml"
);
const BOARDS: [&str; 3] = ["py65mon", "w65c265sxb-flash", NMOS];

#[derive(Clone, Copy, Debug)]
enum Mode {
    Typed,
    BuiltIn,
    Standalone(Optimize),
}

fn system(board: &str) -> Forth {
    Forth::on(board).with(WORD_SETS).with("environment")
}

/// What the program prints, and any error after that.
fn output(board: &str, mode: Mode, source: &str, keys: &str) -> String {
    let resident = system(board).minimal();
    let (target, script) = match mode {
        Mode::Typed if board == NMOS => (Ok(resident.target()), format!("{source} go")),
        Mode::Typed => (
            Ok(resident.with("optimizer").target()),
            format!("{source} go"),
        ),
        Mode::BuiltIn => (resident.built_with(source).build(), "go".into()),
        Mode::Standalone(goal) => {
            let program = system(board).built_with(source).main("go");
            (program.optimized(goal).build(), String::new())
        }
    };
    let target = match target {
        Ok(target) => target,
        Err(error) => return error.to_string(),
    };
    let folder = Folder::with(&[]);
    let script = Script::of([SourceFile::new("test.fs", &script)]);
    let mut session = Session::new(&target, script).unwrap();
    session.machine.mount(&Storage {
        blocks: Some(Storage::open_blocks(&folder.path("blocks")).unwrap()),
        root: Some(Root::new(folder.root()).unwrap()),
    });
    session.receive(Some(keys.into()));
    let mut screen = Vec::new();
    let limit = Some(100_000_000);
    let ending = workbench::drive(
        &mut session,
        &mut NoKeys,
        &mut screen,
        limit,
        Session::advance,
    );
    let error = ending.err().map(|error| error.to_string());
    String::from_utf8_lossy(&screen).into_owned() + &error.unwrap_or_default()
}

fn faults(board: &str, mode: Mode, call: Call, rows: &[&Row], ending: &str) -> Vec<String> {
    let source = table::program(rows, call, ending);
    let output = output(board, mode, &source, &table::keys(rows));
    let parts = Vec::from_iter(output.split('~'));
    let expected = rows.iter().map(|row| (row.word, row.expected()));
    let expected = expected.chain([(ending, String::new())]);
    let wrong = expected
        .zip(parts)
        .filter(|((_, right), came)| right != came);
    let tell = |((word, right), came)| {
        format!("`{word}` {call:?}, {mode:?} on {board}: {came:?}, not {right:?}")
    };
    wrong.map(tell).collect()
}

/// `batch` rows fit in an image.
fn check(mode: Mode, batch: usize) {
    let rows = table::rows();
    let mut found = Vec::new();
    for call in [Call::ByName, Call::ByToken] {
        let applies = |row: &&Row| call == Call::ByName || row.mentions("W");
        let rows = Vec::from_iter(rows.iter().filter(applies));
        assert!(rows.chunks(batch).len() >= ENDINGS.len());
        for (rows, ending) in rows.chunks(batch).zip(ENDINGS.iter().cycle()) {
            found.extend(
                BOARDS
                    .iter()
                    .flat_map(|it| faults(it, mode, call, rows, ending)),
            );
        }
    }
    assert!(found.is_empty(), "{}", found.join("\n"));
}

#[test]
fn typed() {
    check(Mode::Typed, 60);
}

#[test]
fn built_in() {
    check(Mode::BuiltIn, 40);
}

#[test]
fn standalone_for_speed() {
    check(Mode::Standalone(Optimize::Speed), 70);
}

#[test]
fn standalone_for_size() {
    check(Mode::Standalone(Optimize::Size), 70);
}

#[test]
fn standalone_unoptimized() {
    check(Mode::Standalone(Optimize::None), 40);
}

#[test]
fn each_standard_word_has_a_row_or_needs_the_dictionary() {
    let is_standard = |entry: &glossary::Entry| {
        let mut modules = WORD_SETS.split(',').chain([glossary::KERNEL]);
        modules.any(|it| it == entry.module) && !EXTRAS.split(' ').any(|it| it == entry.name)
    };
    let entries = Vec::from_iter(glossary::entries().into_iter().filter(is_standard));
    let rows = table::rows();
    let mut listed = Vec::from_iter(rows.iter().map(|row| row.word).chain(ENDINGS));
    listed.extend(&needing_the_dictionary()[0]);
    listed.sort_unstable();
    let standard = BTreeSet::from_iter(entries.iter().map(|entry| entry.name.as_str()));
    let missing = Vec::from_iter(standard.iter().filter(|name| !listed.contains(name)));
    assert!(missing.is_empty(), "no row has {missing:?}");
    assert_eq!(listed, Vec::from_iter(standard));
    for row in &rows {
        let entry = entries.iter().find(|entry| entry.name == row.word).unwrap();
        let has_no_token = ["Immediate.", "Only in a definition."];
        let only_compiles = has_no_token.iter().any(|it| entry.meaning.contains(it))
            || ["]", "(local)", "cs-pick", "cs-roll"].contains(&row.word);
        let name = if only_compiles { row.word } else { "W" };
        assert!(
            row.mentions(name),
            "the row of `{}` does not use it",
            row.word
        );
    }
}

#[test]
fn standalone_refuses_the_words_that_need_the_dictionary() {
    let [standard, others] = needing_the_dictionary();
    let standard = standard
        .into_iter()
        .zip(BOARDS.into_iter().cycle().map(system));
    let with_extras = system("py65mon").with("assembler,editor,tali");
    for (word, forth) in standard.chain(others.into_iter().map(|it| (it, with_extras.clone()))) {
        let (source, board) = (format!(": go key key key {word} ;"), forth.board.clone());
        let error = forth.built_with(&source).main("go").build().err();
        let error = error.unwrap_or_else(|| panic!("`{word}` is not refused on {board}"));
        let is_plain = error.message.contains("needs the dictionary");
        assert!(error.kind == Kind::Refused && is_plain, "`{word}`: {error}");
    }
}
