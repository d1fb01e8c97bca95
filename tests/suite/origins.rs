//! Values that are made from addresses and tokens at build time, and machine code that names them.

use forth65::compiler::Optimize;

use crate::support::Forth;

const BOARDS: [&str; 3] = ["py65mon", "w65c265sxb-flash", "searle"];

/// Asserts what `go` prints, built in and standalone.
#[track_caller]
pub fn check_compiled(forth: &Forth, source: &str, expected: &str) {
    let forth = forth.clone().built_with(source);
    forth.check("go", expected);
    for goal in [Optimize::Speed, Optimize::Size, Optimize::None] {
        let output = forth.clone().main("go").optimized(goal).typed("");
        assert_eq!(
            output.trim_end(),
            expected,
            "{}, {goal:?}: {source}",
            forth.board
        );
    }
}

#[track_caller]
pub fn check_every_mode(forth: &Forth, source: &str, expected: &str) {
    forth.check(&format!("{source}\ngo"), expected);
    check_compiled(forth, source, expected);
}

#[track_caller]
fn check(source: &str, expected: &str) {
    for board in BOARDS {
        check_every_mode(&Forth::on(board), source, expected);
    }
}

/// Asserts that the first line of the error has the file, the `line`, and `part`.
#[track_caller]
pub fn check_refused(forth: &Forth, source: &str, line: u32, part: &str) {
    let error = forth.clone().built_with(source).build().err();
    let error = error
        .unwrap_or_else(|| panic!("not refused: {source}"))
        .to_string();
    let first = error.lines().next().unwrap();
    let is_named = first.starts_with(&format!("built.fs:{line}:")) && first.contains(part);
    assert!(is_named, "{source}\n{error}");
}

#[test]
fn a_value_from_two_objects_leads_to_both() {
    check(
        "create a 8 allot  create b 8 allot  a value cur
         : flip  cur [ a b xor ] literal xor to cur ;
         : go  1 cur c! flip 2 cur c!  a c@ . b c@ . ;",
        "1 2",
    );
    check(
        "variable a  variable b  variable p  a b + constant both
         : go  a p ! 1 p @ !  both p @ - p ! 2 p @ !  a @ . b @ . ;",
        "1 2",
    );
    check(
        "create a 1 ,  create between 300 allot  create b 2 ,  b a - constant d  variable p  a p !
         : go  7 p @ d + !  a @ . b @ . ;",
        "1 7",
    );
}

#[test]
fn an_address_survives_aligning_and_splitting() {
    check(
        "create a 600 allot  a 255 + dup 255 and - constant page0  9 page0 c!
         create b 600 allot  8 b 255 + $FF00 and c!
         : go  page0 c@ .  b 255 + dup 255 and - c@ . ;",
        "9 8",
    );
    check(
        "variable v 5 v !  create t v 255 and c, v 8 rshift c,
         variable w 7 w !  create u w 256 /mod swap c, c,
         : go  6 t c@ t 1+ c@ 8 lshift or +! v @ .  1 u @ +! w @ . ;",
        "11 8",
    );
}

#[test]
fn data_need_not_start_with_create() {
    check(
        "variable head  : node,  here head @ , head ! , ;
         1 node,  variable x  2 node,  create y  3 node,
         variable v  here 4 , 5 , constant t  variable buffer 20 allot
         create a 6 , 0 , -2 allot align 7 ,
         : go  head begin @ ?dup while dup cell+ ? repeat
           22 0 do i buffer i + c! loop  t 2@ . .  buffer 21 + c@ .  a 2@ . .
           here 8 , 9 , 2@ . .  10 pad ! pad ? ;",
        "3 2 1 4 5 21 6 7 8 9 10",
    );
}

/// At the prompt, headers lie between the objects.
#[test]
fn a_distance_or_an_empty_object_reaches_over_objects() {
    let programs = [
        "variable a  variable b  create c 300 allot  variable d  here a - constant size
         : go  1 a ! 2 b ! 3 d !  a size erase  a ? b ? d ? ;",
        "create all  variable a  variable b  variable d
         : go  1 a ! 2 b ! 3 d !  6 0 do 0 all i + c! loop  a ? b ? d ? ;",
    ];
    for board in BOARDS {
        for source in programs {
            check_compiled(&Forth::on(board), source, "0 0 0");
        }
    }
}

#[test]
fn tokens_can_be_split_into_bytes() {
    check(
        ": a 1 . ;  : b 2 . ;  : xt,  256 /mod c, c, ;
         create lo ' a 255 and c, ' b 255 and c,  create hi ' a 8 rshift c, ' b 8 rshift c,
         create both ' b xt, ' a xt,
         : go  2 0 do  lo i + c@ hi i + c@ 8 lshift or execute  loop
           4 0 do  both i + count 256 * swap c@ + execute  2 +loop ;",
        "1 2 2 1",
    );
    check(
        r#": text s" hello" ;  text drop dup 255 and constant low  8 rshift constant high
           : go  high 8 lshift low or 5 type ;"#,
        "hello",
    );
}

#[test]
fn the_bytes_of_a_token_join_again() {
    let source = ": a 1 ;  : b 2 ;  create t ' a , ' b ,  create u 4 allot  create w 4 allot
        t u 4 cmove  u w 4 cmove>  create x t c@ c, t 1+ c@ c,
        w cell+ @ execute  x @ execute +  x c@ x 1+ c@ 256 * + execute +
        ' a ' b ' a - + execute +  ' a ' a ' b xor xor execute +  constant sum
        : go  sum .  w 2@ execute . execute . ;";
    for board in BOARDS {
        check_every_mode(&Forth::on(board).with("string"), source, "8 1 2");
    }
}

