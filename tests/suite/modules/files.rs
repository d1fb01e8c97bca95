use std::fs;
use std::path::Path;

use forth65::emulator::{Root, Storage};

use super::{assert_has, full_systems, with_storage};
use crate::command::Folder;
use crate::support::Forth;

fn systems() -> impl Iterator<Item = Forth> {
    full_systems().map(|forth| forth.without("assembler,editor").with("file"))
}

fn rooted(folder: &Path) -> Storage {
    Storage {
        blocks: None,
        root: Some(Root::new(folder).unwrap()),
    }
}

#[test]
fn a_file_is_written_sized_renamed_and_deleted() {
    let source = r#"s" a" r/w create-file throw value f
        s" hello" f write-line throw  70000. f resize-file throw  f file-size throw d.
        1. f reposition-file throw  pad 3 f read-file throw pad swap type  f file-position throw d.
        6. f resize-file throw  f close-file .  f close-file .
        s" a" s" b" rename-file .  s" a" file-status . drop
        s" c" w/o create-file throw drop  s" c" delete-file ."#;
    for forth in systems() {
        let folder = Folder::with(&[]);
        let output = with_storage(&forth, &rooted(folder.root()), source);
        assert_eq!(output, "70000 ell4 0 -37 0 -38 0");
        assert_eq!(fs::read(folder.path("b")).unwrap(), b"hello\n");
        assert_eq!(folder.root().read_dir().unwrap().count(), 1);
    }
}

#[test]
fn lines_end_in_lf_cr_or_both() {
    let folder = Folder::with(&[("text", "a\r\n\nbcd\refghi\r\nj")]);
    let source = r#"s" text" r/o open-file throw value f
        : t begin pad 4 f read-line throw while pad swap type ." |" repeat . ; t"#;
    for forth in systems() {
        assert_eq!(
            with_storage(&forth, &rooted(folder.root()), source),
            "a||bcd|efgh|i|j|0"
        );
    }
}

#[test]
fn a_path_out_of_the_root_is_refused() {
    let folder = Folder::with(&[("root/inside", ""), ("beside", "kept")]);
    let (storage, beside) = (rooted(&folder.path("root")), folder.path("beside"));
    let absolute = format!("s\" {}\" r/o open-file throw", beside.display());
    let attempts = [
        r#"s" ../beside" w/o create-file throw"#,
        r#"s" ../beside" delete-file throw"#,
        r#"s" inside" s" ../beside" rename-file throw"#,
        &absolute,
    ];
    for forth in systems() {
        for source in attempts {
            assert_has(
                &with_storage(&forth, &storage, source),
                "leads out of the root",
            );
        }
    }
    assert_eq!(fs::read(beside).unwrap(), b"kept");
}

#[test]
fn a_named_root_serves_and_confines_include() {
    let folder = Folder::with(&[
        ("root/a.fs", "1 ."),
        ("root/out.fs", "include ../beside.fs"),
        ("app/main.fs", "include a.fs include lib/b.fs"),
        ("app/lib/b.fs", "2 . include ../c.fs"),
        ("app/c.fs", "3 ."),
        ("beside.fs", "4 ."),
    ]);
    for board in ["py65mon", "davex"] {
        let run = |source: &[&str]| {
            folder.call(&[&["run", "--board", board, "--root", "root"], source].concat())
        };
        assert_eq!(run(&["app/main.fs"]).printed(), "1 2 3 ");
        let absolute = format!("include {}", folder.path("beside.fs").display());
        for source in [&["root/out.fs"][..], &["-e", &absolute]] {
            assert_has(&run(source).failed(1), "leads out of the root");
        }
    }
    assert_eq!(folder.call(&["run", "root/out.fs"]).printed(), "4 ");
}

#[test]
fn all_four_input_sources_nest() {
    let outer = "source-id 0> . s\" 1 load\" evaluate 4 . ( a comment\nof two lines ) 5 .\n";
    let folder = Folder::with(&[
        ("outer", outer),
        ("inner", "blk @ .\n\\ a longer line than any other\n2 ."),
    ]);
    let source = r#": read r/o open-file throw include-file ;  2 block-ramdrive-init
        : inner s" inner" read ;  s" blk @ . inner 3 ." 1 block swap move update
        s" outer" read 6 ."#;
    for forth in systems() {
        assert_eq!(
            with_storage(&forth, &rooted(folder.root()), source),
            "-1 1 0 2 3 4 5 6"
        );
    }
}

#[test]
fn without_storage_the_error_says_so() {
    let on_eater = Forth::on("eater").minimal().with("file");
    for forth in systems().chain([on_eater]) {
        assert_has(
            &forth.error("s\" a\" r/o open-file"),
            "no storage is attached",
        );
    }
}

#[test]
fn an_image_includes_stored_files_with_no_host() {
    let folder = Folder::with(&[
        ("lib.fs", "1+\n"),
        ("bad.fs", "frob\n"),
        ("loop.fs", "include loop.fs\n"),
    ]);
    let built = folder.call(&["build", "--minimal", "--with=file", "-o", "rom.bin"]);
    built.printed();
    let keys = "0 require lib.fs require lib.fs include lib.fs .\ninclude bad.fs\ninclude no.fs\ninclude loop.fs\n";
    let screen = folder.pipe(keys, &["run", "--image", "rom.bin"]).printed();
    for part in [
        ". 2  ok",
        ">frob< Undefined",
        ">no.fs< No such file",
        "Return stack overflow",
    ] {
        assert_has(&screen, part);
    }
}

#[test]
fn build_includes_relative_to_the_including_file_and_names_a_cycle() {
    let folder = Folder::with(&[
        (
            "main.fs",
            "0 require lib/a.fs  s\" lib/b.fs\" required  include lib/b.fs .",
        ),
        ("lib/a.fs", "require b.fs"),
        ("lib/b.fs", "1+"),
        ("ping.fs", "include pong.fs"),
        ("pong.fs", "include ping.fs"),
    ]);
    let build = |name| folder.call(&["build", "--minimal", name, "-o", "rom.bin"]);
    assert!(build("main.fs").printed().starts_with('2'));
    assert_has(
        &build("ping.fs").failed(1),
        "a cycle of includes: ping.fs -> pong.fs -> ping.fs",
    );
}

#[test]
fn each_input_source_nests_eight_deep() {
    let file = |level: u32| {
        (
            format!("{level}.fs"),
            format!("1+ include {}.fs 1+", level + 1),
        )
    };
    let chain: Vec<_> = (1..8)
        .map(file)
        .chain([("8.fs".into(), "1+ 1+".into())])
        .collect();
    let chain: Vec<_> = chain
        .iter()
        .map(|(name, text)| (name.as_str(), text.as_str()))
        .collect();
    let folder = Folder::with(&[&chain[..], &[("again", "deeper")]].concat());
    let hosted = format!("0 include {} .", folder.path("1.fs").display());
    let ways = [
        r#"s" deeper" evaluate"#,
        "1 load",
        r#"s" again" r/o open-file throw include-file"#,
    ];
    for forth in systems() {
        forth.check(&hosted, "16");
        for way in ways {
            let source = format!(
                ": deeper 1+ dup 9 < if {way} then 1+ ;
                2 block-ramdrive-init  s\" deeper\" 1 block swap move update  0 deeper ."
            );
            assert_eq!(
                with_storage(&forth, &rooted(folder.root()), &source),
                "18",
                "{way}"
            );
        }
    }
}
