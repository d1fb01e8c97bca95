//! Turns what a board sends into text with LF line ends, and into the signals of
//! `forth/drivers/pacing.fs`.

/// Comes before each signal.
const SIGNAL: u8 = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Heard {
    Text(u8),
    /// The Forth waits for a line.
    Ready,
    /// The line has failed, and the message follows.
    Failed,
    /// The board's input has a buffer.
    Buffered,
    /// Half of a line end or of a signal.
    Nothing,
}

#[derive(Default)]
pub struct Decoder {
    previous: u8,
    /// Once an LF has come, a CR alone is no line end.
    sends_lf: bool,
}

impl Decoder {
    /// Adds what the user should see to `screen`.
    pub fn decode(&mut self, byte: u8, screen: &mut Vec<u8>) -> Heard {
        let previous = std::mem::replace(&mut self.previous, byte);
        let cr_ended_line = previous == b'\r' && !self.sends_lf;
        if previous == b'\r' && self.sends_lf && byte != b'\n' {
            screen.push(b'\r');
        }
        self.sends_lf |= byte == b'\n';
        let text = match (previous, byte) {
            (SIGNAL, 6) => return Heard::Ready,
            (SIGNAL, 21) => return Heard::Failed,
            (SIGNAL, 1) => return Heard::Buffered,
            (_, SIGNAL) => return Heard::Nothing,
            (_, b'\n') if cr_ended_line => return Heard::Nothing,
            (_, b'\r') if self.sends_lf => return Heard::Nothing,
            (_, b'\r') => b'\n',
            _ => byte,
        };
        screen.push(text);
        Heard::Text(text)
    }
}
