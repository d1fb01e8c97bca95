//! Which drivers an image gets, and what they are told of the board.

use std::fmt;
use std::sync::Arc;

use super::memory::USERS_ZERO_PAGE;
use super::{Board, Chip, Device, FlowControl, Monitor};
use crate::isa::Cpu;
use crate::source::{Diagnostic, Position, SourceFile};

/// What a driver serves. The user's takes the place of the bundled one of its kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DriverKind {
    Console,
    Blocks,
    Files,
    /// Words that the system does not call.
    Other,
}

/// A driver of the user's.
#[derive(Clone, Debug)]
pub struct OwnDriver {
    pub kind: DriverKind,
    pub file: Arc<SourceFile>,
    /// Where the board file names it.
    pub position: Position,
}

impl fmt::Display for DriverKind {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(match self {
            Self::Console => "console",
            Self::Blocks => "block",
            Self::Files => "file",
            Self::Other => "other",
        })
    }
}

impl OwnDriver {
    /// Whether it is plain assembly rather than Forth.
    pub fn is_assembly(&self) -> bool {
        let name = self.file.name();
        name.ends_with(".s") || name.ends_with(".asm")
    }

    /// What it must define. `docs/porting.md` has the stack effects.
    pub fn words(&self) -> &'static [&'static str] {
        match (self.kind, self.is_assembly()) {
            (DriverKind::Console, false) => &["console-init", "console-emit", "console-poll"],
            (DriverKind::Console, true) => &["init_console", "put_char", "get_char"],
            (DriverKind::Blocks, false) => &["device-read-block", "device-write-block"],
            (DriverKind::Blocks, true) => &["read_block", "write_block"],
            (DriverKind::Files, _) => &[
                "open-file",
                "create-file",
                "close-file",
                "read-file",
                "write-file",
                "flush-file",
                "file-position",
                "reposition-file",
                "file-size",
                "resize-file",
                "delete-file",
                "rename-file",
            ],
            (DriverKind::Other, _) => &[],
        }
    }

    /// The bundled file that joins it to the system, and is read before it.
    fn adapter(&self) -> Option<&'static str> {
        match (self.kind, self.is_assembly()) {
            (DriverKind::Console, true) => Some("drivers/console-routines.fs"),
            (DriverKind::Blocks, true) => Some("drivers/block-routines.fs"),
            _ => None,
        }
    }
}

impl Board {
    /// The first device that can be one. Any other is left unconnected.
    pub fn console(&self) -> Option<&Device> {
        self.devices.iter().find(|device| device.chip.is_console())
    }

    /// The 6522 that gives the tick and the pin for flow control.
    pub fn via(&self) -> Option<&Device> {
        let mut devices = self.devices.iter();
        devices.find(|device| device.chip == Chip::Via6522)
    }

    fn own_driver(&self, kind: DriverKind) -> Option<&OwnDriver> {
        self.own_drivers.iter().find(|driver| driver.kind == kind)
    }

    /// A board with a driver of its own need not name a chip for its console.
    pub fn check_emulated(&self) -> Result<(), Diagnostic> {
        match self.own_driver(DriverKind::Console) {
            Some(driver) if self.console().is_none() && self.platform.console.is_none() => {
                let message = "the emulator needs a console among the board's `devices`";
                Err(Diagnostic::new(message).at(&driver.position))
            }
            _ => Ok(()),
        }
    }

    /// The devices that the system uses, of those that the board has.
    fn driven_devices(&self) -> impl Iterator<Item = &Device> {
        let spare = |device: &Device| device.chip.is_console() || device.chip == Chip::Via6522;
        let others = self.devices.iter().filter(move |device| !spare(device));
        self.console().into_iter().chain(self.via()).chain(others)
    }

    /// The chips whose bundled drivers are in use.
    pub(super) fn driven_chips(&self) -> impl Iterator<Item = Chip> {
        let chips = self.driven_devices().map(|device| device.chip);
        chips.filter(|chip| chip.kind().and_then(|it| self.own_driver(it)).is_none())
    }

    /// The bundled drivers, by their paths under `forth/`.
    pub fn drivers(&self) -> Vec<&'static str> {
        let (platform, chip) = (self.platform, self.console().map(|it| it.chip));
        let by_platform = platform.console.as_deref();
        let by_platform = by_platform.filter(|_| chip.and_then(Chip::driver).is_none());
        let mut paths = Vec::new();
        paths.extend(by_platform.filter(|_| self.own_driver(DriverKind::Console).is_none()));
        paths.extend(self.driven_chips().filter_map(Chip::driver));
        paths.extend(self.own_drivers.iter().filter_map(OwnDriver::adapter));
        // A simulator ends at a `brk`, and neither it nor a shell is reached by a cable.
        if by_platform.is_none() && !matches!(chip, Some(Chip::Py65mon | Chip::C65)) {
            paths.extend((chip != Some(Chip::Neo6502)).then_some("drivers/pacing.fs"));
            paths.extend(match self.exit {
                Some(_) => Some("drivers/exit.fs"),
                // Its driver has a way of its own back to the monitor.
                None if chip == Some(Chip::W65c265s) => None,
                None => platform.leave.as_deref(),
            });
        }
        paths
    }

    /// What the library needs to know, under the names that it uses.
    pub fn constants(&self) -> Vec<(&'static str, u16)> {
        let cell = |value: u64| u16::try_from(value).unwrap_or(u16::MAX);
        let clock = u64::from(self.clock_hz);
        let mut facts: Vec<_> = self.driven_devices().flat_map(Device::constants).collect();
        facts.push(("cycles/ms", cell((clock + 500) / 1000)));
        facts.extend(self.exit.map(|address| ("exit-address", address)));
        let is_8_bit_monitor = matches!(self.monitor, Some(Monitor::Woz | Monitor::Wdc));
        facts.extend(is_8_bit_monitor.then_some(("exits-in-emulation-mode", 1)));
        facts.extend(self.irq_vector.map(|address| ("irq-vector", address)));
        if let Some(console) = self.console() {
            let bit_time = |baud: u32| ("cycles/bit", cell(clock.div_ceil(baud.into())));
            facts.extend(console.baud().map(bit_time));
            facts.extend(console.irq.then_some(("console-has-irq", 1)));
            match console.flow_control {
                Some(FlowControl::Rts) => facts.push(("flow-by-rts", 1)),
                Some(FlowControl::ViaPin { port, mask }) => {
                    facts.extend([("flow-port", port), ("flow-mask", mask.into())]);
                }
                None => {}
            }
        }
        facts.extend(self.memory_constants());
        facts
    }

    fn memory_constants(&self) -> Vec<(&'static str, u16)> {
        let mut facts = vec![
            ("zero-page-start", self.zero_page_start()),
            ("users-zero-page", USERS_ZERO_PAGE),
            ("kept-stack-bytes", 0x100 - self.stack_room() as u16),
        ];
        let lent = self.platform.zero_page.as_ref();
        facts.extend(lent.map(|lent| ("lent-zero-page", *lent.start())));
        facts.extend(self.work_page.map(|start| match self.cpu {
            Cpu::W65816 => ("direct-page", start),
            Cpu::Nmos6502 | Cpu::W65c02 => ("input-page", start),
        }));
        facts.extend(self.shares_ram.then_some(("shares-ram", 1)));
        if let Some(stack) = &self.return_stack {
            facts.push(("return-bottom", *stack.start()));
            facts.push(("return-top", *stack.end()));
            facts.extend(self.load.is_none().then_some(("runs-from-rom", 1)));
        }
        facts
    }
}
