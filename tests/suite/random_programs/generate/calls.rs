//! Colon definitions of varied stack effects, and their calls.

use super::super::tree::{Kind, Node};
use super::template::{expressions_over, statements_over};
use super::{Generator, Scope, Topic, defining, depth, leaving, locals, recursion, tokens};

pub const TOPIC: Topic = Topic {
    name: "calls",
    statement_makers: &[call_statement],
    expression_makers: &[call_expression],
    ..Topic::EMPTY
};

/// The level of the words that a program's entry calls.
pub const TOP_LEVEL: usize = 3;

#[derive(Clone, Copy, PartialEq)]
pub struct Effect {
    pub takes: usize,
    pub gives: usize,
}

#[derive(Clone)]
pub struct Word {
    pub name: String,
    pub effect: Effect,
    pub level: usize,
    /// Whether `name` is a constant that holds the token of a `:noname`.
    pub is_nameless: bool,
}

impl Word {
    pub fn new(name: &str, effect: Effect, level: usize) -> Self {
        Self {
            name: name.into(),
            effect,
            level,
            is_nameless: false,
        }
    }

    pub fn call(&self) -> String {
        let execute = if self.is_nameless { " execute" } else { "" };
        format!("{}{execute}", self.name)
    }

    /// Gives its token, by `'` or `[']`.
    pub fn token(&self, tick: &str) -> String {
        match self.is_nameless {
            true => self.name.clone(),
            false => format!("{tick} {}", self.name),
        }
    }
}

/// Words of the library, by the cells that they take and give.
const LIBRARY: &[(usize, usize, &[&str])] = &[
    (0, 0, &["space", "decimal"]),
    (0, 1, &["bl", "true", "$value", "$constant", "$sample"]),
    (1, 0, &[".", "u.", "drop"]),
    (1, 1, &["1+", "negate", "invert", "2/", "abs", "0="]),
    (1, 2, &["dup", "s>d"]),
    (2, 0, &["2drop", "d."]),
    (2, 1, &["+", "-", "*", "xor", "max", "u<", "nip"]),
    (2, 2, &["swap", "um*", "dnegate"]),
    (2, 3, &["over", "tuck"]),
    (3, 1, &["within"]),
    (3, 3, &["rot"]),
];

/// A phrase that calls a word, once its arguments are there.
pub struct Call {
    pub phrase: String,
    pub effect: Effect,
}

fn call_statement(it: &mut Generator, scope: Scope) -> Option<Node> {
    let call = it.any_call(scope.callee_level()?);
    Some(it.calling(Kind::Statement, &call, scope))
}

fn call_expression(it: &mut Generator, scope: Scope) -> Option<Node> {
    let call = it.any_call(scope.callee_level()?);
    Some(it.calling(Kind::Expression, &call, scope))
}

impl Generator {
    /// Often one that some word has already, so that words can take each other's places.
    pub(super) fn effect(&mut self) -> Effect {
        if !self.words.is_empty() && self.random.bool() {
            return self.words[self.random.usize(..self.words.len())].effect;
        }
        let takes = self.pick(&[0, 1, 1, 1, 2, 2, 2, 3, 3, 4]);
        let gives = self.pick(&[0, 1, 1, 1, 2, 3, takes, takes]);
        Effect { takes, gives }
    }

    /// A phrase that turns so many numbers into so many, with holes for the new ones.
    pub(super) fn adjust(&mut self, from: usize, to: usize) -> String {
        match from < to {
            true => expressions_over(from, to - from),
            false => self.adjust_plainly(from, to),
        }
    }

    /// The same with no holes.
    pub(super) fn adjust_plainly(&mut self, from: usize, to: usize) -> String {
        let fewer = (to..from).rev().map(|left| match left {
            0 => "$sink ",
            _ => self.pick(&["$mix ", "$mix ", "$mix ", "$sink ", "drop "]),
        });
        fewer.chain((from..to).map(|_| "$n ")).collect()
    }

