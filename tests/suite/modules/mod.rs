//! The optional word sets and tools of `forth/modules`.

mod assembler;
mod blocks;
mod build_time;
mod choice;
mod editors;
mod every_word;
mod facility;
mod files;
mod locals;
mod memory;
mod published_suites;
mod search;
mod strings;
mod suite_command;
mod tali;
mod tools;

use forth65::emulator::Storage;
use forth65::source::SourceFile;
use forth65::workbench::{self, NoKeys, Script, Session};

use crate::support::Forth;

/// The boards whose default image has all of Tali's words.
fn full_systems() -> impl Iterator<Item = Forth> {
    ["py65mon", "w65c265sxb-flash"].into_iter().map(Forth::on)
}

/// One image for each of those, with the word sets that are not in by default.
fn extended_systems() -> impl Iterator<Item = Forth> {
    full_systems().map(|forth| {
        forth
            .without("assembler,editor")
            .with("facility,locals,memory")
    })
}

#[track_caller]
fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "no `{part}` in:\n{text}");
}

/// Runs `source` with storage, and gives what it prints or else its error.
fn with_storage(forth: &Forth, storage: &Storage, source: &str) -> String {
    let script = Script::of([SourceFile::new("test.fs", source)]);
    let mut session = Session::new(&forth.target(), script).unwrap();
    session.machine.mount(storage);
    session.receive(None);
    let mut screen = Vec::new();
    match workbench::drive(
        &mut session,
        &mut NoKeys,
        &mut screen,
        Some(400_000_000),
        Session::advance,
    ) {
        Ok(_) => String::from_utf8_lossy(&screen).trim_end().into(),
        Err(error) => error.to_string(),
    }
}
