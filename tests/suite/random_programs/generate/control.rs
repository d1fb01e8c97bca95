//! Branches, loops, early exits and the return stack.

use super::super::tree::{Kind, Node};
use super::{Generator, Maker, Scope, Topic};

pub const TOPIC: Topic = Topic {
    name: "control",
    choices: &[("condition", CONDITIONS)],
    statements: &[
        "_ if ... then",
        "_ _ $condition if ... else ... then",
        "_ _ $condition if ... else ... then",
        "_ 3 and case 0 of ... endof 2 of ... endof endcase",
        "_ ...n $sink",
        "_ _ ...nn $mix $sink",
        "_ >r ...r r> $sink",
        "_ 3 and begin dup while 1- >r ...r r> repeat drop",
        "0 begin >r ...r r> 1+ dup 2 > until drop",
    ],
    expressions: &["_ _ $condition if _0 else _0 then"],
    statement_makers: &[
        counted_loop,
        counted_loop,
        counted_loop,
        counted_loop,
        exit,
        filled_return_stack,
    ],
    ..Topic::EMPTY
};

pub const IN_LOOPS: &[Maker] = &[counted_loop, leave, exit];

/// Each makes a flag of two cells.
const CONDITIONS: &[&str] = &[
    "<",
    "u<",
    "=",
    "and",
    "or",
    "0< swap 0= or",
    "0> swap 9 < and",
];

/// Each takes a few trips.
const LOOPS: &[&str] = &[
    "3 0 do ... loop",
    "9 0 do ... loop",
    "258 254 do ... loop",
    "2 -2 do ... loop",
    "-32766 32766 do ... loop",
    "0 3 do ... -1 +loop",
    "10 0 do ... 4 +loop",
    "-7 3 do ... -5 +loop",
    "600 0 do ... 200 +loop",
    "256 250 do ... 2 +loop",
    "_ 3 and 0 ?do ... loop",
    "_ 7 and 1+ 0 do ... loop",
    "_ dup 3 + swap do ... loop",
    "_ dup 7 + swap do ... 3 +loop",
    "_ dup 4 - swap do ... -2 +loop",
    "0 _n 3 and do ... -1 +loop",
    "9 _n 7 and do ... $sample 3 and 2 + +loop",
    "4 _n 3 and 1+ ?do ... loop",
    "32767 32760 do ... 5 +loop",
    "_ 4 0 do ...n loop $sink",
];

fn counted_loop(it: &mut Generator, scope: Scope) -> Option<Node> {
    let phrase = it.pick(LOOPS);
    (scope.allows(phrase)).then(|| it.fill(Kind::Statement, phrase, scope))
}

fn leave(it: &mut Generator, scope: Scope) -> Option<Node> {
    let phrase = "_ _ < if leave (( | else ... )) then";
    (scope.may_leave).then(|| it.fill(Kind::Statement, phrase, scope))
}

fn exit(it: &mut Generator, scope: Scope) -> Option<Node> {
    let cells = scope.place.cells;
    let results = (scope.results).filter(|_| !scope.holds && scope.place.hidden == 0)?;
    let adjust = it.adjust_plainly(cells, results);
    // An `exit` discards the loops that are still open, unless other words have had a hand in that stack.
    let forgets = !it.has_holder && it.one_in(3);
    let unloops = "unloop ".repeat(if forgets { 0 } else { scope.place.held });
    let template = format!("_ 3 and 0= if {adjust} {unloops}exit (( | else ... )) then");
    Some(it.fill(Kind::Statement, &template, scope))
}

fn filled_return_stack(it: &mut Generator, scope: Scope) -> Option<Node> {
    let phrase = "_ _ 3 and dup begin dup while 2 pick >r 1- repeat drop\n\
        begin dup while swap r> + swap 1- repeat drop $sink";
    (!scope.may_be_left && it.one_in(2)).then(|| it.fill(Kind::Statement, phrase, scope))
}
