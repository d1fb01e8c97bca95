//! The prompt of the 65c02 system, character by character.

use crate::support::Forth;

/// The screen without the banner.
fn typed(keys: &str) -> String {
    let screen = Forth::py65mon().typed(keys);
    screen.split_once('\n').unwrap().1.into()
}

#[test]
fn prompts_are_talis() {
    assert_eq!(typed("\n"), "  ok\n");
    assert_eq!(typed("4 5 .s\n"), "4 5 .s <2> 4 5  ok\n");
    assert_eq!(typed(": sq dup *\n;\n"), ": sq dup *  compiled\n;  ok\n");
    assert_eq!(typed(": dup ;\n"), ": dup ; redefined dup  ok\n");
    assert_eq!(
        typed(": t 1 abort\" boom\" ; t\n"),
        ": t 1 abort\" boom\" ; t boom\n"
    );
    assert_eq!(typed("1 abort\ndepth .\n"), "1 abort depth . 0  ok\n");
    assert_eq!(typed("1 quit 2\ndepth .\n"), "1 quit 2 depth . 1  ok\n");
}

#[test]
fn each_kind_of_line_end_ends_one_line() {
    for end in ["\r", "\n", "\r\n"] {
        assert_eq!(
            typed(&format!("1 .{end}{end}2 .{end}"))
                .matches("ok")
                .count(),
            3
        );
    }
    assert!(typed("key .\r\nA").ends_with("65  ok\n"));
}

#[test]
fn backspace_and_delete_rub_out() {
    assert!(typed("\x08 12\x083\x7f4 .\n").ends_with(" 14  ok\n"));
}

#[test]
fn earlier_lines_come_back() {
    assert!(typed("1 .\n2 .\n\x10\x10\x10\x0e 3 .\n").ends_with("2 3  ok\n"));
    let long_lines: String = (0..20).map(|n| format!("{n:>200} .\n")).collect();
    assert!(typed(&format!("{long_lines}\x10\x10\x10\n")).ends_with(" 17  ok\n"));
    // Past the oldest line that is whole, it stays there.
    let screen = typed(&format!("{long_lines}{}\n", "\x10".repeat(9)));
    assert!(
        screen.ends_with(" 15  ok\n") || screen.ends_with(" 16  ok\n"),
        "{screen}"
    );
}

#[test]
fn cold_forgets_everything() {
    let screen = typed(": t ; hex 1 cold\ndepth . base @ . t\n");
    assert!(
        screen.contains("forth65") && screen.contains("0 10 >t< Undefined"),
        "{screen}"
    );
}

#[test]
fn an_open_string_ends_with_a_typed_line_but_goes_on_in_a_file() {
    let forth = Forth::py65mon();
    let screen = forth.typed("s\" one\ntype\n: t .\" two\n; t\n");
    assert!(
        screen.contains("type one ok") && screen.contains("; t two ok"),
        "{screen}"
    );
    forth.check("s\" one\ntwo\" type", "onetwo");
}
