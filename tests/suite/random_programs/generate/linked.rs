//! Structures that are linked at build time, and addresses that are made from several.

use super::template::Object;
use super::{Generator, Topic};

pub const TOPIC: Topic = Topic {
    name: "linked",
    share: 45,
    objects: OBJECTS,
    statements: &[
        "_ $list @ begin ?dup while 2dup cell+ +! @ repeat drop",
        "0 $list @ begin ?dup while dup @ >r tuck ! r> repeat $list !",
        "_ $list @ @ cell+ !",
        "_ _ $tree-find 2 cells + +!",
        "_ $ring @ cell+ ! $ring @ @ $ring !",
        "_ _ $record-at (( $record-cell ! | $record-byte c! | $record-link @ $record-cell +! ))",
        "_ $buffers (( ! | c! | cell+ +! )) $buffers-flip",
        "_ if $buffers-flip then",
        "_ $apart $apart-distance + (( ! | +! ))",
    ],
    expressions: &[
        "_ $list @ begin ?dup while tuck cell+ @ $mix swap @ repeat",
        "$tree $tree-sum",
        "_ $tree-find 2 cells + @",
        "_ 3 and $ring @ swap 0 ?do @ loop cell+ @",
        "_ $record-at (( | $record-link @ )) (( $record-cell @ | $record-byte c@ ))",
        "_ $record-at $record - $record-size /",
        "$buffers (( @ | c@ | cell+ @ ))",
        "_ 1 and $apart-distance * $apart + @",
        "$apart-far $apart-distance - @",
    ],
    ..Topic::EMPTY
};

const OBJECTS: &[Object] = &[
    Object::new("list", list)
        .up_to(2)
        .shown_by("$self @ begin ?dup while dup cell+ @ u. @ repeat"),
    Object::new("tree", tree).shown_by("$self $self-sum u."),
    Object::new("ring", ring).shown_by("$self @ cell+ @ u."),
    Object::new("record", records).shown_by("1 $self-at $self-cell @ u."),
    Object::new("buffers", |it| {
        let flip = it.pick(&[
            "$self [ $self-a $self-b xor ] literal xor",
            "$self $self-a xor $self-b xor",
            "[ $self-a $self-b + ] literal $self -",
            "$self $self-a = if $self-b else $self-a then",
        ]);
        format!(
            "create $self-a $n , $n ,\ncreate $self-b $n , $n ,\n$self-a value $self\n\
             : $self-flip {flip} to $self ;"
        )
    })
    .shown_by("(( $self-a 2@ u. u. $self-b 2@ u. u. | $self @ u. $self-flip $self @ u. ))"),
    Object::new("apart", |_| {
        "create $self $n ,\n(( | create $self-gap 7 allot ))\n\
         (( create $self-far $n , | variable $self-far $n $self-far ! ))\n\
         $self-far $self - constant $self-distance"
            .into()
    })
    .shown_by("$self @ u. (( | $self-far @ u. ))"),
];

/// A variable that leads to two or more nodes, each a link and a number.
fn list(it: &mut Generator) -> String {
    let nodes = 0..it.random.usize(2..6);
    match it.random.usize(..4) {
        0 => {
            let nodes = String::from_iter(nodes.map(|_| "here swap , $n ,\n"));
            format!("(( | create $self-nodes )) 0 {nodes}create $self ,")
        }
        1 => {
            let nodes = String::from_iter(nodes.map(|_| "\nhere $self @ , $n , $self !"));
            format!("variable $self 0 $self !{nodes}")
        }
        2 => {
            let node = |number| format!("create $self-{number} , $n , $self-{number}\n");
            format!("0 {}create $self ,", String::from_iter(nodes.map(node)))
        }
        _ => {
            let nodes = nodes.map(|number| format!("\n$n $self-add $self-{number}"));
            format!(
                "variable $self 0 $self !\n: $self-add create here $self @ , $self ! , ;{}",
                String::from_iter(nodes)
            )
        }
    }
}

/// Source that gives the address of a node: two links and a number.
fn subtree(it: &mut Generator, height: usize) -> String {
    let [left, right] = [(); 2].map(|()| match height > 0 && !it.one_in(3) {
        true => subtree(it, height - 1),
        false => "0".into(),
    });
    format!("{left} {right} here rot , swap , $n ,\n")
}

fn tree(it: &mut Generator) -> String {
    subtree(it, 2)
        + "constant $self\n\
        : $self-sum dup if dup @ recurse over cell+ @ recurse $mix swap 2 cells + @ + then ;\n\
        : $self-find $self begin over 2 and over + @ ?dup while nip swap 2/ swap repeat nip ;"
}

/// Nodes whose links are filled in later, and a variable that leads to one.
fn ring(it: &mut Generator) -> String {
    let count = it.random.usize(2..5);
    let node = |number| format!("create $self-{number} 0 , $n ,\n");
    let link = |number| format!("$self-{} $self-{number} !\n", (number + 1) % count);
    String::from_iter((0..count).map(node).chain((0..count).map(link))) + "create $self $self-0 ,"
}

/// An array of two records that lead to each other, with their fields in any order.
fn records(it: &mut Generator) -> String {
    let mut fields = [
        "field: $self-cell",
        "cfield: $self-byte",
        "field: $self-link",
        "(( 1 | 3 | 130 )) +field $self-spare",
    ];
    it.random.shuffle(&mut fields);
    let fill = |own, other| {
        format!(
            "\n$n {own} $self-at $self-cell ! $n {own} $self-at $self-byte c!\n\
             {other} $self-at {own} $self-at $self-link !"
        )
    };
    format!(
        "begin-structure $self-size\n{}\nend-structure\ncreate $self $self-size 2* allot\n\
         : $self-at 1 and $self-size * $self + ;{}{}",
        fields.join("\n"),
        fill(0, 1),
        fill(1, 0)
    )
}
