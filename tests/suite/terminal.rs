//! The console and the debugger's screen, through a real pseudo-terminal.

#![cfg(unix)]

use std::fs::File;
use std::io::{Read, Write};
use std::os::fd::{AsRawFd, FromRawFd};
use std::os::unix::process::CommandExt;
use std::process::{Child, Command, ExitStatus};
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use crate::command::{EXECUTABLE, Folder, assert_has};
use crate::debugger::PROGRAM;

const PATIENCE: Duration = Duration::from_secs(30);
const CTRL_D: &str = "\x04";
const F7: &str = "\x1b[18~";

/// `forth65` at a terminal of 80 columns and 24 rows.
struct Terminal {
    child: Child,
    keyboard: File,
    line: File,
    output: Receiver<Vec<u8>>,
    screen: vt100::Parser,
    bytes: Vec<u8>,
    _folder: Folder,
}

fn open_pty() -> (File, File) {
    let (mut master, mut slave) = (0, 0);
    let mut size = libc::winsize {
        ws_row: 24,
        ws_col: 80,
        ws_xpixel: 0,
        ws_ypixel: 0,
    };
    let (name, settings) = (std::ptr::null_mut(), std::ptr::null_mut());
    // SAFETY: the pointers are valid or null, and nothing else owns the two new descriptors.
    unsafe {
        assert_eq!(
            libc::openpty(&mut master, &mut slave, name, settings, &raw mut size),
            0
        );
        (File::from_raw_fd(master), File::from_raw_fd(slave))
    }
}

impl Terminal {
    fn start(arguments: &[&str], environment: &[(&str, &str)]) -> Self {
        let (keyboard, line) = open_pty();
        let folder = Folder::with(&[("a.fs", PROGRAM)]);
        let mut command = Command::new(EXECUTABLE);
        let end = || line.try_clone().unwrap();
        command.args(arguments).current_dir(folder.root());
        command
            .env_remove("NO_COLOR")
            .env("TERM", "xterm")
            .envs(environment.iter().copied());
        command.stdin(end()).stdout(end()).stderr(end());
        // SAFETY: both calls may be made between `fork` and `exec`.
        unsafe {
            command.pre_exec(|| {
                libc::setsid();
                libc::ioctl(0, libc::TIOCSCTTY as _, 0);
                Ok(())
            });
        }
        let (sender, output) = mpsc::channel();
        let mut reader = keyboard.try_clone().unwrap();
        std::thread::spawn(move || {
            let mut buffer = [0; 4096];
            while let Ok(count @ 1..) = reader.read(&mut buffer) {
                let _ = sender.send(buffer[..count].to_vec());
            }
        });
        Self {
            child: command.spawn().unwrap(),
            keyboard,
            line,
            output,
            screen: vt100::Parser::new(24, 80, 0),
            bytes: Vec::new(),
            _folder: folder,
        }
    }

    fn press(&mut self, keys: &str) -> &mut Self {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
        self
    }

    #[track_caller]
    fn wait_until(&mut self, what: &str, holds: impl Fn(&vt100::Screen) -> bool) -> String {
        let deadline = Instant::now() + PATIENCE;
        while !holds(self.screen.screen()) {
            let Ok(bytes) = self.output.recv_timeout(deadline - Instant::now()) else {
                panic!(
                    "no `{what}` on the screen:\n{}",
                    self.screen.screen().contents()
                );
            };
            self.screen.process(&bytes);
            self.bytes.extend(bytes);
        }
        self.screen.screen().contents()
    }

    /// Gives the screen once `text` is on it.
    #[track_caller]
    fn see(&mut self, text: &str) -> String {
        self.wait_until(text, |screen| screen.contents().contains(text))
    }

    fn is_raw(&self) -> bool {
        // SAFETY: all zeros is a valid `termios`, which the call fills.
        let mut settings: libc::termios = unsafe { std::mem::zeroed() };
        assert_eq!(
            unsafe { libc::tcgetattr(self.line.as_raw_fd(), &mut settings) },
            0
        );
        settings.c_lflag & (libc::ICANON | libc::ECHO) != libc::ICANON | libc::ECHO
    }

