//! Execution tokens: the places that keep them, and the ways to run them.
//!
//! In these phrases `_?` is an expression over whatever lies under the token.

use super::super::tree::{Kind, Node};
use super::calls::{Call, Effect};
use super::template::{Object, statements_over};
use super::{Generator, Scope, Topic, heap, locals};

pub const TOPIC: Topic = Topic {
    name: "tokens",
    share: 70,
    objects: &[Object::new("apply", |it| it.pick(APPLIERS).into()).up_to(2)],
    statement_makers: &[store, store, call],
    expression_makers: &[comparison],
    ..Topic::EMPTY
};

/// Words that do what `execute` does, for tokens of any effect.
const APPLIERS: &[&str] = &[
    ": $self execute ;",
    ": $self execute ;",
    ": $self-inner execute ;\n: $self ['] $self-inner execute ;",
    ": $self ['] execute execute ;",
    "variable $self-kept\n: $self $self-kept ! $self-kept @ execute ;",
    "defer $self ' execute is $self",
    "defer $self-hook\n: $self is $self-hook $self-hook ;",
    ": $self dup if execute else drop then ;",
];

/// A kind of place for tokens. In its source, each `TOKEN` is that of some word.
struct Store {
    source: &'static str,
    fetch: &'static str,
    /// Takes a token.
    store: &'static str,
    /// Runs the token, if there is a shorter way than to fetch it.
    run: Option<&'static str>,
}

const DEFER: Store = Store {
    source: "defer $self TOKEN (( is $self | is $self | ' $self defer! ))",
    fetch: "(( action-of $self | ['] $self defer@ ))",
    store: "(( is $self | is $self | ['] $self defer! ))",
    run: Some("(( $self | $self | $self | ['] $self execute ))"),
};

const TABLE: Store = Store {
    source: "create $self TOKEN , TOKEN ,\nTOKEN , TOKEN ,",
    fetch: "(( _? 3 and cells $self + | _? 3 and cells $self + | $self cell+ )) @",
    store: "_a 3 and cells $self + !",
    run: None,
};

const ON_HEAP: Store = Store {
    source: "2 cells allocate throw constant $self\nTOKEN TOKEN $self 2!",
    fetch: "_? 2 and $self + @",
    store: "$self !",
    run: None,
};

const STORES: &[Store] = &[
    DEFER,
    DEFER,
    DEFER,
    TABLE,
    TABLE,
    Store {
        source: "defer $self TOKEN is $self\ndefer $self-outer ' $self is $self-outer",
        run: Some("$self-outer"),
        ..DEFER
    },
    Store {
        source: "variable $self TOKEN $self !",
        fetch: "$self @",
        store: "$self !",
        run: None,
    },
    Store {
        source: "TOKEN value $self",
        fetch: "$self",
        store: "to $self",
        run: None,
    },
    Store {
        source: "TOKEN $n 2value $self",
        fetch: "$self drop",
        store: "$n to $self",
        run: None,
    },
    Store {
        source: "begin-structure $self-size cfield: $self-key field: $self-action end-structure\n\
            create $self $n c, TOKEN , $n c, TOKEN ,",
        fetch: "_? 1 and $self-size * $self + $self-action @",
        store: "$self $self-size + $self-action !",
        run: None,
    },
    Store {
        source: "create $self-last 0 , 1 , TOKEN ,\ncreate $self $self-last , 0 , TOKEN ,\n\
            : $self-find $self begin 2dup cell+ @ <> while @ repeat nip 2 cells + ;",
        fetch: "_? 1 and $self-find @",
        store: "_a 1 and $self-find !",
        run: None,
    },
    Store {
        source: "TOKEN TOKEN\ncreate $self-low over 255 and c, dup 255 and c,\n\
            create $self-high swap 8 rshift c, 8 rshift c,",
        fetch: "_? 1 and dup $self-low + c@ swap $self-high + c@ (( 8 lshift or | 256 * + ))",
        store: "dup $self-low c! 8 rshift $self-high c!",
        run: None,
    },
    Store {
        source: "create $self TOKEN , TOKEN ,\ncreate $self-copy 2 cells allot",
        fetch: "_? 2 and $self $self-copy 4 (( cmove | cmove> | move )) $self-copy + @",
        store: "$self cell+ !",
        run: None,
    },
    Store {
        source: "create $self-first TOKEN , TOKEN ,\n\
            create $self 2 cells allot $self-first $self 4 (( cmove | move ))",
        fetch: "_? 2 and $self + @",
        store: "$self !",
        run: None,
    },
    Store {
        source: ": $self-kind create , does> @ execute ;\nTOKEN $self-kind $self",
        fetch: "['] $self >body @",
        store: "['] $self >body !",
        run: Some("$self"),
    },
    Store {
        source: ": $self-kind create does> swap 1 and cells + @ execute ;\n\
            $self-kind $self TOKEN , TOKEN ,",
        fetch: "[ ' $self >body ] literal cell+ @",
        store: "['] $self >body !",
        run: Some("_? $self"),
    },
];

