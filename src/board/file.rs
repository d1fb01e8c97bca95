//! Reads and checks the TOML of a board file.

use std::num::NonZeroU32;
use std::ops::{Range, RangeInclusive};
use std::path::Path;
use std::sync::Arc;

use serde::Deserialize;
use toml::Spanned;

use super::region::{Region, encloses, overlap};
use super::{Board, Device, Newline};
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
    cpu: Cpu,
    clock_hz: NonZeroU32,
    ram: Spanned<Region>,
    rom: Option<Spanned<Region>>,
    load: Option<Spanned<Region>>,
    far_ram: Option<Spanned<Region<u32>>>,
    #[serde(default)]
    holes: Vec<Region>,
    free_zero_page: Option<Spanned<Region>>,
    format: Option<Format>,
    fill: Option<u8>,
    newline: Option<Newline>,
    #[serde(default)]
    devices: Vec<Spanned<Device>>,
}

/// A message, and the bytes of the file that it is about.
type Complaint = (String, Range<usize>);

pub fn parse(source: &Arc<SourceFile>) -> Result<Board, Diagnostic> {
    let report =
        |(message, span): Complaint| Diagnostic::new(message).at(&position(source, span.start));
    let file: BoardFile = toml::from_str(source.text())
        .map_err(|error| report((error.message().into(), error.span().unwrap_or_default())))?;
    file.check_memory().map_err(report)?;
    file.check_devices().map_err(report)?;
    let range = |region: Spanned<Region>| region.into_inner().0;
    let stem = Path::new(source.name()).file_stem().unwrap_or_default();
    Ok(Board {
        name: stem.to_string_lossy().into(),
        description: file.description,
        cpu: file.cpu,
        clock_hz: file.clock_hz.get(),
        ram: range(file.ram),
        rom: file.rom.map(range),
        load: file.load.map(range),
        far_ram: file.far_ram.map(|region| region.into_inner().0),
        holes: file.holes.into_iter().map(|region| region.0).collect(),
        free_zero_page: file.free_zero_page.map(range),
        format: file.format.unwrap_or(Format::Raw),
        fill: file.fill.unwrap_or(DEFAULT_FILL),
        newline: file.newline.unwrap_or(Newline::CrLf),
        devices: file.devices.into_iter().map(Spanned::into_inner).collect(),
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
        Ok(())
    }

    fn check_devices(&self) -> Result<(), Complaint> {
        for (index, entry) in self.devices.iter().enumerate() {
            let device = entry.get_ref();
            if device.address.checked_add(device.chip.size() - 1).is_none() {
                return Err(("this device runs past $FFFF".into(), entry.span()));
            }
            let mut earlier = self.devices[..index].iter().map(Spanned::get_ref);
            if let Some(other) =
                earlier.find(|other| overlap(&other.addresses(), &device.addresses()))
            {
                let message = format!("this device overlaps the one at ${:04X}", other.address);
                return Err((message, entry.span()));
            }
        }
        if !self
            .devices
            .iter()
            .any(|entry| entry.get_ref().chip.is_console())
        {
            let span = self.devices.first().map(Spanned::span).unwrap_or_default();
            return Err(("the board has no console among its `devices`".into(), span));
        }
        Ok(())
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
