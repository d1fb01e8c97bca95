//! What the names in a piece of assembly stand for.

use foldhash::HashSet;

use crate::asm::{Expr, Symbol};
use crate::source::{Diagnostic, Position};

pub struct Names<'a> {
    scope: &'a str,
    resolve: &'a mut dyn FnMut(&str) -> Option<Expr>,
    defined_locals: HashSet<String>,
    used_locals: Vec<(String, Position)>,
}

impl<'a> Names<'a> {
    pub fn new(scope: &'a str, resolve: &'a mut dyn FnMut(&str) -> Option<Expr>) -> Self {
        Self {
            scope,
            resolve,
            defined_locals: HashSet::default(),
            used_locals: Vec::new(),
        }
    }

    pub fn value(&mut self, name: &str) -> Expr {
        (self.resolve)(name).unwrap_or_else(|| Symbol::new(name).into())
    }

    pub fn define_local(&mut self, name: &str) -> Result<Symbol, Diagnostic> {
        match self.defined_locals.insert(name.into()) {
            true => Ok(self.local(name)),
            false => Err(Diagnostic::new(format!("`@{name}` is defined twice"))),
        }
    }

    pub fn use_local(&mut self, name: &str, position: Position) -> Symbol {
        self.used_locals.push((name.into(), position));
        self.local(name)
    }

    fn local(&self, name: &str) -> Symbol {
        Symbol::new(format!("{}@{name}", self.scope))
    }

    /// The linker would miss an unknown local label in code that is dropped.
    pub fn check_locals(&self) -> Result<(), Diagnostic> {
        let mut uses = self.used_locals.iter();
        match uses.find(|(name, _)| !self.defined_locals.contains(name)) {
            Some((name, position)) => {
                Err(Diagnostic::new(format!("unknown label `@{name}`")).at(position))
            }
            None => Ok(()),
        }
    }
}
