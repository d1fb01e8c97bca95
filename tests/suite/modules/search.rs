use super::{assert_has, full_systems};

#[test]
fn the_first_word_list_that_has_a_name_wins() {
    let source = "wordlist constant mine  mine >order definitions  : dup 7 ;
        1 dup . .  previous 1 dup . .  order";
    full_systems().for_each(|forth| forth.check(source, "7 1 1 1 \nForth   4"));
}

#[test]
fn a_marker_restores_the_order_the_current_list_and_the_free_lists() {
    let source = "marker undo  wordlist dup . >order definitions  : x ;  undo
        order wordlist dup .  s\" x\" rot search-wordlist .";
    full_systems().for_each(|forth| forth.check(source, "4 \nForth   Forth \n4 0"));
}

#[test]
fn only_leaves_the_root_words() {
    for forth in full_systems() {
        forth.check("only words forth", "\nforth forth-wordlist set-order words");
        assert_has(&forth.error("only dup"), "undefined word `dup`");
    }
}

#[test]
fn limits_are_errors() {
    for forth in full_systems() {
        let errors = [
            (": t 13 0 do wordlist drop loop ; t", "too many word lists"),
            (": t 9 0 do also loop ; t", "too many word lists"),
            (": t previous previous ; t", "search order is empty"),
            ("9 >order", "wrong kind"),
            ("0 3 set-order", "underflow"),
        ];
        for (source, message) in errors {
            assert_has(&forth.error(source), message);
        }
    }
}
