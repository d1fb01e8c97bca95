//! `catch` and `throw`. In a program with this topic, the entry catches what nothing else has.

use super::super::tree::{Kind, Node};
use super::calls::{Call, Effect, TOP_LEVEL};
use super::template::Object;
use super::{Generator, Scope, Topic};

pub const TOPIC: Topic = Topic {
    name: "exceptions",
    share: 45,
    statements: &[
        "_ 3 and 0= (( 5 | 256 | -1 | -300 )) and throw",
        "_ 7 and 1 = if _0 1 or throw then",
        "_ _ _ 3 and 0= if 7 throw then $mix $sink",
        "_ 3 and 0= abort\" stopped\"",
        "_ 7 and 2 = if abort then",
        "_ >r r@ 3 and if r> $sink else (( $fail | true abort\" held\" | 6 throw )) then",
        "_ _ 7 and (( / | mod )) .",
    ],
    objects: &[
        Object::new("fail", |_| ": $self (( 4 throw | 1 . abort )) ;".into()),
        Object::new("validate", |_| {
            // It only reads its arguments, which every mode leaves as they are.
            ": $self (( dup 1 and abort\" odd\" | 2dup < throw | over 1 and if -24 throw then \
         | 2dup 1 and / drop )) ;"
                .into()
        }),
    ],
    statement_makers: &[
        |it, scope| caught(it, Kind::Statement, scope),
        |it, scope| caught(it, Kind::Statement, scope),
        validated,
    ],
    expression_makers: &[|it, scope| caught(it, Kind::Expression, scope)],
    ..Topic::EMPTY
};

fn validated(it: &mut Generator, scope: Scope) -> Option<Node> {
    scope.callee_level()?;
    Some(it.fill(Kind::Statement, "_ _ ['] $validate catch . . .", scope))
}

fn caught(it: &mut Generator, kind: Kind, scope: Scope) -> Option<Node> {
    let (level, effect) = (scope.callee_level()?, it.effect());
    let Effect { takes, gives } = effect;
    let way = it.random.usize(..6);
    // The 65c02's prompt has room for only five `catch`es within each other, if there are locals.
    let is_twice = way == 3 && scope.level == TOP_LEVEL;
    let token = it.token(effect, if is_twice { 0 } else { level });
    // After a throw the arguments' cells are there again, but their values are undefined.
    let recover = "nip ".repeat(takes) + &it.adjust_plainly(1, gives);
    let phrase = match way {
        0 => format!("{token} catch (( | dup . )) throw"),
        1 => format!("{token} catch dup 0> if {recover} else throw then"),
        2 => format!("{token} catch dup if {recover} else drop then"),
        3 if is_twice => format!("{token} ['] catch catch throw ?dup if {recover} then"),
        _ => format!("{token} catch ?dup if {recover} then"),
    };
    Some(it.calling(kind, &Call { phrase, effect }, scope))
}
