use super::{assert_has, extended_systems};

/// Keeps sixteen allocations, each filled with its own number, and changes them at random.
const CHURN: &str = r#"
create slots 64 allot  slots 64 erase  variable seed
: random ( n -- u ) seed @ 31421 * 6927 + dup seed ! um* nip ;
: slot ( n -- addr ) 4 * slots + ;
: intact ( n u -- ) over slot 2@ rot min bounds ?do  dup i c@ <> abort" overwritten"  loop drop ;
: keep ( n addr u -- ) 2dup 4 pick fill rot slot 2! ;
: give-back ( n -- ) dup 999 intact  slot dup 2@ drop ?dup if free throw then  0 0 rot 2! ;
: step ( n -- )
  dup slot 2@ drop 0= if  60 random dup allocate throw swap keep exit  then
  2 random if give-back exit then
  60 random >r  dup slot 2@ drop r@ resize throw  over slot cell+ !
  dup r@ intact  dup slot 2@ drop r> keep ;
: churn  1200 0 do 16 random step loop  16 0 do i give-back loop ;
unused churn unused - .
"#;

#[test]
fn allocations_never_overlap_and_all_memory_comes_back() {
    extended_systems().for_each(|forth| forth.check(CHURN, "0"));
}

#[test]
fn failures_give_their_codes() {
    let source = "-1 allocate . drop  unused allocate . drop  here free .  0 free .
        8 allocate drop  8 allocate drop  8 allocate 2drop
        dup -1 resize . over = .  dup free . free .  dup free . free .";
    extended_systems().for_each(|forth| forth.check(source, "-59 -59 -60 -60 -61 -1 0 -60 0 -60"));
}

#[test]
fn the_dictionary_cannot_grow_into_the_heap() {
    for forth in extended_systems() {
        assert_has(
            &forth.error("unused 20 - allocate throw  100 allot"),
            "dictionary full",
        );
    }
}
