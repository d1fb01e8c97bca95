//! Headers, as `forth/cpu/6502-threaded/headers.fs` describes them.

use foldhash::HashMap;

use crate::asm::{Expr, Item};
use crate::compiler::ir::symbols;
use crate::compiler::ir::{Cell, Known, Origin, Program, WordId};
use crate::source::Diagnostic;

/// A longer name has its length in a byte before the header.
const SHORT_NAME: usize = 15;
const ALWAYS_SET: u8 = 0x80;
const IMMEDIATE: u8 = 0x40;
const COMPILE_ONLY: u8 = 0x20;

/// For each header, the one that it links to.
pub type Links = HashMap<WordId, WordId>;

/// Chains the public words, and presets the variables that point into the chains.
pub fn link(program: &mut Program) -> Result<Links, Diagnostic> {
    let count = program.value(Known::WordListCount);
    let mut heads: Vec<Option<WordId>> = vec![None; count.map_or(1, |it| it.value.into())];
    let longest = program.value(Known::LongestName).map_or(0, |it| it.value);
    let mut links = Links::default();
    // The earliest words of the kernel are the commonest, so the search meets them first.
    let (own, library): (Vec<_>, Vec<_>) = (program.ids())
        .filter(|&id| program[id].public)
        .partition(|&id| program[id].module.is_none());
    for id in library.into_iter().rev().chain(own) {
        let word = &program[id];
        if word.module.is_none() && word.name.len() > longest.into() {
            let message = format!("a name on this machine has at most {longest} characters");
            let error = Diagnostic::new(message);
            return Err(word.position.iter().fold(error, Diagnostic::at));
        }
        links.extend(
            heads[usize::from(word.wordlist.0)]
                .replace(id)
                .map(|to| (id, to)),
        );
    }
    let name = |head: Option<WordId>| head.map_or(0.into(), |id| Cell::unplaced(Origin::Name(id)));
    program.preset(Known::Latest, 0, name(heads[0]))?;
    for (head, offset) in heads.into_iter().zip((0..).step_by(2)) {
        program.preset(Known::WordLists, offset, name(head))?;
    }
    Ok(links)
}

/// The header, with the label `nt NAME`.
pub fn fields(program: &Program, id: WordId, links: &Links) -> [Item; 4] {
    let word = &program[id];
    let name = word.name.to_ascii_uppercase();
    let (before, within) = match name.len() {
        length @ ..=SHORT_NAME => (Vec::new(), length as u8),
        length => (vec![length as u8], 0),
    };
    let status = ALWAYS_SET
        | (u8::from(word.flags.immediate) * IMMEDIATE)
        | (u8::from(word.flags.compile_only) * COMPILE_ONLY)
        | within;
    let link = links.get(&id).map(|&to| symbols::part(program, to, "nt"));
    [
        Item::Bytes(before),
        Item::Label(symbols::part(program, id, "nt")),
        Item::Word(link.map_or(Expr::Number(0), Expr::from)),
        Item::Bytes([&[status], name.as_bytes()].concat()),
    ]
}
