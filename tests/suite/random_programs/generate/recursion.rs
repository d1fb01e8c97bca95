//! Recursion: a little in any word, and deep in words that are made for it.

use super::super::tree::{Kind, Node};
use super::calls::{Call, Effect};
use super::template::Object;
use super::{Generator, Scope, Topic, exceptions, locals};

pub const TOPIC: Topic = Topic {
    name: "recursion",
    share: 50,
    objects: &[Object::new("fuel", |_| "variable $self 3 $self !".into())],
    choices: &[("use", USES)],
    statement_makers: &[recursion_on_fuel],
    ..Topic::EMPTY
};

/// Each works out something from the number at the top, and keeps that. The same ones come before
/// and after a call, which tempts a compiler to keep their values on the return stack.
const USES: &[&str] = &[
    "dup $n (( xor | + | * )) $var +!",
    "dup $unary $var +!",
    "dup dup 15 and cells $cells + +!",
    "dup 15 and $bytes + c@ $var +!",
    "dup 3 * $var @ xor $var !",
    "dup 2* $value + to $value",
];

/// Words that count a number down and give one, with the most levels that fit every prompt.
const DEEP: &[(&str, usize)] = &[
    (
        ": $self dup if USES dup 1- recurse swap USES $mix then ;",
        30,
    ),
    (
        ": $self-down dup if USES dup 1- recurse USES then drop ;\n: $self dup $self-down ;",
        30,
    ),
    (
        ": $self dup 0= if exit then USES dup >r 1- recurse r> USES $mix ;",
        26,
    ),
    (
        ": $self-down dup if USES 1- recurse 1+ USES then ;\n: $self $self-down ;",
        30,
    ),
    (
        ": $self-down over if USES $unary swap 1- swap recurse then ;\n\
         : $self $n $self-down nip ;",
        30,
    ),
    (
        "defer $self-other\n: $self dup if USES dup 1- $self-other swap USES $mix then ;\n\
         :noname dup if dup 1- $self swap USES $mix then ; is $self-other",
        26,
    ),
    (
        "variable $self-token\n\
         : $self dup if USES dup 1- $self-token @ execute swap USES $mix then ;\n\
         ' $self $self-token !",
        26,
    ),
    (
        ": $self dup 1 > if USES dup 1- recurse swap USES 7 and 2 = if 1 recurse + then then ;",
        28,
    ),
    // A search, which recurses on only one trip of its loop.
    (
        ": $self-down dup if 3 0 do USES dup i + $use drop\n\
         i 1 = if dup 1- recurse dup i + $use drop then loop then drop ;\n\
         : $self dup $self-down ;",
        15,
    ),
];

const WITH_LOCAL: (&str, usize) = (
    ": $self {: n :} n if n USES 1- recurse n USES $mix else $n then ;",
    22,
);

const THROWING: (&str, usize) = (
    ": $self-down dup 0= 9 and throw USES dup 1- recurse USES drop ;\n\
     : $self ['] $self-down catch nip ;",
    28,
);

/// The program has fuel for three such calls in all.
fn recursion_on_fuel(it: &mut Generator, scope: Scope) -> Option<Node> {
    let has_room = scope.place.hidden == 0 && scope.place.cells <= 3;
    let effect = scope.own_effect.filter(|_| has_room)?;
    let adjust = it.adjust_plainly(effect.takes, effect.gives);
    let phrase = format!("$fuel @ 0> if -1 $fuel +! recurse else {adjust} then");
    Some(it.calling(Kind::Statement, &Call { phrase, effect }, scope))
}

impl Generator {
    /// For an empty stack only: it takes most of both.
    pub(super) fn deep_call(&mut self) -> Call {
        let mut kinds = DEEP.to_vec();
        kinds.extend(self.has(&locals::TOPIC).then_some(WITH_LOCAL));
        kinds.extend(self.has(&exceptions::TOPIC).then_some(THROWING));
        let (template, most) = self.pick(&kinds);
        let uses = "\n$use".repeat(self.random.usize(1..6));
        let (uses, name) = (self.expand(&uses), self.name("deep"));
        self.define(&name, &template.replace("USES", &uses), Scope::default());
        let levels = self.random.usize(most * 2 / 3..=most);
        Call {
            phrase: format!("{levels} (( | $zero + )) {name}"),
            effect: Effect { takes: 0, gives: 1 },
        }
    }
}
