//! An image, its board, and what is known of its insides.

use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};

use super::calls::Threading;
use super::code_map::CodeMap;
use crate::asm::{Image, Symbol};
use crate::board::Board;
use crate::compiler::ir::Known;
use crate::compiler::ir::Optimize;
use crate::compiler::library::Choice;
use crate::compiler::pipeline::Inspection;
use crate::compiler::{self, Built, Detail, Request};
use crate::source::{Diagnostic, SourceFile};

pub struct Target {
    pub board: Board,
    origin: Origin,
    /// Made when it is first wanted, which it is not if the image is only written.
    code: OnceLock<Arc<CodeMap>>,
}

enum Origin {
    Resident(Built),
    Standalone(Built, Recipe),
    /// With its labels.
    Foreign(Image, BTreeMap<Symbol, u16>),
}

/// What a standalone program was built from.
struct Recipe {
    files: Vec<Arc<SourceFile>>,
    modules: Choice,
    main: String,
    optimize: Optimize,
    inspection: Arc<Inspection>,
}

impl Target {
    pub fn build(request: &Request) -> Result<Arc<Self>, Diagnostic> {
        let built = compiler::build(request)?;
        Ok(Arc::new(Self {
            board: request.board.clone(),
            code: OnceLock::new(),
            origin: match request.main {
                Some(main) => {
                    let recipe = Recipe {
                        files: request.files.into(),
                        modules: request.modules.clone(),
                        main: main.into(),
                        optimize: request.optimize,
                        inspection: Arc::clone(&request.inspection),
                    };
                    Origin::Standalone(built, recipe)
                }
                None => Origin::Resident(built),
            },
        }))
    }

    /// The same standalone program in more detail, if it is one and still fits.
    pub fn rebuilt(&self, detail: Detail) -> Option<Arc<Self>> {
        let Origin::Standalone(_, recipe) = &self.origin else {
            return None;
        };
        let request = Request {
            files: &recipe.files,
            modules: recipe.modules.clone(),
            main: Some(&recipe.main),
            optimize: recipe.optimize,
            inspection: Arc::clone(&recipe.inspection),
            detail,
            ..Request::new(&self.board)
        };
        let target = Self::build(&request).ok();
        target.filter(|target| target.detail() == Some(detail))
    }

    /// `None` unless it is a standalone program.
    pub fn detail(&self) -> Option<Detail> {
        match &self.origin {
            Origin::Standalone(built, _) => Some(built.detail),
            _ => None,
        }
    }

    /// A ready image, which may be another system's.
    pub fn foreign(board: Board, image: Image, labels: &BTreeMap<Symbol, u16>) -> Arc<Self> {
        Arc::new(Self {
            board,
            origin: Origin::Foreign(image, labels.clone()),
            code: OnceLock::new(),
        })
    }

    pub fn image(&self) -> &Image {
        match &self.origin {
            Origin::Resident(built) | Origin::Standalone(built, _) => &built.image,
            Origin::Foreign(image, _) => image,
        }
    }

    pub fn built(&self) -> Option<&Built> {
        match &self.origin {
            Origin::Resident(built) | Origin::Standalone(built, _) => Some(built),
            Origin::Foreign(..) => None,
        }
    }

    /// Whether it has the text interpreter.
    pub fn is_resident(&self) -> bool {
        matches!(self.origin, Origin::Resident(_))
    }

    /// The address of a library variable, or the value of a library constant.
    pub fn value(&self, word: Known) -> Option<u16> {
        Some(self.built()?.program.value(word)?.value)
    }

    pub fn code(&self) -> &Arc<CodeMap> {
        self.code.get_or_init(|| {
            Arc::new(match &self.origin {
                Origin::Resident(built) => CodeMap::of(built, None),
                Origin::Standalone(built, recipe) => CodeMap::of(built, Some(&recipe.main)),
                Origin::Foreign(_, labels) => CodeMap::of_labels(labels),
            })
        })
    }

    /// The inner interpreter, on a machine where the user's words are threaded code.
    pub(super) fn threading(&self) -> Option<Threading> {
        let Origin::Resident(built) = &self.origin else {
            return None;
        };
        Some(Threading {
            dispatch: *built.linked.symbols.get(Known::NextWord.name())?,
            ip: self.value(Known::Ip)?,
        })
    }
}