#[test]
fn the_linker_computes_with_tokens() {
    check(
        ": a 1 . ;  : b 2 . ;  ' b ' a - constant d  ' a ' b xor constant m  ' a value cur
         : relative,  here - , ;  create t ' a relative, ' b relative,
         : go  ['] a d + execute  3 0 do cur execute  cur m xor to cur loop
           2 0 do t i cells + dup @ + execute loop ;",
        "2 1 2 1 1 2",
    );
    check(
        ": a 1 . ;  : b 2 . ;  ' a 12345 * constant m  ' a 2/ constant h  ' a 1 and constant z
         ' b 0 7 um/mod 2constant q  ' b 1000 um* 2constant p
         : go  m ['] a 12345 * = .  h ['] a 2/ = .  z 0= ['] a 1 and 0= = .
           q 7 * + execute  p 1000 um/mod nip execute ;",
        "-1 -1 -1 2 2",
    );
}

#[test]
fn tokens_can_be_told_apart_at_build_time() {
    check(
        ": a ;  : b ;  : truth if 1 else 0 then ;
         create t  ' a 0= ,  ' a truth ,  ' a ' b = ,  ' a ' a = ,  ' a ' b - truth ,  ' a ' b xor 0= ,
         : go  6 0 do t i cells + ? loop ;",
        "0 1 0 -1 1 0",
    );
}

#[test]
fn what_only_the_linker_knows_decides_nothing() {
    let phrases = [
        "' a ' b u<",
        "' a ' b <",
        "' a 0<",
        "' a emit",
        "' a 1 and [if] [then]",
        "' a 1 and test",
        "' a 1 and 0=",
        "' a 3 and allot",
        "' b ' a walk",
        "pad ' a 3 and type",
        "' a 1+ ' b =",
        "' a ' emit catch",
        "' a 2* execute",
    ];
    for phrase in phrases {
        let source = format!(": a ; : b ; : test if then ; : walk do loop ;\n{phrase}");
        check_refused(&Forth::py65mon(), &source, 2, "the address of `");
    }
}

#[test]
fn machine_code_names_only_what_its_bytes_came_from() {
    let forth = Forth::py65mon();
    check_every_mode(&forth, "code f 3 ldy.# dey end-code  : go f 1 . ;", "1");
    let holder = ": a 7 . ;  create t ' a ,\n";
    let programs = [
        "code f  dex dex  t lda 0 sta.zx  t 1+ lda 1 sta.zx end-code  : go f execute ;",
        "code f  dex dex  t 255 and lda.# 0 sta.zx  t 8 rshift lda.# 1 sta.zx end-code
         : go f @ execute ;",
    ];
    for source in programs {
        check_every_mode(&forth, &format!("{holder}{source}"), "7");
    }
    let conventional = "asm g\n dex\n dex\n lda #<t\n sta 0,x\n lda #>t\n sta 1,x\n rts\nend-asm
        asm f\n jmp g\nend-asm\n: go f @ execute ;";
    check_compiled(&forth, &format!("{holder}{conventional}"), "7");
    let string = r#": s s" AB" ;  code f s drop 1+ lda push-a end-code  : go f . ;"#;
    check_every_mode(&forth, string, "66");
}

#[test]
fn a_base_far_from_its_object_brings_in_no_tokens() {
    check(
        ": a 1 . ;  create ops ' a , 300 allot  create t 1 c, 2 c, 3 c,  variable k 302 k !
         : go  1 k +!  303 k @ 2 - do t i 300 - + c@ . loop ;",
        "2 3",
    );
}

#[test]
fn a_word_without_data_is_a_tag_or_a_second_name() {
    check(
        "create red  create green  create nil  create last nil , 2 ,  create first last , 1 ,
         : go  red green = .  first begin dup nil <> while dup cell+ ? @ repeat drop ;",
        "0 1 2",
    );
    // At the prompt, a header lies between them.
    let alias = "create x  create y 4 allot  variable z  y 5 + constant past
        : go  1 y ! 2 x ! y ?  3 z !  1 0 do 1 past i + c! loop z ? ;";
    for board in BOARDS {
        check_compiled(&Forth::on(board), alias, "2 259");
    }
}

#[test]
fn machine_code_that_leaves_its_caller_needs_one() {
    let source = "code bail pla pla end-code\n: f bail 1 . ;\n: go f 2 . ;";
    let forth = Forth::py65mon().main("go");
    check_refused(&forth, source, 2, "machine code of `bail`");
    let unoptimized = forth.optimized(Optimize::None).built_with(source);
    assert_eq!(unoptimized.typed(""), "2 ");
    let kept = source.replace("1 . ;", "1 . ; never-native");
    check_every_mode(&Forth::py65mon(), &kept, "2");
}

#[test]
fn an_unlinked_address_is_printed_or_ordered_with_a_warning() {
    let copy = ": copy >r 2dup u< if r> cmove> else r> cmove then ;";
    for (phrase, warning) in [
        ("text b swap copy", "this orders the address of a string"),
        ("text b swap move  ' text .", "this prints 0 for an address"),
        ("text .s b swap move", "this prints 0 for an address"),
        ("text b swap move  here ' text , 2 dump", "this prints 0"),
    ] {
        let source =
            format!("{copy} : text s\" abc\" ;  create b 3 allot\n{phrase}\n: go b 3 type ;");
        let program = Forth::py65mon().built_with(&source).main("go");
        assert_eq!(program.typed(""), "abc");
        let warned = program.target().built().unwrap().warnings[0].to_string();
        assert!(
            warned.starts_with("built.fs:2:") && warned.contains(warning),
            "{warned}"
        );
    }
}
