//! A seeded generator of valid programs.
//!
//! A program is grown from its entry down: a phrase that needs a word, a table or a variable takes
//! one that exists, or defines one. Each file beside this one is a [`Topic`], and a program draws
//! on a few of them. `template.rs` explains the notation of their phrases.
//!
//! No program prints or tests an address, as those differ from one image to the next.

mod arithmetic;
mod calls;
mod compiling;
mod control;
mod defining;
mod depth;
mod doubles;
mod exceptions;
mod heap;
mod leaving;
mod linked;
mod locals;
mod memory;
mod recursion;
mod scope;
mod strings;
mod template;
mod tokens;
mod unused;

use fastrand::Rng;

use super::program::{Definition, Program};
use super::tree::{Kind, Node, Piece};
use calls::Word;
use depth::Switch;
use scope::Scope;
use template::Object;
use tokens::Slot;

/// Seeds that lie this close give programs with no name in common.
pub const DISTINCT_NAMES: u64 = 26;
/// So many seeds in a row leave out the same topics. One `depth` or `catch` changes how the whole
/// image is compiled, so some images must have none.
pub const FAMILY: u64 = 8;

/// Gives `None` where the phrase would not be valid.
type Maker = fn(&mut Generator, Scope) -> Option<Node>;

/// A part of the language.
struct Topic {
    name: &'static str,
    /// In how many programs of 100 it is, among the families that have it.
    share: u8,
    objects: &'static [Object],
    /// Names that stand for any one of some phrases.
    choices: &'static [(&'static str, &'static [&'static str])],
    statements: &'static [&'static str],
    expressions: &'static [&'static str],
    statement_makers: &'static [Maker],
    expression_makers: &'static [Maker],
}

impl Topic {
    const EMPTY: Self = Self {
        name: "",
        share: 35,
        objects: &[],
        choices: &[],
        statements: &[],
        expressions: &[],
        statement_makers: &[],
        expression_makers: &[],
    };
}

/// Those of every program.
const BASIC: [&Topic; 4] = [
    &arithmetic::TOPIC,
    &memory::TOPIC,
    &control::TOPIC,
    &calls::TOPIC,
];

const OPTIONAL: [&Topic; 14] = [
    &compiling::TOPIC,
    &defining::TOPIC,
    &depth::TOPIC,
    &depth::PATHS,
    &doubles::TOPIC,
    &exceptions::TOPIC,
    &heap::TOPIC,
    &leaving::TOPIC,
    &linked::TOPIC,
    &locals::TOPIC,
    &recursion::TOPIC,
    &strings::TOPIC,
    &tokens::TOPIC,
    &unused::TOPIC,
];

