//! Definitions that nothing uses, and that must therefore change nothing.

use super::super::tree::Node;
use super::{Generator, Scope, Topic};

pub const TOPIC: Topic = Topic {
    name: "unused",
    statement_makers: &[define_one],
    ..Topic::EMPTY
};

const UNUSED: &[&str] = &[
    ": $self d+ d+ ;",
    ": $self (( 2swap 2over d- d+ | 2rot dmax dmin | + + + + + + + + + | m*/ d+ )) ;",
    ": $self s\" 1 2 +\" evaluate ;",
    ": $self create , does> @ $var +! ;",
    ": $self : postpone dup postpone ; ;",
    ": $self bl word find if execute then ;",
    ": $self ' execute ;",
    ": $self begin depth while drop repeat ;",
    ": $self 0 ?do i loop ;",
    ": $self begin key emit again ;",
    ": $self recurse recurse ;",
    ": $self r> drop ;",
    ": $self r> dup cell+ >r @ ;",
    ": $self catch if .s then ;",
    ": $self $var swap ! here $var ! ;",
    ": $self pick swap roll ;",
    "defer $self",
    ":noname evaluate ; constant $self",
    "create $self ' evaluate , ' create , $var ,",
    "create $self 300 allot",
];

/// It leaves no statement where it is asked for one.
fn define_one(it: &mut Generator, _: Scope) -> Option<Node> {
    if it.one_in(4) {
        let effect = it.effect();
        it.new_word(effect, 1);
    } else if it.random.bool() {
        let (name, template) = (it.name("unused"), it.pick(UNUSED));
        it.define(&name, template, Scope::default());
    }
    None
}
