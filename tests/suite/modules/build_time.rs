//! The modules' words in files that are compiled ahead of time.

use super::assert_has;
use crate::origins::{check_every_mode, check_refused};
use crate::support::Forth;

const BOARDS: [&str; 3] = ["py65mon", "w65c265sxb-flash", "searle"];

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

#[test]
fn the_heap_goes_into_the_image() {
    let source = ": seven 7 ;  : take allocate throw ;
        100 take constant a  10 take constant gone  4 take constant b  gone free throw
        5 a !  ' seven a cell+ !  a b !
        : go  b @ dup ? cell+ @ execute .
          8 take dup gone 10 bounds swap within .  6 swap !  300 take 300 -1 fill
          here 9 , ?  a 200 resize . dup ? free .  b free .  b free 0= . ;";
    for board in BOARDS {
        let forth = Forth::on(board).without("editor").with("memory,tali");
        let forth = forth.without("assembler");
        check_every_mode(&forth, source, "5 7 -1 9 0 5 0 0 0");
        check_every_mode(
            &forth,
            "2 allocate throw constant h  4 h !  : go h ? 5 h ! h ? ;",
            "4 5",
        );
    }
}

#[test]
fn a_marker_gives_back_data_space() {
    let source = ": a ;  create t 1 ,  marker m  create u ' a , 2 ,  variable v  m  3 ,
        variable w  forget w  4 ,  : go  t 2@ . .  t 4 + ? ;";
    for board in BOARDS {
        check_every_mode(&Forth::on(board), source, "1 3 4");
    }
    let source =
        "create t 1 ,  marker m  code c end-code  m  2 ,  code c end-code  : go c t 2@ . . ;";
    Forth::on("searle").built_with(source).check("go", "1 2");
}

#[test]
fn build_time_leaves_the_prompt_able_to_compile() {
    let source = ": ?again 0 cs-pick postpone until ; immediate  : t begin 1 ?again 1 until ;";
    for forth in Forth::machines() {
        forth
            .with("tools")
            .built_with(source)
            .check(": u t 1 . ; u", "1");
    }
}

#[test]
fn the_error_names_the_word_that_the_user_wrote() {
    let refused = [
        (
            ": ask pad 9 accept ;\n' ask catch",
            "`accept` cannot run at build time",
        ),
        (
            "\n$9000 9 erase",
            "`erase` cannot run at build time: the address $9000",
        ),
        (
            ": t\n[ 2 allot ] ;",
            "`allot` cannot run at build time: data",
        ),
        (
            ": t ahead\n[ here 5 , ] then ;",
            "`,` cannot run at build time: data",
        ),
    ];
    for (source, part) in refused {
        check_refused(&Forth::py65mon(), source, 2, part);
    }
}

#[test]
fn inline_code_keeps_no_state_across_forth_code() {
    let on_both = [
        "[ 7 lda.# pha ] 42 emit [ pla push-a ]",
        "[ php sei ] 1 . [ plp ]",
        "5 >r [ pla ] 1 .",
        "[ 3 lda.# begin, pha dec.a eq? until, ] 1 .",
        "[ eq? if, ] 1 . [ then, ]",
        "[ --> ] 1 . [ <b bne ]",
        "[ 1 label <b beq ] 1 . [ 1 label: ]",
        "[ 1 label: ] 1 . [ 1 label jmp ]",
        "[ 3 bne ] 1 .",
        "[ 7 lda.# ] 1 . [ push-a ]",
        "[ sec ] 1 . [ 0 lda.# 0 adc.# push-a ]",
        "[ sed ] 1+ [ cld ]",
        "[ phx tsx $103 lda.x plx ] 1 .",
        "[ $80 ldx.z txs ] 1 .",
    ];
    let programs = BOARDS[..2]
        .iter()
        .flat_map(|board| on_both.map(|body| (*board, body)));
    for (board, body) in programs.chain([("w65c265sxb-flash", "[ 1 lda.s ] 1 .")]) {
        let source = format!("assembler-wordlist >order\n: go {body} ;");
        check_refused(
            &Forth::on(board).with("assembler"),
            &source,
            2,
            "machine code",
        );
    }
}

#[test]
fn inline_code_may_use_the_stack_by_itself() {
    let source = "assembler-wordlist >order
        : go  [ 7 lda.# pha php plp pla push-a ] .
          [ 8 lda.# pha phx tsx $102 lda.x plx ply push-a ] .
          [ 2 ldy.# begin, phy dey eq? until,  2 ldy.# begin, pla dey eq? until, push-a ] . ;
        previous";
    check_every_mode(&Forth::py65mon(), source, "7 8 2");
}

#[test]
fn the_heap_goes_into_an_image_that_shares_its_ram() {
    let source = ": node  4 allocate throw tuck cell+ ! tuck ! ;  0 1 node 2 node value list
        : go  list 3 node begin ?dup while dup cell+ ? dup @ swap free . repeat ;";
    for board in ["w65c265sxb", "davex", "davex-roomy"] {
        check_every_mode(&Forth::on(board).with("memory"), source, "3 0 2 0 1 0");
    }
}

/// The real stack and spilled values take their room after the heap has its own.
#[test]
fn the_heap_keeps_clear_of_the_back_ends_buffers() {
    let source = "8 allocate throw constant h  1 h !  variable n
        : sum  0 begin depth 1 > while + repeat ;
        : go  9 n !  n @ 0 do i loop  20 allocate throw 20 -1 fill  here 300 -1 fill
          sum .  h ?  h free . ;";
    for board in ["py65mon", "w65c265sxb-flash", "searle", "davex-roomy"] {
        let forth = Forth::on(board).built_with(source).main("go");
        assert_eq!(forth.typed("").trim_end(), "36 1 0", "{board}");
    }
}
