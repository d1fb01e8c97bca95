//! Stack comments: the one parser, and the questions that the compiler asks of them.

use std::ops::RangeInclusive;

/// The text of `( a b -- c )` without its brackets.
#[derive(Clone, Debug)]
pub struct StackComment(String);

/// What one item of a comment stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Item {
    /// `usual` is what the library means by it. A user may mean from `least` to `most`.
    Cells {
        usual: usize,
        least: usize,
        most: usize,
    },
    /// Clear enough to warn by, but not to compile by: `a*b` is one cell, but `n*char` is not.
    Doubtful { least: usize, most: usize },
    /// `i*x` or `x1 .. xn`.
    AnyNumber,
    /// An item of a control structure, whose size the standard leaves to the system.
    Structure,
    /// The `|` between alternatives.
    Or,
}

const fn cells(usual: usize, least: usize, most: usize) -> Item {
    Item::Cells { usual, least, most }
}

const PARSED_TEXT: Item = cells(0, 0, 0);

impl Item {
    /// `earlier` are the items before it on its side.
    fn parse(text: &str, earlier: &[&str]) -> Self {
        let is_capital = text.starts_with('D');
        let text = text.to_ascii_lowercase();
        match text.trim_end_matches(|c: char| c.is_ascii_digit() || c == '\'') {
            "|" | "or" | "/" => Self::Or,
            "???" => Self::AnyNumber,
            _ if text.ends_with("*x") || text.contains("..") => Self::AnyNumber,
            _ if text.contains(['\u{2026}', '[', '{']) => Self::AnyNumber,
            _ if text.contains('*') => Self::Doubtful { least: 1, most: 1 },
            stem if matches!(stem, "orig" | "dest") || stem.ends_with("-sys") => Self::Structure,
            "ud" | "+d" | "xd" => cells(2, 2, 2),
            "d" if ends_with_b_c(earlier) => cells(1, 1, 2),
            // A double, or a chip's data lines.
            "d" if is_capital => Self::Doubtful { least: 1, most: 2 },
            "d" => cells(2, 1, 2),
            // A double or a string, or just a name.
            "dn" | "double" | "s" | "str" | "string" => cells(1, 1, 2),
            stem if stem.starts_with("d.") || stem.starts_with("d-") => cells(1, 1, 2),
            stem if stem.ends_with('$') => cells(1, 1, 2),
            // Text that the word parses, by other conventions.
            "name" | "ccc" | "text" => cells(1, 0, 2),
            stem if stem.starts_with('<') && stem.ends_with('>') => cells(1, 0, 1),
            _ => cells(1, 1, 1),
        }
    }

    fn usual(self) -> Option<usize> {
        match self {
            Self::Cells { usual, .. } => Some(usual),
            _ => None,
        }
    }

    fn possible(self) -> Option<(usize, usize)> {
        match self {
            Self::Cells { least, most, .. } | Self::Doubtful { least, most } => Some((least, most)),
            Self::AnyNumber | Self::Structure | Self::Or => None,
        }
    }
}

/// In `a b c d`, the `d` is just the fourth letter.
fn ends_with_b_c(items: &[&str]) -> bool {
    matches!(items, [.., b, c] if b.eq_ignore_ascii_case("b") && c.eq_ignore_ascii_case("c"))
}

fn parse_side(texts: &[&str]) -> Vec<Item> {
    let mut is_quoted = false;
    let item = |(index, text): (usize, &&str)| {
        let is_text = is_quoted || text.starts_with('"');
        is_quoted ^= text.matches('"').count() % 2 == 1;
        match is_text {
            true => PARSED_TEXT,
            false => Item::parse(text, &texts[..index]),
        }
    };
    texts.iter().enumerate().map(item).collect()
}

/// The numbers of cells that a comment can be read to mean.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Readings {
    inputs: RangeInclusive<usize>,
    outputs: RangeInclusive<usize>,
}

impl Readings {
    /// Whether code with this effect fits one. A word need not touch the cells that it passes on.
    pub fn allow(&self, inputs: usize, outputs: usize) -> bool {
        let mut readings = self.inputs.clone().filter(|&stated| stated >= inputs);
        readings.any(|stated| self.outputs.contains(&(stated - inputs + outputs)))
    }
}

impl StackComment {
    /// `None` for a comment that is no stack comment.
    pub fn parse(text: &str) -> Option<Self> {
        let has_dashes = text.split_whitespace().any(|item| item == "--");
        has_dashes.then(|| Self(text.trim().into()))
    }

    pub fn text(&self) -> &str {
        &self.0
    }

