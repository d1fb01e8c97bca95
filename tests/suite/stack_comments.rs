//! The cross-compiler's warnings about stack effects.

use forth65::board::Board;
use forth65::compiler::library::{self, Choice};
use forth65::compiler::{self, stack::comments};
use forth65::source::SourceFile;

use crate::command::{Folder, assert_has};
use crate::support::MACHINES;

fn warnings(source: &str) -> Vec<String> {
    let board = Board::load("py65mon").unwrap();
    let modules = compiler::modules(&board, &Choice::default()).unwrap();
    let mut front = compiler::load_system(&board, &modules).unwrap();
    front.load_user(&SourceFile::new("a.fs", source)).unwrap();
    let warnings = comments::check(&front.finish().unwrap());
    warnings.iter().map(ToString::to_string).collect()
}

#[test]
fn wrong_comments_and_uneven_branches_are_found() {
    let found = warnings(
        ": area ( w h -- n ) over * ;
: peek ( -- x ) dup ;
: sign ( n -- n ) 0< if -1 then ;
: leak 9 0 do i loop ;
: low ( ud -- u u u ) ;
: guard ( n -- ) dup 0= if abort then ;
: user-of-area ( w h -- n ) area ;",
    );
    let expected = [
        &[
            "a.fs:1:3",
            "( w h -- n )",
            "takes 2 cells and leaves 2 cells",
        ][..],
        &["a.fs:2:3", "`peek`", "takes 1 cell and"],
        &["a.fs:3:", "`sign`", "different depths"],
        &["a.fs:4:", "`leak`", "different depths"],
        &["`low`"],
        &["`guard`"],
    ];
    assert_eq!(found.len(), expected.len(), "{found:#?}");
    for (warning, parts) in found.iter().zip(expected) {
        assert_has(warning, parts);
    }
}

#[test]
fn the_usual_ways_to_write_a_comment_raise_no_alarm() {
    let source = r#"
: through ( a b -- a b' ) 1+ ;
: four ( a b c d -- sum ) + + + ;
: doubles ( d1 d2 -- d3 ) d+ ;
: product ( a b -- a*b ) * ;
: maybe ( n -- 0 | n true ) dup if true then ;
: many ( n -- x1 .. xn ) 0 ?do i loop ;
: any ( i*x xt -- j*x ) execute ;
: show ( str -- ) type ;
: named ( n "<spaces>a name" -- ) create , does> ( -- n ) @ ;
: parses ( <name> -- ) parse-name 2drop ;
: saves ( x -- ; R: -- ) drop ;
: checked ( n -- n ) dup 0< if drop -1 throw then ;
: refuses ( n -- n ) dup 0< abort" negative" ;
: leaves ( n -- ) ?dup if . then ;
: choose ( n -- m ) case 1 of 10 endof 2 of 20 endof 0 swap endcase ;
: fib ( n -- m ) dup 2 < if exit then dup 1- recurse swap 2 - recurse + ;
: unless ( flag -- ) postpone 0= postpone if ; immediate
: forever ( n -- ) begin again ;
"#;
    assert_eq!(warnings(source), [""; 0]);
}

#[test]
fn the_library_raises_no_alarm() {
    let mut alarms = Vec::new();
    for machine in MACHINES {
        let board = Board::load(machine).unwrap();
        let load = |with: Vec<String>| {
            let choice = Choice {
                with,
                ..Choice::default()
            };
            compiler::load_system(&board, &compiler::modules(&board, &choice)?)
        };
        // Not every machine has every module, but the first has.
        let front = match *machine == MACHINES[0] {
            true => load(library::module_names()),
            false => load(Vec::new()),
        };
        let found = comments::check_library(&front.unwrap().finish().unwrap());
        alarms.extend(found.iter().map(ToString::to_string));
    }
    assert!(alarms.is_empty(), "{}", alarms.join("\n"));
}

#[test]
fn warnings_fail_a_build_only_when_denied() {
    let folder = Folder::with(&[("a.fs", ": area ( w h -- n ) over * ;")]);
    let denied = folder.call(&["build", "a.fs", "-o", "a.bin", "--deny-warnings"]);
    assert_has(
        &denied.failed(1),
        &["error: the stack comment of `area`", "a.fs:1:3"],
    );
    assert!(!folder.path("a.bin").exists());
    let warned = folder.call(&["build", "a.fs", "-o", "a.bin"]);
    assert_has(&warned.stderr, &["warning: the stack comment of `area`"]);
    warned.printed();
    assert!(folder.path("a.bin").exists());
}
