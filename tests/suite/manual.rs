//! Runs the examples of the README and the manual, each page in a folder that has only `examples`.
//!
//! A fenced block whose language is followed by a name is that file, or with `diff` a change to
//! it. In a `console` block, a line after `$ ` is a command and the rest is what it prints. There
//! `...` stands for any lines, and a profile may have any figures and any order of rows.

#![cfg(unix)]

use std::os::unix::fs::symlink;
use std::path::Path;
use std::time::Duration;

use assert_cmd::Command;

use crate::command::{EXECUTABLE, Folder, project};
use crate::links::pages;

/// Gives the number of commands.
fn follow(path: &Path) -> usize {
    let text = std::fs::read_to_string(path).unwrap();
    let (folder, mut commands) = (Folder::with(&[]), 0);
    symlink(project().join("examples"), folder.path("examples")).unwrap();
    for block in text.split("```").skip(1).step_by(2) {
        let (heading, body) = block.split_once('\n').unwrap();
        match heading.split_once(' ') {
            Some(("diff", name)) => change(&folder, name, body),
            Some((_, name)) => folder.write(name, body),
            None if heading == "console" => {
                for exchange in format!("\n{body}").split("\n$ ").skip(1) {
                    let (command, expected) = exchange.split_once('\n').unwrap_or((exchange, ""));
                    check(&folder, command, expected);
                    commands += 1;
                }
            }
            None => {}
        }
    }
    commands
}

fn change(folder: &Folder, name: &str, diff: &str) {
    let side = |mark: char| -> String {
        let lines = diff.lines().filter_map(|line| line.strip_prefix(mark));
        lines.map(|line| format!("{line}\n")).collect()
    };
    let text = folder.read(name);
    assert_eq!(text.matches(&side('-')).count(), 1, "{diff}");
    folder.write(name, &text.replace(&side('-'), &side('+')));
}

fn check(folder: &Folder, command: &str, expected: &str) {
    let script = format!("forth65() {{ \"$0\" \"$@\"; }}; exec 2>&1; {command}");
    let mut shell = Command::new("sh");
    shell
        .args(["-c", &script, EXECUTABLE])
        .current_dir(folder.root());
    let output = shell
        .write_stdin("")
        .timeout(Duration::from_secs(120))
        .output()
        .unwrap()
        .stdout;
    let output = String::from_utf8_lossy(&output);
    let fits = if command.starts_with("forth65 profile") {
        let (rows, mut wanted) = (shapes(&output), shapes(expected).into_iter());
        output.lines().next().map(str::trim_end) == expected.lines().next()
            && wanted.all(|row| row == "..." || rows.contains(&row))
    } else {
        let lines = |text| str::lines(text).map(str::trim_end).collect::<Vec<_>>();
        matches(&lines(expected), &lines(&output))
    };
    assert!(
        fits,
        "$ {command}\n{output}\nbut the manual has:\n{expected}"
    );
}

/// The lines without their figures and units.
fn shapes(table: &str) -> Vec<String> {
    let is_word =
        |field: &&str| field.parse::<f64>().is_err() && !["s", "ms", "us"].contains(field);
    let shape = |line: &str| {
        line.split_whitespace()
            .filter(is_word)
            .collect::<Vec<_>>()
            .join(" ")
    };
    table.lines().map(shape).collect()
}

fn matches(pattern: &[&str], lines: &[&str]) -> bool {
    match pattern.split_first() {
        None => lines.is_empty(),
        Some((&"...", rest)) => (0..=lines.len()).any(|skipped| matches(rest, &lines[skipped..])),
        Some((first, rest)) => lines.first() == Some(first) && matches(rest, &lines[1..]),
    }
}

#[test]
fn the_tutorial_works() {
    assert!(follow(&project().join("docs/tutorial.md")) > 0);
}

#[test]
fn the_other_pages_work() {
    let others = pages().filter(|page| !page.ends_with("tutorial.md"));
    assert!(others.map(|page| follow(&page)).sum::<usize>() > 0);
}

#[test]
fn the_debuggers_page_lists_each_command() {
    let page = include_str!("../../docs/debugger.md");
    for line in forth65::workbench::debug::help() {
        let usage = line.split("  ").next().unwrap();
        assert!(
            page.contains(&format!("| `{usage}`")),
            "`{usage}` is missing"
        );
    }
}
