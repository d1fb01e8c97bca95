//! Drivers of the user's for storage, alone and beside others.

use std::fs;

use forth65::board::Board;
use forth65::source::SourceFile;
use tempfile::TempDir;

use super::porting::{CPUS, files_of_the_porting_page, variant};
use crate::support::Forth;

/// The Teapot of the porting page, with the RAM that its block drivers use.
fn teapot(folder: &TempDir, cpu: &str, drivers: &str) -> Forth {
    let board = fs::read_to_string(folder.path().join("teapot.toml")).unwrap();
    let board = board.replace("65c02", cpu);
    let text = format!(
        "holes = [\"$4000-$5FFF\"]\nmodules = [\"block\"]\n{board}\n[drivers]\n{drivers}\n"
    );
    variant(folder, &format!("{}.toml", fastrand::u64(..)), &text)
}

/// Block 3 is read back after another has taken the buffer. There is no block 8.
const BLOCKS: &str = "
    : fill-block ( char u -- )  buffer 1024 rot fill update flush ;
    : go  65 3 fill-block  66 7 fill-block  3 block 1023 + c@ emit  $4C00 c@ emit  $5FFF c@ emit
      8 ['] block catch nip 0< . ;";

#[test]
fn a_block_driver_works_beside_any_console_driver() {
    let folder = files_of_the_porting_page();
    for cpu in CPUS {
        for drivers in [
            "blocks = \"backed.fs\"",
            "other = [\"backed.fs\"]",
            "blocks = \"backed.s\"",
            "blocks = \"backed.s\"\nconsole = \"teapot.s\"",
        ] {
            let forth = teapot(&folder, cpu, drivers).with("exception");
            forth.check(&format!("{BLOCKS} go"), "AAB-1");
            let program = forth.built_with(BLOCKS).main("go");
            assert_eq!(program.typed(""), "AAB-1 ", "{cpu} {drivers}");
        }
    }
}

/// It has one file, which any name opens, and builds on a word of another driver's.
const ONE_FILE: &str = "
private
variable one-length  variable one-place
create one-file 64 allot
: at-place ( -- addr )  one-file one-place @ + ;
: open-file ( addr u fam -- fileid ior )  drop 2drop  0 one-place !  the-fileid 0 ;
: create-file ( addr u fam -- fileid ior )  0 one-length !  open-file ;
: close-file ( fileid -- ior )  drop 0 ;
: read-file ( addr u1 fileid -- u2 ior )
  drop one-length @ one-place @ - min >r  at-place swap r@ cmove  r@ one-place +!  r> 0 ;
: write-file ( addr u fileid -- ior )
  drop >r at-place r@ cmove  r> one-place +!  one-place @ one-length !  0 ;
: flush-file ( fileid -- ior )  drop 0 ;
: file-position ( fileid -- ud ior )  drop one-place @ 0 0 ;
: reposition-file ( ud fileid -- ior )  2drop one-place ! 0 ;
: file-size ( fileid -- ud ior )  drop one-length @ 0 0 ;
: resize-file ( ud fileid -- ior )  2drop one-length ! 0 ;
: delete-file ( addr u -- ior )  2drop -38 ;
: rename-file ( addr1 u1 addr2 u2 -- ior )  2drop 2drop -38 ;
include-blocks";

#[test]
fn one_file_may_serve_files_and_blocks_and_build_on_another() {
    let folder = files_of_the_porting_page();
    let blocks = fs::read_to_string(folder.path().join("backed.fs")).unwrap();
    let card = ONE_FILE.replace("include-blocks", &blocks);
    fs::write(folder.path().join("card.fs"), card).unwrap();
    fs::write(folder.path().join("id.fs"), "5 constant the-fileid").unwrap();
    let drivers = "files = \"card.fs\"\nblocks = \"card.fs\"\nother = [\"id.fs\"]";
    let source = format!(
        "{BLOCKS} go  s\" a\" w/o create-file throw  dup .  s\" tea\" rot write-line throw
         s\" a\" r/o open-file throw  pad 20 rot read-line throw drop  pad swap type"
    );
    for cpu in CPUS {
        let forth = teapot(&folder, cpu, drivers).with("exception,file");
        forth.check(&source, "AAB-1 5 tea");
    }
}

#[test]
fn a_storage_driver_takes_the_place_of_the_bundled_one() {
    let folder = files_of_the_porting_page();
    let board = Board::load("py65mon").unwrap();
    let text = board
        .source
        .text()
        .replace("holes = [", "holes = [\"$4000-$5FFF\", ");
    let text = format!("{text}\n[drivers]\nblocks = \"backed.fs\"\n");
    variant(&folder, "mine.toml", &text).check(&format!("{BLOCKS} go"), "AAB-1");
}

#[test]
fn a_wrong_driver_is_named_at_its_line() {
    let folder = files_of_the_porting_page();
    fs::write(folder.path().join("half.fs"), ": device-read-block 2drop ;").unwrap();
    for (drivers, expected) in [
        (
            "blocks = \"half.fs\"",
            "half.fs does not define `device-write-block`",
        ),
        (
            "blocks = \"teapot.s\"",
            "teapot.s does not define `read_block`",
        ),
        ("files = \"half.fs\"", "half.fs does not define `open-file`"),
        ("files = \"teapot.s\"", "a file driver must be Forth"),
        ("other = [\"none.fs\"]", "cannot read"),
        ("disk = \"half.fs\"", "unknown field `disk`"),
    ] {
        let error = teapot(&folder, "65c02", drivers).build().err().unwrap();
        assert!(error.message.contains(expected), "{error}");
        let at = error.position.unwrap();
        assert_eq!(at.file.line(at.line), Some(drivers));
    }
}

#[test]
fn forth_calls_a_routine_of_another_file() {
    let folder = files_of_the_porting_page();
    let source = ": go  0 $5FFF c!  7 lamp-on .  $5FFF c@ . ;";
    for cpu in ["6502", "65c02"] {
        let forth = teapot(&folder, cpu, "other = [\"lamp.s\", \"lamp.fs\"]");
        forth.check(&format!("{source} go"), "7 1 ");
        let program = forth.built_with(source).main("go");
        assert_eq!(program.typed(""), "7 1 ", "{cpu}");
    }
}

#[test]
fn drivers_are_a_table_and_not_a_list() {
    let board = Board::load("eater").unwrap();
    for value in ["[\"a.fs\"]", "\"a.fs\""] {
        let text = format!("drivers = {value}\n{}", board.source.text());
        let error = Board::parse(&SourceFile::new("mine.toml", &text)).err();
        let error = error.unwrap().to_string();
        assert!(error.starts_with("mine.toml:1:"), "{error}");
        assert!(error.contains("expected a table"), "{error}");
    }
}

#[test]
fn a_name_of_the_glossary_is_refused_in_the_driver() {
    let folder = files_of_the_porting_page();
    // The library defines the first before the drivers are read, and the second after them.
    for name in ["cr", "scr"] {
        fs::write(folder.path().join("mine.fs"), format!("\n: {name} ;")).unwrap();
        let forth = teapot(&folder, "65c02", "other = [\"mine.fs\"]");
        let error = forth.build().err().unwrap().to_string();
        assert!(error.contains("mine.fs:2:"), "{error}");
    }
}

/// Each name but the console's is private to the kernel or to `core-ext`, which is read later.
const NAMESAKES: &str = "
private
: console-init ( -- )  $0B $7002 c!  $1E $7003 c! ;
: console-emit ( char -- )  begin held c@ digit-gap and until  hold-room c! ;
: console-poll ( -- char | -1 )  held c@ 8 and if hold-room c@ else -1 then ;
$7001 constant held
$10 constant digit-gap
: hold-room ( -- addr )  $7000 ;
asm upper ( -- )
    jmp `>digit`
end-asm
asm two-labels ( -- )
    nop
`>digit`:
    rts
end-asm
public
\\ Give a number.
: found ( -- n )  upper 77 ;
";

#[test]
fn a_driver_may_use_the_librarys_private_names_for_words_of_its_own() {
    let folder = files_of_the_porting_page();
    fs::write(folder.path().join("namesakes.fs"), NAMESAKES).unwrap();
    let source = ": go  found .  hex 171 <# s\" H\" holds 0 #s #> type ;";
    for cpu in CPUS {
        let forth = teapot(&folder, cpu, "console = \"namesakes.fs\"").with("core-ext");
        forth.check(&format!("{source} GO"), "77 ABH");
        let program = forth.built_with(source).main("go");
        assert_eq!(program.typed(""), "77 ABH", "{cpu}");
    }
}

#[test]
fn a_driver_replaces_a_public_word_only_by_override() {
    let folder = files_of_the_porting_page();
    fs::write(folder.path().join("spaces.fs"), ": spaces drop ;").unwrap();
    let forth = teapot(&folder, "65c02", "other = [\"spaces.fs\"]");
    let error = forth.build().err().unwrap();
    assert!(error.message.contains("`override` replaces it"), "{error}");
}
