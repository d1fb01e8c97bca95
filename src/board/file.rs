//! Reads and checks the TOML of a board file.

use std::num::NonZeroU32;
use std::ops::{Range, RangeInclusive};
use std::path::Path;
use std::sync::Arc;

use serde::Deserialize;
use toml::Spanned;

use super::keyword::{self, Keyword};
use super::region::{Region, encloses, overlap};
use super::table;
use super::{Board, Chip, Device, DriverKind, Monitor, Newline, OwnDriver, Platform, serial};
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
    platform: Option<Spanned<String>>,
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
    /// The same as `console` in `drivers`.
    driver: Option<Spanned<String>>,
    #[serde(default, deserialize_with = "table::read")]
    drivers: DriverFiles,
    monitor: Option<Spanned<Keyword<Monitor>>>,
    exit: Option<u16>,
    irq_vector: Option<Spanned<u16>>,
    programmer: Option<String>,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct DriverFiles {
    console: Option<Spanned<String>>,
    blocks: Option<Spanned<String>>,
    files: Option<Spanned<String>>,
    other: Vec<Spanned<String>>,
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
    let platform = file.platform().map_err(report)?;
    file.check_console(platform).map_err(report)?;
    let drivers = file.driver_files().map_err(report)?.into_iter();
    let drivers = drivers.map(|(kind, name)| read_driver(source, kind, name));
    let own_drivers = drivers.collect::<Result<_, _>>()?;
    let range = |region: Spanned<Region>| region.into_inner().0;
    let stem = Path::new(source.name()).file_stem().unwrap_or_default();
    let board = Board {
        name: stem.to_string_lossy().into(),
        description: file.description,
        cpu: file.cpu,
        platform,
        clock_hz: file.clock_hz.get(),
        ram: range(file.ram),
        rom: file.rom.map(range),
        shares_ram: file.shares_ram && file.load.is_some() && file.cpu != Cpu::Nmos6502,
        load: file.load.map(range),
        signature: file.signature,
        far_ram: file.far_ram.map(|region| region.into_inner().0),
        holes: file.holes.into_iter().map(|region| region.0).collect(),
        free_zero_page: file.free_zero_page.map(range),
        work_page: None,
        return_stack: None,
        format: file.format.map_or(Format::Raw, |it| it.0),
        fill: file.fill.unwrap_or(DEFAULT_FILL),
        newline: file.newline.map_or(Newline::CrLf, |it| it.0),
        devices: file.devices.into_iter().map(Spanned::into_inner).collect(),
        modules: file.modules,
        own_drivers,
        monitor: file.monitor.map(|it| it.into_inner().0),
        exit: file.exit,
        irq_vector: file.irq_vector.map(Spanned::into_inner),
        programmer: file.programmer,
        source: Arc::clone(source),
    };
    Ok(board.with_places())
}

/// Its path counts from the board file.
fn read_driver(
    source: &Arc<SourceFile>,
    kind: DriverKind,
    name: &Spanned<String>,
) -> Result<OwnDriver, Diagnostic> {
    let folder = source.path().and_then(Path::parent);
    let path = folder.unwrap_or(Path::new("")).join(name.get_ref());
    let position = position(source, name.span().start);
    let driver = OwnDriver {
        kind,
        file: SourceFile::read(&path).map_err(|error| error.at(&position))?,
        position,
    };
    if kind == DriverKind::Files && driver.is_assembly() {
        let error = Diagnostic::new("a file driver must be Forth").at(&driver.position);
        return Err(error.note("it may hold `asm` words, and call a file of assembly in `other`"));
    }
    Ok(driver)
}

impl BoardFile {
    fn chips(&self) -> Vec<Chip> {
        Vec::from_iter(self.devices.iter().map(|entry| entry.get_ref().chip))
    }

    fn platform(&self) -> Result<&'static Platform, Complaint> {
        let Some(name) = &self.platform else {
            return Ok(Platform::implied(&self.chips(), self.load.is_some()));
        };
        let message = match Platform::named(&name.get_ref().to_lowercase()) {
            Some(platform) if platform.loads_images == self.load.is_some() => return Ok(platform),
            Some(platform) if platform.loads_images => {
                format!(
                    "under {} the image lies in RAM: say where, with `load`",
                    platform.title
                )
            }
            Some(platform) => format!("{} has its image in ROM, and no `load`", platform.title),
            None => {
                let known: Vec<_> = Platform::all().map(|it| it.name.as_str()).collect();
                let (name, known) = (name.get_ref(), known.join(", "));
                format!("there is no platform named `{name}`: name one of {known}")
            }
        };
        Err((message, name.span()))
    }

    /// In the order of reading: the others first, so that the rest can build on them.
    fn driver_files(&self) -> Result<Vec<(DriverKind, &Spanned<String>)>, Complaint> {
        let listed = &self.drivers;
        if let (Some(_), Some(second)) = (&self.driver, &listed.console) {
            let message = "the console has a `driver` already";
            return Err((message.into(), second.span()));
        }
        let kinds = [
            (
                DriverKind::Console,
                self.driver.as_ref().or(listed.console.as_ref()),
            ),
            (DriverKind::Blocks, listed.blocks.as_ref()),
            (DriverKind::Files, listed.files.as_ref()),
        ];
        let kinds = kinds
            .into_iter()
            .filter_map(|(kind, name)| Some((kind, name?)));
        let others = listed.other.iter().map(|name| (DriverKind::Other, name));
        Ok(others.chain(kinds).collect())
    }

    fn check_console(&self, platform: &Platform) -> Result<(), Complaint> {
        let chip = self.chips().into_iter().find(|chip| chip.is_console());
        let has_own = self.driver.is_some() || self.drivers.console.is_some();
        if has_own || platform.console.is_some() || chip.and_then(Chip::driver).is_some() {
            return Ok(());
        }
        let span = self.devices.first().map(Spanned::span).unwrap_or_default();
        let message = "the board has no console: add one to `devices`, or name a `driver`";
        Err((message.into(), span))
    }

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
        let has_via = self.chips().contains(&Chip::Via6522);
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
            Some("on a 65816 the bundled drivers poll: leave `irq` out")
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
