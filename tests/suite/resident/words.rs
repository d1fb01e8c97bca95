//! The standard words, on every board.

use crate::support::Forth;
use forth65::compiler::ir::Known;

/// Each setting of the compiler that a machine has.
pub fn settings(forth: &Forth) -> &'static [&'static str] {
    match forth.target().value(Known::NcLimit) {
        Some(_) => &["", "0 nc-limit !", "true uf-strip !", "200 nc-limit !"],
        None => &[""],
    }
}

fn check_everywhere(cases: &[(&str, &str)]) {
    for forth in Forth::boards() {
        let forth = forth.with("core-ext,double,exception");
        for (source, expected) in cases {
            forth.check(source, expected);
        }
    }
}

#[test]
fn what_other_forths_got_wrong() {
    for forth in Forth::boards() {
        let forth = forth.with("core-ext,double,exception");
        for setting in settings(&forth) {
            for row in include_str!("cases.tsv").lines().skip(1) {
                let [_kind, source, expected] = row.split('\t').collect::<Vec<_>>()[..] else {
                    panic!("bad row: {row}");
                };
                forth.check(
                    &format!("{setting}\n{}", source.replace('⏎', "\n")),
                    expected,
                );
            }
        }
    }
}

#[test]
fn numbers() {
    check_everywhere(&[
        (
            "$ff . #-12 . %101 . 'a' . hex Ff decimal .",
            "255 -12 5 97 255",
        ),
        ("1. . . -2. d. $10000. d.", "0 1 -2 65536"),
        (r#": t 0. s" 12-" >number nip . d. ; t"#, "1 12"),
        (
            r#": t 0. s" zZ{" 36 base ! >number decimal nip . d. ; t"#,
            "1 1295",
        ),
        ("-5 4 .r 65535 7 u.r -70000. 8 d.r", "  -5  65535  -70000"),
        (r#": t 5. <# # s" ab" holds #s #> type ; t"#, "0ab5"),
    ]);
    for forth in Forth::machines() {
        for token in ["-", "1.2", "$", "12a", "-.", "'ab'", "1-2"] {
            let error = forth.error(&format!(": t ; 1 2 {token}x"));
            assert!(error.contains(token), "{token}: {error}");
        }
    }
}

#[test]
fn doubles() {
    check_everywhere(&[
        ("65535. 1. d+ d. 1. 2. d- d. 5. -7 m+ d.", "65536 -1 -2"),
        ("-1. 1. d< . -1. 1. du< . 3. 3. d= . 0. d0= .", "-1 0 -1 -1"),
        ("-3. d2/ d. 40000. d2* d. -4. dabs d.", "-2 80000 4"),
        (
            "2000000. 3000 -1000 m*/ d. 1. 2. dmax d. 1. 2. dmin d.",
            "-6000000 2 1",
        ),
        (
            "1. 2value v : s to v ; 70000. s v d. 3. 2constant c c d.",
            "70000 3",
        ),
    ]);
}

#[test]
fn defining_words() {
    check_everywhere(&[
        (
            ": arr create cells allot does> swap cells + ; 3 arr a : t 7 2 a ! 2 a @ ; t .",
            "7",
        ),
        (
            ": two create does> 1+ does> 2 + ; two x x ' x >body - . x ' x >body - .",
            "1 2",
        ),
        ("5 value v : t v 1+ to v ; t t v .", "7"),
        (
            "defer d : t d ; ' + is d 1 2 t . action-of d ' + = .",
            "3 -1",
        ),
        (": a 1 ; here marker m : a 2 ; a . m a . here = .", "2 1 -1"),
        (":noname 3 * ; 4 swap execute .", "12"),
        (
            ": twice postpone dup postpone + ; immediate : t twice ; 4 t .",
            "8",
        ),
    ]);
}

#[test]
fn control_structures() {
    check_everywhere(&[
        (
            ": t case 1 of 10 endof 2 of 20 endof 0 swap endcase ; 1 t . 2 t . 3 t .",
            "10 20 0",
        ),
        (
            ": t 3 0 do 3 0 do i j = if leave then j . loop loop ; t",
            "1 2 2",
        ),
        (": t -32768 32766 do i . loop ; t", "32766 32767"),
        (": t 0 -1 0 do 1+ 16384 +loop ; t .", "4"),
        (
            ": t begin dup while dup 3 <> while 1- repeat 100 + then ; 5 t . 2 t .",
            "103 0",
        ),
        (": t 1 2 2>r 2r@ 2r> . . . . ; t", "2 1 2 1"),
    ]);
}

#[test]
fn exceptions() {
    check_everywhere(&[
        (": a 1 2 7 throw ; : t 9 ['] a catch . . ; t", "7 9"),
        (r#": a s" nonsense" evaluate ; ' a catch . 5 ."#, "-13 5"),
        (r#": a 1 abort" no" ; ' a catch ."#, "-2"),
        (
            ": a 9 0 do i 2 = throw loop ; : t 3 0 do ['] a catch drop i . loop ; t",
            "0 1 2",
        ),
    ]);
}

#[test]
fn strings_and_input() {
    check_everywhere(&[
        (r#": t s\" a\tb\x41\"\\" type ; t"#, "a\tbA\"\\"),
        (r#": t c" hi" count type ; t"#, "hi"),
        (r#"s" one" s" two" type type"#, "twoone"),
        (
            ": t bl word count type [char] , parse type ; t   ab cd, 1 .",
            "abcd1",
        ),
        (
            "variable n : again? n @ 0= if 1 n ! restore-input . then ; save-input 7 . again?",
            "7 0 7",
        ),
    ]);
}
