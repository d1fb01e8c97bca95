//! Defining words, with `create` and `does>`.

use super::super::tree::{Kind, Node};
use super::calls::{Effect, Word};
use super::template::Object;
use super::{Generator, Scope, Topic};

pub const TOPIC: Topic = Topic {
    name: "defining",
    objects: &[
        Object::new("arrays", |_| {
            ": $self create dup , 0 do _ , loop\ndoes> swap over @ 1- and 1+ cells + ;".into()
        }),
        Object::new("array", |_| "(( 2 | 4 | 8 )) $arrays $self".into())
            .up_to(3)
            .shown_by("0 $self @ u. 1 $self @ u."),
        Object::new("bodies", |_| {
            "create $self-a $n , : $self-kind create , does> @ 1+ ;\n$n $self-kind $self-b\n\
             create $self ' $self-a , ' $self-b ,"
                .into()
        })
        .shown_by("$self-a @ u. $self-b u."),
    ],
    statements: &["_ _ $array (( ! | +! ))", "_ _ 2 and $bodies + @ >body !"],
    expressions: &["_ $array @", "_ 2 and $bodies + @ >body @"],
    statement_makers: &[change_of_body],
    ..Topic::EMPTY
};

/// What a defining word lays down from two numbers, what its action starts with, and how many
/// numbers that gives. The first cell is always a number.
const LAYOUTS: &[(&str, &str, usize)] = &[
    ("+ ,", "@", 1),
    (", ,", "2@", 2),
    (", c,", "dup @ swap cell+ c@", 2),
    (", ,", "dup cell+ @ over +! @", 1),
    ("xor ,", "drop", 0),
    ("here >r 0 , , r> !", "dup >r @ r> cell+ @ -", 1),
    (", here cell+ , ,", "cell+ @ @", 1),
];

fn change_of_body(it: &mut Generator, scope: Scope) -> Option<Node> {
    let children = it.words.iter().filter(|it| it.name.starts_with("child"));
    let name = &it.random.choice(Vec::from_iter(children))?.name;
    let template = format!("_ (( ['] {name} >body | [ ' {name} >body ] literal )) (( ! | +! ))");
    Some(it.fill(Kind::Statement, &template, scope))
}

impl Generator {
    /// Defines a defining word and some words by it, and gives one of those.
    pub(super) fn new_child(&mut self, effect: Effect, level: usize) -> Word {
        let (lay, fetch, fetched) = self.pick(LAYOUTS);
        let takes = effect.takes + fetched;
        let (body, scope) = self.body(Effect { takes, ..effect }, level);
        let definer = self.name("definer");
        let template = match self.random.usize(..5) {
            0 => format!(": $self-act does> {fetch} {body} ;\n: $self create {lay} $self-act ;"),
            1 => format!(
                ": $self-base create {lay} does> @ ;\n: $self $self-base does> {fetch} {body} ;"
            ),
            _ => format!(": $self create {lay} does> {fetch} {body} ;"),
        };
        self.define(&definer, &template, scope);
        let child = |it: &mut Self| {
            let name = it.name("child");
            it.define(
                &name,
                &format!("$n $n {definer} $self"),
                Scope::build_time(),
            );
            Word::new(&name, effect, level)
        };
        for _ in 0..self.random.usize(..3) {
            let sibling = child(self);
            self.words.push(sibling);
        }
        child(self)
    }
}
