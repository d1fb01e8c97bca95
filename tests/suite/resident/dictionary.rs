//! Headers, letter case, and words that are compiled into the image.

use crate::support::Forth;

#[test]
fn the_list_runs_from_drop_to_bye() {
    let words = Forth::py65mon().output("words");
    let words: Vec<&str> = words.split_whitespace().collect();
    assert_eq!((words[0], words[words.len() - 1]), ("drop", "bye"));
}

#[test]
fn a_header_has_the_layout_of_talis() {
    let source = "latestnt : Abc 1 ; immediate compile-only latestnt
        dup c@ .  dup 1+ c@ 15 and .  tuck 2 + @ = .  dup 4 + @ ' abc = .  dup 6 + @ c@ .  8 + 3 type";
    Forth::py65mon().check(source, "3 5 -1 -1 96 Abc");
}

#[test]
fn letter_case_matters_only_on_request() {
    let forth = Forth::py65mon();
    forth.check(": quarian 1 ; QUARIAN . 2 DuP + .", "1 4");
    forth.check(
        "true case-sensitive ! : quarian 1 ; : QUARIAN 2 ; quarian . QUARIAN .",
        "1 2",
    );
    // These differ by the same bit as `a` and `A`.
    forth.check(": a[a 1 ; : a{a 2 ; a[a .", "1");
}

#[test]
fn words_in_the_image_keep_their_variables_in_ram() {
    let source = "variable n  5 n !  : bump 1 n +! n @ ;  3 value v
        : table create 4 0 do i i * , loop does> swap cells + @ ;  table squares
        : twice postpone dup postpone + ; immediate";
    for forth in Forth::machines() {
        let forth = forth.with("core-ext").built_with(source);
        forth.check("bump . bump . 9 to v v . 3 squares .", "6 7 9 9");
        forth.check("table more : t 2 more twice v + ; t .", "11");
    }
}

#[test]
fn words_in_the_image_are_checked_too() {
    let forth =
        Forth::py65mon().built_with(": under + ;  : deep recurse ;  : grow begin 1 again ;");
    forth.check("' under catch . ' deep catch . ' grow catch .", "-4 -5 -3");
}

#[test]
fn autostart_runs_before_the_prompt() {
    let forth = Forth::py65mon().built_with(": hi .\" hello\" cr ; : bad 1 0 / ;");
    assert!(
        forth
            .clone()
            .autostart("hi")
            .typed("1 .\n")
            .ends_with("hello\n1 . 1  ok\n")
    );
    assert!(
        forth
            .autostart("bad")
            .typed("1 .\n")
            .ends_with("Division by zero\n1 . 1  ok\n")
    );
}

#[test]
fn the_first_modules_leave_room_below_e000() {
    let forth = Forth::py65mon()
        .minimal()
        .with("core-ext,double,exception,tools,optimizer");
    let target = forth.target();
    let sections = &target.built().unwrap().linked.sections;
    let code = sections.iter().filter(|section| section.address < 0xfffa);
    assert!(
        code.map(|section| usize::from(section.address) + section.size)
            .max()
            <= Some(0xe000)
    );
}
