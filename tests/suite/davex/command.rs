//! The command's file, its place in memory, and its dealings with the shell.

use std::fs;

use assert_cmd::cargo::cargo_bin_cmd;
use forth65::compiler::library::Choice;
use forth65::compiler::{Request, build};
use forth65::emulator::Stop;
use forth65::emulator::os::Davex;
use forth65::source::SourceFile;

use super::{Apple, board, image_for};
use crate::prodos_volume::{a2til, python};
use crate::support::Forth;

fn unused(mut apple: Apple) -> u16 {
    apple.screen("unused .\n").trim().parse().unwrap()
}

fn choice(with: &[&str], without: &[&str]) -> Choice {
    let names = |names: &[&str]| names.iter().map(|&name| name.into()).collect();
    Choice {
        with: names(with),
        without: names(without),
        minimal: false,
    }
}

#[test]
fn the_dictionary_has_a_kilobyte_and_a_half_and_run_shows_the_same() {
    let free = unused(Apple::new().quiet());
    assert!(free >= 1536, "{free}");
    Forth::on("davex").check("unused .", &free.to_string());
}

#[test]
fn modules_can_be_traded() {
    let board = board();
    let request = |modules| Request {
        modules,
        ..Request::new(&board)
    };
    let traded = image_for(request(choice(
        &["core-ext", "locals"],
        &["davex", "tools"],
    )));
    let source = ": t {: a :} a case 1 of 7 endof endcase ; 1 t . bell\n";
    assert_eq!(
        Apple::running(&traded).quiet().screen(source),
        "7 bell? Msg #-13 \n"
    );

    let Err(error) = build(&request(choice(&["assembler", "editor", "file"], &[]))) else {
        panic!("it cannot fit");
    };
    assert!(error.message.contains("9984 are available"), "{error}");
    for module in ["kernel", "davex", "editor", "file"] {
        assert!(
            error.notes.iter().any(|note| note.ends_with(module)),
            "{error}"
        );
    }
}

#[test]
fn each_module_can_be_dropped_or_had_whole() {
    let davex = || Forth::on("davex");
    for module in [
        "core-ext",
        "double",
        "exception",
        "facility",
        "string",
        "tools",
        "davex",
    ] {
        davex().without(module).check("-7 2 / .", "-4");
        davex().with(module).check("-7 2 / .", "-4");
    }
    davex().minimal().check("-7 2 / .", "-4");
    assert!(davex().error("case").contains("--with core-ext"));
}

#[test]
fn the_users_words_are_built_in_and_cold_restores_their_data() {
    let source = "5 value v  defer d  ' dup ' d defer!  create table 1 , 2 ,  : go .\" hi \" ;";
    let image = image_for(Request {
        files: &[SourceFile::new("mine.fs", source)],
        autostart: Some("go"),
        ..Request::new(&board())
    });
    let keys = "v d + . 6 to v v . ' 1+ ' d defer! 1 d . 9 table ! cold\nv . table @ . 1 d + .\n";
    assert_eq!(
        Apple::running(&image).quiet().screen(keys),
        "hi 10 6 2 hi 5 1 2 "
    );
}

#[test]
fn bye_leaves_the_shell_as_it_was_and_rep_starts_afresh() {
    let mut apple = Apple::new().quiet();
    let long_line = format!("\\ {}\n", "x".repeat(300));
    let keys = format!("{long_line}hex : t 1 >r 9 0 do bye loop ; 1 2 t\n");
    assert_eq!(apple.run(&keys), (String::new(), Stop::Exited));
    Davex::repeat(&mut apple.machine);
    assert_eq!(apple.screen("depth . #10 . t\n"), "0 10 t? Msg #-13 \n");
}

#[test]
fn a_named_file_is_interpreted_first() {
    let screen = |text: &str, keys: &str| {
        let apple = Apple::new().with_file("go.fs", text);
        apple.with_arguments("go.fs").screen(keys)
    };
    let text = "( two\rlines ) : t\n source-id 0> . ;\r\nt fbuff 512 erase\rs\" 2 .\" evaluate 3 .";
    assert_eq!(screen(text, "t\n"), "-1 2 3 t\n0  OK\n");
    assert_eq!(
        screen("1 . oops 2 .\n3 .", "fbuff2 c@ drop\n"),
        "1 oops? Msg #-13 \nfbuff2 c@ drop\n OK\n"
    );
    assert_eq!(screen(&format!("{:252}", "1 ."), ""), "1 ");
    assert_eq!(screen(&format!("{:253}", "1 ."), ""), "Msg #-18 \n");
    assert!(screen("1 . cold", "").starts_with("1 forth65 "));

    let missing = Apple::new().with_arguments("absent").screen("");
    assert_eq!(missing, "Msg #-442 \n*** ProDOS error: file not found\n");
    let mut leaving = Apple::new().with_file("a", "1 . bye").with_arguments("a");
    assert_eq!(leaving.run(""), ("1 ".into(), Stop::Exited));
}

