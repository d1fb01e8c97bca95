//! Arithmetic at the 8- and 16-bit edges, and shuffles.

use super::super::tree::{Kind, Node};
use super::template::Object;
use super::{Generator, Scope, Topic};

pub const TOPIC: Topic = Topic {
    name: "arithmetic",
    objects: &[
        // Values come from a table, so that the optimizer cannot foresee them.
        Object::new("sample", |_| {
            "create $self-table 0 , 1 , -1 , 127 , 128 , 255 , 256 , 257 ,\n\
             32767 , -32768 , -129 , 9 , 4660 , -2 , 77 , 21845 ,\n\
             variable $self-at $n $self-at !\n\
             : $self $self-at @ 5 + 15 and dup $self-at ! cells $self-table + @ ;"
                .into()
        }),
        Object::new("constant", |_| "$n $n $mix constant $self".into()).up_to(2),
    ],
    choices: &[
        ("n", EDGES),
        ("unary", UNARY),
        ("binary", BINARY),
        // These lose little of either operand, and can be interpreted.
        ("mix", &["+", "-", "xor", "2* +", "swap -"]),
        ("sink", &[".", "u.", "$var !", "$var +!", "to $value"]),
        // A 0 that no analysis sees: of two neighbours, one is even.
        ("zero", &["$sample dup 1+ * 1 and"]),
    ],
    statements: &["_ $sink"],
    statement_makers: &[|it, scope| Some(it.plain_statement(scope))],
    ..Topic::EMPTY
};

const EDGES: &[&str] = &[
    "0", "1", "2", "3", "5", "7", "8", "10", "15", "16", "24", "100", "127", "128", "255", "256",
    "257", "32767", "-32768", "-1", "-2", "-256",
];

const UNARY: &[&str] = &[
    "(( 1+ | 1- ))",
    "(( 2* | 2/ ))",
    "(( negate | invert | abs ))",
    "(( 0= | 0< | 0> | 0<> ))",
    "255 and",
    "(( 7 | 1 | 128 )) and",
    "8 (( rshift | lshift ))",
    "2/ 2/ 2/",
    "dup (( * | + ))",
    "15 and 8 -",
    "255 and 100 -",
    "3 and 254 +",
    "(( 10 / | 8 / | 16 mod ))",
    "(( 0 7 um/mod + | 0 32 um/mod xor ))",
    "?dup if 1- else 4 then",
    "dup 0< if 2* 4129 xor else 2* then",
    "dup 1 and if 1 rshift 33800 xor else 1 rshift then",
    "97 - 26 u<",
    "$n $n within",
    "s>d dabs +",
];

const BINARY: &[&str] = &[
    "+",
    "-",
    "+",
    "-",
    "*",
    "and",
    "or",
    "xor",
    "(( = | <> ))",
    "(( < | > ))",
    "(( u< | u> ))",
    "(( min | max ))",
    "15 and (( lshift | rshift ))",
    "um* (( xor | nip ))",
    "m* +",
    "255 and swap 255 and *",
    "0 swap 1 or um/mod +",
    "32767 and 1 or /",
    "255 and 1 or mod",
    "2dup > if swap then -",
    "< 5 and",
    "over < -",
    "0 swap 0 d+ +",
    "2dup u< if nip else drop then",
];

/// Statements, each with the numbers that it needs at the top.
const PLAIN: &[(usize, &str)] = &[
    (0, "_ $sink"),
    (1, "$unary"),
    (1, "_ (( nip | + | xor | - ))"),
    (1, "_ $mix"),
    (1, "_ $binary"),
    (2, "(( swap | over + | tuck xor | nip dup ))"),
    (3, "(( rot | rot rot | 2 roll | nip over | >r swap r> ))"),
    (3, "2>r 1+ 2r> swap"),
    (3, "_ nip rot"),
    (4, "(( 2swap | 3 roll | 2over 2swap 2drop ))"),
];

impl Generator {
    /// One that has no statements in it.
    pub(super) fn plain_statement(&mut self, scope: Scope) -> Node {
        let frame = scope.frame();
        let valid = Vec::from_iter(PLAIN.iter().filter(|(needs, _)| *needs <= frame));
        let (_, phrase) = self.pick(&valid);
        self.fill(Kind::Statement, phrase, scope)
    }

    pub(super) fn operation(&mut self, scope: Scope) -> Node {
        let template = match self.random.usize(..8) {
            0..=2 => "_ $unary".into(),
            3..=5 => "_ _ $binary".into(),
            6 => "_ $n (( * | + | < | u< | = | > | and | um* + ))".into(),
            _ => format!("_ {} (( lshift | rshift ))", self.random.usize(..16)),
        };
        self.fill(Kind::Expression, &template, scope)
    }

    pub(super) fn leaf(&mut self, scope: Scope) -> Node {
        let numbers = scope.numbers();
        let template = match self.random.usize(..14) {
            0 | 1 => "$n".into(),
            2 | 3 if scope.loops > 0 => "i".into(),
            4 | 5 if scope.loops > 1 => "j".into(),
            2..=4 if scope.holds_number => "r@".into(),
            2..=8 if scope.locals > 0 => format!("local{}", self.random.usize(..scope.locals)),
            2..=11 if !numbers.is_empty() => match self.pick(&numbers) {
                0 => "dup".into(),
                1 => "over".into(),
                depth => format!("{depth} pick"),
            },
            _ if scope.is_build_time => "$n".into(),
            _ => "(( $sample | $sample (( 255 and | 7 and | )) | $value | $var @ | $constant ))"
                .to_string(),
        };
        self.fill(Kind::Expression, &template, scope)
    }
}
