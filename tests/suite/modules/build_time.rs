//! The modules' words in files that are compiled ahead of time.

use super::assert_has;
use crate::support::Forth;

#[test]
fn word_lists_structures_and_tools_work_at_build_time() {
    let source = r#"
        begin-structure point  field: x  field: y  end-structure
        wordlist constant hidden  hidden >order definitions
        : dup 7 ;  : seven dup ;  previous definitions
        s" seven" hidden search-wordlist drop constant found
        synonym twin dup
        s" named" ' variable execute-parsing  3 named !
        : kept 1 ;  marker undo  : kept 2 ;  : lost ;  undo
        s" kept" find-name name>int execute constant first
        : ?again 0 cs-pick postpone until ; immediate
        : down begin 1- dup 3 < ?again dup . dup 0= until drop ;
        : go  point . 10 y . found execute . 4 twin + . named ? first . 5 down ;
    "#;
    let forth = Forth::py65mon()
        .with("facility")
        .without("assembler,editor")
        .built_with(source);
    forth.check("go", "4 12 7 8 3 1 2 1 0");
    forth.check(
        "kept . [defined] lost . [defined] seven .  hidden >order seven . wordlist .",
        "1 0 0 7 5",
    );
}

#[test]
fn a_missing_module_is_named() {
    let error = Forth::py65mon()
        .minimal()
        .built_with(": t {: a :} ;")
        .build()
        .err()
        .unwrap();
    assert_has(&error.to_string(), "`--with locals` adds `{:`");
}

#[test]
fn inline_code_may_leave_its_word_only_at_the_end() {
    let build = |body: &str| {
        Forth::py65mon().built_with(&format!("assembler-wordlist >order : t {body} ; previous"))
    };
    build("5 [ ' . jmp ]").check("t", "5");
    assert_has(
        &build("[ rts ] 5").build().err().unwrap().to_string(),
        "must end its word",
    );
}

#[test]
fn word_skips_its_delimiters_at_build_time() {
    let source = "bl word   abc c@ constant spaced  char , word ,,de, c@ constant commas";
    for forth in Forth::machines() {
        forth.built_with(source).check("spaced . commas .", "3 2");
    }
}
