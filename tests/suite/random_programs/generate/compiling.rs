//! Work at build time: immediate words, `[ ]`, parsing words and markers.

use super::super::tree::{Kind, Node};
use super::calls::Call;
use super::template::Object;
use super::{Generator, Scope, Topic};

pub const TOPIC: Topic = Topic {
    name: "compiling",
    objects: OBJECTS,
    statements: &[
        "_ $unless ... then",
        "_ $unless ... else ... then",
        "_ 3 and $times $sample $sink loop",
        "_ $increase $var",
        "[ s\" $text\" ] sliteral type",
        "_ $regrown cell+ +!",
    ],
    expressions: &[
        "_ $macro",
        "_ $macro",
        "[ $n $n $mix ] literal",
        "[ $n $computed ] literal",
        "[ $n $computed $n ] 2literal $mix",
        "_ [ (( 0 | 1 | 3 )) ] $repeated",
        "$counter",
        "$ascii (( A | z | 7 | # ))",
        "_ 3 and cells $computed-table + @",
        "$regrown (( @ | cell+ @ ))",
        "_ $restored",
    ],
    statement_makers: &[compiled_call],
    ..Topic::EMPTY
};

const OBJECTS: &[Object] = &[
    Object::new("macro", |it| {
        let phrase = it.expand("$unary $unary");
        match it.one_in(4) {
            true => format!(": $self s\" {phrase}\" evaluate ; immediate"),
            false => format!(": $self\n{}; immediate", postponed(&phrase)),
        }
    })
    .up_to(3),
    Object::new("repeated", |it| {
        let phrase = postponed(&it.expand("$unary"));
        format!(": $self 0 ?do\n{phrase}loop ; immediate")
    }),
    Object::new("unless", |_| {
        ": $self postpone 0= postpone if ; immediate".into()
    }),
    Object::new("times", |_| {
        ": $self 0 postpone literal postpone ?do ; immediate".into()
    }),
    Object::new("increase", |_| {
        ": $self ' (( compile, | execute postpone literal )) postpone +! ; immediate".into()
    }),
    Object::new("counter", |_| {
        "variable $self-count 0 $self-count !\n\
         : $self 1 $self-count +! $self-count @ state @ if postpone literal then ; immediate"
            .into()
    })
    .shown_by("$self-count @ ."),
    Object::new("ascii", |_| {
        ": $self (( bl word 1+ | parse-name drop | char pad c! pad )) c@ postpone literal ;\n\
         immediate"
            .into()
    }),
    Object::new("computed", |_| {
        ": $self _n _ $mix $mix ;\n: $self-lay 4 0 do i $self , loop ;\n\
         create $self-table $self-lay"
            .into()
    }),
    Object::new("regrown", |_| {
        "create $self $n ,\nmarker $self-mark\n\
         (( create $self-gone $n , | : $self-gone $n ; | 9 allot ))\n$self-mark $n ,"
            .into()
    })
    .shown_by("$self 2@ u. u."),
    Object::new("restored", |_| {
        ": $self $unary ;\nmarker $self-mark\n: $self $self $unary ; variable $self-gone\n\
         $n $self $self-mark constant $self-result\n: $self $self $self-result + ;"
            .into()
    }),
];

/// Source that compiles `phrase` when it runs.
fn postponed(phrase: &str) -> String {
    let postpone = |word: &str| match word.parse::<i32>() {
        Ok(_) => format!("{word} postpone literal\n"),
        Err(_) => format!("postpone {word}\n"),
    };
    phrase.split_whitespace().map(postpone).collect()
}

fn compiled_call(it: &mut Generator, scope: Scope) -> Option<Node> {
    let (level, effect) = (scope.callee_level()?, it.effect());
    let word = it.any_word(effect, level);
    let phrase = match it.random.usize(..3) {
        0 => format!("[ {} compile, ]", word.token("'")),
        1 => format!("[ {} ] literal execute", word.token("'")),
        _ => {
            let name = it.name("inserter");
            let template = format!(": $self {}; immediate", postponed(&word.call()));
            it.define(&name, &template, Scope::default());
            name
        }
    };
    Some(it.calling(Kind::Statement, &Call { phrase, effect }, scope))
}
