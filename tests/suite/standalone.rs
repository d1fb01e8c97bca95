//! Standalone programs: this Forth gives this output, on each CPU and at each `--opt`.

use forth65::compiler::Optimize;
use forth65::workbench::Script;

use crate::command::Folder;
use crate::support::{Forth, Run};

/// One board for each back end.
pub const BOARDS: [&str; 3] = ["py65mon", "searle", "w65c265sxb"];
pub const GOALS: [Optimize; 3] = [Optimize::Speed, Optimize::Size, Optimize::None];

fn program(board: &str, source: &str) -> Forth {
    Forth::on(board).built_with(source).main("main")
}

#[track_caller]
fn run(forth: &Forth, keys: &str) -> Run {
    forth
        .run_once(Script::default(), keys)
        .unwrap_or_else(|error| panic!("{}: {error}", forth.board))
}

#[track_caller]
fn check_on(boards: &[&str], source: &str, expected: &str) {
    for (board, goal) in boards
        .iter()
        .flat_map(|board| GOALS.map(|goal| (board, goal)))
    {
        let Run { output, error, .. } = run(&program(board, source).optimized(goal), "Ab cd\n");
        assert_eq!(
            (output.trim_end(), error.map(|error| error.message)),
            (expected, None),
            "{board}, {goal:?}"
        );
    }
}

#[track_caller]
fn check(source: &str, expected: &str) {
    check_on(&BOARDS, source, expected);
}

fn refusal(source: &str) -> String {
    program("py65mon", source)
        .build()
        .err()
        .expect("a refusal")
        .to_string()
}

fn listing(source: &str) -> String {
    let target = program("py65mon", source).build().unwrap();
    target.built().unwrap().listing(target.board.cpu)
}

#[test]
fn hello_is_small() {
    let source = ": main  .\" Hello, world!\" cr ;";
    check(source, "Hello, world!");
    let target = program("py65mon", source).build().unwrap();
    let size: usize = target
        .built()
        .unwrap()
        .linked
        .sections
        .iter()
        .map(|section| section.size)
        .sum();
    assert!(size < 150, "{size} bytes");
}

