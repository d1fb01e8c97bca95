//! The options that give a board its block file and its folder.

use std::io;
use std::path::{Path, PathBuf};

use clap::Args;

use super::failure::{Failure, Outcome};
use crate::board::{Board, Chip};
use crate::emulator::{Root, Storage};

#[derive(Args)]
pub struct StorageOptions {
    /// The file behind the block device; it is created if it is absent
    #[arg(long, value_name = "FILE")]
    pub blocks: Option<PathBuf>,
    /// The only folder that the program's file words can touch [default: .]
    #[arg(long, value_name = "DIR")]
    root: Option<PathBuf>,
}

impl StorageOptions {
    pub fn open(&self, board: &Board) -> Outcome<Storage> {
        let has_blocks = board.devices.iter().any(|it| it.chip == Chip::C65Blocks);
        if self.blocks.is_some() && !has_blocks {
            let message = format!("the board `{}` has no `c65-blocks` device", board.name);
            return Err(Failure::usage(message));
        }
        let root = root_at(self.root.as_deref().unwrap_or(Path::new(".")))?;
        let open = |path: &Path| Storage::open_blocks(path).map_err(|error| unusable(path, &error));
        Ok(Storage {
            blocks: self.blocks.as_deref().map(open).transpose()?,
            root: Some(root),
        })
    }

    /// Only a root that the user names confines `include`.
    pub fn named_root(&self) -> Outcome<Option<Root>> {
        self.root.as_deref().map(root_at).transpose()
    }
}

fn root_at(folder: &Path) -> Outcome<Root> {
    Root::new(folder).map_err(|error| unusable(folder, &error))
}

fn unusable(path: &Path, error: &io::Error) -> Failure {
    Failure::usage(format!("cannot use {}: {error}", path.display()))
}
