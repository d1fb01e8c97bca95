//! Locals. Expressions read them wherever a word has some.

use super::super::tree::{Kind, Node};
use super::{Generator, Scope, Topic};

pub const TOPIC: Topic = Topic {
    name: "locals",
    statement_makers: &[assignment],
    ..Topic::EMPTY
};

fn assignment(it: &mut Generator, scope: Scope) -> Option<Node> {
    let local = it.random.choice(0..scope.locals)?;
    Some(it.fill(Kind::Statement, &format!("_ to local{local}"), scope))
}

impl Generator {
    /// Takes some of a word's `cells` into locals, and may add some that start as 0.
    pub(super) fn declare_locals(&mut self, cells: &mut usize, scope: &mut Scope) -> String {
        let taken = self.pick(&[*cells, *cells, *cells / 2]).min(4);
        let zeroed = self.random.usize(usize::from(taken == 0)..3);
        let names = |from, to| String::from_iter((from..to).map(|it| format!("local{it} ")));
        *cells -= taken;
        scope.locals = taken + zeroed;
        let (first, rest) = (names(0, taken), names(taken, scope.locals));
        match zeroed {
            0 if self.one_in(3) => format!("locals| {first}| "),
            0 => format!("{{: {first}:}} "),
            _ => format!("{{: {first}| {rest}:}} "),
        }
    }
}