#[test]
fn the_file_words_work_through_prodos() {
    let image = image_for(Request {
        modules: choice(&["file"], &["davex"]),
        ..Request::new(&board())
    });
    let outer = "1 . include sub/inner.fs 3 .\r4 .";
    let apple = Apple::running(&image).quiet().with_file("outer.fs", outer);
    let mut apple = apple
        .with_file("sub/inner.fs", "2 .\n")
        .with_arguments("outer.fs");
    assert_eq!(apple.screen(""), "1 2 3 4 ");
    for (source, expected) in [
        (
            "s\" a\" r/w create-file . value f  s\" hello\" f write-line .",
            "0 0 ",
        ),
        (
            "f file-size . d.  1. f reposition-file .  pad 9 f read-line . . pad swap type",
            "0 6 0 0 -1 ello",
        ),
        (
            "pad 9 f read-file . .  3. f resize-file .  f file-position . d.",
            "0 0 0 0 3 ",
        ),
        (
            "9. f reposition-file .  f flush-file .  f close-file .  f close-file 0= .",
            "-36 0 0 0 ",
        ),
        (
            "s\" a\" s\" b\" rename-file .  s\" a\" r/o open-file . drop",
            "0 -38 ",
        ),
        (
            "s\" b\" r/o open-file . to f  pad 1 f write-file .",
            "0 -37 ",
        ),
        (
            "s\" c\" w/o create-file . drop  s\" outer.fs\" r/o open-file . drop",
            "0 -69 ",
        ),
    ] {
        assert_eq!(apple.screen(&format!("{source}\n")), expected, "{source}");
    }
    assert_eq!(fs::read(apple.folder.path().join("b")).unwrap(), b"hel");
    assert_eq!(apple.screen("cold\ns\" b\" delete-file .\n"), "0 ");
    assert!(!apple.folder.path().join("b").exists());
}

#[test]
fn run_words_a_prodos_error() {
    let error = Forth::on("davex").error("0 pad mli");
    assert!(
        error.contains("bad ProDOS call (ProDOS error $01)"),
        "{error}"
    );
}

fn build_volume(folder: &std::path::Path) {
    fs::write(folder.join("my-words.fs"), ": t 7 . ;\nt\n").unwrap();
    let mut command = cargo_bin_cmd!("forth65");
    let line = "build --board davex -o forth.po --add my-words.fs";
    command
        .current_dir(folder)
        .args(line.split(' '))
        .assert()
        .success();
}

#[test]
fn the_command_line_builds_a_volume_and_runs_it() {
    let folder = tempfile::tempdir().unwrap();
    build_volume(folder.path());
    fs::write(folder.path().join("go"), "6 7 * . bye").unwrap();
    let forth65 = |line: &str| {
        let mut command = cargo_bin_cmd!("forth65");
        command.current_dir(&folder).args(line.split(' ')).assert()
    };
    forth65("run --board davex --image forth.po --root . --davex-line go").stdout("42 ");
    forth65("build --board davex -o forth.p8c --add go").code(2);
    forth65("build -o forth.po").code(2);
    forth65("run --davex-line go").code(2);
}

#[test]
#[ignore = "needs a2til"]
fn outside_a2til_finds_the_command_and_the_text_on_the_volume() {
    let folder = tempfile::tempdir().unwrap();
    build_volume(folder.path());
    let volume = folder.path().join("forth.po");
    a2til("check", &volume, &[]);
    let listing = String::from_utf8(a2til("ls", &volume, &[])).unwrap();
    let row = |name: &str| listing.lines().find(|line| line.contains(name)).unwrap();
    assert!(row("FORTH").contains("$2E"), "{listing}");
    assert!(row("MY.WORDS.FS").contains("TXT"), "{listing}");
    assert_eq!(
        a2til("cat", &volume, &["MY.WORDS.FS", "-b"]),
        b": t 7 . ;\rt\r"
    );
    let command = a2til("cat", &volume, &["/FORTH.DISK/FORTH", "-b"]);
    assert_eq!(command, super::COMMAND.segments[0].bytes);

    let script = "import sys, a2til.prodos as p
print(hex(p.Volume(sys.argv[1]).entry_for('/FORTH.DISK/FORTH').aux_type))";
    assert_eq!(python(&["-c", script], &volume, &[]), b"0x8001\n");
}
