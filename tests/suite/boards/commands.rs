//! The commands themselves, joined by real pseudo-terminals.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use assert_cmd::cargo::{cargo_bin, cargo_bin_cmd};
use serialport::{SerialPort, TTYPort};

/// `forth65 run --pty`
struct Emulator {
    process: Child,
    port: String,
}

impl Emulator {
    fn start(arguments: &[&str]) -> Self {
        let mut command = Command::new(cargo_bin!("forth65"));
        command.args(["run", "--pty"]).args(arguments);
        let mut process = command
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        let mut lines = BufReader::new(process.stdout.take().unwrap()).lines();
        let port = lines.next().unwrap().unwrap();
        Self { process, port }
    }
}

impl Drop for Emulator {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

/// The exit status, standard output and standard error.
fn forth65(arguments: &[&str]) -> (Option<i32>, String, String) {
    let mut command = cargo_bin_cmd!("forth65");
    let output = command
        .args(arguments)
        .timeout(Duration::from_secs(120))
        .output()
        .unwrap();
    let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
    (
        output.status.code(),
        text(&output.stdout),
        text(&output.stderr),
    )
}

#[test]
fn upload_and_term_reach_a_board_on_a_pseudo_terminal() {
    let emulator = Emulator::start(&["--board", "w65c02sxb", "--monitor"]);
    let (status, text, _) = forth65(&["upload", "--board", "w65c02sxb", "--port", &emulator.port]);
    assert!(status == Some(0) && text.starts_with("loaded and verified"));
    let (status, text, errors) =
        forth65(&["term", "--port", &emulator.port, "-e", "6 7 * .\noops"]);
    assert!(status == Some(1) && text.contains("42  ok\n") && errors.contains("-e:2:1"));
}

#[test]
fn the_baud_rate_of_a_pseudo_terminal_counts() {
    let emulator = Emulator::start(&["--board", "planck"]);
    let term = ["term", "--port", &emulator.port, "-e", "6 7 * ."];
    let (status, _, errors) = forth65(&[&term[..], &["--baud", "9600"]].concat());
    assert!(
        status == Some(1) && errors.contains("baud rate"),
        "{errors}"
    );
    let (status, text, _) = forth65(&term);
    assert!(status == Some(0) && text.ends_with("42  ok\n"));
}

#[test]
fn a_silent_port_is_reported() {
    let (_master, slave) = TTYPort::pair().unwrap();
    let port = slave.name().unwrap();
    let (status, _, errors) = forth65(&["term", "--board", "eater", "--port", &port, "-e", "1"]);
    assert!(
        status == Some(1) && errors.contains("no answer"),
        "{errors}"
    );
}

#[test]
fn a_port_that_vanishes_is_reported() {
    let emulator = Emulator::start(&["--board", "eater", "--max-cycles", "20000000"]);
    let spin = ": spin 0 begin 1+ again ; spin";
    let (status, _, errors) = forth65(&["term", "--port", &emulator.port, "-e", spin]);
    assert!(status == Some(1) && errors.contains("has gone"), "{errors}");
}

#[test]
fn upload_prints_the_programmers_command_for_a_rom_board() {
    let (status, text, _) = forth65(&["upload", "--board", "eater"]);
    let path = text.trim().strip_prefix("minipro -p AT28C256 -w ").unwrap();
    assert_eq!(
        (status, std::fs::read(path).unwrap().len()),
        (Some(0), 32_768)
    );
    std::fs::remove_file(path).unwrap();
}

#[test]
fn boards_lists_and_prints() {
    assert!(
        forth65(&["boards"])
            .1
            .lines()
            .any(|line| line.starts_with("eater "))
    );
    assert_eq!(
        forth65(&["boards", "eater"]).1,
        include_str!("../../../boards/eater.toml")
    );
    assert_eq!(forth65(&["boards", "eatr"]).0, Some(2));
}

#[test]
fn an_image_in_its_boards_own_format_starts() {
    let folder = tempfile::tempdir().unwrap();
    for (board, name) in [
        ("w65c02sxb", "a.wdc"),
        ("apple1", "a.woz"),
        ("neo6502", "a.neo"),
        ("searle", "a.bin"),
    ] {
        let path = folder.path().join(name);
        let path = path.to_str().unwrap();
        assert_eq!(forth65(&["build", "--board", board, "-o", path]).0, Some(0));
        let (_, text, errors) = forth65(&[
            "run",
            "--board",
            board,
            "--image",
            path,
            "--max-cycles",
            "5000000",
        ]);
        assert!(text.starts_with("forth65 "), "{board}: {errors}");
    }
}