#[test]
fn defining_words_values_and_tokens() {
    check(
        ": array create cells allot does> swap cells + ;  4 array row
         : twice postpone dup postpone + ; immediate
         3 value n  defer act  defer other  1 2 2constant pair
         create steps ' 1+ , ' negate ,  :noname + ; is other
         : apply ( x xt -- y ) execute ;
         : main  7 2 row !  2 row @ twice .  n 1+ to n  n .  ['] . is act  5 act  pair other .
           2 0 do  9 steps i cells + @ apply .  loop  ['] space is act  act  action-of act ['] space = . ;",
        "14 4 5 3 10 -9  -1",
    );
}

#[test]
fn recursion_keeps_its_values() {
    check(
        ": ack ( m n -- r ) over 0= if nip 1+ exit then
           dup 0= if drop 1- 1 recurse exit then  over swap 1- recurse swap 1- swap recurse ;
         defer odd?  : even? dup if 1- odd? else 0= then ;  :noname dup if 1- even? then ; is odd?
         : main  2 3 ack .  9 even? .  10 even? . ;",
        "9 0 -1",
    );
}

#[test]
fn exceptions_unwind_both_stacks() {
    check(
        ": deep ( n -- ) dup 0= if 1 2 3 77 throw then 1- recurse ;
         : inner  4 ['] deep catch . drop  5 0 / drop ;  : quiet 8 ;
         : main  11 ['] inner catch . .  ['] quiet catch . .  depth . ;",
        "77 -10 11 0 8 0",
    );
}

#[test]
fn an_uncaught_exception_is_an_error() {
    for (source, message) in [
        (": main key 65 - 7 swap / . ;", "division by zero"),
        (": main key abort\" bad key\" ;", "bad key"),
    ] {
        let error = run(&program("py65mon", source), "A").error.unwrap();
        assert!(error.message.contains(message), "{error}");
    }
}

#[test]
fn doubles_strings_and_pictured_output() {
    check(
        "create line 20 allot
         : money ( d -- ) tuck dabs <# # # [char] . hold #s rot sign #> type space ;
         : main  100000. 23456. d+ dnegate money  30000 300 400 */ .  hex 255 . decimal  -7 2 /mod . .
           s\" one two\" s\" two\" search . type space  key emit  here 3 , 4 , cell+ ? ;",
        "-1234.56 22500 FF -3 -1 -1 two A4",
    );
}

#[test]
fn varying_depths_use_the_real_stacks() {
    check(
        ": upto ( n -- 1..n ) 1+ 1 ?do i loop ;  : sum ( i*x -- n ) depth 1 ?do + loop ;
         : digits ( u -- ) 0 swap begin 10 /mod swap >r swap 1+ swap dup 0= until drop
           begin r> . 1- dup 0= until drop ;
         : main  key 55 - upto  depth 7 - pick .  depth 8 - roll .  sum .  1905 digits ;",
        "7 8 47 1 9 0 5",
    );
}

#[test]
fn a_word_may_leave_its_caller() {
    check(
        ": ?exit if r> drop then ;  : f dup . 2 > ?exit .\" small \" ;  : main 4 2 do i f loop ;",
        "2 small 3",
    );
}

#[test]
fn locals_survive_recursion_and_exceptions() {
    check(
        ": fall {: n :} n 0= if 1 throw then n 1- recurse ;
         : fact {: n :} n 2 < if 1 exit then n 1- recurse n * ;
         : main 5 {: kept :} 3 ['] fall catch . drop kept fact . ;",
        "1 120",
    );
}

#[test]
fn words_in_assembly_get_the_resident_stack() {
    let source = "variable total  : show total ? ;
        asm add-up ( n -- n+1 )\n clc\n lda 0,x\n adc total\n sta total\n inc 0,x\n rts\nend-asm
        : main  3 0 do  i 10 + add-up .  loop show ;";
    check_on(&["py65mon"], source, "11 12 13 33");
    check_on(
        &["w65c265sxb"],
        "asm bump ( n -- n+1 )\n iny\n rts\nend-asm\n: main 5 7 bump . . ;",
        "8 5",
    );
}

#[test]
fn the_distance_between_arrays_leads_from_one_to_the_other() {
    check(
        "create from 1 c, 2 c, 3 c,  create to' 3 allot  to' from - constant apart
         : main  from 3 + from do  i c@ i apart + c!  loop  to' 2 + c@ . ;",
        "3",
    );
}

#[test]
fn a_single_bit_shifts_by_any_count() {
    check(
        ": main  key 65 -  16 0 do  1 over i + 15 and lshift u.  256 over i + 7 and rshift u.  5 +loop drop ;",
        "1 256 32 8 1024 64 32768 2",
    );
}

#[test]
fn devices_are_accessed_exactly_as_written() {
    let text =
        listing(": main  $7000 c@ drop  $7000 c@ drop  1 $7001 c!  1 $7001 c!  1 $7002 +! ;");
    let count = |instruction: &str| text.to_lowercase().matches(instruction).count();
    assert_eq!(
        [" $7000\n", "sta $7001", " $7002\n", " $7003\n", "inc $700"].map(count),
        [2, 2, 2, 2, 0],
        "{text}"
    );
}

#[test]
fn the_listing_shows_source_bytes_and_cycles() {
    let text = listing(": main\n  42 $7000 c! ;").to_lowercase();
    let expected = [
        "; built.fs:2  42 $7000 c! ;",
        "a9 2a        2  lda #$2a",
        "8d 00 70     4  sta $7000",
    ];
    assert!(expected.iter().all(|line| text.contains(line)), "{text}");
}

#[test]
fn what_needs_the_dictionary_is_refused_with_its_chain() {
    let error = refusal(": run s\" 1\" evaluate ;\n: setup run ;\n: main setup ;");
    assert!(
        error.starts_with("built.fs:1:")
            && error.contains("`main` -> `setup` -> `run` -> `evaluate`"),
        "{error}"
    );
    assert!(refusal(": main create ;").contains("`create` needs the dictionary"));
    assert!(refusal(": skip r> 2 + >r ;  : main skip ;").contains("`skip` uses a return address"));
    assert!(refusal(": main + . ;").contains("`main` takes 2 cells"));
    check(
        ": unused-word s\" 1\" evaluate ;  : main 0 if unused-word then 1 . ;",
        "1",
    );
}

#[test]
fn a_handler_may_share_words_and_variables_with_the_main_program() {
    check_on(
        &["eater"],
        "variable beats  variable noise
         : square dup * ; never-native
         : beat  1 beats +!  beats @ square noise ! ;
         : main  ['] beat 700 every  0 2000 0 do i square + loop u.  begin beats @ 100 > until ;",
        "38776",
    );
}

#[test]
fn a_davex_command_reads_its_parameters() {
    let source = "char v switch: verbose?
        : main  0 parameter type  1 parameter nip .  verbose? .  -7 2 / . ;";
    let folder = Folder::with(&[("say.fs", source)]);
    let say = |line| {
        folder
            .call(&[
                "run",
                "say.fs",
                "--main",
                "main",
                "--board",
                "davex",
                "--davex-line",
                line,
            ])
            .printed()
    };
    assert_eq!(say("hello abc -v").trim_end(), "hello3 -1 -4");
    assert_eq!(say("hi").trim_end(), "hi0 0 -4");
}

#[test]
fn a_build_writes_its_labels_and_ends_with_its_usage() {
    let folder = Folder::with(&[(
        "a.fs",
        "variable hits  : hit 1 hits +! ; never-native  : go hit hit hits ? ;",
    )]);
    let built = folder.call(&[
        "build", "a.fs", "--main", "go", "--opt", "size", "-o", "a.bin", "--labels", "a.lbl",
    ]);
    let parts = [
        "ROM ",
        " free; RAM ",
        "zero page ",
        "return stack at most ",
        "data stack not needed",
    ];
    assert!(
        parts.iter().all(|part| built.stderr.contains(part)),
        "{built:?}"
    );
    let labels = folder.read("a.lbl");
    let has = |start: &str, end: &str| {
        labels
            .lines()
            .any(|line| line.starts_with(start) && line.ends_with(end))
    };
    assert!(
        has("al C:8", " .hit") && has("al C:00", " .hits"),
        "{labels}"
    );
}

#[test]
fn the_librarys_unused_buffers_take_no_ram() {
    let board = "description = 'Small'\ncpu = '65c02'\nclock_hz = 1_000_000\nram = '$0000-$07FF'\n\
        rom = '$F800-$FFFF'\n[[devices]]\nchip = 'py65mon'\naddress = 0xF000\n";
    let source = "create table 900 allot  : go  table 900 7 fill  table 899 + c@ . ;";
    let folder = Folder::with(&[("small.toml", board), ("a.fs", source)]);
    let run = folder.call(&["run", "a.fs", "--main", "go", "--board", "small.toml"]);
    assert_eq!(run.printed(), "7 ");
}
