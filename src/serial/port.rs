//! A serial port. All waiting goes through `receive`, so that a test's port can keep emulated time.

use std::collections::VecDeque;
use std::io::{self, ErrorKind};
use std::thread;
use std::time::Duration;

use serialport::SerialPortType;

use crate::source::Diagnostic;

/// How long a port may refuse bytes, and a board may take over a reply.
pub(super) const PATIENCE: Duration = Duration::from_secs(3);
/// A pause this long means that a board has finished talking.
pub(super) const QUIET: Duration = Duration::from_millis(150);
/// No answer is longer, so a board that only babbles cannot hold things up for ever.
pub(super) const LONGEST_ANSWER: usize = 2_000;
const RESET_STEP: Duration = Duration::from_millis(300);

pub trait Port {
    fn send(&mut self, bytes: &[u8]) -> Result<(), Diagnostic>;

    /// The next byte, or `None` if none comes in time.
    fn receive(&mut self, timeout: Duration) -> Result<Option<u8>, Diagnostic>;

    fn name(&self) -> &str;

    fn baud(&self) -> u32;

    fn set_baud(&mut self, baud: u32) -> Result<(), Diagnostic>;

    /// Pulses DTR, if the port has it.
    fn reset_board(&mut self) {}

    /// What comes before the line falls quiet; the first byte may take as long as `first`.
    fn gather(&mut self, first: Duration) -> Result<Vec<u8>, Diagnostic> {
        let mut heard = Vec::new();
        let mut timeout = first;
        while heard.len() < LONGEST_ANSWER
            && let Some(byte) = self.receive(timeout)?
        {
            heard.push(byte);
            timeout = QUIET;
        }
        Ok(heard)
    }

    /// The error for a board that sent `heard` where `who` should have answered.
    fn no_answer(&self, who: &str, heard: &[u8]) -> Diagnostic {
        let (name, baud) = (self.name(), self.baud());
        if heard.is_empty() {
            return Diagnostic::new(format!("no answer from {who} on {name} at {baud} baud"))
                .note("check the power, the cable and the baud rate, or reset the board");
        }
        let sample = heard[..heard.len().min(40)].escape_ascii();
        let is_text = |byte: &u8| byte.is_ascii_graphic() || b" \r\n".contains(byte);
        let (kind, hint) = match heard.iter().all(is_text) {
            true => ("unexpected", "check --board, or reset the board"),
            false => ("garbled", "the baud rate is probably wrong: see --baud"),
        };
        Diagnostic::new(format!("{kind} answer from {who} on {name} at {baud} baud"))
            .note(format!("it sent \"{sample}\""))
            .note(hint)
    }
}

pub struct SerialPort {
    port: Box<dyn serialport::SerialPort>,
    name: String,
    baud: u32,
    received: VecDeque<u8>,
}

impl SerialPort {
    /// 8N1 with no flow control: the callers pace themselves by the board's answers.
    pub fn open(name: &str, baud: u32) -> Result<Self, Diagnostic> {
        let builder = serialport::new(name, baud);
        // A pseudo-terminal would keep the lock for as long as the emulator holds it open.
        #[cfg(unix)]
        let builder = builder.exclusive(!name.starts_with("/dev/pts/"));
        let port = builder.open().map_err(|error| {
            let error = Diagnostic::new(format!("cannot open {name}: {error}"));
            usb_ports().into_iter().fold(error, Diagnostic::note)
        })?;
        Ok(Self {
            port,
            name: name.into(),
            baud,
            received: VecDeque::new(),
        })
    }

    fn lost(&self, error: &io::Error) -> Diagnostic {
        Diagnostic::new(match error.kind() {
            ErrorKind::TimedOut => format!("{} takes no more bytes", self.name),
            _ => format!(
                "the port {} has gone: is it unplugged? ({error})",
                self.name
            ),
        })
    }

    fn read_some(&mut self, timeout: Duration) -> io::Result<()> {
        let mut buffer = [0; 256];
        self.port.set_timeout(timeout)?;
        match self.port.read(&mut buffer) {
            Ok(0) => return Err(ErrorKind::UnexpectedEof.into()),
            Ok(count) => self.received.extend(&buffer[..count]),
            Err(error) if error.kind() == ErrorKind::Interrupted => return self.read_some(timeout),
            Err(error) if error.kind() == ErrorKind::TimedOut => {}
            Err(error) => return Err(error),
        }
        Ok(())
    }
}

impl Port for SerialPort {
    fn send(&mut self, bytes: &[u8]) -> Result<(), Diagnostic> {
        let ready = self.port.set_timeout(PATIENCE).map_err(io::Error::from);
        let sent = ready.and_then(|()| self.port.write_all(bytes));
        sent.map_err(|error| self.lost(&error))
    }

    fn receive(&mut self, timeout: Duration) -> Result<Option<u8>, Diagnostic> {
        if self.received.is_empty() {
            self.read_some(timeout).map_err(|error| self.lost(&error))?;
        }
        Ok(self.received.pop_front())
    }

    fn name(&self) -> &str {
        &self.name
    }

    fn baud(&self) -> u32 {
        self.baud
    }

    fn set_baud(&mut self, baud: u32) -> Result<(), Diagnostic> {
        self.baud = baud;
        let name = &self.name;
        (self.port.set_baud_rate(baud))
            .map_err(|error| Diagnostic::new(format!("cannot set {name} to {baud} baud: {error}")))
    }

    fn reset_board(&mut self) {
        for level in [false, true, false] {
            if self.port.write_data_terminal_ready(level).is_ok() {
                thread::sleep(RESET_STEP);
            }
        }
    }
}

/// A note for each adapter that is plugged in.
fn usb_ports() -> Vec<String> {
    let ports = serialport::available_ports()
        .unwrap_or_default()
        .into_iter();
    let usb = ports.filter(|port| matches!(port.port_type, SerialPortType::UsbPort(_)));
    usb.map(|port| format!("there is a USB port {}", port.port_name))
        .collect()
}