    /// The items between the dashes. What follows `;` or `R:` is about another stack.
    fn sides(&self) -> Vec<Vec<Item>> {
        let is_other_stack = |text: &&str| *text == ";" || text.len() == 2 && text.ends_with(':');
        let texts = self.0.split_whitespace();
        let texts: Vec<&str> = texts.take_while(|text| !is_other_stack(text)).collect();
        texts.split(|&text| text == "--").map(parse_side).collect()
    }

    /// The items taken and given, if it tells of the data stack, and only once.
    fn effect(&self) -> Option<[Vec<Item>; 2]> {
        self.sides().try_into().ok()
    }

    /// The cells that the word needs at the least.
    pub fn least_inputs(&self) -> usize {
        let count = |items: &[Item]| items.iter().filter_map(|item| item.usual()).sum();
        let inputs = self.sides().swap_remove(0);
        let alternatives = inputs.split(|&item| item == Item::Or);
        alternatives.map(count).min().unwrap_or(0)
    }

    pub fn leaves_nothing(&self) -> bool {
        self.effect().is_some_and(|[_, outputs]| outputs.is_empty())
    }

    pub fn names_return_stack(&self) -> bool {
        let mut items = self.0.split_whitespace();
        items.any(|item| item.eq_ignore_ascii_case("R:"))
    }

    pub fn names_structure(&self) -> bool {
        self.sides().concat().contains(&Item::Structure)
    }

    /// The cells taken and given, as the library means its items. `None` if a number is left open.
    pub fn counts(&self) -> Option<(usize, usize)> {
        let count = |items: Vec<Item>| items.into_iter().map(Item::usual).sum::<Option<usize>>();
        let [inputs, outputs] = self.effect()?.map(count);
        inputs.zip(outputs)
    }

    /// All that a user may mean by it. `None` if a number is left open.
    pub fn readings(&self) -> Option<Readings> {
        let range = |items: Vec<Item>| {
            let (mut least, mut most) = (0, 0);
            for item in items {
                let (low, high) = item.possible()?;
                (least, most) = (least + low, most + high);
            }
            Some(least..=most)
        };
        let [inputs, outputs] = self.effect()?.map(range);
        Some(Readings {
            inputs: inputs?,
            outputs: outputs?,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::{Readings, StackComment};

    fn comment(text: &str) -> StackComment {
        StackComment::parse(text).unwrap()
    }

    #[test]
    fn a_remark_is_no_stack_comment() {
        assert!(StackComment::parse("just a remark--no more").is_none());
    }

    #[test]
    fn the_least_inputs_leave_out_what_may_be_absent() {
        for (text, least) in [
            ("ud1 addr u -- ud2", 4),
            ("i*x xt \"name\" -- j*x", 1),
            ("n \"<spaces>a name\" --", 1),
            ("0 | addr u -- n", 1),
            ("-- d", 0),
            ("R: x --", 0),
        ] {
            assert_eq!(comment(text).least_inputs(), least, "{text}");
        }
    }

    #[test]
    fn counts_are_given_only_where_none_is_open() {
        for (text, counts) in [
            ("d1 d2 -- d3", Some((4, 2))),
            ("UD u -- d'", Some((3, 2))),
            ("a b c d -- sum", Some((4, 1))),
            ("x -- ; R: -- x", Some((1, 0))),
            ("origin -- destination", Some((1, 1))),
            ("D0 --", None),
            ("-- orig", None),
            ("do-sys --", None),
            ("n*char n --", None),
            ("n -- 0 | n true", None),
            ("n -- 0 or n true", None),
            ("x1 .. xn n --", None),
            ("a -- b -- c", None),
            ("R: x --", None),
        ] {
            assert_eq!(comment(text).counts(), counts, "{text}");
        }
    }

    #[test]
    fn a_user_may_mean_more_than_one_thing() {
        let readings = |inputs, outputs| Some(Readings { inputs, outputs });
        assert_eq!(comment("d ud -- a*b").readings(), readings(3..=4, 1..=1));
        assert_eq!(comment("name -- s$").readings(), readings(0..=2, 1..=2));
        assert_eq!(comment("i*x -- j*x").readings(), None);
    }

    #[test]
    fn cells_may_pass_through_untouched() {
        let readings = comment("a b -- a c").readings().unwrap();
        assert!(readings.allow(1, 1) && readings.allow(2, 2));
        assert!(!readings.allow(3, 3) && !readings.allow(2, 1));
    }

    #[test]
    fn the_questions_agree_on_every_item() {
        for item in "x d d1 UD ud +d xd dn d.hi str s$ name <x> \"text\"".split(' ') {
            let comment = comment(&format!("{item} -- {item}"));
            let (inputs, outputs) = comment.counts().unwrap();
            assert_eq!(
                (comment.least_inputs(), outputs),
                (inputs, inputs),
                "{item}"
            );
            assert!(comment.readings().unwrap().allow(inputs, outputs), "{item}");
        }
    }
}
