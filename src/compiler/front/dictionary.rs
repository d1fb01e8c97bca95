//! Finding and adding names.

use super::Front;
use super::fault::{self, Fault, Outcome};
use crate::asm::Line;
use crate::compiler::ir::{
    Convention, Definition, Known, Linkage, Named, StackComment, Word, WordId, WordList,
};
use crate::source::Kind;

const NAME_LIMIT: usize = 255;

/// Whose source is being read.
///
/// The user's files follow the usual rules of Forth. In the library every name is unique, so a
/// definition may use a word that comes later, and a word may be defined twice over: in Forth,
/// and in assembly.
#[derive(Clone)]
pub struct Scope {
    /// `None` for the user's files.
    pub module: Option<String>,
    /// Whether new words get a header.
    pub public: bool,
    pub wordlist: WordList,
    /// That of the assembly in this file.
    pub convention: Convention,
    /// Whether the assembly of this file and its includes is for the resident system alone.
    pub resident_assembly: bool,
    /// Whether this part of the library is a driver of the user's.
    pub is_own_driver: bool,
    /// Set by `override`, for the next definition.
    pub overriding: bool,
}

impl Scope {
    pub fn user() -> Self {
        Self {
            module: None,
            public: true,
            wordlist: WordList::FORTH,
            convention: Convention::Subroutine,
            resident_assembly: false,
            is_own_driver: false,
            overriding: false,
        }
    }

    pub fn library(module: &str) -> Self {
        let module = Some(module.into());
        Self {
            module,
            ..Self::user()
        }
    }
}

/// A name in a word list.
#[derive(Clone, Copy)]
pub struct Listing {
    /// The word that has the name.
    pub header: WordId,
    /// What the name finds: that word, or what it is a synonym of.
    pub meaning: WordId,
}

/// Which half of a library word a definition supplies.
#[derive(Clone, Copy, PartialEq)]
pub enum Language {
    Forth,
    Assembly,
}

impl Front {
    pub(super) fn in_library(&self) -> bool {
        self.scope.module.is_some()
    }

    pub(super) fn find(&self, name: &str) -> Option<WordId> {
        if self.in_library() {
            let name = name.to_ascii_lowercase();
            let drivers_own = self.drivers_own(&name).filter(|_| self.scope.is_own_driver);
            let in_library = drivers_own.or(self.program.resolve_source_name(&name));
            let overridden = self.open.as_ref().and_then(|open| open.overridden);
            return overridden
                .filter(|_| in_library == self.latest)
                .or(in_library);
        }
        let mut order = self.search_order().into_iter();
        order.find_map(|list| self.find_in(list, name))
    }

    /// What the user's files find under a name.
    pub(super) fn find_in(&self, list: WordList, name: &str) -> Option<WordId> {
        let is_exact = self.program.value(Known::CaseSensitive);
        let is_exact = is_exact.is_some_and(|flag| self.variable(flag) != 0);
        let is_spelt_so = |id: WordId| match is_exact {
            true => self.program[id].name == name,
            false => self.program[id].name.eq_ignore_ascii_case(name),
        };
        let visible = |id: &WordId| {
            let (word, action) = (&self.program[*id], self.actions.get(id));
            let offered = word.public || action.is_some_and(|action| action.for_users);
            offered && word.wordlist == list && is_spelt_so(*id)
        };
        let key = (list, name.to_ascii_lowercase());
        let mut listings = self.listed.get(&key).into_iter().flatten();
        let listed = listings.rfind(|listing| is_spelt_so(listing.header));
        let in_library = [
            self.drivers_own(&key.1),
            self.program.resolve_source_name(&key.1),
        ];
        (listed.map(|listing| listing.meaning)).or(in_library.into_iter().flatten().find(visible))
    }

    /// Lets the user's files find `meaning` under the name of `header`.
    pub(super) fn list(&mut self, list: WordList, header: WordId, meaning: WordId) {
        let key = (list, self.program[header].name.to_ascii_lowercase());
        let listings = self.listed.entry(key).or_default();
        listings.push(Listing { header, meaning });
    }

    /// Takes away the names of a word of the user's and of all later ones.
    pub(super) fn unlist_from(&mut self, first: WordId) {
        let stays = |it: &Listing| it.header < first || self.program[it.header].module.is_some();
        self.listed
            .values_mut()
            .for_each(|listings| listings.retain(stays));
    }

    /// The definition of a library word that all its `override`s rest on, if it has any.
    pub(super) fn first_definition(&self, known: Known) -> Option<WordId> {
        self.program.ids().find(|&id| {
            let word = &self.program[id];
            word.name == known.name() && word.module.is_some() && !self.program.is(id, known)
        })
    }

    pub(super) fn find_or_declare(&mut self, name: &str) -> Outcome<WordId> {
        match self.find(name) {
            Some(word) => Ok(word),
            None if self.in_library() => Ok(self.program.add_to_library(Word {
                position: Some(self.position()),
                ..Word::new(name, self.scope.module.clone())
            })),
            None => Err(self.undefined(name)),
        }
    }

