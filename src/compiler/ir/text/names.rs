//! How words and constants are spelt.
//!
//! | Text | Is |
//! |---|---|
//! | `dup`, `` `c,` `` | A word. One with punctuation in its name is quoted |
//! | `dup#2` | The second word of that name |
//! | `7`, `-1`, `$8000` | A number |
//! | `&buffer+2` | An address in the object or table of that name |
//! | `object(3)`, `table(3)` | One that has no name |
//! | `xt(dup)`, `nt(dup)` | An execution token, a name token |
//! | `marker(skip, 1)` | What stands for the return address of a word that was inlined |
//! | `from(&buffer, 5)` | The value 5, made from the address of that object |
//! | `mixed(2, 5)` | The value 5, made from the objects of mix 2 |
//! | `formula(2)` | A value that the linker works out from addresses |
//! | `mangled(5)` | A value that the linker cannot work out |

use foldhash::HashMap;

use crate::asm::Symbol;
use crate::compiler::ir::{Cell, Memory, MixId, ObjectId, Origin, Program, WordId, symbols};

/// Each of these is a token by itself.
pub(super) const PUNCTUATION: &str = ",:()[]&";
pub(super) const QUOTE: char = '`';
pub(super) const COMMENT: char = ';';

pub struct Names<'a> {
    pub(super) program: &'a Program,
    words: HashMap<WordId, String>,
    pub(super) by_name: HashMap<String, WordId>,
    /// The first word that gives the start of each object and table.
    owners: HashMap<Origin, WordId>,
}

impl<'a> Names<'a> {
    pub fn of(program: &'a Program) -> Self {
        let mut namesakes = HashMap::<&str, usize>::default();
        let (mut words, mut owners) = (HashMap::default(), HashMap::default());
        for id in program.ids() {
            let name = &program[id].name;
            let count = namesakes.entry(name).or_default();
            *count += 1;
            let ordinal = (*count > 1).then(|| format!("#{count}"));
            words.insert(id, quoted(name) + &ordinal.unwrap_or_default());
            if let Some(cell) = address_of(program, id)
                && cell == start(&program.memory, cell.origin)
            {
                owners.entry(cell.origin).or_insert(id);
            }
        }
        Self {
            program,
            by_name: words.iter().map(|(&id, name)| (name.clone(), id)).collect(),
            words,
            owners,
        }
    }

    pub fn word(&self, word: WordId) -> &str {
        &self.words[&word]
    }

    /// A place in the code. The linker tells namesakes apart by numbers of its own.
    pub fn symbol(&self, symbol: &Symbol) -> String {
        let mut words = self.program.ids();
        let word = words.find(|&word| symbols::code(self.program, word) == *symbol);
        word.map_or_else(|| quoted(symbol.as_str()), |word| self.word(word).into())
    }

    pub fn object(&self, id: ObjectId) -> String {
        self.cell(start(&self.program.memory, Origin::Data(id)))
    }

    pub fn cell(&self, cell: Cell) -> String {
        let value = cell.value;
        let base = match (cell.origin, self.owners.get(&cell.origin)) {
            (Origin::Number, _) => return number(value),
            (Origin::Mangled, _) => return format!("mangled({value})"),
            (Origin::Mixed(MixId::Of(id)), _) => {
                return format!("from({}, {value})", self.object(id));
            }
            (Origin::Mixed(MixId::Listed(id)), _) => return format!("mixed({id}, {value})"),
            (Origin::Formula(id), _) => format!("formula({})", id.0),
            (Origin::Return(word), _) => return format!("marker({}, {value})", self.word(word)),
            (Origin::Xt(word), _) => format!("xt({})", self.word(word)),
            (Origin::Name(word), _) => format!("nt({})", self.word(word)),
            (_, Some(&owner)) => format!("&{}", self.word(owner)),
            (Origin::Data(id), None) => format!("object({})", id.0),
            (Origin::Table(id), None) => format!("table({})", id.0),
        };
        match value.wrapping_sub(start(&self.program.memory, cell.origin).value) as i16 {
            0 => base,
            offset => format!("{base}{offset:+}"),
        }
    }
}

/// The address that a variable, a buffer or a table gives.
pub(super) fn address_of(program: &Program, word: WordId) -> Option<Cell> {
    use crate::compiler::ir::Definition::{Constant, Created};
    let (Constant(cell) | Created { body: cell, .. }) = program[word].definition else {
        return None;
    };
    matches!(cell.origin, Origin::Data(_) | Origin::Table(_)).then_some(cell)
}

/// The address of the first byte of what `origin` stands for.
pub(super) fn start(memory: &Memory, origin: Origin) -> Cell {
    match origin {
        Origin::Data(id) => Cell {
            value: memory.object(id).addresses.start as u16,
            origin,
        },
        _ => Cell::unplaced(origin),
    }
}

fn number(value: u16) -> String {
    match value {
        ..0x8000 => value.to_string(),
        0xff00.. => (value as i16).to_string(),
        _ => format!("${value:04X}"),
    }
}

/// Takes `buffer+2` apart.
pub(super) fn split_offset(text: &str) -> (&str, Option<i16>) {
    let parts = text.rfind(['+', '-']).map(|at| text.split_at(at));
    parts
        .and_then(|(name, offset)| Some((name, Some(offset.parse().ok()?))))
        .unwrap_or((text, None))
}

fn quoted(name: &str) -> String {
    let is_special =
        |c: char| c.is_whitespace() || PUNCTUATION.contains(c) || [QUOTE, COMMENT].contains(&c);
    let has_ordinal = name
        .rsplit_once('#')
        .is_some_and(|(_, end)| end.parse::<u32>().is_ok());
    let misleads = has_ordinal || split_offset(name).1.is_some() || name.parse::<i32>().is_ok();
    match name.is_empty() || misleads || name.contains(is_special) {
        true => format!("`{}`", name.replace(QUOTE, "``")),
        false => name.into(),
    }
}
