//! Double cells, and mixed arithmetic whose results always fit.

use super::super::tree::{Kind, Node};
use super::template::Object;
use super::{Generator, Scope, Topic};

pub const TOPIC: Topic = Topic {
    name: "doubles",
    objects: &[
        Object::new("pair", |_| "2variable $self $d $self 2!".into())
            .up_to(2)
            .shown_by("$self 2@ d."),
        Object::new("twovalue", |_| "$d 2value $self".into()).shown_by("$self d."),
        Object::new("twoconstant", |_| "$d $d d+ 2constant $self".into()),
    ],
    choices: &[(
        "d",
        &[
            "0.",
            "1.",
            "-1.",
            "65535.",
            "65536.",
            "-65536.",
            "100000.",
            "2147483647.",
            "-2147483648.",
            "$n $n",
        ],
    )],
    statements: &[
        "__ (( d. | 12 d.r ))",
        "__ $pair 2!",
        "__ to $twovalue",
        "__ $pair 2@ d+ $pair 2!",
        "__ 3 0 do __nn d+ loop d.",
        "__ __ d< if ... then",
    ],
    expressions: &[
        "__ $mix",
        "__ (( d0= | d0< | drop | nip ))",
        "__ __ (( d= | d< | du< ))",
        "_ s>d _nn 255 and 2 + (( negate | )) (( fm/mod | sm/rem )) $mix",
        "_ _ 63 and _ 255 and 64 + (( */ | */mod $mix ))",
        "__ 255 and _ 256 or um/mod $mix",
        "_ _ 255 and 2 + (( negate | )) /mod $mix",
    ],
    ..Topic::EMPTY
};

const LEAVES: &[&str] = &[
    "$d",
    "_ _",
    "_ s>d",
    "$pair 2@",
    "$twovalue",
    "$twoconstant",
];

const OPERATIONS: &[&str] = &[
    "__ __ (( d+ | d- ))",
    "__ __ (( dmax | dmin | 2swap d- | 2over d+ d+ ))",
    "__ (( dnegate | dabs | d2* | d2/ ))",
    "__ _ m+",
    "_ _ (( m* | um* ))",
    "_ _ m* _ 127 and 64 - _ 255 and 64 + m*/",
    "__ 2>r 2r@ 2r> d+",
    "__ $d $d 2rot d+ d-",
];

impl Generator {
    pub(super) fn double(&mut self, scope: Scope) -> Node {
        let is_leaf = scope.is_crowded() || self.random.usize(..3 + scope.depth) > 2;
        let phrase = self.pick(if is_leaf { LEAVES } else { OPERATIONS });
        self.fill(Kind::Double, phrase, scope)
    }
}
