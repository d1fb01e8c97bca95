//! The heap, at run time and at build time.

use super::Topic;
use super::template::Object;

pub const TOPIC: Topic = Topic {
    name: "heap",
    share: 25,
    objects: &[
        Object::new("block", |_| {
            "(( | 6 allocate throw free throw )) 8 allocate throw\n\
             (( | 20 resize throw )) constant $self\n$self 8 $n fill $n $self !"
                .into()
        })
        .up_to(2)
        .shown_by("$self 8 $digest"),
        Object::new("growing", |_| {
            "(( 0 value $self : $self-start 2 allocate throw to $self $n $self ! ; \
             | 2 allocate throw value $self : $self-start $n $self ! ; ))"
                .into()
        })
        .set_up_by("$self-start")
        .shown_by("$self @ u. $self free ."),
        Object::new("pile", |_| {
            "variable $self 0 $self !\n\
             : $self-push 2 cells allocate throw $self @ over ! tuck cell+ ! $self ! ;\n\
             : $self-pop $self @ dup if dup 2@ $self ! swap free throw then ;"
                .into()
        })
        .shown_by("0 begin $self @ while 2* $self-pop + repeat u."),
    ],
    statements: &[
        "_ _ 3 and cells $block + (( ! | +! ))",
        "_ 63 and 2 + $growing swap resize throw to $growing",
        "_ $growing +!",
        "$pile @ if $pile-pop $sink then _ $pile-push",
        "_ $pile-push _0 $pile-push $pile-pop $sink",
        "_ _ 15 and 2 + allocate throw tuck ! >r ... r@ @ $sink r> free throw",
    ],
    expressions: &[
        "_ 3 and cells $block + @",
        "$growing @",
        "$pile-pop",
        "_ 4 allocate throw tuck ! 40 resize throw dup @ swap free +",
        "-2 allocate nip 0<>",
    ],
    ..Topic::EMPTY
};
