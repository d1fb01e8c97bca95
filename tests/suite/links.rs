//! Every relative link of the README and the manual leads to a file, and to a heading in it.

use std::fs;
use std::path::{Path, PathBuf};

use crate::command::project;

pub fn pages() -> impl Iterator<Item = PathBuf> {
    let entries = project().join("docs").read_dir().unwrap();
    let paths = entries.map(|entry| entry.unwrap().path());
    let manual = paths.filter(|path| path.extension().is_some_and(|it| it == "md"));
    manual.chain([project().join("README.md")])
}

/// The text outside fenced blocks.
fn prose(page: &Path) -> String {
    let text = fs::read_to_string(page).unwrap();
    text.split("```").step_by(2).collect()
}

/// As GitHub makes them.
fn anchors(page: &Path) -> Vec<String> {
    let anchor = |heading: &str| {
        let title = heading.trim_start_matches('#').trim().to_lowercase();
        let is_kept = |c: char| c.is_alphanumeric() || "-_ ".contains(c);
        title.replace(|c| !is_kept(c), "").replace(' ', "-")
    };
    let text = prose(page);
    let headings = text.lines().filter(|line| line.starts_with('#'));
    headings.map(anchor).collect()
}

fn links(page: &Path) -> Vec<String> {
    let text = prose(page);
    let after_brackets = text.split("](").skip(1);
    let targets = after_brackets.filter_map(|rest| Some(rest.split_once(')')?.0));
    // What has a space or a backquote is Forth.
    let is_relative = |target: &&str| !target.contains([' ', '`']) && !target.contains("://");
    targets.filter(is_relative).map(String::from).collect()
}

fn resolves(page: &Path, link: &str) -> bool {
    let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
    let target: PathBuf = match file {
        "" => page.into(),
        _ => page.with_file_name(file),
    };
    target.exists() && (anchor.is_empty() || anchors(&target).iter().any(|it| it == anchor))
}

#[test]
fn no_link_is_dead() {
    let (mut count, mut dead) = (0, Vec::new());
    for page in pages() {
        for link in links(&page) {
            count += 1;
            if !resolves(&page, &link) {
                dead.push(format!("{}: {link}", page.display()));
            }
        }
    }
    assert!(count > 0 && dead.is_empty(), "{dead:#?}");
}
