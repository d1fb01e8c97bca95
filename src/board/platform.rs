//! Platforms: who owns the memory, and how a program is wrapped, started and left.
//!
//! Each is described by `forth/platform/NAME/platform.toml`. Paths are under `forth/`.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::sync::LazyLock;

use rust_embed::Embed;
use serde::Deserialize;

use super::{Chip, region};
use crate::asm::format::Command;
use crate::asm::{Format, Section};
use crate::isa::Cpu;

#[derive(Embed)]
#[folder = "forth/platform"]
struct Files;

static PLATFORMS: LazyLock<BTreeMap<String, Platform>> = LazyLock::new(|| {
    let read = |path: &str| {
        let name = path.strip_suffix("/platform.toml")?.to_owned();
        let platform = toml::from_slice(&Files::get(path)?.data)
            .unwrap_or_else(|error| panic!("forth/platform/{path}: {error}"));
        Some((name.clone(), Platform { name, ..platform }))
    };
    Files::iter().filter_map(|path| read(&path)).collect()
});

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Platform {
    /// That of its folder.
    #[serde(skip)]
    pub name: String,
    /// What messages call it.
    pub title: String,
    /// Bundled boards that between them have all its words, for the glossary.
    #[serde(default)]
    pub glossary_boards: Vec<String>,
    /// A board that has this chip, and names no platform, has this one.
    pub default_for_chip: Option<Chip>,
    /// Whether its images lie in RAM, so that a board needs `load`.
    pub loads_images: bool,
    /// Its console driver, for a board whose chips have none.
    pub console: Option<String>,
    /// What redefines `bye`, on a board that has no `exit`.
    pub leave: Option<String>,
    /// The image formats that are its alone. Every image has the header of the first.
    #[serde(default)]
    pub formats: Vec<Format>,
    /// Where it lets a program lie.
    #[serde(default, deserialize_with = "region::read_some")]
    pub program_space: Option<RangeInclusive<u16>>,
    /// The part of zero page that it lends to a program. Without it the board file decides.
    #[serde(default, deserialize_with = "region::read_some")]
    pub zero_page: Option<RangeInclusive<u16>>,
    /// Whether a program runs on the platform's own stack, whatever `holes` says of page 1.
    #[serde(default)]
    pub lends_stack: bool,
    /// The page that it leaves free for the input line, or for a 65816's direct page.
    pub work_page: Option<u16>,
    #[serde(default)]
    pub resident: Resident,
    #[serde(default)]
    pub standalone: Standalone,
}

/// What it adds to a standalone program.
#[derive(Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Standalone {
    pub cpus: Vec<Cpu>,
    /// Read before the modules.
    pub drivers: Vec<String>,
    /// Read last, to replace the ways in and out.
    pub runtime: Vec<String>,
}

impl Default for Standalone {
    fn default() -> Self {
        Self {
            cpus: Cpu::ALL.into(),
            drivers: Vec::new(),
            runtime: Vec::new(),
        }
    }
}

/// What makes the resident system. The files are read in the order of the fields.
#[derive(Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Resident {
    pub cpus: Vec<Cpu>,
    /// The kernel, if it is not the CPU's own `system.fs`.
    pub system: Option<String>,
    /// The default modules of a platform that keeps only some words of each, with the file that
    /// holds those words. Naming a module in `--with` gives all of it.
    pub trimmed: BTreeMap<String, String>,
    pub after_modules: Vec<String>,
    /// Words that `--with` and `--without` know by the platform's name.
    pub own_words: Option<String>,
    /// Read after the user's files.
    pub after_user: Vec<String>,
    /// Lets data and dictionary follow the code, on a board that has no other RAM for them.
    pub data_after_code: Option<DataAfterCode>,
}

impl Default for Resident {
    fn default() -> Self {
        Self {
            cpus: Cpu::ALL.into(),
            system: None,
            trimmed: BTreeMap::new(),
            after_modules: Vec::new(),
            own_words: None,
            after_user: Vec::new(),
            data_after_code: None,
        }
    }
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct DataAfterCode {
    /// Addresses that no image uses, for data that will not be in it.
    #[serde(deserialize_with = "region::read")]
    pub nowhere: RangeInclusive<u16>,
    /// Where the code of a hosted image lies. Its dictionary stays where the real image has it.
    #[serde(deserialize_with = "region::read")]
    pub hosted_code: RangeInclusive<u16>,
    /// Where the library's data lies in a hosted image.
    #[serde(deserialize_with = "region::read")]
    pub hosted_data: RangeInclusive<u16>,
}

impl Platform {
    /// In alphabetical order.
    pub fn all() -> impl Iterator<Item = &'static Self> {
        PLATFORMS.values()
    }

    pub fn named(name: &str) -> Option<&'static Self> {
        PLATFORMS.get(name)
    }

    /// That of a board file which names none.
    pub(super) fn implied(chips: &[Chip], has_load: bool) -> &'static Self {
        let has_chip = |it: &&Self| {
            it.default_for_chip
                .is_some_and(|chip| chips.contains(&chip))
        };
        let usual = if has_load { "monitor" } else { "bare" };
        Self::all().find(has_chip).unwrap_or(&PLATFORMS[usual])
    }

    /// What its images must start with, if anything.
    pub fn header(&self, command: &Command) -> Option<Section> {
        self.formats.first()?.header(command)
    }

    /// The name under which its own words are a module, if it has any.
    pub fn own_module(&self) -> Option<&str> {
        self.resident.own_words.as_ref().map(|_| self.name.as_str())
    }
}
