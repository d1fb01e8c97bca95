//! The chips on a board.

use std::ops::RangeInclusive;

use serde::Deserialize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Chip {
    /// The Apple II's keyboard, and with it the Davex shell, the Monitor and ProDOS.
    Davex,
    Py65mon,
    W65c265s,
}

impl Chip {
    /// How many addresses its registers take.
    pub fn size(self) -> u16 {
        match self {
            Self::Davex => 0x11,
            Self::Py65mon => 5,
            Self::W65c265s => 0x80,
        }
    }

    pub fn is_console(self) -> bool {
        match self {
            Self::Davex | Self::Py65mon | Self::W65c265s => true,
        }
    }

    pub(super) fn driver(self) -> &'static str {
        match self {
            Self::Davex => "drivers/davex.fs",
            Self::Py65mon => "drivers/py65mon.fs",
            Self::W65c265s => "drivers/w65c265s.fs",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Device {
    pub chip: Chip,
    /// Of the first register.
    pub address: u16,
}

impl Device {
    pub const PY65MON_OUTPUT: u16 = 1;
    pub const PY65MON_INPUT: u16 = 4;

    pub fn addresses(&self) -> RangeInclusive<u16> {
        self.address..=self.address.saturating_add(self.chip.size() - 1)
    }

    pub(super) fn constants(&self) -> Vec<(&'static str, u16)> {
        match self.chip {
            Chip::Py65mon => vec![
                ("console-out", self.address + Self::PY65MON_OUTPUT),
                ("console-in", self.address + Self::PY65MON_INPUT),
            ],
            Chip::Davex | Chip::W65c265s => Vec::new(),
        }
    }
}
