//! Tells on standard error of what the emulated chips have noticed.

use super::render;
use crate::emulator::Notice;

pub struct Notices {
    show_pins: bool,
    /// Each kind of fault is told of once.
    told: Vec<Notice>,
}

impl Notices {
    pub fn new(show_pins: bool) -> Self {
        let told = Vec::new();
        Self { show_pins, told }
    }

    pub fn tell(&mut self, cycle: u64, notice: Notice) {
        let fault = match notice {
            Notice::Pins { via, port, levels } if self.show_pins => {
                return render::remark(&format!("cycle {cycle}: ${via:04X} P{port} {levels:08b}"));
            }
            Notice::Pins { .. } => return,
            _ if self.told.contains(&notice) => return,
            Notice::Overrun => "a byte was lost: it arrived before the last one had been read",
            Notice::WrittenTooEarly => "a byte was written too early for the serial chip to send",
        };
        self.told.push(notice);
        render::remark(&format!("warning: {fault} (first at cycle {cycle})"));
    }
}
