//! Words that leave their caller by `r> drop`, or reach past their return address and put it back.

use super::super::tree::{Kind, Node};
use super::{Generator, Scope, Topic};

pub const TOPIC: Topic = Topic {
    name: "leaving",
    share: 25,
    statement_makers: &[leave_by_callee, hold_by_callee],
    ..Topic::EMPTY
};

fn leave_by_callee(it: &mut Generator, scope: Scope) -> Option<Node> {
    let is_bare = scope.may_be_left && scope.place.held == 0 && scope.place.hidden == 0;
    let results = scope.results.filter(|_| is_bare)?;
    let adjust = it.adjust_plainly(scope.place.cells, results);
    let name = it.name("leaver");
    let (more, call) = it.pick(&[
        ("", "$self"),
        ("", "$self"),
        ("", "$self"),
        ("", "$self"),
        ("", "$self"),
        ("", "['] $self execute"),
        (
            "\nvariable $self-token ' $self $self-token !",
            "$self-token @ execute",
        ),
        ("\ndefer $self-hook ' $self is $self-hook", "$self-hook"),
        (
            "\ncreate $self-table ' drop , ' $self ,",
            "_ 2 and $self-table + @ execute",
        ),
    ]);
    it.leaves_by_token |= call != "$self";
    let template = format!(": $self 3 and 0= if {adjust} r> drop then ;{more}");
    it.define(&name, &template, Scope::default());
    let call = format!("_ {}", call.replace("$self", &name));
    Some(it.fill(Kind::Statement, &call, scope))
}

fn hold_by_callee(it: &mut Generator, scope: Scope) -> Option<Node> {
    if !scope.may_be_left {
        return None;
    }
    it.has_holder = true;
    let name = it.name("holder");
    let take_back = it.pick(&[
        "r> r> swap >r",
        "r> r@ r> drop swap >r",
        "r> r> over >r nip",
    ]);
    let template = format!(": $self r> swap >r >r ;\n: $self-back {take_back} ;");
    it.define(&name, &template, Scope::default());
    let phrase = format!(
        "(( _ {name} $sample {name}-back | $sample $sample 2>r {name}-back {name}-back )) $mix $sink"
    );
    Some(it.fill(Kind::Statement, &phrase, scope))
}
