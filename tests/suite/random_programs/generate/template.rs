//! The notation of phrases: Forth, with these words in it.
//!
//! | Word | Becomes |
//! |---|---|
//! | `_`, `__` | An expression; a double one. Under it lie the results of the holes before it |
//! | `_na`, `_0` | The same, where the phrase has put other cells there: `n` for a number, `a` for an address, `0` for none |
//! | `...`, `...na` | Statements, over no more cells or over those |
//! | `...r` | Statements, with a number on top of the return stack |
//! | `(( a \| b c ))` | One of the alternatives |
//! | `$name` | One of a topic's `choices`, anew each time; or the name of an [`Object`] |
//! | `$name'`, `$name-end` | Perhaps another object of the kind; another word of its definition |
//! | `$self` | The name that is being defined |

use super::super::tree::{Kind, Node, Piece};
use super::scope::Scope;
use super::{BASIC, Generator, OPTIONAL, Topic};

/// Data or a helper, which is defined when a phrase first names it.
pub struct Object {
    pub kind: &'static str,
    /// How many a program may have.
    pub most: usize,
    pub source: fn(&mut Generator) -> String,
    /// As in a `Definition`.
    pub setup: &'static str,
    pub show: &'static str,
}

impl Object {
    pub const fn new(kind: &'static str, source: fn(&mut Generator) -> String) -> Self {
        Self {
            kind,
            most: 1,
            source,
            setup: "",
            show: "",
        }
    }

    pub const fn up_to(self, most: usize) -> Self {
        Self { most, ..self }
    }

    pub const fn set_up_by(self, setup: &'static str) -> Self {
        Self { setup, ..self }
    }

    pub const fn shown_by(self, show: &'static str) -> Self {
        Self { show, ..self }
    }
}

/// The hole for statements over so many numbers.
pub fn statements_over(numbers: usize) -> String {
    format!("...{}", "n".repeat(numbers))
}

/// Holes for more expressions, over so many numbers.
pub fn expressions_over(numbers: usize, count: usize) -> String {
    let hole = |under| format!("_0{} ", "n".repeat(under));
    (numbers..numbers + count).map(hole).collect()
}

fn all_topics() -> impl Iterator<Item = &'static Topic> {
    BASIC.into_iter().chain(OPTIONAL)
}

impl Generator {
    fn object(&mut self, kind: &str) -> String {
        let mut objects = all_topics().flat_map(|topic| topic.objects);
        let object = objects.find(|object| object.kind == kind);
        let object = object.unwrap_or_else(|| panic!("no topic has ${kind}"));
        let existing = self.objects.iter().filter(|(it, _)| *it == kind);
        let existing = Vec::from_iter(existing.map(|(_, name)| name.clone()));
        let reused = match existing.len() < object.most {
            true => self.reuse(&existing),
            false => Some(self.pick(&existing)),
        };
        reused.unwrap_or_else(|| {
            let name = self.name(kind);
            let [setup, show] =
                [object.setup, object.show].map(|it| self.expand(&it.replace("$self", &name)));
            let source = (object.source)(self);
            let definition = self.define(&name, &source, Scope::build_time());
            (definition.setup, definition.show) = (setup, show);
            self.objects.push((object.kind, name.clone()));
            name
        })
    }

    fn choose_alternatives(&mut self, template: &str) -> String {
        let mut text = template.to_string();
        while let Some(end) = text.find(" ))") {
            let start = text[..end].rfind("(( ").expect("an opening");
            let chosen = self.pick(&Vec::from_iter(text[start + 2..end].split(" |")));
            text = format!("{}{}{}", &text[..start], chosen.trim(), &text[end + 3..]);
        }
        text
    }

    /// Settles the alternatives and the names of a template, and leaves its holes.
    pub(super) fn expand(&mut self, template: &str) -> String {
        let template = self.choose_alternatives(template);
        let mut parts = template.split('$');
        let mut text = parts.next().unwrap_or_default().to_string();
        let mut bound: Vec<(&str, String)> = Vec::new();
        for part in parts {
            let end = part.find(|it: char| !it.is_ascii_alphabetic() && it != '\'');
            let (name, rest) = part.split_at(end.unwrap_or(part.len()));
            let mut choices = all_topics().flat_map(|topic| topic.choices);
            if let Some((_, phrases)) = choices.find(|(it, _)| *it == name) {
                let phrase = self.pick(phrases);
                text += &self.expand(phrase);
            } else if let Some((_, object)) = bound.iter().find(|(it, _)| *it == name) {
                text += object;
            } else {
                let object = self.object(name.trim_end_matches('\''));
                text += &object;
                bound.push((name, object));
            }
            text += rest;
        }
        text
    }

    pub(super) fn fill(&mut self, kind: Kind, template: &str, scope: Scope) -> Node {
        let template = self.expand(template);
        let depth = scope.depth + 1;
        // One more for each loop and each `>r` that the phrase has open.
        let mut scopes = vec![Scope { depth, ..scope }];
        let (mut pieces, mut text, mut under) = (Vec::new(), String::new(), String::new());
        for spaced in template.split_inclusive([' ', '\n']) {
            let (word, scope) = (spaced.trim_end(), scopes[scopes.len() - 1]);
            match word {
                "do" | "?do" => scopes.push(scope.in_loop()),
                ">r" => scopes.push(scope.holding()),
                "loop" | "+loop" | "r>" if scopes.len() > 1 => drop(scopes.pop()),
                _ => {}
            }
            match self.hole(word, scope, &mut under) {
                Some(child) => {
                    pieces.push(Piece::Text(text.trim_matches(' ').into()));
                    pieces.push(Piece::Child(child));
                    text = spaced[word.len()..].into();
                }
                None => text += spaced,
            }
        }
        pieces.push(Piece::Text(text.trim_matches(' ').into()));
        Node::new(kind, pieces)
    }

    /// What fills `word`, if that is a hole. `under` follows the cells that the phrase has added.
    fn hole(&mut self, word: &str, scope: Scope, under: &mut String) -> Option<Node> {
        let (node, scope) = if let Some(cells) = word.strip_prefix("...") {
            let mut scope = scope.under(cells.trim_end_matches('r'));
            scope.holds_number |= cells.ends_with('r');
            (self.statements(scope), scope)
        } else {
            let cells = word.strip_prefix('_')?;
            let (is_double, cells) = (cells.starts_with('_'), cells.trim_start_matches('_'));
            if !cells.is_empty() {
                *under = cells.replace('0', "");
            }
            let scope = scope.under(under);
            *under += if is_double { "nn" } else { "n" };
            match is_double {
                true => (self.double(scope), scope),
                false => (self.expression(scope), scope),
            }
        };
        let place = scope.place;
        Some(Node { place, ..node })
    }
}
