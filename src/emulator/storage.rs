//! What the host lends to a board's storage devices.

use std::fs::{File, OpenOptions};
use std::io::{self, ErrorKind};
use std::path::Path;
use std::sync::Arc;

use super::Root;

#[derive(Clone, Debug, Default)]
pub struct Storage {
    pub blocks: Option<Arc<File>>,
    pub root: Option<Root>,
}

impl Storage {
    /// Creates the file if it is absent. One that may not be written is opened for reading, so
    /// that only the writing of a block fails.
    pub fn open_blocks(path: &Path) -> io::Result<Arc<File>> {
        let mut options = OpenOptions::new();
        let opened = options.read(true).write(true).create(true).open(path);
        let file = opened.or_else(|error| match error.kind() {
            ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem if path.exists() => {
                File::open(path)
            }
            _ => Err(error),
        });
        file.map(Arc::new)
    }
}
