//! Delimiters and bases beyond the usual ones mean the same on every machine.

use crate::support::Forth;

fn systems() -> impl Iterator<Item = Forth> {
    Forth::machines().chain([Forth::py65mon().without("optimizer")])
}

#[test]
fn a_delimiter_is_a_whole_cell() {
    let source = r#"
        : p parse nip . source nip >in ! ;  : w word c@ . source nip >in ! ;
        : try ( xt char -- )  swap execute ;
        : t s\" try  a\tb\xFF\x00 c" evaluate ;
    "#;
    // The text is ` a`, a tab, `b`, the bytes 255 and 0, and ` c`.
    let lengths = [
        ("-1", "8 8"),
        ("-32768", "8 8"),
        ("256", "8 8"),
        ("288", "8 8"),
        ("354", "8 8"),
        ("-158", "8 8"),
        ("98", "3 3"),
        ("9", "2 2"),
        ("255", "4 4"),
        ("0", "5 5"),
    ];
    let davex = Forth::on("davex-roomy").with("core-ext");
    for forth in systems().chain([davex]) {
        for (delimiter, expected) in lengths {
            let calls = format!("' p {delimiter} t  ' w {delimiter} t");
            forth.check(&format!("{source} {calls}"), expected);
        }
    }
    for forth in systems() {
        forth.check(&format!("{source} ' p bl t  ' w bl t"), "0 1");
    }
}

#[test]
fn a_base_is_a_whole_cell() {
    let source = r#"
        : digit ( ud base -- )  base ! <# # 2dup #> decimal drop c@ . d. ;
        : read ( base -- )  base ! 0. s" 12z-" >number decimal nip . d. ;
    "#;
    for forth in systems() {
        for (calls, expected) in [
            ("70001. 1000 digit", "49 70"),
            ("522. 256 digit", "65 2"),
            ("1000 read", "1 1002035"),
            ("256 read", "1 66083"),
            ("266 read", "1 71323"),
        ] {
            forth.check(&format!("{source} {calls}"), expected);
        }
    }
}
