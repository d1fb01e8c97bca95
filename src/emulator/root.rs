//! A host folder that an emulated program may use, and nothing outside it.

use std::io::{self, ErrorKind};
use std::path::{Component, Path, PathBuf};

#[derive(Clone, Debug)]
pub struct Root {
    /// Absolute, and free of symbolic links.
    folder: PathBuf,
}

impl Root {
    pub fn new(folder: &Path) -> io::Result<Self> {
        let folder = folder.canonicalize()?;
        match folder.is_dir() {
            true => Ok(Self { folder }),
            false => Err(ErrorKind::NotADirectory.into()),
        }
    }

    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// The host's path for one relative to the root. Its last name need not exist; if that is a
    /// symbolic link it is kept, so that removing or renaming acts on the link.
    ///
    /// Fails with `PermissionDenied` if any step leaves the root: an absolute path, one `..` too
    /// many, or a link that points outside or at nothing.
    pub fn resolve(&self, relative: &Path) -> io::Result<PathBuf> {
        let mut path = self.folder.clone();
        for component in relative.components() {
            path = path.canonicalize()?;
            match component {
                Component::CurDir => {}
                Component::Normal(name) => path.push(name),
                Component::ParentDir if path != self.folder => drop(path.pop()),
                _ => return Err(outside()),
            }
            if path.is_symlink() && !self.holds_target_of(&path) {
                return Err(outside());
            }
        }
        Ok(path)
    }

    fn holds_target_of(&self, link: &Path) -> bool {
        link.canonicalize()
            .is_ok_and(|target| target.starts_with(&self.folder))
    }
}

fn outside() -> io::Error {
    io::Error::new(
        ErrorKind::PermissionDenied,
        "the path leads out of the root folder",
    )
}

#[cfg(all(test, unix))]
mod tests {
    use std::fs;
    use std::os::unix::fs::symlink;

    use super::*;

    #[test]
    fn paths_stay_inside() {
        let scratch = tempfile::tempdir().unwrap();
        let at = |name: &str| scratch.path().join(name);
        fs::create_dir_all(at("root/sub")).unwrap();
        fs::create_dir(at("root-sibling")).unwrap();
        symlink("sub", at("root/inner")).unwrap();
        symlink("..", at("root/sub/up")).unwrap();
        symlink("..", at("root/above")).unwrap();
        symlink("../root-sibling", at("root/beside")).unwrap();
        symlink("../absent", at("root/dangling")).unwrap();
        let root = Root::new(&at("root")).unwrap();
        let resolve = |path: &str| root.resolve(Path::new(path)).map_err(|error| error.kind());

        for (path, inside) in [
            ("new.fs", "new.fs"),
            ("./sub/../a", "a"),
            ("inner/a", "sub/a"),
            ("inner", "inner"),
            ("sub/up/a", "a"),
        ] {
            assert_eq!(resolve(path), Ok(root.folder().join(inside)), "{path}");
        }
        for path in [
            "..",
            "../root/sub",
            "sub/../../a",
            "sub/up/../a",
            "/a",
            "above",
            "above/root/sub",
            "beside/a",
            "dangling",
        ] {
            assert_eq!(resolve(path), Err(ErrorKind::PermissionDenied), "{path}");
        }
        assert_eq!(resolve("absent/a"), Err(ErrorKind::NotFound));
    }
}
