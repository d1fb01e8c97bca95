//! A generated program as a tree, and the search for its smallest part that still fails.

use std::fmt;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Program,
    Statement,
    Expression,
}

/// Source with a `{}` for each child.
#[derive(Clone)]
pub struct Node {
    kind: Kind,
    pub template: String,
    pub children: Vec<Node>,
}

impl fmt::Display for Node {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut pieces = self.template.split("{}");
        out.write_str(pieces.next().unwrap_or_default())?;
        pieces
            .zip(&self.children)
            .try_for_each(|(piece, child)| write!(out, "{child}{piece}"))
    }
}

impl Node {
    pub fn new(kind: Kind, template: &str, children: Vec<Self>) -> Self {
        Self {
            kind,
            template: template.into(),
            children,
        }
    }

    fn least(kind: Kind) -> Self {
        Self::new(
            kind,
            if kind == Kind::Expression { "1" } else { "" },
            Vec::new(),
        )
    }

    /// Cuts out the parts that use a word.
    pub fn remove_all(&mut self, word: &str) {
        if self.template.contains(word) {
            *self = Self::least(self.kind);
        }
        self.children
            .iter_mut()
            .for_each(|child| child.remove_all(word));
    }

    /// The trees that have one part cut out or replaced by a part of itself, the boldest first.
    fn simplifications(&self) -> Vec<Self> {
        let mut all = Vec::new();
        if self.kind != Kind::Program && self.template != Self::least(self.kind).template {
            all.push(Self::least(self.kind));
            all.extend(
                self.children
                    .iter()
                    .filter(|child| child.kind == self.kind)
                    .cloned(),
            );
        }
        for (index, child) in self.children.iter().enumerate() {
            for simpler in child.simplifications() {
                all.push(self.clone());
                all.last_mut().unwrap().children[index] = simpler;
            }
        }
        all
    }

    pub fn shrink(mut self, fails: impl Fn(&Self) -> bool) -> Self {
        let mut tried = 0;
        loop {
            let mut candidates = self.simplifications().into_iter().enumerate().skip(tried);
            match candidates.find(|(_, candidate)| fails(candidate)) {
                Some((index, simpler)) => (tried, self) = (index, simpler),
                None => return self,
            }
        }
    }
}

#[test]
fn shrinking_keeps_only_what_fails() {
    let statement = |template, children| Node::new(Kind::Statement, template, children);
    let branch = statement("if {} then", vec![statement("bad", vec![])]);
    let program = Node::new(
        Kind::Program,
        "{}|{}",
        vec![statement("fine", vec![]), branch],
    );
    assert_eq!(
        program
            .shrink(|node| node.to_string().contains("bad"))
            .to_string(),
        "|bad"
    );
}
