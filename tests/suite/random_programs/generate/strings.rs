//! Strings, pictured output, and numbers in other bases.

use super::Topic;
use super::template::Object;

pub const TOPIC: Topic = Topic {
    name: "strings",
    objects: &[
        Object::new("line", |_| {
            "create $self 12 allot $self 12 blank\ns\" $text\" $self swap cmove".into()
        })
        .up_to(2)
        .shown_by("$self 12 type"),
        Object::new("message", |_| {
            "(( : $self s\" $text\" ; | : $self c\" $text\" count ; \
             | : $self 1 if s\" $text\" else s\" \" then ; ))"
                .into()
        })
        .up_to(2),
    ],
    choices: &[
        // Few letters, so that searches find something. None has over 9 characters.
        ("text", &["$bit", "$bit$bit", "$bit$bit$bit"]),
        ("bit", &["a", "ab", "b", "ba ", " ", "1", "27", "Z", "-"]),
        ("string", STRINGS),
        ("radix", &["2", "8", "16", "36", "7"]),
    ],
    statements: &[
        "$string type",
        ".\" $text\"",
        "_ if $string else $string then type",
        "$string _an 3 and over min /string type",
        "$string $string search . type",
        "$string 9 min $line _ana 3 and + swap move",
        "_ 63 and 48 + _ 7 and $line + c!",
        "$string over + swap ?do i c@ (( emit | $var +! )) loop",
        "_ _ 7 and (( .r | u.r ))",
        "_ 3 and spaces",
        "_ dup abs 0 <# #s rot sign #> type",
        "_ _ <# # # [char] . hold #s #> type",
        "_ 0 <# #s s\" $text\" holds #> type",
        "_ $radix base ! (( . | u. | 9 .r )) decimal",
        "_ _ 31 and 2 + base @ >r base ! u. r> base !",
        "_ hex 0 <# # # # # #> decimal type",
    ],
    expressions: &[
        "$string $string compare",
        "$string $string search rot drop +",
        "$string nip",
        "0. $string >number nip + +",
        "_ 0 $string $radix base ! >number decimal nip + +",
        "_ 0 <# #s #> 0. 2swap >number 2drop drop",
        "_ 0 <# #s #> $string compare",
        "_ 3 and s\" abcd\" drop + c@",
    ],
    ..Topic::EMPTY
};

/// Each gives an address and a length.
const STRINGS: &[&str] = &[
    "s\" $text\"",
    "s\" $text\" -trailing",
    "s\" $text\" 1 /string",
    "c\" $text\" count",
    "s\\\" $bit\\x41\\q\"",
    "s\" \"",
    "$message",
    "$line 12 (( -trailing | ))",
];