    /// Waits for the end, which must leave the terminal as it was.
    #[track_caller]
    fn ended(&mut self) -> ExitStatus {
        let deadline = Instant::now() + PATIENCE;
        while self.child.try_wait().unwrap().is_none() {
            assert!(Instant::now() < deadline, "it runs on");
            std::thread::sleep(Duration::from_millis(10));
        }
        assert!(!self.is_raw());
        self.wait_until("usual screen", |screen| !screen.alternate_screen());
        self.child.wait().unwrap()
    }

    fn terminate(&mut self) {
        // SAFETY: the child has not been waited for, so the number is still its own.
        unsafe { libc::kill(self.child.id() as i32, libc::SIGTERM) };
        assert_eq!(self.ended().code(), None);
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

fn console() -> Terminal {
    let mut terminal = Terminal::start(&[], &[]);
    terminal.see("forth65");
    assert!(terminal.is_raw());
    terminal
}

#[test]
fn the_console_echoes_edits_and_ends_on_ctrl_d() {
    let mut terminal = console();
    let screen = terminal.press("2 4\x7f3 + .\r: a\r").see("compiled");
    assert_has(&screen, &["\n2 3 + . 5  ok\n: a  compiled"]);
    assert!(terminal.press(CTRL_D).ended().success());
}

#[test]
fn a_standalone_program_echoes_and_ends_on_ctrl_c() {
    let program = "create line 9 allot : go .\" Name? \" line 9 accept . begin again ;";
    let mut terminal = Terminal::start(&["-e", program, "--main", "go"], &[]);
    terminal.see("Name?");
    terminal.press("Ada\r").see("Name? Ada 3");
    assert_eq!(terminal.press("\x03").ended().code(), Some(130));
}

#[test]
fn a_large_paste_arrives_whole() {
    let mut terminal = console();
    let paste = format!(
        "0\r{}. .( done)\r",
        "1 +  \\ a line that is some forty keys long\r".repeat(1500)
    );
    terminal.press(&paste).see("1500 done");
    assert!(terminal.press("bye\r").ended().success());
}

#[test]
fn the_terminal_is_restored_after_a_fault_or_a_signal() {
    let mut terminal = console();
    terminal.press("1 $9000 c!\r").see("write to ROM");
    assert_eq!(terminal.ended().code(), Some(1));
    console().terminate();
}

#[test]
fn the_prompt_comes_after_the_files_even_if_they_fail() {
    let mut terminal = Terminal::start(&["a.fs", "-e", "oops", "-i"], &[]);
    terminal.see("undefined word `oops`");
    while !terminal.is_raw() {
        assert!(terminal.child.try_wait().unwrap().is_none());
        std::thread::yield_now();
    }
    terminal.press("total ?\r").see("total ? 6  ok");
}

#[test]
fn errors_have_colour_unless_it_is_refused() {
    for (environment, coloured) in [(&[][..], true), (&[("NO_COLOR", "1")], false)] {
        let mut terminal = Terminal::start(&["-e", "oops"], environment);
        terminal.see("^^^^");
        assert_eq!(terminal.bytes.contains(&0x1b), coloured);
    }
}

#[test]
fn the_debugger_shows_everything_on_a_small_screen() {
    let mut terminal = Terminal::start(&["debug", "a.fs"], &[]);
    terminal.see("(debug)");
    terminal
        .press("break 4\rcontinue\r")
        .see("*>  4   total ! ;");
    terminal.see("in `add`");
    let screen = terminal.see("(debug)");
    let panes = [
        "a.fs",
        "Disassembly: add+",
        "Data stack 1",
        "Return stack",
        "Memory",
        "sum+",
        "Console",
        "PC=",
    ];
    assert_has(&screen, &panes);
    terminal.press(F7).see(">  8   loop ;");
    terminal.press("back\r").see("*>  4");
    terminal.press("help\r").see("run until this word returns");
    terminal.press("delete\rcontinue\r").see("has ended");
    assert_has(&terminal.see("\n6 "), &["Console", "\n6 "]);
    assert!(terminal.press("quit\r").ended().success());
}

#[test]
fn keys_go_to_the_program_while_it_runs_in_the_debugger() {
    let mut terminal = Terminal::start(&["debug"], &[]);
    terminal.see("(debug)");
    terminal.press("continue\r").see("waiting for a key");
    terminal
        .press("6 7 * . : spin begin again ; spin\r")
        .see("42");
    terminal.see("running");
    terminal.press("\x03").see("Disassembly: spin");
    terminal.terminate();
}
