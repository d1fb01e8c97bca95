//! Generated source as a tree, and the smaller trees that are as valid as it is.

/// What a node does to the stack. Any node can stand in for another of its kind.
#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    /// Has a stack effect of its own, so nothing stands in for it.
    Fixed,
    /// Leaves as many cells as it finds.
    Statement,
    /// Adds a number.
    Expression,
    /// Adds two.
    Double,
}

/// What lies on the two stacks where a node starts.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Place {
    pub cells: usize,
    /// A bit for each cell that must be neither copied nor changed, such as an address.
    pub hidden: u32,
    /// Counted loops and cells of `>r`.
    pub held: usize,
}

#[derive(Clone)]
pub enum Piece {
    /// Lines are never broken within this, so a parsing word keeps its text.
    Text(String),
    Child(Node),
}

#[derive(Clone)]
pub struct Node {
    pub kind: Kind,
    pub place: Place,
    pub pieces: Vec<Piece>,
}

const LINE_WIDTH: usize = 100;
const READ_DATA_STACK: [&str; 3] = ["dup", "over", "pick"];
const READ_RETURN_STACK: [&str; 6] = ["i", "j", "r@", "leave", "unloop", "exit"];

impl Node {
    pub fn new(kind: Kind, pieces: Vec<Piece>) -> Self {
        let place = Place::default();
        Self {
            kind,
            place,
            pieces,
        }
    }

    pub fn write(&self, out: &mut String) {
        for piece in &self.pieces {
            match piece {
                Piece::Child(child) => child.write(out),
                Piece::Text(text) => append(out, text),
            }
        }
    }

    fn children(&self) -> impl Iterator<Item = &Self> {
        self.pieces.iter().filter_map(|piece| match piece {
            Piece::Child(child) => Some(child),
            Piece::Text(_) => None,
        })
    }

    fn descendants(&self) -> Vec<&Self> {
        let deeper = self.children().flat_map(Self::descendants);
        self.children().chain(deeper).collect()
    }

    fn text(&self) -> String {
        let mut text = String::new();
        self.write(&mut text);
        text
    }

    fn uses_any(&self, words: &[&str]) -> bool {
        (self.text().split_whitespace()).any(|word| words.contains(&word))
    }

    fn can_replace(&self, other: &Self) -> bool {
        let (own, wanted) = (self.place, other.place);
        let same_cells = (own.cells, own.hidden) == (wanted.cells, wanted.hidden);
        let needs_cells = || self.kind == Kind::Statement || self.uses_any(&READ_DATA_STACK);
        self.kind == other.kind
            && (same_cells || !needs_cells())
            && (own.held == wanted.held || !self.uses_any(&READ_RETURN_STACK))
    }

    /// What could stand in this node's place, the least first.
    fn replacements(&self) -> Vec<Self> {
        let least = match self.kind {
            Kind::Fixed => return Vec::new(),
            Kind::Statement => "",
            Kind::Expression => "1",
            Kind::Double => "1.",
        };
        let text = self.text();
        if text == least {
            return Vec::new();
        }
        let parts = self.descendants().into_iter();
        let parts = parts.filter(|part| part.can_replace(self));
        let parts = parts.filter(|part| ![least, &text].contains(&part.text().as_str()));
        let least = vec![Piece::Text(least.into())];
        let all = [least].into_iter();
        all.chain(parts.map(|part| part.pieces.clone()))
            .map(|pieces| Self { pieces, ..*self })
            .collect()
    }

    /// The trees that have one part cut out or replaced by a part of itself, the boldest first.
    pub fn simplifications(&self) -> Vec<Self> {
        let mut all = self.replacements();
        for (index, piece) in self.pieces.iter().enumerate() {
            let Piece::Child(child) = piece else { continue };
            all.extend(child.simplifications().into_iter().map(|simpler| {
                let mut whole = self.clone();
                whole.pieces[index] = Piece::Child(simpler);
                whole
            }));
        }
        all
    }
}

/// Adds words to source, on a new line if this one would be too long for a resident system.
pub fn append(out: &mut String, text: &str) {
    let column = out.len() - out.rfind('\n').map_or(0, |end| end + 1);
    let first_line = text.lines().next().unwrap_or_default();
    if column > 0 && !first_line.is_empty() {
        let fits = column + first_line.len() < LINE_WIDTH;
        *out += if fits { " " } else { "\n  " };
    }
    *out += text;
}

#[test]
fn a_part_leaves_its_loop_only_if_it_does_not_use_the_index() {
    let text = |text: &str| Piece::Text(text.into());
    let inner = |source| {
        let mut node = Node::new(Kind::Statement, vec![text(source)]);
        node.place.held = 1;
        Piece::Child(node)
    };
    let pieces = vec![text("3 0 do"), inner("i ."), inner("cr"), text("loop")];
    let simpler = Node::new(Kind::Statement, pieces).simplifications();
    assert_eq!(
        Vec::from_iter(simpler.iter().map(Node::text)),
        ["", "cr", "3 0 do cr loop", "3 0 do i . loop"]
    );
}
