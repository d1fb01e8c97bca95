//! Board files: the one description that drives the linker, the drivers and the emulator.

mod device;
mod file;
mod keyword;
pub mod platform;
mod region;
pub mod serial;
#[cfg(test)]
mod tests;

use std::ops::{Range, RangeInclusive};
use std::path::Path;
use std::sync::Arc;

use rust_embed::Embed;
use serde::Deserialize;

use crate::asm::{Format, Image, Segment};
use crate::isa::Cpu;
use crate::source::{Diagnostic, Position, SourceFile};
pub use device::{Chip, Device};
pub use platform::Platform;
pub use serial::FlowControl;

/// Below it lie zero page, the CPU's stack and the input line.
const DATA_SPACE_START: u16 = 0x0300;

/// The bytes at the top of RAM that a 65816's return stack takes.
const RETURN_STACK_SIZE: u16 = 0x0180;

/// Any more would leave the 65c02 too small a data stack.
const MOST_KEPT_ZERO_PAGE: u16 = 16;

#[derive(Embed)]
#[folder = "boards"]
struct BuiltIn;

#[derive(Clone, Debug)]
pub struct Board {
    /// The file's name, without folder or extension.
    pub name: String,
    pub description: String,
    pub cpu: Cpu,
    pub platform: &'static Platform,
    pub clock_hz: u32,
    pub ram: RangeInclusive<u16>,
    pub rom: Option<RangeInclusive<u16>>,
    /// The part of RAM that takes the image, on a board where it does not go into ROM.
    pub load: Option<RangeInclusive<u16>>,
    /// Whether a resident system's dictionary gets the part of `load` that the image leaves.
    pub shares_ram: bool,
    /// What makes the board's monitor start a ROM by itself, if the ROM begins with it.
    pub signature: Option<String>,
    /// The 65816's RAM above bank 0.
    pub far_ram: Option<RangeInclusive<u32>>,
    /// Addresses that get neither code nor data.
    pub holes: Vec<RangeInclusive<u16>>,
    /// The part of zero page that the system leaves to the user.
    pub free_zero_page: Option<RangeInclusive<u16>>,
    pub format: Format,
    /// What a raw image holds where there is no code.
    pub fill: u8,
    pub newline: Newline,
    pub devices: Vec<Device>,
    /// The modules of its system, if they are not the usual ones.
    pub modules: Option<Vec<String>>,
    /// The user's own console driver.
    pub driver: Option<Arc<SourceFile>>,
    /// The program in the board's ROM that loads images.
    pub monitor: Option<Monitor>,
    /// Where `bye` jumps to.
    pub exit: Option<u16>,
    /// The cell in RAM through which the board's ROM passes interrupts on.
    pub irq_vector: Option<u16>,
    /// The command that writes `{image}` into the board's ROM.
    pub programmer: Option<String>,
    pub source: Arc<SourceFile>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Monitor {
    Mensch,
    Wdc,
    Woz,
}

/// What the board's terminal wants at the end of a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Newline {
    Lf,
    Cr,
    CrLf,
}

impl Newline {
    pub fn bytes(self) -> &'static [u8] {
        match self {
            Self::Lf => b"\n",
            Self::Cr => b"\r",
            Self::CrLf => b"\r\n",
        }
    }
}

impl Board {
    pub const DEFAULT: &str = "py65mon";

    /// Takes the name of a built-in board, or the path of a board file.
    pub fn load(name_or_path: &str) -> Result<Self, Diagnostic> {
        let path = Path::new(name_or_path);
        if path.extension().is_some() || path.components().count() > 1 {
            return Self::parse(&SourceFile::read(path)?);
        }
        let Some(file) = BuiltIn::get(&format!("{name_or_path}.toml")) else {
            let known = Self::built_in_names().join(", ");
            let error = Diagnostic::new(format!("there is no board named `{name_or_path}`"));
            return Err(error.note(format!("name a .toml file, or one of: {known}")));
        };
        let text = String::from_utf8_lossy(&file.data);
        Self::parse(&SourceFile::new(
            format!("boards/{name_or_path}.toml"),
            &text,
        ))
    }

    pub fn parse(source: &Arc<SourceFile>) -> Result<Self, Diagnostic> {
        file::parse(source)
    }

    /// In alphabetical order.
    pub fn built_in_names() -> Vec<String> {
        let stem = |file: &str| file.strip_suffix(".toml").map(String::from);
        let mut names: Vec<_> = BuiltIn::iter().filter_map(|file| stem(&file)).collect();
        names.sort();
        names
    }

