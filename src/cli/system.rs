//! The options that choose a board and what goes into its image.

use std::sync::Arc;

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::failure::{Failure, Outcome};
use super::render;
use crate::board::Board;
use crate::compiler::ir::Optimize;
use crate::compiler::library::Choice;
use crate::compiler::pipeline::Inspection;
use crate::compiler::{self, Detail, Request};
use crate::source::{Diagnostic, Kind, SourceFile};
use crate::workbench::Target;

#[derive(Args)]
pub struct SystemOptions {
    /// A bundled board, or a board file
    #[arg(long, value_name = "NAME|FILE.toml", default_value = Board::DEFAULT)]
    pub board: String,
    /// Add modules
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    with: Vec<String>,
    /// Drop modules
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    without: Vec<String>,
    /// Start from Core alone
    #[arg(long)]
    minimal: bool,
    /// Make the warnings on stack comments errors
    #[arg(long)]
    deny_warnings: bool,
    /// What the code that is compiled into an image is optimized for
    #[arg(long, value_name = "GOAL", default_value = "speed", value_parser = goal_parser())]
    opt: Optimize,
    /// Leave out passes of the optimizer, to find one that is at fault
    #[arg(long, value_name = "PASS", value_delimiter = ',')]
    skip_pass: Vec<String>,
}

fn goal_parser() -> impl TypedValueParser<Value = Optimize> {
    PossibleValuesParser::new(["speed", "size", "none"]).map(|name| match name.as_str() {
        "speed" => Optimize::Speed,
        "size" => Optimize::Size,
        _ => Optimize::None,
    })
}

/// The user's part of an image.
#[derive(Default)]
pub struct Contents<'a> {
    pub files: &'a [Arc<SourceFile>],
    pub main: Option<&'a str>,
    pub autostart: Option<&'a str>,
    pub detail: Detail,
    /// Whether the image goes to a file or a board, rather than to the emulator.
    pub leaves_host: bool,
    /// The passes after which the program is printed.
    pub dump_after: &'a [String],
}

impl SystemOptions {
    pub fn board(&self) -> Outcome<Board> {
        Board::load(&self.board).map_err(Failure::Usage)
    }

    pub fn choice(&self, board: &Board) -> Outcome<Choice> {
        let modules = Choice {
            with: self.with.clone(),
            without: self.without.clone(),
            minimal: self.minimal,
        };
        compiler::modules(board, &modules).map_err(Failure::Usage)?;
        Ok(modules)
    }

    /// Builds an image, and passes on what the source prints meanwhile.
    pub fn build(&self, contents: &Contents) -> Outcome<Arc<Target>> {
        let board = self.board()?;
        let modules = self.choice(&board)?;
        let inspection = Arc::new(self.inspection(contents).map_err(Failure::Usage)?);
        let target = Target::build(&Request {
            files: contents.files,
            modules,
            autostart: contents.autostart,
            main: contents.main,
            hosted: !contents.leaves_host,
            optimize: self.opt,
            detail: contents.detail,
            inspection: Arc::clone(&inspection),
            ..Request::new(&board)
        });
        render::print(inspection.take_dumps().as_bytes())?;
        let target = target?;
        inspection.unused().iter().for_each(render::warning);
        if let Some(built) = target.built() {
            render::print(&built.output)?;
            self.tell(&built.warnings)?;
        }
        Ok(target)
    }

    fn inspection(&self, contents: &Contents) -> Result<Inspection, Diagnostic> {
        let mut inspection = Inspection::default();
        for name in contents.dump_after {
            inspection.dump_after(name)?;
        }
        for name in &self.skip_pass {
            inspection.skip(name)?;
        }
        Ok(inspection)
    }

    fn tell(&self, warnings: &[Diagnostic]) -> Outcome {
        let is_denied = |it: &Diagnostic| self.deny_warnings && it.kind == Kind::StackComment;
        for warning in warnings {
            match is_denied(warning) {
                true => render::error(warning),
                false => render::warning(warning),
            }
        }
        if warnings.iter().any(is_denied) {
            return Err(Failure::Reported);
        }
        Ok(())
    }
}