struct Generator {
    random: Rng,
    /// Ends each name.
    tag: char,
    names: usize,
    topics: Vec<&'static Topic>,
    /// How many more phrases the program may have before it only finishes what is open.
    budget: usize,
    definitions: Vec<Definition>,
    /// The kind and the name of each [`Object`].
    objects: Vec<(&'static str, String)>,
    words: Vec<Word>,
    slots: Vec<Slot>,
    switches: Vec<Switch>,
    leaves_by_token: bool,
    /// Whether a word takes cells off its caller's return stack.
    has_holder: bool,
}

pub fn program(seed: u64) -> Program {
    let mut family = Rng::with_seed(!(seed / FAMILY));
    let mut random = Rng::with_seed(seed);
    let is_basic = family.u8(..6) == 0;
    let topics = OPTIONAL.into_iter().filter(|_| !is_basic);
    let topics = topics.filter(|topic| (family.u8(..4) > 0) & (random.u8(..100) < topic.share));
    let mut generator = Generator {
        topics: topics.collect(),
        random,
        tag: char::from(b'a' + (seed % DISTINCT_NAMES) as u8),
        names: 0,
        budget: 0,
        definitions: Vec::new(),
        objects: Vec::new(),
        words: Vec::new(),
        slots: Vec::new(),
        switches: Vec::new(),
        leaves_by_token: false,
        has_holder: false,
    };
    let parts = (0..generator.random.usize(1..3)).map(|_| Piece::Child(generator.part()));
    let body = Node::new(Kind::Statement, parts.collect());
    let early = generator
        .random
        .usize(1..generator.definitions.len().max(2));
    (generator.definitions[..early].iter_mut()).for_each(|it| it.is_early = true);
    Program {
        seed,
        entry: generator.name("run"),
        definitions: generator.definitions,
        body,
        leaves_by_token: generator.leaves_by_token,
    }
}

impl Generator {
    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.random.usize(..choices.len())].clone()
    }

    fn one_in(&mut self, cases: usize) -> bool {
        self.random.usize(..cases) == 0
    }

    /// One of the things that exist, unless it is time for a new one.
    fn reuse<T: Clone>(&mut self, existing: &[T]) -> Option<T> {
        let wants_new = existing.is_empty() || self.budget > 0 && self.one_in(existing.len() + 1);
        (!wants_new).then(|| self.pick(existing))
    }

    fn has(&self, topic: &Topic) -> bool {
        self.topics.iter().any(|it| it.name == topic.name)
    }

    fn name(&mut self, kind: &str) -> String {
        self.names += 1;
        format!("{kind}{}{}", self.names, self.tag)
    }

    /// Adds a definition, after those that it turns out to need.
    fn define(&mut self, name: &str, template: &str, scope: Scope) -> &mut Definition {
        let source = self.fill(Kind::Fixed, &template.replace("$self", name), scope);
        self.definitions.push(Definition {
            name: name.into(),
            source,
            setup: String::new(),
            show: String::new(),
            is_early: false,
        });
        self.definitions.last_mut().unwrap()
    }

    /// Defines a word that starts on an empty stack, and gives the statement that runs it.
    fn part(&mut self) -> Node {
        self.budget = self.random.usize(4..14);
        let name = self.name("part");
        let scope = Scope::of_word(calls::TOP_LEVEL, 0);
        let trial = self.trial();
        let template = self.pick(&["TRIAL", "3 0 do TRIAL loop", "... TRIAL", "TRIAL ..."]);
        let template = format!(": $self {} ;", template.replace("TRIAL", &trial));
        self.define(&name, &template, scope);
        let call = match self.has(&exceptions::TOPIC) {
            true => format!("['] {name} catch ."),
            false => name,
        };
        self.fill(Kind::Statement, &call, Scope::default())
    }

    fn phrase_of(&mut self, topic: &Topic, kind: Kind, scope: Scope) -> Option<Node> {
        let (phrases, makers) = match kind {
            Kind::Statement => (topic.statements, topic.statement_makers),
            _ => (topic.expressions, topic.expression_makers),
        };
        if !makers.is_empty() && (phrases.is_empty() || self.random.bool()) {
            return self.pick(makers)(self, scope);
        }
        let phrase = self.random.choice(phrases)?;
        (scope.allows(phrase)).then(|| self.fill(kind, phrase, scope))
    }

    /// A phrase of some topic: as often of the program's own as of the basic ones.
    fn any_phrase(&mut self, kind: Kind, scope: Scope) -> Node {
        self.budget = self.budget.saturating_sub(1);
        loop {
            let topic = match self.topics.is_empty() || self.random.bool() {
                true if kind == Kind::Statement && self.one_in(3) => &control::TOPIC,
                true => self.pick(&BASIC),
                false => self.topics[self.random.usize(..self.topics.len())],
            };
            if let Some(node) = self.phrase_of(topic, kind, scope) {
                return node;
            }
        }
    }

    fn expression(&mut self, scope: Scope) -> Node {
        let odds = if self.budget == 0 { 14 } else { 2 } + 2 * scope.depth;
        match self.random.usize(..odds + 4) {
            _ if scope.is_crowded() => self.leaf(scope),
            0 | 1 if !scope.is_build_time && self.budget > 0 => {
                self.any_phrase(Kind::Expression, scope)
            }
            0..=3 => self.operation(scope),
            _ => self.leaf(scope),
        }
    }

    fn statement(&mut self, scope: Scope) -> Node {
        if scope.depth > 3 || scope.is_crowded() {
            return self.plain_statement(scope);
        }
        // Few statements lie in a loop, so what is valid only there needs better odds.
        if scope.loops > 0
            && self.random.bool()
            && let Some(node) = self.pick(control::IN_LOOPS)(self, scope)
        {
            return node;
        }
        match self.budget {
            0 => self.plain_statement(scope),
            _ => self.any_phrase(Kind::Statement, scope),
        }
    }

    fn statements(&mut self, scope: Scope) -> Node {
        let most = if scope.depth <= 1 { 3 } else { 2 };
        let count = self
            .random
            .usize(1..=if self.budget > 0 { most } else { 1 });
        let children = (0..count).map(|_| {
            let node = self.statement(scope);
            let place = scope.place;
            Piece::Child(Node { place, ..node })
        });
        Node::new(Kind::Statement, children.collect())
    }
}
