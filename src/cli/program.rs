//! The options that say what to run, shared by `run`, `profile` and `debug`.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::Args;

use super::failure::{Failure, Outcome};
use super::storage::StorageOptions;
use super::system::{Contents, SystemOptions};
use super::{files, render};
use crate::asm::format::labels;
use crate::board::Board;
use crate::compiler::Detail;
use crate::emulator::Storage;
use crate::source::{Diagnostic, SourceFile};
use crate::workbench::{Script, Session, Target};

const STACK_IS_LOST: &str = "its data stack cannot be shown";
const WORDS_ARE_LOST: &str = "small words are inlined";

#[derive(Args)]
pub struct ProgramOptions {
    /// Forth source, read in order
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// Interpret this after the FILEs
    #[arg(short, long, value_name = "CODE", allow_hyphen_values = true)]
    evaluate: Vec<String>,
    /// Stay interactive after the FILEs
    #[arg(short, long, conflicts_with_all = ["main", "image"])]
    pub interactive: bool,
    /// Compile the FILEs standalone, and run this word
    #[arg(long, value_name = "WORD", allow_hyphen_values = true)]
    main: Option<String>,
    /// Run a ready image; standard input is its keyboard
    #[arg(long, value_name = "FILE")]
    #[arg(conflicts_with_all = ["files", "evaluate", "main", "with", "without", "minimal"])]
    image: Option<PathBuf>,
    /// Name the image's addresses from a VICE label file
    #[arg(long, value_name = "FILE", requires = "image")]
    labels: Option<PathBuf>,
    /// What follows the command's name on Davex's line, such as a file under --root
    #[arg(long = "davex-line", value_name = "TEXT", allow_hyphen_values = true)]
    arguments: Option<String>,
    /// Stop with an error after this many cycles
    #[arg(long, value_name = "N")]
    pub max_cycles: Option<u64>,
    #[command(flatten)]
    system: SystemOptions,
    #[command(flatten)]
    pub storage: StorageOptions,
}

impl ProgramOptions {
    fn has_source(&self) -> bool {
        !self.files.is_empty() || !self.evaluate.is_empty()
    }

    pub fn is_standalone(&self) -> bool {
        self.main.is_some()
    }

    /// Whether the machine has the keyboard from the start, rather than after its source.
    pub fn starts_at_console(&self) -> bool {
        let ready_made = self.image.is_some() || self.main.is_some();
        ready_made || !self.has_source() && (self.interactive || io::stdin().is_terminal())
    }

    /// Whether standard input is the source.
    pub fn is_piped(&self) -> bool {
        !self.has_source() && !self.interactive && !self.starts_at_console()
    }

    /// The files that the command line names for reading alone.
    pub fn inputs(&self) -> impl Iterator<Item = &Path> {
        let paths = self.files.iter().chain(&self.image).chain(&self.labels);
        paths
            .map(PathBuf::as_path)
            .chain([Path::new(&self.system.board)])
    }

    pub fn open_storage(&self, board: &Board) -> Outcome<Storage> {
        if let Some(blocks) = &self.storage.blocks {
            files::protect(blocks, self.inputs())?;
        }
        self.storage.open(board)
    }

    pub fn board(&self) -> Outcome<Board> {
        self.system.board()
    }

    fn sources(&self) -> Outcome<Vec<Arc<SourceFile>>> {
        let mut sources = files::read_sources(&self.files)?;
        sources.extend(self.evaluate.iter().map(|code| SourceFile::new("-e", code)));
        Ok(sources)
    }

    /// The image with the source compiled into it, for a board that has no host to feed it.
    pub fn built_in(&self) -> Outcome<Arc<Target>> {
        self.target(&self.sources()?, Detail::None)
    }

    /// Builds or reads the image, and powers up the board. A resident Forth takes any `detail`
    /// as a call for each word. `fallback` is its script if it has no source and no terminal.
    pub fn start(&self, detail: Detail, fallback: Script) -> Outcome<Session> {
        let sources = self.sources()?;
        let target = match self.is_standalone() {
            true => self.target(&sources, detail)?,
            false => self.target(&[], Detail::None)?,
        };
        warn_of_lost_detail(detail, target.detail().unwrap_or(detail));
        let script = match self.interactive || self.starts_at_console() {
            _ if self.is_standalone() && !io::stdin().is_terminal() => Script::of(sources),
            true => Script::of(sources).then_console(),
            false if self.has_source() => Script::of(sources),
            false => fallback,
        };
        let mut session = Session::new(&target, script.within(self.storage.named_root()?))?;
        if detail != Detail::None {
            session.compile_plain_calls();
        }
        session.machine.mount(&self.open_storage(&target.board)?);
        match (session.machine.system_mut(), &self.arguments) {
            (Some(system), Some(arguments)) => system.set_arguments(arguments),
            (None, Some(_)) => return Err(Failure::usage("`--davex-line` needs `--board davex`")),
            (_, None) => {}
        }
        Ok(session)
    }

    fn target(&self, sources: &[Arc<SourceFile>], detail: Detail) -> Outcome<Arc<Target>> {
        if let Some(path) = &self.image {
            let board = self.system.board()?;
            let image = files::read_image(path, &board)?;
            let labels = self
                .labels
                .as_ref()
                .map(|path| files::read_with(path, labels::read));
            let labels = labels.transpose()?.unwrap_or_default();
            return Ok(Target::foreign(board, image, &labels));
        }
        self.system.build(&Contents {
            files: sources,
            main: self.main.as_deref(),
            detail,
            ..Contents::default()
        })
    }
}

fn warn_of_lost_detail(wanted: Detail, kept: Detail) {
    let losses: &[&str] = match (wanted, kept) {
        (Detail::Stack, Detail::Words) => &[STACK_IS_LOST],
        (Detail::Stack, Detail::None) => &[STACK_IS_LOST, WORDS_ARE_LOST],
        (Detail::Words, Detail::None) => &[WORDS_ARE_LOST],
        _ => &[],
    };
    for loss in losses {
        let message = format!("the program fits only when it is optimized further, so {loss}");
        render::warning(&Diagnostic::new(message));
    }
}
