//! The implementation-defined options and ambiguous conditions of `docs/davex.md`.

use super::{Apple, check};
use crate::support::Forth;

#[test]
fn division_is_floored_until_it_is_redirected() {
    let all = "-7 2 / . -7 2 mod . -7 1 2 */ .";
    check(&[
        (all, "-4 1 -4"),
        (&format!("' s/rem ' /mod defer! {all}"), "-3 -1 -4"),
        (&format!("' sm/rem ' m/mod defer! {all}"), "-4 1 -3"),
        (&format!("' s/rem to /mod cold\n{all}"), "-4 1 -4"),
        (": mine 2drop 1 2 ; ' mine ' /mod defer! 9 9 / .", "2"),
        ("' /mod defer@ ' f/mod = .", "-1"),
    ]);
}

#[test]
fn a_stray_cell_is_no_control_structure() {
    for body in [
        "3 0 do literal loop",
        "if [ drop 5 ] then",
        "begin [ 7 ] again",
    ] {
        let error = Forth::on("davex").error(&format!(": t {body} ;"));
        assert!(
            error.contains("nbalanced") || error.contains("-22"),
            "{body}: {error}"
        );
    }
}

#[test]
fn runaway_recursion_throws() {
    check(&[(": deep 1+ recurse ; 0 ' deep catch . drop", "-5")]);
}

#[test]
fn triple_precision_rounds_as_m_mod_does() {
    let source = "5. -7 11 m*/ d. -22. 1 11 m*/ d. ' sm/rem to m/mod 5. -7 11 m*/ d.";
    Forth::on("davex").with("double").check(source, "-4 -2 -3");
}

#[test]
fn faults_throw_their_codes() {
    for (body, code) in [
        ("begin 1 again", -3),
        ("1 begin dup again", -3),
        ("begin drop again", -4),
        ("1 +", -4),
        ("1 1 pick", -4),
        ("1 0 mod", -10),
        ("0 1 1 um/mod", -11),
        ("32768. 1 sm/rem", -11),
        ("-65537. 2 fm/mod", -11),
        ("s\" if\" evaluate", -14),
        ("s\" 1 >r\" evaluate", -14),
        (
            "s\" bl word 12345678901234567890123456789012345\" evaluate",
            -18,
        ),
        ("s\" : abcdefghijklmnopq ;\" evaluate", -19),
        ("s\" defer d d\" evaluate", -21),
        ("s\" : x begin ;\" evaluate", -22),
        ("s\" : x begin loop ;\" evaluate", -22),
        ("s\" : x then ;\" evaluate", -22),
        ("s\" 1 to bl\" evaluate", -31),
        ("s\" : x does> ; defer d x\" evaluate", -31),
        ("s\" : x ; ' dup ' x defer!\" evaluate", -32),
        ("unused 1+ allot", -8),
    ] {
        check(&[(&format!(": t {body} ; ' t catch ."), &code.to_string())]);
    }
}

#[test]
fn an_uncaught_exception_goes_to_message_and_forgets_the_definition() {
    check(&[
        (
            "variable h here h ! : t oops\nhere h @ - . t",
            "oops? Msg #-13 \n0 t? Msg #-13",
        ),
        (": t create does> oops\nt", "oops? Msg #-13 \nt? Msg #-13"),
        (
            ":noname .\" no\" . ; ' message defer! 7 throw",
            "throw? no7",
        ),
        ("' throw ' message defer! 7 throw\n1 .", "throw? 1"),
        (": t 1 abort\" why\" ; t\nabort", "why"),
    ]);
}

#[test]
fn the_prompt_tells_the_state() {
    let screen = Apple::new().screen(": t\n;\n");
    let (banner, rest) = screen.split_once('\n').unwrap();
    assert!(banner.starts_with("forth65 "));
    assert_eq!(rest, ": t\n [OK]\n;\n OK\n");
}

#[test]
fn state_counts_and_does_reveals() {
    check(&[
        (
            ": s state @ . ; immediate : t s does> s [ s ] s ; : u s ;",
            "1 2 0 2 1",
        ),
        (
            ": d postpone does> ; : t create [ d state @ . ] drop 7 ; t x x .",
            "0 7",
        ),
        (": t does> [ ' t last 4 + = . ] ;", "-1"),
        (
            ": t 1 ; : t t [ last 2 + c@ . ] ; t . last 2 + c@ .",
            "145 1 129",
        ),
        (": t if [ depth . ] begin [ depth . ] again then ;", "1 2"),
    ]);
}

#[test]
fn to_changes_any_body() {
    check(&[
        ("1 constant c : t c ; 2 to c t .", "2"),
        ("1 value v : t to v ; 300 t v .", "300"),
        (": t 1 ; 2 to t t .", "2"),
        (
            "defer d ' dup to d 1 d + . ' d c@ . ' d >body ' d - .",
            "2 76 1",
        ),
    ]);
}

#[test]
fn buffers_are_where_the_manual_says() {
    check(&[
        (
            "hex s\" a\" drop . c\" b\" . s\" c\" drop .",
            "1000 1100 1000",
        ),
        ("s\" a\" c\" b\" count type type", "ba"),
        (": t c\" ab\" ; char x t 1+ c! t count type", "xb"),
        ("pad here - . bl word x here - .", "51 16"),
        (
            "unused allot -1. <# 2 base ! #s #> nip decimal . unused .",
            "32 0",
        ),
        ("s\" max-n\" environment? .", "0"),
    ]);
}

#[test]
fn long_text_leaves_pad_alone() {
    let text = "x".repeat(99);
    let source = format!(r#"pad 3 65 fill s\" {text}" nip . pad 3 type"#);
    Forth::on("davex").with("core-ext").check(&source, "99 AAA");
}

#[test]
fn printing_leaves_a_full_heap_alone() {
    let source = ": t unused -2 and 2 - dup allocate throw swap  2dup 7 fill  12345 .
        over + over do i c@ 7 <> abort\" spoiled\" loop free . ; t";
    Forth::on("davex").with("memory").check(source, "12345 0");
}

#[test]
fn parsing_and_digits() {
    check(&[
        ("parse-name a\ttype bl parse a\tb nip .", "a3"),
        ("62 base ! a Z z decimal . . .", "61 35 36"),
        ("35 36 61 62 base ! . . .", "z a Z"),
        (
            ": abcdefghijklmnop 1 ; AbCdEfGhIjKlMnOp . abcdefghijklmno",
            "1 abcdefghijklmno? Msg #-13",
        ),
    ]);
}

#[test]
fn accept_keeps_to_its_limit_and_to_the_line_being_interpreted() {
    check(&[(
        "pad 9 erase pad 3 accept . pad 3 type pad 3 + c@ .\nabcdef",
        "3 abc0",
    )]);
}
