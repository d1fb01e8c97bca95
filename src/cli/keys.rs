//! Standard input as the machine's keyboard.

use std::io::{self, ErrorKind, IsTerminal, Read};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

use crossterm::terminal;

use crate::source::StreamDecoder;
use crate::workbench::KeySource;

const CTRL_C: u8 = 3;
const CTRL_D: u8 = 4;
const CHUNK_SIZE: usize = 1 << 16;
/// How long the first look waits for a pipe, so that a program's timing does not depend on ours.
const FIRST_WAIT: Duration = Duration::from_millis(50);

/// Reads nothing until the program asks, so that a run leaves alone input that is not for it.
#[derive(Default)]
pub struct StandardInput {
    /// Whether it is the program's text, which may have been saved in any way. Data stays as it is.
    pub is_source: bool,
    decoder: StreamDecoder,
    chunks: Option<Receiver<Vec<u8>>>,
    keys: Vec<u8>,
    ended: bool,
    interrupted: bool,
}

impl StandardInput {
    /// Takes one chunk if it comes in time, and tells whether it did.
    fn gather(&mut self, mut patience: Duration) -> bool {
        let chunks = self.chunks.get_or_insert_with(|| {
            if !io::stdin().is_terminal() {
                patience = patience.max(FIRST_WAIT);
            }
            spawn_reader()
        });
        match chunks.recv_timeout(patience) {
            Ok(chunk) if is_raw() => chunk.into_iter().for_each(|key| self.press(key)),
            Ok(chunk) if self.is_source => self.keys.extend(self.decoder.convert(&chunk)),
            Ok(chunk) => self.keys.extend(chunk),
            Err(error) => {
                self.ended |= error == RecvTimeoutError::Disconnected;
                return false;
            }
        }
        true
    }

    /// In raw mode the terminal leaves the meaning of Ctrl-C and Ctrl-D to us.
    fn press(&mut self, key: u8) {
        match key {
            CTRL_C => {
                self.keys.clear();
                self.interrupted = true;
            }
            CTRL_D => self.ended = true,
            _ if self.ended => {}
            _ => self.keys.push(key),
        }
    }
}

impl KeySource for StandardInput {
    fn fetch(&mut self, wait: bool) -> Option<Vec<u8>> {
        if self.keys.is_empty() && !self.ended {
            self.gather(if wait { Duration::MAX } else { Duration::ZERO });
        }
        (!self.keys.is_empty() || !self.ended).then(|| std::mem::take(&mut self.keys))
    }

    fn take_interrupt(&mut self) -> bool {
        while is_raw() && self.gather(Duration::ZERO) {}
        std::mem::take(&mut self.interrupted)
    }
}

fn is_raw() -> bool {
    terminal::is_raw_mode_enabled().unwrap_or(false)
}

/// The channel is short, so an endless pipe is read no faster than the program takes it.
fn spawn_reader() -> Receiver<Vec<u8>> {
    let (sender, receiver) = mpsc::sync_channel(4);
    std::thread::spawn(move || {
        let mut buffer = vec![0; CHUNK_SIZE];
        loop {
            match io::stdin().read(&mut buffer) {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Ok(count @ 1..) if sender.send(buffer[..count].to_vec()).is_ok() => {}
                _ => break,
            }
        }
    });
    receiver
}
