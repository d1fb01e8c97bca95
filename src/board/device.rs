//! The chips on a board.

use std::num::NonZeroU32;
use std::ops::RangeInclusive;

use serde::Deserialize;

use super::DriverKind;
use super::serial::{self, FlowControl};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Chip {
    /// The Apple II's keyboard. The platform's console driver serves it.
    #[serde(alias = "davex")]
    Apple2Keyboard,
    Py65mon,
    C65,
    C65Blocks,
    /// The emulator's own way to the files of the host.
    HostFiles,
    #[serde(rename = "6551")]
    Acia6551,
    W65c51n,
    #[serde(rename = "6850")]
    Acia6850,
    #[serde(rename = "6522")]
    Via6522,
    Apple1Pia,
    /// An FT245 behind a 6522, as on WDC's SXB boards.
    SxbFifo,
    Neo6502,
    W65c265s,
}

impl Chip {
    /// How many addresses its registers take.
    pub fn size(self) -> u16 {
        match self {
            Self::Apple2Keyboard => 0x11,
            Self::Py65mon => 5,
            Self::C65 | Self::Neo6502 => 12,
            Self::Acia6551 | Self::W65c51n | Self::Apple1Pia | Self::HostFiles => 4,
            Self::Acia6850 => 2,
            Self::C65Blocks => 6,
            Self::Via6522 | Self::SxbFifo => 16,
            Self::W65c265s => 0x80,
        }
    }

    pub fn is_console(self) -> bool {
        self.kind() == Some(DriverKind::Console)
    }

    /// What its driver serves.
    pub(super) fn kind(self) -> Option<DriverKind> {
        match self {
            Self::Via6522 => None,
            Self::C65Blocks => Some(DriverKind::Blocks),
            Self::HostFiles => Some(DriverKind::Files),
            _ => Some(DriverKind::Console),
        }
    }

    pub(super) fn driver(self) -> Option<&'static str> {
        Some(match self {
            Self::Py65mon | Self::C65 => "drivers/py65mon.fs",
            Self::Acia6551 | Self::W65c51n => "drivers/6551.fs",
            Self::C65Blocks => "drivers/c65-blocks.fs",
            Self::HostFiles => "drivers/host-files.fs",
            Self::Acia6850 => "drivers/6850.fs",
            Self::Via6522 | Self::Apple2Keyboard => return None,
            Self::Apple1Pia => "drivers/apple1-pia.fs",
            Self::SxbFifo => "drivers/sxb-fifo.fs",
            Self::Neo6502 => "drivers/neo6502.fs",
            Self::W65c265s => "drivers/w65c265s.fs",
        })
    }

    /// `None` for a chip that has no serial line.
    pub(super) fn usual_baud(self) -> Option<u32> {
        match self {
            Self::Acia6551 | Self::W65c51n | Self::W65c265s => Some(19_200),
            Self::Acia6850 | Self::Apple1Pia => Some(115_200),
            _ => None,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Device {
    #[serde(deserialize_with = "super::keyword::read")]
    pub chip: Chip,
    /// Of the first register.
    pub address: u16,
    /// Whether its interrupt output reaches the CPU.
    #[serde(default)]
    pub irq: bool,
    pub(super) baud: Option<NonZeroU32>,
    /// What an ACIA divides to get its baud rate.
    pub(super) crystal_hz: Option<NonZeroU32>,
    pub flow_control: Option<FlowControl>,
}

impl Device {
    pub const PY65MON_OUTPUT: u16 = 1;
    pub const PY65MON_INPUT: u16 = 4;

    pub fn addresses(&self) -> RangeInclusive<u16> {
        self.address..=self.address.saturating_add(self.chip.size() - 1)
    }

    pub fn baud(&self) -> Option<u32> {
        self.baud.map(u32::from).or(self.chip.usual_baud())
    }

    pub fn crystal_hz(&self) -> u32 {
        self.crystal_hz.map_or(serial::USUAL_CRYSTAL_HZ, u32::from)
    }

    pub(super) fn constants(&self) -> Vec<(&'static str, u16)> {
        let acia = || {
            let rate = serial::rate_setting(self).unwrap_or_default();
            vec![("acia", self.address), ("acia-rate", rate.into())]
        };
        match self.chip {
            Chip::Py65mon | Chip::C65 => vec![
                ("console-out", self.address + Self::PY65MON_OUTPUT),
                ("console-in", self.address + Self::PY65MON_INPUT),
            ],
            Chip::Acia6551 | Chip::Acia6850 => acia(),
            Chip::W65c51n => [acia(), vec![("acia-needs-delay", 1)]].concat(),
            Chip::Via6522 if self.irq => vec![("via", self.address), ("via-has-irq", 1)],
            Chip::Via6522 => vec![("via", self.address)],
            Chip::C65Blocks => vec![("block-device", self.address)],
            Chip::HostFiles => vec![("file-device", self.address)],
            Chip::Apple1Pia => vec![("pia", self.address)],
            Chip::SxbFifo => vec![("fifo", self.address)],
            Chip::Neo6502 => vec![("message-port", self.address)],
            Chip::Apple2Keyboard | Chip::W65c265s => Vec::new(),
        }
    }
}
