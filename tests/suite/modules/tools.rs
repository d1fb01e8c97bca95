use super::{assert_has, full_systems};
use crate::support::Forth;

#[test]
fn see_shows_header_bytes_and_plain_calls() {
    for forth in full_systems() {
        let shown = forth.output("0 nc-limit !  : aaa 0 drop ;  see aaa");
        for part in [
            "nt: ",
            "xt: ",
            "IM 0",
            "size (decimal): 6 ",
            "jsr      0\n",
            "jsr      drop\n",
        ] {
            assert_has(&shown, part);
        }
    }
}

#[test]
fn see_names_variables_and_shows_strings_as_text() {
    let source = "variable v  create a 9 allot  : t v @ a 4 + ! base @ .\" hello\" cr ;  see t";
    let shown = Forth::py65mon().output(source);
    for part in [" v\n", " v+1", " a+4", " base\n", "text: hello\n", " cr\n"] {
        assert_has(&shown, part);
    }
    assert!(!shown.contains("???"), "{shown}");
}

#[test]
fn see_names_every_call_and_goes_on_after_does() {
    let source = r#"5 value v  defer d  1 2 2constant pair  marker m  variable count
        : t d abort" x" postpone dup recurse 1+ ;  : maker create does> drop count @ ;  maker made
        see v see d see pair see m see t"#;
    for forth in full_systems() {
        let shown = forth.output(source);
        let is_bare = |line: &str| {
            ["jsr", "jmp"]
                .iter()
                .any(|it| line.trim_end().ends_with(it))
        };
        assert!(!shown.lines().any(is_bare), "{shown}");
        for word in ["maker", "made"] {
            let all = forth.output(&format!("{source} .( next) see {word}"));
            assert_has(&all[shown.len()..], " count\n");
        }
    }
}

#[test]
fn see_does_not_disassemble_bytecode() {
    for forth in full_systems() {
        let shown = forth.output("see words");
        assert!(shown.trim_end().ends_with("bytecode follows"), "{shown}");
    }
}

#[test]
fn dump_prints_rows_of_two_groups() {
    let row = "6000  41 41 41 41 41 41 41 41  41 41                    AAAAAAAA AA";
    Forth::py65mon().check("$6000 10 65 fill  $6000 10 dump", &format!("\n{row}"));
}

#[test]
fn conditional_compilation_nests_and_spans_lines() {
    let source = "0 [if] 1 . -1 [IF] 2 .\n[else] 3 . [then]\n[else] 4 . [then]
        [defined] dup . [undefined] dup .";
    for forth in Forth::machines().map(|forth| forth.with("tools")) {
        forth.check(source, "4 -1 0");
        assert_has(&forth.error("0 [if] 1"), "unbalanced");
    }
}

#[test]
fn a_synonym_is_the_same_word() {
    let source = "5 value v  synonym w v  synonym push >r  synonym when if
        : t 9 to w  1 push r> when v . then ;  t  ' w ' v = .";
    full_systems().for_each(|forth| forth.check(source, "9 -1"));
}

#[test]
fn forget_takes_back_the_space_but_no_word_of_the_system() {
    for forth in full_systems() {
        forth.check(
            ": a 1 ;  here : a 2 ; : b ;  forget a  here = . a . [defined] b .",
            "-1 1 0",
        );
        assert_has(&forth.error("forget dup"), "wrong kind");
    }
}

#[test]
fn cells_go_to_the_return_stack_and_back_in_order() {
    let source = ": t n>r 9 . nr> ;  1 2 3 3 t . . . .  0 t .";
    full_systems().for_each(|forth| forth.check(source, "9 3 3 2 1 9 0"));
}

#[test]
fn a_postponed_word_compiles_whatever_the_state() {
    let source = r#"0 value v  : text postpone s" ;  : put postpone to ;
        : t [ text ab" ] type 7 [ put v ] ;  t v ."#;
    for forth in Forth::machines() {
        forth.with("tools").check(source, "ab7");
    }
}

#[test]
fn words_are_traversed_newest_first() {
    let source = ": show name>string type space true ;  wordlist dup set-current  : a ; : b ;
        ' show swap traverse-wordlist";
    full_systems().for_each(|forth| forth.check(source, "b a"));
}

#[test]
fn environment_answers_are_true() {
    let source = r#": ask parse-name environment? 0= abort" unknown" ;
        ask MAX-N dup . 1+ 0< .  ask max-ud ud.  ask floored .  ask block-ext .
        s" locals" environment? .  s" floating" environment? .
        : fill-hold <# 0 do bl hold loop ;  ask /hold dup fill-hold 1+ ' fill-hold catch ."#;
    full_systems().for_each(|forth| forth.check(source, "32767 -1 4294967295 0 -1 0 0 -17"));
}
