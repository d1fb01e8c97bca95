//! Each non-standard word.

use super::{Apple, check};

const STANDARD_WORDS: &str = r#".( .r u.r 2>r 2r> 2r@ :noname again buffer: c" compile, defer defer!
    defer@ erase false hex marker nip pad parse parse-name pick refill restore-input save-input
    source-id to true tuck u> unused value within \ dabs dnegate d. d.r catch throw at-xy key? page
    .s ? words bye state blank"#;

#[test]
fn the_promised_parts_of_the_other_word_sets_are_in() {
    let screen = Apple::new().quiet().screen("words\n").to_lowercase();
    let listed: Vec<&str> = screen.split_whitespace().collect();
    for name in STANDARD_WORDS.split_whitespace() {
        assert!(listed.contains(&name), "{name}");
    }
}

#[test]
fn stack_and_system_words() {
    check(&[
        ("1 2 3 -rot . . .", "2 1 3"),
        (": t 1 >r 2 >r rdrop r> . ; t", "1"),
        (
            ": t ; last 3 + 1 type :noname ; drop last 3 + c@ emit",
            "TT",
        ),
        ("1 2 0sp depth .", "0"),
        ("1 : t abort! 2 . ;\ndepth . state @ . t", "0 0 t? Msg #-13"),
        ("hex 1 : t ; cold\ndepth . #10 . t", "0 10 t? Msg #-13"),
        ("unused . create t 99 allot cold\nunused .", &{
            let free = Apple::new().quiet().screen("unused .\n");
            format!("{free}{}", free.trim_end())
        }),
        ("maxlen .", "250"),
        (
            "hex fbuff . fbuff2 . fbuff3 . catbuff .",
            "800 C00 1000 1A02",
        ),
        ("hex 11 message #10 .", "Msg #17 A"),
    ]);
}

#[test]
fn arithmetic_words() {
    check(&[
        (
            "-7 2 s/rem . . -7 2 f/mod . . 7 2 f/mod . .",
            "-3 -1 -4 1 3 1",
        ),
        ("-7. 2 m/mod . .", "-4 1"),
        ("-1 2 2s>d d. d.", "2 -1"),
        ("1000003. 10 uml/mod d. .", "100000 3"),
        ("4 1 u% . 3 1 u% . 50000 40000 u% .", "25 34 80"),
        ("1000000. 250000. 3u% .", "25"),
    ]);
}

#[test]
fn counted_string_words() {
    let on = |text: &str, action: &str| format!("s\" {text}\" pad place pad {action} pad cstype");
    check(&[
        (&on("Ab", "drop"), "Ab"),
        (&on("ab", "char c cs+"), "abc"),
        (&on("ab", "c\" cd\" cs+cs"), "abcd"),
        (&on("ab", "pad cs+cs"), "abab"),
        (&on("/a", "cs+/ pad cs+/"), "/a/"),
        (&on("", "cs+/"), "/"),
        (&on("/a/b/c", "cs/-"), "/a/b/"),
        (&on("/a/b/", "cs/-"), "/a/"),
        (&on("/", "cs/- depth ."), "0"),
        (&on("abc", "cs/- pad c@ ."), "0"),
        (&on("ab", "c\" xyz\" swap csmove"), "xyz"),
        ("c\" Config\" build_local cstype", "/host/Config"),
    ]);
}

#[test]
fn words_that_print_through_davex() {
    check(&[
        ("4 .ftype 46 .ftype", "txtp8c"),
        ("$21 .access", "r    B"),
        ("$E0 .sd", ".62"),
        ("$14 .ver", "v1.4"),
        ("$C79F .date", "31-Dec-99"),
        ("$173B .time", "11:59 PM"),
        ("hex FFFFFF. x3u.", "16777215"),
        ("$46 .p8_err", "\n*** ProDOS error: file not found"),
        ("bell", "\x07"),
        ("9 htab 42 emit 0 htab 42 emit", "\x1b[10G*\x1b[1G*"),
        ("4 vtab", "\x1b[5d"),
        ("2 3 at-xy 42 emit page", "\x1b[4d\x1b[3G*\x1b[2J\x1b[H"),
    ]);
}

