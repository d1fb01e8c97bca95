use std::fs::{self, File};
use std::io::{Read, Write};
use std::process::{Command, Stdio};

use forth65::emulator::Storage;

use super::{assert_has, full_systems, with_storage};
use crate::command::{EXECUTABLE, Folder};

const PUT: &str =
    ": put ( u \"text\" -- ) buffer dup 1024 blank  [char] | parse rot swap move update ;\n";

#[test]
fn a_flushed_block_survives_the_process_being_killed() {
    let scratch = Folder::with(&[]);
    let path = scratch.path("new.blk");
    let mut child = Command::new(EXECUTABLE)
        .args(["run", "--max-cycles=20000000000", "--blocks"])
        .arg(&path)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let source = format!("{PUT}2 put 6 7 * .| flush .( done) cr\n");
    child
        .stdin
        .as_ref()
        .unwrap()
        .write_all(source.as_bytes())
        .unwrap();
    child
        .stdout
        .as_mut()
        .unwrap()
        .read_exact(&mut [0; 4])
        .unwrap();
    child.kill().unwrap();
    child.wait().unwrap();

    assert_eq!(&fs::read(&path).unwrap()[2048..2056], b"6 7 * . ");
    let again = scratch.call(&["run", "--blocks=new.blk", "-e", "2 load  9 block c@ ."]);
    assert_eq!(again.printed(), "42 32 ");
}

#[test]
fn a_failed_write_throws_and_keeps_the_buffer() {
    let scratch = tempfile::NamedTempFile::new().unwrap();
    let storage = Storage {
        blocks: Some(File::open(scratch.path()).unwrap().into()),
        root: None,
    };
    for forth in full_systems() {
        let source = "65 1 block c! update  ' flush catch .  buffstatus @ . 1 block c@ .";
        assert_eq!(with_storage(&forth, &storage, source), "-34 3 65");
    }
}

#[test]
fn without_storage_the_error_says_so() {
    for forth in full_systems() {
        assert_has(&forth.error("1 block"), "no storage is attached");
        forth.check("block-c65-init .", "0");
    }
}

#[test]
fn blocks_nest_with_strings_and_may_use_the_buffer() {
    let source = format!(
        "{PUT}4 block-ramdrive-init  : e s\" blk @ . 2 load blk @ .\" evaluate ;
        1 put blk @ . e 3 block drop blk @ .| 2 put blk @ . \\ 9 .| 1 load blk @ ."
    );
    full_systems().for_each(|forth| forth.check(&source, "1 0 2 0 1 0"));
}

#[test]
fn an_error_in_an_inner_block_names_its_word() {
    let source = format!("{PUT}3 block-ramdrive-init  1 put 2 load| 2 put frob|");
    for forth in full_systems() {
        assert_has(
            &forth.error(&format!("{source} 1 load")),
            "undefined word `frob`",
        );
        assert_has(&forth.error(&format!("{source} 3 load")), "no such block");
        assert_has(&forth.error(&format!("{source} 0 load")), "no such block");
        let endless = format!("{source} 1 put 1 load| 1 load");
        assert_has(&forth.error(&endless), "return stack overflow");
    }
}

#[test]
fn a_forgotten_ram_drive_is_not_written_to() {
    for forth in full_systems() {
        assert_has(
            &forth.error("marker m 2 block-ramdrive-init m 1 block"),
            "no such block",
        );
        assert_has(&forth.error("99 block-ramdrive-init"), "dictionary full");
    }
}
