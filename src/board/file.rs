//! Reads and checks the TOML of a board file.

use std::num::NonZeroU32;
use std::ops::{Range, RangeInclusive};
use std::path::Path;
use std::sync::Arc;

use serde::Deserialize;
use toml::Spanned;

use super::keyword::{self, Keyword};
use super::region::{Region, encloses, overlap};
use super::{Board, Chip, Device, Monitor, Newline, Platform, serial};
use crate::asm::Format;
use crate::isa::Cpu;
use crate::source::{Diagnostic, Position, SourceFile};

/// What an erased ROM holds.
const DEFAULT_FILL: u8 = 0xFF;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct BoardFile {
    #[serde(default)]
    description: String,
    #[serde(deserialize_with = "keyword::read")]
    cpu: Cpu,
    clock_hz: NonZeroU32,
    ram: Spanned<Region>,
    rom: Option<Spanned<Region>>,
    load: Option<Spanned<Region>>,
    #[serde(default)]
    shares_ram: bool,
    signature: Option<String>,
    far_ram: Option<Spanned<Region<u32>>>,
    #[serde(default)]
    holes: Vec<Region>,
    free_zero_page: Option<Spanned<Region>>,
    format: Option<Keyword<Format>>,
    fill: Option<u8>,
    newline: Option<Keyword<Newline>>,
    #[serde(default)]
    devices: Vec<Spanned<Device>>,
    modules: Option<Vec<String>>,
    driver: Option<Spanned<String>>,
    monitor: Option<Spanned<Keyword<Monitor>>>,
    exit: Option<u16>,
    irq_vector: Option<Spanned<u16>>,
    programmer: Option<String>,
}

/// A message, and the bytes of the file that it is about.
type Complaint = (String, Range<usize>);

pub fn parse(source: &Arc<SourceFile>) -> Result<Board, Diagnostic> {
    let report =
        |(message, span): Complaint| Diagnostic::new(message).at(&position(source, span.start));
    let file: BoardFile = toml::from_str(source.text()).map_err(|error| {
        let span = error.span().unwrap_or_default();
        let value = source.text().get(span.start..).unwrap_or_default();
        let message = match value.starts_with('$') {
            true => "write an address as 0x5000, and a range as \"$8000-$FFFF\"",
            false => error.message(),
        };
        report((message.into(), span))
    })?;
    file.check_memory().map_err(report)?;
    file.check_devices().map_err(report)?;
    let folder = source.path().and_then(Path::parent);
    let read_driver = |name: Spanned<String>| {
        SourceFile::read(&folder.unwrap_or(Path::new("")).join(name.get_ref()))
            .map_err(|error| error.at(&position(source, name.span().start)))
    };
    let is_davex = |it: &Spanned<Device>| it.get_ref().chip == Chip::Davex;
    let platform = match (file.devices.iter().any(is_davex), &file.load) {
        (true, _) => "davex",
        (false, Some(_)) => "monitor",
        (false, None) => "bare",
    };
    let range = |region: Spanned<Region>| region.into_inner().0;
    let stem = Path::new(source.name()).file_stem().unwrap_or_default();
    Ok(Board {
        name: stem.to_string_lossy().into(),
        description: file.description,
        cpu: file.cpu,
        platform: Platform::named(platform).expect("the platform is bundled"),
        clock_hz: file.clock_hz.get(),
        ram: range(file.ram),
        rom: file.rom.map(range),
        shares_ram: file.shares_ram && file.load.is_some() && file.cpu != Cpu::Nmos6502,
        load: file.load.map(range),
        signature: file.signature,
        far_ram: file.far_ram.map(|region| region.into_inner().0),
        holes: file.holes.into_iter().map(|region| region.0).collect(),
        free_zero_page: file.free_zero_page.map(range),
        format: file.format.map_or(Format::Raw, |it| it.0),
        fill: file.fill.unwrap_or(DEFAULT_FILL),
        newline: file.newline.map_or(Newline::CrLf, |it| it.0),
        devices: file.devices.into_iter().map(Spanned::into_inner).collect(),
        modules: file.modules,
        driver: file.driver.map(read_driver).transpose()?,
        monitor: file.monitor.map(|it| it.into_inner().0),
        exit: file.exit,
        irq_vector: file.irq_vector.map(Spanned::into_inner),
        programmer: file.programmer,
        source: Arc::clone(source),
    })
}