    /// How long the board takes over so many cycles.
    pub fn seconds(&self, cycles: u64) -> f64 {
        cycles as f64 / f64::from(self.clock_hz)
    }

    /// Where the linker may put code, lowest first.
    pub fn code_regions(&self) -> Vec<RangeInclusive<u16>> {
        let home = self.load.clone().or(self.rom.clone());
        home.map_or_else(Vec::new, |home| region::subtract(home, self.reserved()))
    }

    /// The largest stretch of RAM that is free for variables and the dictionary.
    pub fn data_space(&self) -> RangeInclusive<u16> {
        let low_pages = 0..=DATA_SPACE_START - 1;
        let taken = self.reserved().chain(self.load.clone()).chain([low_pages]);
        let free = region::subtract(self.ram.clone(), taken).into_iter();
        let none = RangeInclusive::new(DATA_SPACE_START, DATA_SPACE_START - 1);
        free.max_by_key(|part| part.len()).unwrap_or(none)
    }

    /// The same for a resident system, whose code lies in it on a board that `shares_ram`.
    pub fn resident_data_space(&self) -> RangeInclusive<u16> {
        let load = self.load.clone().filter(|_| !self.shares_ram);
        Self {
            load,
            ..self.clone()
        }
        .data_space()
    }

    /// Whether the only RAM for data is what the code leaves of `load`.
    pub fn data_follows_code(&self) -> bool {
        self.load.is_some() && self.data_space().is_empty()
    }

    /// Whether a program has just the room that its platform gives it.
    pub fn has_stock_room(&self) -> bool {
        self.load == self.platform.program_space && self.data_follows_code()
    }

    /// Whether its images are commands of the Davex shell.
    pub fn runs_davex(&self) -> bool {
        self.devices.iter().any(|device| device.chip == Chip::Davex)
    }

    /// The parts of zero page that the system must leave alone, each with the key that says so.
    fn kept_zero_page(&self) -> impl Iterator<Item = (&'static str, &RangeInclusive<u16>)> {
        let free = self.free_zero_page.iter().map(|it| ("free_zero_page", it));
        free.chain(self.holes.iter().map(|hole| ("holes", hole)))
    }

    /// The first even address of zero page after the few that a board's ROM may keep.
    pub fn zero_page_start(&self) -> u16 {
        let ends = self.kept_zero_page().map(|(_, kept)| *kept.end());
        let last = ends.filter(|&end| end < MOST_KEPT_ZERO_PAGE).max();
        last.map_or(0, |last| (last + 1).next_multiple_of(2))
    }

    /// From `zero_page_start` up to the next part that is kept, or to the user's half.
    pub fn usable_zero_page(&self) -> Range<u16> {
        let start = self.zero_page_start();
        let later = self
            .kept_zero_page()
            .filter(|(_, kept)| *kept.end() >= start);
        let end = later.map(|(_, kept)| *kept.start()).fold(0x80, u16::min);
        start..end.max(start)
    }

    /// Fails if the file keeps any of what a system uses, from `zero_page_start` up to `end`.
    pub fn check_zero_page(&self, end: u16) -> Result<(), Diagnostic> {
        let used = self.zero_page_start()..=end - 1;
        let mut kept = self.kept_zero_page();
        let Some((key, _)) = kept.find(|(_, kept)| region::overlap(kept, &used)) else {
            return Ok(());
        };
        let message = format!("`{key}` overlaps the zero page that the system needs");
        let hint = format!(
            "it can spare the first {MOST_KEPT_ZERO_PAGE} bytes, and here all from ${end:02X} up"
        );
        Err(Diagnostic::new(message)
            .at(&self.position_of(key))
            .note(hint))
    }

    /// Where the file names neither memory nor a device nor a hole.
    pub fn gaps(&self) -> Vec<RangeInclusive<u16>> {
        let memory = self.rom.clone().into_iter().chain([self.ram.clone()]);
        region::subtract(0..=u16::MAX, self.reserved().chain(memory))
    }

    /// Where a key of the file stands, for errors that only a build can find.
    pub fn position_of(&self, key: &str) -> Position {
        let mut lines = self.source.text().lines();
        let line = lines.position(|line| line.trim_start().starts_with(key));
        Position::new(&self.source, line.map_or(1, |index| index as u32 + 1), 1)
    }

    /// The first device that can be one. Any other is left unconnected.
    pub fn console(&self) -> Option<&Device> {
        self.devices.iter().find(|device| device.chip.is_console())
    }

    /// A board with a driver of its own need not name a chip for its console.
    pub fn check_emulated(&self) -> Result<(), Diagnostic> {
        let message = "the emulator needs a console among the board's `devices`";
        let error = || Diagnostic::new(message).at(&self.position_of("driver"));
        self.console().map(drop).ok_or_else(error)
    }

