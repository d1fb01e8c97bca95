//! Gforth as Debian installs it: its files, and the program itself.

use std::fs;
use std::path::PathBuf;

use assert_cmd::Command;

pub fn folder() -> PathBuf {
    let versions = fs::read_dir("/usr/share/gforth").expect("gforth is not installed");
    let mut folders = versions.map(|version| version.unwrap().path());
    folders.find(|folder| folder.join("test").is_dir()).unwrap()
}

pub fn file(name: &str) -> String {
    String::from_utf8_lossy(&fs::read(folder().join(name)).unwrap()).into_owned() + "\n"
}

/// The file with each text replaced by the one beside it. Each must occur.
pub fn adapted(name: &str, changes: &[(&str, &str)]) -> String {
    changes.iter().fold(file(name), |text, (from, to)| {
        assert!(text.contains(from), "{name} has no `{from}`");
        text.replace(from, to)
    })
}

/// What gforth prints when it has read `source`, and runs `word` with `keys` to read.
pub fn output(source: &str, word: &str, keys: &str) -> String {
    let scratch = tempfile::tempdir().unwrap();
    let path = scratch.path().join("program.fs");
    fs::write(&path, source).unwrap();
    let mut gforth = Command::new("gforth");
    gforth.arg(path).args(["-e", word, "-e", "bye"]);
    let ended = gforth.write_stdin(keys).assert().success();
    String::from_utf8_lossy(&ended.get_output().stdout).into_owned()
}