/// A place whose tokens all have one effect, and at most one level.
#[derive(Clone)]
pub struct Slot {
    name: String,
    kind: &'static Store,
    effect: Effect,
    level: usize,
}

impl Slot {
    fn phrase(&self, template: &str) -> String {
        template.replace("$self", &self.name)
    }
}

fn store(it: &mut Generator, scope: Scope) -> Option<Node> {
    let slot = it.random.choice(&it.slots)?.clone();
    let token = it.token(slot.effect, slot.level).replace("_?", "_0");
    let template = format!("{token} {}", slot.phrase(slot.kind.store));
    Some(it.fill(Kind::Statement, &template, scope))
}

fn call(it: &mut Generator, scope: Scope) -> Option<Node> {
    let call = it.indirect_call(scope.callee_level()?);
    Some(it.calling(Kind::Statement, &call, scope))
}

/// Two words of the library may be one, so the token that is looked for is the program's own.
fn comparison(it: &mut Generator, scope: Scope) -> Option<Node> {
    let slot = it.random.choice(&it.slots)?.clone();
    let token = it.word(slot.effect, slot.level).token("[']");
    let template = format!("{} {token} =", slot.phrase(slot.kind.fetch));
    Some(it.fill(Kind::Expression, &template.replace("_?", "_0"), scope))
}

impl Generator {
    fn slot(&mut self, effect: Effect, level: usize) -> Slot {
        let known = (self.slots.iter()).filter(|it| it.effect == effect && it.level <= level);
        if let Some(slot) = self.reuse(&Vec::from_iter(known.cloned())) {
            return slot;
        }
        let kind = match self.has(&heap::TOPIC) && self.one_in(4) {
            true => &ON_HEAP,
            false => &STORES[self.random.usize(..STORES.len())],
        };
        let mut source = kind.source.to_string();
        while source.contains("TOKEN") {
            let token = self.any_word(effect, level).token("'");
            source = source.replacen("TOKEN", &token, 1);
        }
        let name = self.name("slot");
        self.define(&name, &source, Scope::build_time());
        self.slots.push(Slot {
            name,
            kind,
            effect,
            level,
        });
        self.slots[self.slots.len() - 1].clone()
    }

    /// A phrase that gives a token.
    pub(super) fn token(&mut self, effect: Effect, level: usize) -> String {
        let literal = |it: &mut Self| it.any_word(effect, level).token("[']");
        match self.random.usize(..6) {
            0 if self.has(&TOPIC) => format!("_? if {} else {} then", literal(self), literal(self)),
            1 | 2 if self.has(&TOPIC) => {
                let slot = self.slot(effect, level);
                slot.phrase(slot.kind.fetch)
            }
            _ => literal(self),
        }
    }

    /// Defines a word that takes arguments and a token, and does more than run it.
    fn new_helper(&mut self, effect: Effect) -> String {
        let (before, after) = (statements_over(effect.takes), statements_over(effect.gives));
        let mut bodies = vec![format!(">r {before} r> execute {after}")];
        if self.has(&locals::TOPIC) {
            bodies.push(format!("{{: action :}} {before} action execute {after}"));
        }
        if effect.takes == effect.gives {
            bodies.push("dup >r execute r> execute".into());
            bodies.push("3 0 do dup >r execute r> loop drop".into());
            bodies.push("$sample 1 and if execute else drop then".into());
        }
        let (name, body) = (self.name("helper"), self.pick(&bodies));
        self.define(&name, &format!(": $self {body} ;"), Scope::default());
        name
    }

    pub(super) fn indirect_call(&mut self, level: usize) -> Call {
        let within_reach = Vec::from_iter(self.slots.iter().filter(|it| it.level <= level));
        let effect = match self.random.choice(within_reach).map(|it| it.effect) {
            Some(effect) if self.random.bool() => effect,
            _ => self.effect(),
        };
        let phrase = match self.random.usize(..8) {
            0..=3 => {
                let slot = self.slot(effect, level);
                let fetched = format!("{} execute", slot.kind.fetch);
                slot.phrase(slot.kind.run.unwrap_or(&fetched))
            }
            4 => format!("{} {}", self.token(effect, level), self.new_helper(effect)),
            _ => {
                self.token(effect, level) + " (( execute | $apply | $apply | ['] $apply execute ))"
            }
        };
        Call { phrase, effect }
    }
}