    /// The inside of a word that starts with so many numbers, and its scope.
    pub(super) fn body(&mut self, effect: Effect, level: usize) -> (String, Scope) {
        let mut scope = Scope::of_word(level, effect.gives);
        let (mut cells, mut template) = (effect.takes, String::new());
        if self.has(&locals::TOPIC) && !self.one_in(3) {
            template = self.declare_locals(&mut cells, &mut scope);
        } else {
            scope.may_be_left = self.has(&leaving::TOPIC) && !self.one_in(4);
        }
        let (before, after) = (statements_over(cells), statements_over(effect.gives));
        let adjust = self.adjust(cells, effect.gives);
        template +=
            &format!("(( {before} {adjust} | {adjust} {after} | {before} {adjust} {after} ))");
        (template, scope)
    }

    pub(super) fn new_word(&mut self, effect: Effect, level: usize) -> Word {
        let word = Word {
            is_nameless: self.has(&tokens::TOPIC) && self.one_in(5),
            ..Word::new(&self.name("word"), effect, level)
        };
        let (body, mut scope) = self.body(effect, level);
        scope.own_effect = Some(effect);
        let template = match word.is_nameless {
            true => format!(":noname {body} ; constant $self"),
            false => format!(": $self {body} ;"),
        };
        self.define(&word.name, &template, scope);
        word
    }

    /// One of at most that level.
    pub(super) fn word(&mut self, effect: Effect, level: usize) -> Word {
        let known = (self.words.iter()).filter(|it| it.effect == effect && it.level <= level);
        if let Some(word) = self.reuse(&Vec::from_iter(known.cloned())) {
            return word;
        }
        let word = match self.has(&defining::TOPIC) && self.one_in(3) {
            true => self.new_child(effect, level),
            false => self.new_word(effect, level),
        };
        self.words.push(word.clone());
        word
    }

    /// As `word`, but it may be the library's.
    pub(super) fn any_word(&mut self, effect: Effect, level: usize) -> Word {
        let mut library = LIBRARY.iter();
        match library.find(|&&(takes, gives, _)| effect == Effect { takes, gives }) {
            Some((.., names)) if self.one_in(3) => {
                let name = self.pick(names);
                Word::new(&self.expand(name), effect, 0)
            }
            _ => self.word(effect, level),
        }
    }

    fn any_call(&mut self, level: usize) -> Call {
        if self.has(&depth::PATHS) && self.one_in(3) {
            return self.call_of_one_path(level);
        }
        if self.has(&tokens::TOPIC) && self.one_in(2) {
            return self.indirect_call(level);
        }
        let effect = self.effect();
        let phrase = self.word(effect, level).call();
        Call { phrase, effect }
    }

    /// A statement may pass numbers that are there already; then it puts as many back.
    pub(super) fn calling(&mut self, kind: Kind, call: &Call, scope: Scope) -> Node {
        let Effect { takes, gives } = call.effect;
        let (passed, left) = match kind {
            Kind::Statement => {
                let most = takes.min(scope.frame());
                let passed = self.pick(&[most, most, most / 2]);
                (passed, passed)
            }
            _ => (0, 1),
        };
        let template = format!(
            "{} {}",
            call.with_arguments(passed),
            self.adjust(gives, left)
        );
        self.fill(kind, &template, scope.less(passed))
    }

    /// A phrase for an empty stack, which calls a word with just the cells that it needs and
    /// prints the results.
    pub(super) fn trial(&mut self) -> String {
        let call = match self.has(&recursion::TOPIC) && self.one_in(2) {
            true => self.deep_call(),
            false => self.any_call(TOP_LEVEL - 1),
        };
        call.with_arguments(0) + &" u.".repeat(call.effect.gives)
    }
}

impl Call {
    /// `?` in the phrase's holes stands for the arguments, which lie under them.
    fn with_arguments(&self, passed: usize) -> String {
        let arguments = expressions_over(passed, self.effect.takes - passed);
        let under = format!("_0{}", "n".repeat(self.effect.takes));
        arguments + &self.phrase.replace("_?", &under)
    }
}
