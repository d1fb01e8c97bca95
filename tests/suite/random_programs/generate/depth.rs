//! Stacks whose depth varies, and words whose paths reach different depths.

use super::super::tree::{Kind, Node};
use super::calls::{Call, Effect};
use super::template::Object;
use super::{Generator, Scope, Topic};

pub const TOPIC: Topic = Topic {
    name: "depth",
    objects: &[
        Object::new("spread", |_| {
            ": $self dup 3 and dup >r 0 ?do _n loop r> ;".into()
        }),
        Object::new("gather", |_| ": $self 0 ?do $mix loop ;".into()),
        Object::new("maybe", |_| {
            ": $self dup 1 and if $unary true else drop false then ;".into()
        }),
        Object::new("digits", |_| {
            ": $self 0 swap 511 and begin dup while dup 7 and 1+ swap 3 rshift repeat drop ;".into()
        }),
    ],
    statements: &[
        ".s",
        "_ ?dup if $sink then",
        "_ $maybe if $sink then",
        "_ $digits begin ?dup while . repeat",
        "_ $spread 1+ 0 do . loop",
        "_ depth >r $spread begin depth r@ > while $mix repeat r> drop $sink",
        "_ _ _ _ 1 and 1+ roll . . .",
        "_ dup 1 and if dup 1+ 2 else 1 then 0 do $sink loop",
    ],
    expressions: &[
        "depth",
        "_ $spread $gather",
        "_ $maybe if 3 + else 9 then",
        "_ ?dup 0= if 5 then",
        "_ _ _ _ 1 and 1+ pick nip nip $mix",
        "_ _ _ 1 and roll -",
        "_ ?dup depth >r dup if nip then r> +",
    ],
    ..Topic::EMPTY
};

pub const PATHS: Topic = Topic {
    name: "paths",
    objects: &[Object::new("trace", |_| {
        "variable $self-on\n: $self $self-on @ if (( dup . | dup . | dup 1+ u. )) then ;".into()
    })],
    statements: &[
        "(( 0 | $zero )) $trace-on ! $trace",
        "_ _ 1 and $trace-on ! $trace $sink",
    ],
    statement_makers: &[call],
    ..Topic::EMPTY
};

fn call(it: &mut Generator, scope: Scope) -> Option<Node> {
    let call = it.call_of_one_path(scope.callee_level()?);
    Some(it.calling(Kind::Statement, &call, scope))
}

/// A word that takes a number, and runs that one of some words, whose effects differ.
#[derive(Clone)]
pub struct Switch {
    name: String,
    effects: Vec<Effect>,
    level: usize,
}

impl Generator {
    fn new_switch(&mut self, level: usize) -> Switch {
        // Where all paths change the depth alike, only their reach tells them apart.
        let (first, is_alike) = (self.effect(), self.random.bool());
        let common = first.takes.min(first.gives);
        let words = [0, 1, 2].map(|more| {
            let effect = match is_alike {
                true => Effect {
                    takes: first.takes - common + more,
                    gives: first.gives - common + more,
                },
                false => self.effect(),
            };
            self.any_word(effect, level)
        });
        let [a, b, c] = words.each_ref().map(|word| word.call());
        let [x, y, z] = words.each_ref().map(|word| word.token("'"));
        let template = self.pick(&[
            format!(": $self case 0 of {a} endof 1 of {b} endof\n2 of {c} endof endcase ;"),
            format!(": $self ?dup if 1 = if {b} else {c} then else {a} then ;"),
            format!(": $self dup 0= if drop {a} exit then\n1 = if {b} exit then {c} ;"),
            format!(
                "create $self-table {x} , {y} , {z} ,\n: $self cells $self-table + @ execute ;"
            ),
            format!(
                "create $self-table {x} , {y} , {z} ,\ndefer $self-now\n\
                 : $self cells $self-table + @ is $self-now $self-now ;"
            ),
        ]);
        let name = self.name("switch");
        self.define(&name, &template, Scope::default());
        let effects = words.map(|word| word.effect).into();
        self.switches.push(Switch {
            name,
            effects,
            level,
        });
        self.switches[self.switches.len() - 1].clone()
    }

    /// The call gets only the cells that its path needs.
    pub(super) fn call_of_one_path(&mut self, level: usize) -> Call {
        let known = Vec::from_iter(self.switches.iter().filter(|it| it.level <= level).cloned());
        let switch = self.reuse(&known).unwrap_or_else(|| self.new_switch(level));
        let path = self.random.usize(..switch.effects.len());
        Call {
            phrase: format!("{path} (( | $zero + )) {}", switch.name),
            effect: switch.effects[path],
        }
    }
}