    /// The 6522 that gives the tick and the pin for flow control.
    pub fn via(&self) -> Option<&Device> {
        let mut devices = self.devices.iter();
        devices.find(|device| device.chip == Chip::Via6522)
    }

    /// The devices that the system uses, of those that the board has.
    fn driven_devices(&self) -> impl Iterator<Item = &Device> {
        let spare = |device: &Device| device.chip.is_console() || device.chip == Chip::Via6522;
        let others = self.devices.iter().filter(move |device| !spare(device));
        self.console().into_iter().chain(self.via()).chain(others)
    }

    /// Paths under `forth/`. The user's own `driver` takes the place of the console's.
    pub fn drivers(&self) -> Vec<String> {
        let chips = self.driven_devices().map(|device| device.chip);
        let chips = chips.filter(|chip| self.driver.is_none() || !chip.is_console());
        let mut paths: Vec<_> = chips.filter_map(Chip::driver).collect();
        paths.extend(self.driver_is_assembly().then_some("drivers/routines.fs"));
        let chip = self.console().map(|console| console.chip);
        if !matches!(chip, Some(Chip::Py65mon | Chip::C65 | Chip::Davex)) {
            paths.extend((chip != Some(Chip::Neo6502)).then_some("drivers/pacing.fs"));
            let returns = self.load.is_some() && chip != Some(Chip::W65c265s);
            paths.extend((returns || self.exit.is_some()).then_some("drivers/leave.fs"));
        }
        paths.into_iter().map(String::from).collect()
    }

    /// Whether `driver` is plain assembly rather than Forth.
    pub fn driver_is_assembly(&self) -> bool {
        let is_assembly = |name: &str| name.ends_with(".s") || name.ends_with(".asm");
        (self.driver.as_ref()).is_some_and(|file| is_assembly(file.name()))
    }

    /// What the drivers need to know, under the names that they use.
    pub fn constants(&self) -> Vec<(String, u16)> {
        let cell = |value: u64| u16::try_from(value).unwrap_or(u16::MAX);
        let clock = u64::from(self.clock_hz);
        let mut facts: Vec<_> = self.driven_devices().flat_map(Device::constants).collect();
        facts.push(("cycles/ms", cell((clock + 500) / 1000)));
        facts.push(("zero-page-start", self.zero_page_start()));
        facts.extend(self.exit.map(|address| ("exit-address", address)));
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
        facts.extend(self.shares_ram.then_some(("shares-ram", 1)));
        if let Some(stack) = self.return_stack() {
            facts.extend([
                ("return-bottom", *stack.start()),
                ("return-top", *stack.end()),
            ]);
            facts.extend(self.load.is_none().then_some(("runs-from-rom", 1)));
        }
        let named = |(name, value): (&str, u16)| (name.into(), value);
        facts.into_iter().map(named).collect()
    }

    pub fn image(&self, segments: Vec<Segment>, start: u16) -> Image {
        Image {
            span: self.rom.clone().filter(|_| self.load.is_none()),
            fill: self.fill,
            ..Image::new(segments, Some(start))
        }
    }

    /// Adds the board's `signature` to an image.
    pub fn sign(&self, image: &mut Image) -> Result<(), Diagnostic> {
        let (Some(signature), Some(rom)) = (&self.signature, &self.rom) else {
            return Err(Diagnostic::new(format!(
                "the board `{}` has no `signature`",
                self.name
            )));
        };
        let signature = Segment::new((*rom.start()).into(), signature.as_bytes())?;
        if signature
            .range()
            .any(|address| image.byte(address as u16).is_some())
        {
            return Err(Diagnostic::new(
                "the `signature` needs a hole at the start of `rom`",
            ));
        }
        image.segments.insert(0, signature);
        Ok(())
    }

    fn reserved(&self) -> impl Iterator<Item = RangeInclusive<u16>> {
        let registers = self.devices.iter().map(Device::addresses);
        self.holes
            .iter()
            .cloned()
            .chain(registers)
            .chain(self.return_stack())
    }

    /// `None` on a CPU that keeps it in page 1.
    pub fn return_stack(&self) -> Option<RangeInclusive<u16>> {
        let top = *self.ram.end();
        // An image in ROM leaves RAM to spare.
        let size = RETURN_STACK_SIZE * if self.load.is_none() { 4 } else { 1 };
        (self.cpu == Cpu::W65816).then(|| top.saturating_sub(size - 1)..=top)
    }
}
