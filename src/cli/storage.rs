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
    /// The only folder that the program's file words can touch
    #[arg(long, value_name = "DIR", default_value = ".")]
    root: PathBuf,
}

impl StorageOptions {
    pub fn open(&self, board: &Board) -> Outcome<Storage> {
        let has_blocks = board.devices.iter().any(|it| it.chip == Chip::C65Blocks);
        if self.blocks.is_some() && !has_blocks {
            let message = format!("the board `{}` has no `c65-blocks` device", board.name);
            return Err(Failure::usage(message));
        }
        let root = Root::new(&self.root).map_err(|error| unusable(&self.root, &error))?;
        let open = |path: &Path| Storage::open_blocks(path).map_err(|error| unusable(path, &error));
        Ok(Storage {
            blocks: self.blocks.as_deref().map(open).transpose()?,
            root: Some(root),
        })
    }
}

fn unusable(path: &Path, error: &io::Error) -> Failure {
    Failure::usage(format!("cannot use {}: {error}", path.display()))
}
