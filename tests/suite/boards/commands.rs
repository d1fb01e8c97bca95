//! The commands themselves, joined by real pseudo-terminals.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};

use serialport::{SerialPort, TTYPort};

use crate::command::{EXECUTABLE, Folder, Outcome, assert_has};

/// `forth65 run --pty`
struct Emulator {
    process: Child,
    port: String,
}

impl Emulator {
    fn start(arguments: &[&str]) -> Self {
        let mut command = Command::new(EXECUTABLE);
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

fn forth65(arguments: &[&str]) -> Outcome {
    Folder::with(&[]).call(arguments)
}

#[test]
fn upload_and_term_reach_a_board_on_a_pseudo_terminal() {
    let emulator = Emulator::start(&["--board", "w65c02sxb", "--monitor"]);
    let upload = forth65(&["upload", "--board", "w65c02sxb", "--port", &emulator.port]);
    assert_has(&upload.printed(), &["loaded and verified"]);
    let term = forth65(&["term", "--port", &emulator.port, "-e", "6 7 * .\noops"]);
    assert_has(&term.stdout, &["42  ok\n"]);
    assert_has(&term.failed(1), &["oops", "-e:2:1"]);
}

#[test]
fn the_baud_rate_of_a_pseudo_terminal_counts() {
    let emulator = Emulator::start(&["--board", "planck"]);
    let term = ["term", "--port", &emulator.port, "-e", "6 7 * ."];
    let wrong = forth65(&[&term[..], &["--baud", "9600"]].concat());
    assert_has(&wrong.failed(1), &["baud rate"]);
    assert_has(&forth65(&term).printed(), &["42  ok\n"]);
}

#[test]
fn a_silent_port_is_reported() {
    let (_master, slave) = TTYPort::pair().unwrap();
    let port = slave.name().unwrap();
    let term = forth65(&["term", "--board", "eater", "--port", &port, "-e", "1"]);
    assert_has(&term.failed(1), &["no answer"]);
}

#[test]
fn a_port_that_vanishes_is_reported() {
    let emulator = Emulator::start(&["--board", "eater", "--max-cycles", "20000000"]);
    let spin = ": spin 0 begin 1+ again ; spin";
    let term = forth65(&["term", "--port", &emulator.port, "-e", spin]);
    assert_has(&term.failed(1), &["has gone"]);
}

#[test]
fn upload_prints_the_programmers_command_for_a_rom_board() {
    let text = forth65(&["upload", "--board", "eater"]).printed();
    let path = text.trim().strip_prefix("minipro -p AT28C256 -w ").unwrap();
    assert_eq!(std::fs::read(path).unwrap().len(), 32_768);
    std::fs::remove_file(path).unwrap();
}

#[test]
fn boards_lists_and_prints() {
    assert_has(&forth65(&["boards"]).printed(), &["\neater ", "\nsearle "]);
    let printed = forth65(&["boards", "eater"]).printed();
    assert_eq!(printed, include_str!("../../../boards/eater.toml"));
    assert_has(&forth65(&["boards", "eatr"]).failed(2), &["eater"]);
}

#[test]
fn realtime_is_no_faster_than_the_board() {
    let start = std::time::Instant::now();
    forth65(&["run", "--board", "eater", "--realtime", "-e", "1500 ms"]).printed();
    assert!(start.elapsed().as_millis() >= 1500);
}

#[test]
fn an_image_starts_from_the_file_that_build_wrote() {
    let folder = Folder::with(&[]);
    for (board, file) in [
        ("w65c02sxb", "a.wdc"),
        ("apple1", "a.woz"),
        ("apple1", "a.bin"),
        ("neo6502", "a.neo"),
        ("neo6502", "a.bin"),
        ("searle", "a.bin"),
    ] {
        folder
            .call(&["build", "--board", board, "-o", file])
            .printed();
        let run = [
            "run",
            "--board",
            board,
            "--image",
            file,
            "--max-cycles",
            "5000000",
        ];
        assert_has(&folder.call(&run).printed(), &["forth65 "]);
    }
}
