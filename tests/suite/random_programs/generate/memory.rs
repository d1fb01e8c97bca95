//! Variables, values and arrays, reached by addresses that often overlap.

use super::Topic;
use super::template::Object;

pub const TOPIC: Topic = Topic {
    name: "memory",
    objects: OBJECTS,
    choices: &[("address", ADDRESSES), ("walk", WALKS)],
    statements: &[
        "_ $address (( ! | c! | +! ))",
        "_ $address (( ! | c! | +! ))",
        "_ $address (( ! | c! | +! ))",
        "_ 7 and $cells + $pointer !",
        "_ 255 and $long + $pointer !",
        "_ $walk $sink",
        "_ $walk $sink",
        "(( _ 511 and $long 5 + swap 77 fill | _ 7 and $long + $long 3 + 270 move ))",
        "$bytes $cells 9 (( move | cmove | cmove> ))",
    ],
    expressions: &["$address (( @ | c@ ))"],
    ..Topic::EMPTY
};

const OBJECTS: &[Object] = &[
    Object::new("var", |_| {
        "(( variable $self $n $self ! | create $self $n , ))".into()
    })
    .up_to(3)
    .shown_by("$self @ u."),
    Object::new("value", |_| "$n value $self (( | | $n to $self ))".into())
        .up_to(2)
        .shown_by("$self u."),
    Object::new("digest", |_| {
        ": $self 0 rot rot over + swap do dup 2* + i c@ xor loop u. ;".into()
    }),
    Object::new("bytes", |_| {
        ": $self-lay 20 0 do _ i 37 * + c, loop ;\ncreate $self $self-lay".into()
    })
    .shown_by("$self 20 $digest"),
    Object::new("cells", |_| {
        "(( create $self 16 cells allot | 32 buffer: $self ))".into()
    })
    .set_up_by("16 0 do i 4099 * i cells $self + ! loop")
    .shown_by("$self 32 $digest"),
    Object::new("long", |_| "create $self 600 allot".into())
        .set_up_by("600 0 do i $self i + c! loop")
        .shown_by("$self 600 $digest"),
    Object::new("pointer", |_| "variable $self $bytes $self !".into()),
];

/// Each has two bytes.
const ADDRESSES: &[&str] = &[
    "$var",
    "$var",
    "$bytes 3 +",
    "$bytes 4 +",
    "_ 15 and $bytes +",
    "_ 15 and cells $cells +",
    "_ 7 and $cells swap + 1+",
    "_ 511 and $long +",
    "_ 255 and cells $long +",
    "_ 255 and $long 300 + swap -",
    "$pointer @",
    "_ 7 and $pointer @ swap +",
    "$pointer @ cell+",
    "_ if $var else $var' then",
];

/// Whole loops that walk through memory, and change a number.
const WALKS: &[&str] = &[
    "$long 250 + $long 270 + swap do i c@ + dup i c! loop",
    "20 0 do i 26 * $long + @ xor dup i 26 * $long + cell+ ! loop",
    "_ 7 and 1+ 0 do i 3 * $cells + c@ + loop",
    "140 120 do i cells $long + 2@ < - loop",
    "_ 7 and 9 1 do dup i * $long + c@ rot + swap loop drop",
    "300 240 do $long i + c@ + loop",
    "_ 127 and 3 0 do dup 2 * i + 260 + dup $long + c@\n\
     swap 19 + $long + 2@ + + + 127 and loop xor",
    "4 0 do i 90 * 3 0 do dup i + dup $long + c@ swap 15 and $bytes + c! loop drop loop",
    "130 126 do i cells $long + @ i 126 - cells $cells + +! loop",
    "0 $var ! begin $var @ 5 < while $var @ + 1 $var +! repeat",
];