    /// Remembers a use that takes a word for an ordinary one before its definition is seen.
    pub(super) fn note_use(&mut self, word: WordId) {
        if !self.program[word].is_defined() {
            self.used_early.insert(word);
        }
    }

    /// Parses a name and gives its word.
    pub(super) fn parse_word(&mut self) -> Outcome<WordId> {
        let name = self.require_name()?;
        self.find_or_declare(&name)
    }

    pub(super) fn undefined(&self, name: &str) -> Fault {
        let fault = Fault::new(fault::UNDEFINED_WORD, format!("undefined word `{name}`"));
        fault.of(Kind::UndefinedWord(name.into()))
    }

    pub(super) fn latest(&mut self) -> Outcome<&mut Word> {
        let own = |word: &WordId| self.in_library() || self.program[*word].module.is_none();
        let message = "no word has been defined yet";
        let latest = self.latest.filter(own);
        let latest = latest.ok_or_else(|| Fault::new(fault::INVALID_NAME, message))?;
        Ok(&mut self.program[latest])
    }

    /// Parses a name and starts its word, which the user's files cannot find until it is revealed.
    /// Also gives the former meaning of a word that is being overridden.
    pub(super) fn start_word(&mut self, language: Language) -> Outcome<(WordId, Option<WordId>)> {
        self.require_no_definition()?;
        self.labels.keep_gap();
        let name = self.require_name()?;
        if name.len() > NAME_LIMIT {
            let message = format!("a name has at most {NAME_LIMIT} characters");
            return Err(Fault::new(fault::NAME_TOO_LONG, message));
        }
        let (id, overridden) = if self.in_library() {
            self.claim_library_name(&name, language)?
        } else {
            let id = self.program.add(Word::new(name, None));
            self.remember(id);
            (id, None)
        };
        let (position, comment) = (self.position(), self.stack_comment());
        let wordlist = match self.in_library() {
            true => self.scope.wordlist,
            false => self.current_wordlist(),
        };
        let word = &mut self.program[id];
        // The Forth half carries the documentation, and says whose the word is.
        let is_second_half =
            language == Language::Assembly && !matches!(word.definition, Definition::None);
        if !is_second_half {
            word.position = Some(position);
            word.comment = comment.or(word.comment.take());
        }
        if overridden.is_none() && !is_second_half {
            word.module = self.scope.module.clone();
            word.public |= self.scope.public;
            word.wordlist = wordlist;
        }
        self.latest = Some(id);
        Ok((id, overridden))
    }

    fn claim_library_name(
        &mut self,
        name: &str,
        language: Language,
    ) -> Outcome<(WordId, Option<WordId>)> {
        let id = self.find_or_declare(name)?;
        if !self.scope.overriding {
            self.check_clash(id, self.scope.public)?;
        }
        let word = &mut self.program[id];
        let taken = match language {
            Language::Forth => !matches!(word.definition, Definition::None),
            Language::Assembly => word.assembly.is_some(),
        };
        if std::mem::take(&mut self.scope.overriding) {
            let former = Word {
                public: false,
                definition: std::mem::take(&mut word.definition),
                assembly: word.assembly.take(),
                named: std::mem::take(&mut word.named),
                linkage: std::mem::take(&mut word.linkage),
                ..word.clone()
            };
            if let Definition::Primitive(_) = former.definition {
                // New code for a primitive leaves its meaning as it is.
                word.definition = former.definition.clone();
            }
            word.exported_by = word.exported_by.take().or(word.module.take());
            word.module = self.scope.module.clone();
            Ok((id, Some(self.program.add(former))))
        } else if taken || word.within.is_some() {
            Err(self.name_is_taken(id))
        } else {
            Ok((id, None))
        }
    }

    pub(super) fn set_assembly(&mut self, id: WordId, lines: Vec<Line>, named: Named) {
        let word = &mut self.program[id];
        (word.assembly, word.named) = (Some(lines), named);
        word.linkage = Linkage {
            convention: self.scope.convention,
            resident_only: self.scope.resident_assembly,
            leaves_caller: false,
            jumps_indirectly: false,
            rank: Some(self.assembled),
        };
        self.assembled += 1;
    }

    /// The stack comment that comes next on the line.
    pub(super) fn stack_comment(&self) -> Option<StackComment> {
        let rest = String::from_utf8_lossy(self.rest_of_line());
        let (comment, _) = rest.trim_start().strip_prefix("( ")?.split_once(')')?;
        StackComment::parse(comment)
    }

    pub(super) fn reveal(&mut self, id: WordId) {
        let word = &self.program[id];
        if word.module.is_none() && word.public {
            self.list(word.wordlist, id, id);
        }
    }

    /// Parses a name and defines it.
    pub(super) fn define(&mut self, definition: Definition) -> Outcome {
        let (id, _) = self.start_word(Language::Forth)?;
        self.program[id].definition = definition;
        self.reveal(id);
        Ok(())
    }
}
