//! Board files: the one description that drives the linker, the drivers and the emulator.

mod device;
mod drivers;
mod file;
mod keyword;
mod memory;
pub mod platform;
mod region;
pub mod serial;
mod table;
#[cfg(test)]
mod tests;

use std::ops::RangeInclusive;
use std::path::Path;
use std::sync::Arc;

use rust_embed::Embed;
use serde::Deserialize;

use crate::asm::{Format, Image, Segment};
use crate::isa::Cpu;
use crate::source::{Diagnostic, Position, SourceFile};
pub use device::{Chip, Device};
pub use drivers::{DriverKind, OwnDriver};
pub use memory::USERS_ZERO_PAGE;
pub use platform::Platform;
pub use serial::FlowControl;

#[derive(Embed)]
#[folder = "boards"]
struct Bundled;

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
    /// Where the input line lies, or a 65816's direct page. `None` if the board has no page for it.
    pub work_page: Option<u16>,
    /// A 65816's. The other CPUs keep theirs in page 1.
    pub return_stack: Option<RangeInclusive<u16>>,
    pub format: Format,
    /// What a raw image holds where there is no code.
    pub fill: u8,
    pub newline: Newline,
    pub devices: Vec<Device>,
    /// The modules of its system, if they are not the usual ones.
    pub modules: Option<Vec<String>>,
    /// In the order in which they are read.
    pub own_drivers: Vec<OwnDriver>,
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

    /// Takes the name of a bundled board, or the path of a board file.
    pub fn load(name_or_path: &str) -> Result<Self, Diagnostic> {
        let path = Path::new(name_or_path);
        if path.extension().is_some() || path.components().count() > 1 {
            return Self::parse(&SourceFile::read(path)?);
        }
        let Some(file) = Bundled::get(&format!("{name_or_path}.toml")) else {
            let known = Self::bundled_names().join(", ");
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
    pub fn bundled_names() -> Vec<String> {
        let stem = |file: &str| file.strip_suffix(".toml").map(String::from);
        let mut names: Vec<_> = Bundled::iter().filter_map(|file| stem(&file)).collect();
        names.sort();
        names
    }

    /// How long the board takes over so many cycles.
    pub fn seconds(&self, cycles: u64) -> f64 {
        cycles as f64 / f64::from(self.clock_hz)
    }

    /// Fails, at the line that names the CPU, if the platform or a chip cannot have it.
    pub fn check_cpu(&self, standalone: bool) -> Result<(), Diagnostic> {
        let (platform, cpu) = (self.platform, self.cpu);
        let (what, cpus) = match standalone {
            true => ("a standalone program", &platform.standalone.cpus),
            false => ("the resident system", &platform.resident.cpus),
        };
        let message = if !cpus.contains(&cpu) {
            let names: Vec<_> = cpus.iter().map(|cpu| format!("\"{cpu}\"")).collect();
            let (title, names) = (&platform.title, names.join(" or "));
            format!("under {title}, {what} cannot be built for a {cpu}: `cpu` must be {names}")
        } else if cpu != Cpu::W65816 && self.driven_chips().any(|chip| chip == Chip::W65c265s) {
            format!("a w65c265s has a 65816 in it, not a {cpu}")
        } else {
            return Ok(());
        };
        Err(Diagnostic::new(message).at(&self.position_of("cpu")))
    }

    /// Where a key of the file stands, for errors that only a build can find.
    pub fn position_of(&self, key: &str) -> Position {
        let mut lines = self.source.text().lines();
        let line = lines.position(|line| line.trim_start().starts_with(key));
        Position::new(&self.source, line.map_or(1, |index| index as u32 + 1), 1)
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
}