#[test]
fn words_that_ask_davex() {
    check(&[
        (
            "hex 0 xinfo . . . 1 xinfo . . u. 9 xinfo . depth .",
            "-1 0 1400 -1 3 BA00 0 0",
        ),
        ("$4E @ iopoll $4E @ - .", "-1"),
        (
            "redirect? . -redirect redirect? . +redirect redirect? .",
            "1 0 1",
        ),
        ("95 xkey . key .\nAz", "65 122"),
        ("y/n . y/n .\nYxn", "? (y/n) y\n-1 ? (y/n) \x07n\n0"),
        (
            "char y y/n2 . char N y/n2 .\n  ",
            "? (y/n) y\n-1 ? (y/n) n\n0",
        ),
    ]);
    let mut apple = Apple::new().quiet();
    apple.davex().output_redirected = true;
    assert!(!apple.davex().dirty);
    assert_eq!(apple.screen("dirty redirect? .\n"), "3 ");
    assert!(apple.davex().dirty);
}

#[test]
fn wait_heeds_space_and_escape() {
    let answer = |keys: &str| Apple::new().screen(&format!("wait? .\n{keys}"));
    assert!(answer("").ends_with("wait? .\n0  OK\n"));
    assert!(answer("\x1b").ends_with("wait? .\n\n-1  OK\n"));
    assert!(answer(" ").ends_with("wait? .\n"));
    assert!(answer(" x").ends_with("wait? .\n0  OK\n"));
}

const LISTING: &str = "
    : .name ( entry -- )  count 15 and type ;
    : .entries ( -- )  begin dir+ ?dup while  dup .name space 16 + c@ .ftype cr  repeat dir> ;
";

#[test]
fn directories_nest() {
    let mut apple = Apple::new().quiet().with_file("top/B.fs", "1");
    apple = apple
        .with_file("top/a/deep", "\0")
        .with_file("top/not-prodos", "");
    let mut screen = |source: &str| apple.screen(&format!("{source}\n"));
    screen(LISTING);
    assert_eq!(screen("c\" /host/top\" <dir .entries"), "a dir\nb.fs txt\n");
    assert_eq!(
        screen("c\" top\" <dir dir+ catbuff = . c\" a\" <<dir .entries .entries"),
        "-1 deep bin\nb.fs txt\n"
    );
    assert_eq!(
        screen("c\" top\" <dir hex c\" x\" ' <<dir catch u. drop .entries"),
        "FE46 a dir\nb.fs txt\n"
    );
    for (path, code) in [("absent", "FE46 "), ("top/b.fs", "FE97 "), ("/x", "FE45 ")] {
        assert_eq!(screen(&format!("c\" {path}\" ' <dir catch u. drop")), code);
    }
}

#[test]
fn too_few_or_too_many_levels_throw() {
    check(&[
        ("hex ' dir+ catch u. ' dir> catch u.", "FE43 FE43"),
        (
            ": t 99 0 do c\" /host\" <dir loop ; ' t catch hex u. dir> dir+ .",
            "FE98 0",
        ),
        ("c\" /host\" <<dir dir+ . dir>", "0"),
    ]);
}

#[test]
fn mli_calls_prodos_and_throws_its_errors() {
    let volumes =
        "create list 2 c, 0 c, fbuff ,  197 list mli  fbuff c@ .sd fbuff count 15 and type";
    check(&[
        (volumes, ".71HOST"),
        ("create list 1 c, 5 c, $CC list ' mli catch hex u.", "FE43"),
        (
            "0 pad mli",
            "mli? Msg #-511 \n*** ProDOS error: bad ProDOS call",
        ),
    ]);
}