impl BoardFile {
    fn check_memory(&self) -> Result<(), Complaint> {
        let ram = &self.ram.get_ref().0;
        let has_stack = |ram: &RangeInclusive<u16>| encloses(ram, &(0..=0x03FF));
        require(Some(&self.ram), has_stack, "`ram` must cover $0000-$03FF")?;
        let rom = self.rom.as_ref();
        require(rom, |rom| !overlap(rom, ram), "`rom` overlaps `ram`")?;
        let load = self.load.as_ref();
        require(load, |load| encloses(ram, load), "`load` must lie in `ram`")?;
        let has_vectors = |rom: &RangeInclusive<u16>| load.is_some() || *rom.end() == 0xFFFF;
        let message = "`rom` must reach $FFFF, where the CPU's vectors are";
        require(rom, has_vectors, message)?;
        let message = "`free_zero_page` must lie in $00-$FF";
        require(
            self.free_zero_page.as_ref(),
            |free| *free.end() < 0x100,
            message,
        )?;
        let reachable =
            |far: &RangeInclusive<u32>| self.cpu == Cpu::W65816 && *far.start() > 0xFFFF;
        let message = "`far_ram` needs a 65816, and addresses from $010000 up";
        require(self.far_ram.as_ref(), reachable, message)?;
        if rom.is_none() && load.is_none() {
            return Err(("the image needs a place: give `rom` or `load`".into(), 0..0));
        }
        if let Some(monitor) = self.monitor.as_ref().filter(|_| load.is_none()) {
            let message = "a `monitor` loads images into RAM: say where, with `load`";
            return Err((message.into(), monitor.span()));
        }
        match &self.irq_vector {
            Some(vector) if !ram.contains(vector.get_ref()) => {
                Err(("`irq_vector` must lie in `ram`".into(), vector.span()))
            }
            _ => Ok(()),
        }
    }

    fn check_devices(&self) -> Result<(), Complaint> {
        let chips = || self.devices.iter().map(|entry| entry.get_ref().chip);
        let has_via = chips().any(|chip| chip == Chip::Via6522);
        for (index, entry) in self.devices.iter().enumerate() {
            let device = entry.get_ref();
            if device.address.checked_add(device.chip.size() - 1).is_none() {
                return Err(("this device runs past $FFFF".into(), entry.span()));
            }
            if let Some(message) = self.misplacement(device) {
                return Err((message.into(), entry.span()));
            }
            if let Some(message) = serial::complaint(device, has_via) {
                return Err((message, entry.span()));
            }
            let mut earlier = self.devices[..index].iter().map(Spanned::get_ref);
            if let Some(other) =
                earlier.find(|other| overlap(&other.addresses(), &device.addresses()))
            {
                let message = format!("this device overlaps the one at ${:04X}", other.address);
                return Err((message, entry.span()));
            }
        }
        if self.driver.is_none() && !chips().any(Chip::is_console) {
            let span = self.devices.first().map(Spanned::span).unwrap_or_default();
            let message = "the board has no console: add one to `devices`, or name a `driver`";
            return Err((message.into(), span));
        }
        Ok(())
    }

    /// A device may interrupt RAM or ROM only where the file says that there is a hole.
    fn misplacement(&self, device: &Device) -> Option<&'static str> {
        let registers = device.addresses();
        let rom = self.rom.as_ref().map(|rom| &rom.get_ref().0);
        let vectors_hidden = self.load.is_none() && *registers.end() >= 0xFFFA;
        if device.irq && self.load.is_some() && self.irq_vector.is_none() {
            Some("an image in RAM can take interrupts only through an `irq_vector`")
        } else if device.irq && self.cpu == Cpu::W65816 {
            Some("on a 65816 the built-in drivers poll: leave `irq` out")
        } else if vectors_hidden {
            Some("this device overlaps the CPU's vectors")
        } else if self.holes.iter().any(|hole| encloses(&hole.0, &registers)) {
            None
        } else if overlap(&self.ram.get_ref().0, &registers) {
            Some("this device overlaps `ram`: move it, or list its addresses in `holes`")
        } else if rom.is_some_and(|rom| overlap(rom, &registers)) {
            Some("this device overlaps `rom`: move it, or list its addresses in `holes`")
        } else {
            None
        }
    }
}

fn require<Address>(
    region: Option<&Spanned<Region<Address>>>,
    holds: impl Fn(&RangeInclusive<Address>) -> bool,
    message: &str,
) -> Result<(), Complaint> {
    match region {
        Some(region) if !holds(&region.get_ref().0) => Err((message.into(), region.span())),
        _ => Ok(()),
    }
}

fn position(source: &Arc<SourceFile>, offset: usize) -> Position {
    let before = source.text().get(..offset).unwrap_or_default();
    let line_start = before.rfind('\n').map_or(0, |at| at + 1);
    let line = before.matches('\n').count() + 1;
    Position::new(source, line as u32, (before.len() - line_start + 1) as u32)
}
