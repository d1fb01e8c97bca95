//! Headers, their word lists and their index, as `forth/cpu/subroutine/headers.fs` describes them.

use super::recipes::Recipes;
use crate::asm::{Expr, Item, Section};
use crate::compiler::ir::symbols;
use crate::compiler::ir::{Cell, Definition, Known, Origin, Program, WordId, WordList};
use crate::source::Diagnostic;

/// How far before a header its cell of the index lies.
const INDEX_OFFSET: i16 = -2;

/// Each public word, with the next in its word list and the next in its bucket.
pub struct Dictionary(Vec<(WordId, Option<WordId>, Option<WordId>)>);

impl Dictionary {
    /// Chains the headers, and presets the variables that point into the chains.
    pub fn link(program: &mut Program) -> Result<Self, Diagnostic> {
        let count = |known: Known| program.value(known).map_or(1, |count| count.value.into());
        let mut lists: Vec<Option<WordId>> = vec![None; count(Known::WordListCount)];
        let mut buckets: Vec<Option<WordId>> = vec![None; count(Known::BucketCount)];
        let mut entries = Vec::new();
        for id in search_order(program).into_iter().rev() {
            let word = &program[id];
            let bucket = hash(word.name.as_bytes(), word.wordlist) % buckets.len();
            let list = usize::from(word.wordlist.0);
            entries.push((id, lists[list].replace(id), buckets[bucket].replace(id)));
        }
        let name = |word: Option<WordId>, offset: i16| {
            word.map_or(Cell::number(0), |word| {
                Cell::unplaced(Origin::Name(word)).plus(offset as u16)
            })
        };
        program.preset(Known::Latest, 0, name(lists[0], 0))?;
        let index = has_index(program).then_some((Known::Buckets, buckets, INDEX_OFFSET));
        for (array, heads, offset) in [(Known::WordLists, lists, 0)].into_iter().chain(index) {
            for (head, at) in heads.into_iter().zip((0..).step_by(2)) {
                program.preset(array, at, name(head, offset))?;
            }
        }
        Ok(Self(entries))
    }

    pub fn sections(&self, program: &Program, recipes: &Recipes) -> Vec<Section> {
        let sections = self.0.iter().rev().map(|&(id, next, next_in_bucket)| {
            let word = &program[id];
            let group = word.exported_by.as_deref().unwrap_or(word.group());
            let mut section = Section::new(symbols::part(program, id, "index"), group);
            if has_index(program) {
                section.push(pointer(program, next_in_bucket, "index"));
            }
            section.push(Item::Label(symbols::part(program, id, "nt")));
            section
                .lines
                .extend(fields(program, recipes, id, &word.name, next).map(Into::into));
            section
        });
        sections.collect()
    }
}

fn has_index(program: &Program) -> bool {
    program.find(Known::Buckets).is_some()
}

/// The user's words, newest first; then the system's, oldest first.
fn search_order(program: &Program) -> Vec<WordId> {
    let public = program.ids().filter(|&word| program[word].public);
    let is_users = |id: &WordId| program[*id].module.is_none();
    let (mut words, mut library): (Vec<_>, Vec<_>) = public.partition(is_users);
    words.reverse();
    library.sort_by_key(|&id| program[id].properties.listed);
    words.extend(library);
    words
}

/// Must agree with `hash-name`.
fn hash(name: &[u8], wordlist: WordList) -> usize {
    let (first, last) = (name.first().unwrap_or(&0), name.last().unwrap_or(&0));
    usize::from(*first) * 2 + usize::from(last | 0x20) + name.len() + usize::from(wordlist.0)
}

fn pointer(program: &Program, word: Option<WordId>, part: &str) -> Item {
    Item::Word(word.map_or(Expr::Number(0), |word| {
        symbols::part(program, word, part).into()
    }))
}

/// A header from its name token on.
pub fn fields(
    program: &Program,
    recipes: &Recipes,
    id: WordId,
    name: &str,
    next: Option<WordId>,
) -> [Item; 5] {
    let flags = program[id].flags;
    let bits = [
        flags.compile_only,
        flags.always_inlined,
        flags.immediate,
        flags.never_inlined,
        recipes.has_recipe(id),
        recipes.is_tainted(id),
        matches!(
            program[id].definition,
            Definition::Constant(_) | Definition::Created { .. }
        ),
    ];
    let status = bits
        .iter()
        .rev()
        .fold(0, |status, &bit| status << 1 | u8::from(bit));
    [
        Item::Bytes(vec![name.len() as u8, status]),
        pointer(program, next, "nt"),
        pointer(program, Some(id), "xt"),
        Item::Word(Expr::from(symbols::part(program, id, "end")).plus(-1)),
        Item::Bytes(name.into()),
    ]
}
