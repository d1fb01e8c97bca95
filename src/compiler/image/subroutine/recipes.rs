//! What the resident optimizer needs to know of the words in ROM: their recipes, and whether they
//! are tainted. `forth/modules/optimizer/recipes.fs` explains both.

use std::collections::BTreeMap;

use crate::asm::Item;
use crate::compiler::ir::symbols;
use crate::compiler::ir::{
    Cell, Definition, Known, Op, Primitive, Program, RecipeToken, Step, WordId,
};

/// The longest recipe of a user's word: what `nc-limit` starts as.
const USER_RECIPE_LIMIT: usize = 20;

#[derive(Default)]
pub struct Recipes {
    recipes: BTreeMap<WordId, Vec<Item>>,
    tainted: Vec<bool>,
}

impl Recipes {
    /// Empty for an image without the optimizer.
    pub fn new(program: &Program) -> Self {
        let token = |known: Known| Some(RecipeToken(program.value(known)?.value as u8));
        let (Some(literal), Some(call)) = (token(Known::LiteralToken), token(Known::CallToken))
        else {
            return Self::default();
        };
        let mut this = Self::default();
        // A user's word calls only earlier ones, so its callees have been judged.
        for id in program.ids() {
            this.tainted
                .push(this.may_reach_return_address(program, id));
        }
        let writer = Writer {
            program,
            tainted: &this.tainted,
            literal,
            call,
        };
        let recipes = program
            .ids()
            .filter_map(|id| Some((id, writer.recipe(id)?)));
        this.recipes = recipes.collect();
        this
    }

    /// The counted string that follows the word's code.
    pub fn items(&self, word: WordId) -> Option<Vec<Item>> {
        let recipe = self.recipes.get(&word)?;
        let count = Item::Bytes(vec![size(recipe) as u8]);
        Some([count].into_iter().chain(recipe.iter().cloned()).collect())
    }

    pub fn has_recipe(&self, word: WordId) -> bool {
        self.recipes.contains_key(&word)
    }

    pub fn is_tainted(&self, word: WordId) -> bool {
        self.tainted.get(word.0 as usize) == Some(&true)
    }

    fn may_reach_return_address(&self, program: &Program, id: WordId) -> bool {
        use Primitive::{Execute, FromR, RFetch, ToR};
        let word = &program[id];
        match &word.definition {
            Definition::Primitive(primitive) => matches!(primitive, Execute | FromR | RFetch | ToR),
            Definition::Created { does, .. } => does.is_some_and(|does| self.is_tainted(does)),
            _ if word.module.is_some() => word.flags.never_inlined,
            Definition::Colon(steps) if word.assembly.is_none() => self.unbalanced(program, steps),
            Definition::Constant(_) => false,
            _ => true,
        }
    }

    /// Counts return stack cells as the resident optimizer does.
    fn unbalanced(&self, program: &Program, steps: &[Step]) -> bool {
        let mut cells = 0usize;
        steps.iter().any(|step| match step.op {
            Op::Literal(_) => false,
            Op::Call(word) => match program[word].definition {
                Definition::Primitive(Primitive::ToR) => {
                    cells += 1;
                    false
                }
                Definition::Primitive(Primitive::FromR) => {
                    cells.checked_sub(1).map(|rest| cells = rest).is_none()
                }
                Definition::Primitive(Primitive::RFetch) => cells == 0,
                _ => self.is_tainted(word),
            },
            _ => cells != 0,
        })
    }
}

fn size(items: &[Item]) -> usize {
    items
        .iter()
        .map(|item| if matches!(item, Item::Word(_)) { 2 } else { 1 })
        .sum()
}

struct Writer<'a> {
    program: &'a Program,
    tainted: &'a [bool],
    literal: RecipeToken,
    call: RecipeToken,
}

impl Writer<'_> {
    fn recipe(&self, id: WordId) -> Option<Vec<Item>> {
        let word = &self.program[id];
        if let Some(token) = word.token {
            return Some(vec![Item::Bytes(vec![token.0])]);
        }
        let is_users =
            word.module.is_none() && word.assembly.is_none() && !self.tainted[id.0 as usize];
        let (_exit, steps) = word
            .steps()
            .filter(|_| word.inline || is_users)?
            .split_last()?;
        if word.flags.never_inlined || steps.len() > USER_RECIPE_LIMIT {
            return None;
        }
        let parts: Option<Vec<_>> = steps.iter().map(|step| self.part(id, step.op)).collect();
        Some(parts?.concat()).filter(|recipe| word.inline || size(recipe) <= USER_RECIPE_LIMIT)
    }

    fn part(&self, caller: WordId, op: Op) -> Option<Vec<Item>> {
        let with_cell = |token: RecipeToken, cell: Cell| {
            let value = symbols::expression(self.program, cell).ok()?;
            Some(vec![Item::Bytes(vec![token.0]), Item::Word(value)])
        };
        match self.program.folded(op) {
            Op::Literal(cell) => with_cell(self.literal, cell),
            Op::Call(word) if word == caller => None,
            Op::Call(word) if self.program[word].token.is_some() || self.program[word].inline => {
                self.recipe(word)
            }
            // Only a public word is sure to be in the image, with an entry for machine code.
            Op::Call(word) if self.program[word].public => with_cell(self.call, Cell::xt(word)),
            _ => None,
        }
    }
}
